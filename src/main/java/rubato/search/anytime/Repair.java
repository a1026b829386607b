package rubato.search.anytime;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Route;
import rubato.model.Task;
import rubato.search.Underway;
import rubato.search.core.Agent;
import rubato.search.core.Budget;
import rubato.search.core.DistanceCache;
import rubato.search.core.Inflation;
import rubato.search.core.Member;
import rubato.search.core.Origin;
import rubato.search.core.SearchStopped;
import rubato.search.core.Sipp;
import rubato.search.core.Timetable;
import rubato.search.core.Track;

/** Prioritized planning for a few robots in a running plan. Each attempt is all or nothing. */
public final class Repair {
  private static final int MAX_DISTURBED = 6;
  private static final int MAX_EXPANSIONS = 30_000;

  /** A detour longer than this many solo times is weighed against asking parked robots to move. */
  private static final double LONG_DETOUR = 2;

  private final List<Underway> fleet;
  private final Set<Integer> fixed;
  private final long now;
  private final DistanceCache distances;
  private final Sipp sipp;
  private final Budget budget;
  private final SplittableRandom random = new SplittableRandom(0);
  private final Timetable timetable = new Timetable();
  private final Map<Integer, Route> changed = new HashMap<>();
  private final boolean byPlace;
  // The track that was last reserved for each robot, which the next attempt mostly needs again.
  private final @Nullable Track[] reserved;

  public Repair(
      List<Underway> fleet, Set<Integer> fixed, long now, DistanceCache distances, Budget budget) {
    this.fixed = fixed;
    this.fleet = fleet;
    this.now = now;
    this.distances = distances;
    this.budget = budget;
    this.sipp = new Sipp(budget);
    this.byPlace =
        MotionGraph.meetOnlyAtPlaces(fleet.stream().map(one -> one.task().graph()).toList());
    this.reserved = new Track[fleet.size()];
  }

  public Map<Integer, Route> run(List<Integer> wanted) {
    try {
      // A robot that fails may be freed by one that comes after it.
      for (int pass = 0; pass < 2; pass++) {
        wanted.stream().filter(robot -> !changed.containsKey(robot)).forEach(this::reroute);
      }
      return changed;
    } catch (SearchStopped stopped) {
      return changed;
    }
  }

  private void reroute(int robot) {
    Map<Integer, Route> best = attempt(List.of(robot));
    Agent agent = agent(robot, true);
    if (best.isEmpty()
        || (double) added(best)
            > LONG_DETOUR * (double) agent.soloTime()
                + (double) (origin(robot).ready() - route(robot).finish())) {
      reserveAllBut(List.of(robot), List.of());
      var blockers = new LinkedHashSet<Integer>();
      IntArrayList onTheWay = Blockers.of(agent, timetable, Micros.FOREVER / 2, true, random);
      IntStream.range(0, onTheWay.size())
          .forEach(i -> blockers.add(onTheWay.get(onTheWay.size() - 1 - i)));
      Arrays.stream(Blockers.parkedNearGoal(agent, timetable, 2).toArray()).forEach(blockers::add);
      blockers.removeAll(fixed);
      List<Integer> group = new ArrayList<>(List.of(robot));
      for (int blocker : blockers.stream().limit(MAX_DISTURBED).toList()) {
        group.add(blocker);
        Map<Integer, Route> routes = attempt(group);
        if (!routes.isEmpty()) {
          best = best.isEmpty() || added(routes) < added(best) ? routes : best;
          break;
        }
      }
    }
    changed.putAll(best);
  }

  /** How much later the robots finish on these routes than on the ones they have. */
  private long added(Map<Integer, Route> routes) {
    return routes.entrySet().stream()
        .mapToLong(
            entry ->
                Math.max(now, entry.getValue().finish())
                    - Math.max(now, route(entry.getKey()).finish()))
        .sum();
  }

  /** Plans the robots in order. The routes of all of them, or of none. */
  private Map<Integer, Route> attempt(List<Integer> group) {
    Map<Integer, Route> routes = new HashMap<>();
    for (int i = 0; i < group.size(); i++) {
      int robot = group.get(i);
      reserveAllBut(group, group.subList(i + 1, group.size()));
      routes.forEach((other, route) -> reserve(other, route, Micros.FOREVER));
      Track track =
          sipp.plan(
              new Member(agent(robot, false), origin(robot), timetable),
              null,
              Micros.FOREVER,
              Inflation.NONE,
              MAX_EXPANSIONS);
      if (track == null) {
        return Map.of();
      }
      routes.put(robot, track.route());
    }
    return routes;
  }

  /** Reserves the routes outside a group, and what those who wait their turn in it must keep. */
  private void reserveAllBut(List<Integer> group, List<Integer> waiting) {
    timetable.clear();
    for (int robot = 0; robot < fleet.size(); robot++) {
      if (!group.contains(robot)) {
        reserve(robot, route(robot), Micros.FOREVER);
      } else if (waiting.contains(robot)) {
        Origin origin = origin(robot);
        long toGetAway = 3 * fleet.get(robot).task().graph().durations().max().orElse(0);
        reserve(robot, origin.driven(), origin.ready() + toGetAway);
      }
    }
  }

  /** Floor that is released to a robot is its from now on, however late it gets there. */
  private void reserve(int robot, Route route, long parkedUntil) {
    Track track = reserved[robot];
    if (track == null || !track.route().equals(route) || track.parkedUntil() != parkedUntil) {
      Underway underway = fleet.get(robot);
      track =
          new Track(
              robot, underway.task().graph(), byPlace, route, underway.released(), parkedUntil);
      reserved[robot] = track;
    }
    budget.spend(track.effort());
    timetable.reserve(track);
  }

  private Route route(int robot) {
    return changed.getOrDefault(robot, fleet.get(robot).route());
  }

  private Origin origin(int robot) {
    Route driven = fleet.get(robot).route().first(fleet.get(robot).committed());
    return new Origin(driven, Math.max(now, driven.finish()), false);
  }

  private Agent agent(int robot, boolean fromOrigin) {
    Task task = fleet.get(robot).task();
    Task from =
        fromOrigin
            ? new Task(
                task.graph(), origin(robot).driven().lastState(), task.goal(), task.goalYaw())
            : task;
    return new Agent(robot, from, distances.tableFor(task), byPlace);
  }
}
