package rubato.search.anytime;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import rubato.model.Route;
import rubato.search.core.Agent;
import rubato.search.core.Budget;
import rubato.search.core.Inflation;
import rubato.search.core.Member;
import rubato.search.core.Track;

/**
 * One thread of large-neighbourhood search (after MAPF-LNS; Li et al., IJCAI 2021): take out a late
 * robot and some that are in its way, plan them again, and keep the result unless it is dearer.
 */
final class NeighbourhoodSearch {
  /** Small neighbourhoods gain most for their work, until they are used up. */
  private static final int SMALL = 4;

  private static final int LARGE = 8;

  /** They count as used up after so many attempts in vain for each robot. */
  private static final int IN_VAIN = 4;

  /** A fleet of up to so many robots has the time for large ones from the start. */
  private static final int FEW = 60;

  private final List<Agent> agents;
  private final Budget budget;
  private final SplittableRandom random;
  private final Router router;
  private final Schedule schedule;
  private final @Nullable Wayfinder wayfinder;
  private long attempts;
  private long gainedAt;

  /** A plan that follows guides keeps its order best if new routes heed them a little. */
  NeighbourhoodSearch(
      List<Agent> agents, @Nullable Trips guided, Budget budget, SplittableRandom random) {
    this.agents = agents;
    this.budget = budget;
    this.random = random;
    this.router = new Router(budget);
    this.schedule = new Schedule(agents);
    wayfinder =
        guided == null
            ? null
            : new Wayfinder(
                schedule.timetable(),
                guided.gentle(budget),
                Wayfinder.Harm.NONE,
                Wayfinder.Haste.SLIGHT,
                budget);
  }

  Schedule schedule() {
    return schedule;
  }

  long work() {
    return budget.work();
  }

  long attempts() {
    return attempts;
  }

  /** Improves a plan for an amount of work, and returns the new tracks of each change, in order. */
  List<List<Track>> improve(List<Track> plan, long work) {
    schedule.become(plan);
    List<List<Track>> changes = new ArrayList<>();
    for (long end = budget.work() + work; budget.work() < end; attempts++) {
      List<Track> before = Arrays.stream(neighbourhood()).mapToObj(schedule::track).toList();
      budget.spend(10 + before.stream().mapToInt(Track::holdCount).sum() / 2);
      long cost = Track.cost(before);
      if (replan(before)) {
        List<Track> after = before.stream().map(track -> schedule.track(track.robot())).toList();
        gainedAt = Track.cost(after) < cost ? attempts : gainedAt;
        changes.add(after);
      } else {
        schedule.tryReplace(before);
      }
    }
    return changes;
  }

  private boolean replan(List<Track> before) {
    before.forEach(track -> schedule.remove(track.robot()));
    long slack = before.stream().mapToLong(this::delay).sum();
    for (Track old : before) {
      long costLimit = agents.get(old.robot()).soloTime() + slack;
      if (!schedule.tryAdd(old.robot(), member -> plan(member, costLimit))) {
        return false;
      }
      slack -= delay(schedule.track(old.robot()));
    }
    return true;
  }

  private @Nullable Track plan(Member member, long costLimit) {
    if (wayfinder == null || isThorough()) {
      return router.plan(member, costLimit, Inflation.NONE);
    }
    Route route = wayfinder.plan(member.agent(), costLimit);
    return route == null ? null : new Track(member.agent(), route);
  }

  /** Whether it takes large neighbourhoods, and the quickest routes whatever their tolls. */
  private boolean isThorough() {
    return agents.size() <= FEW || attempts - gainedAt > (long) IN_VAIN * agents.size();
  }

  private long delay(Track track) {
    return track.cost() - agents.get(track.robot()).soloTime();
  }

  /** The robots to plan again, in the order to plan them. */
  private int[] neighbourhood() {
    int size = 1 + random.nextInt(Math.min(isThorough() ? LARGE : SMALL, agents.size()));
    var chosen = IntArrayList.from(lateRobot());
    for (int tries = 0; chosen.size() < size && tries < size; tries++) {
      int robot = chosen.get(random.nextInt(chosen.size()));
      long delay = random.nextBoolean() ? 0 : random.nextLong(1 + delay(schedule.track(robot)));
      IntArrayList blockers =
          random.nextInt(5) == 0
              ? Blockers.parkedNearGoal(agents.get(robot), schedule.timetable(), 3)
              : Blockers.of(agents.get(robot), schedule.timetable(), delay, random);
      if (blockers.isEmpty()) {
        blockers.add(random.nextInt(agents.size()));
      }
      while (!blockers.isEmpty() && chosen.size() < size) {
        int blocker = blockers.removeAt(random.nextInt(blockers.size()));
        if (!chosen.contains(blocker)) {
          chosen.add(blocker);
        }
      }
    }
    // The late robot goes first, or it would only find its old way again; now and then any order.
    for (int first = random.nextInt(4) == 0 ? 0 : 1; first < chosen.size(); first++) {
      chosen.insert(first, chosen.removeAt(first + random.nextInt(chosen.size() - first)));
    }
    return chosen.toArray();
  }

  /** A robot drawn with a chance that grows with its delay. */
  private int lateRobot() {
    double total = 0;
    int chosen = 0;
    for (int robot = 0; robot < agents.size(); robot++) {
      double weight = Math.sqrt((double) delay(schedule.track(robot)));
      total += weight;
      if (weight > 0 && random.nextDouble() * total < weight) {
        chosen = robot;
      }
    }
    return chosen;
  }
}
