package rubato.search.rolling;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Route;
import rubato.search.core.Budget;
import rubato.search.core.Heap;
import rubato.search.core.Inflation;
import rubato.search.core.Member;
import rubato.search.core.Objective;
import rubato.search.core.SippNodes;
import rubato.search.core.Solo;
import rubato.search.core.Timetable;
import rubato.search.core.Track;
import rubato.search.core.Traffic;

/**
 * SIPP through a robot's stops and up to its horizon: the cheapest route that leaves it at a place
 * where it can stay. There is a copy of its states for each stage.
 */
final class WindowSearch implements Solo {
  /** Expansions for each of the robot's lengths up to its horizon, and at the least. */
  private static final int PER_LENGTH = 15;

  private static final int EXPANSIONS = 600;

  /** The share by which the way up to the horizon is overrated where near-equal routes abound. */
  private static final double ON_FLOOR = 0.1;

  /** The same for a second try, if a search drags on. */
  private static final double HASTILY = 2;

  private final Budget budget;
  // A node's "arrival" there is its cost, by which it supersedes others.
  private final SippNodes nodes;
  private final Heap open = new Heap();
  private final LongArrayList times = new LongArrayList();

  WindowSearch(Budget budget) {
    this.budget = budget;
    nodes = new SippNodes(budget);
  }

  /** The member's objective is an {@link Agenda}. The best that is found soon will do. */
  @Override
  public @Nullable Track plan(
      Member member,
      @Nullable Traffic traffic,
      long costLimit,
      Inflation inflation,
      int maxExpansions) {
    Route route = member.origin().finished() ? member.origin().driven() : plan(member, costLimit);
    return route == null ? null : new Track(member.agent(), route);
  }

  @Nullable Route plan(Member member, long costLimit) {
    member.timetable().viewFrom(member.agent());
    var search = new Search(member, costLimit);
    Route found = search.run(member.agent().byPlace() ? 0 : ON_FLOOR);
    Route better = search.gaveUp ? search.run(HASTILY) : null;
    return better == null ? found : better;
  }

  private final class Search {
    private final Member member;
    private final Agenda agenda;
    private final Timetable timetable;
    private final MotionGraph graph;
    private final int states;
    private long limit;
    private double haste;
    private boolean gaveUp;

    Search(Member member, long costLimit) {
      this.member = member;
      agenda = (Agenda) member.agent().toGoal();
      timetable = member.timetable();
      graph = agenda.graph;
      states = graph.stateCount();
      limit = Math.min(costLimit, Micros.FOREVER - 1) / agenda.weight();
    }

    @Nullable Route run(double overrating) {
      haste = overrating;
      nodes.clear();
      open.clear();
      times.elementsCount = 0;
      Route driven = member.origin().driven();
      int first = agenda.stageAfter(driven);
      long ready = member.origin().ready();
      reach(first, driven.lastState(), member.originWindow(), -1, 0, ready, agenda.paid(driven));
      long lengths =
          Math.min(agenda.horizon - ready, agenda.left(first, driven.lastState()))
              / graph.timeToGetClear();
      int best = -1;
      long left = Math.max(EXPANSIONS, PER_LENGTH * lengths);
      for (; left > 0 && !open.isEmpty() && (best < 0 || open.topKey() <= limit); left--) {
        int node = open.pop();
        if (nodes.isSuperseded(node)) {
          continue;
        }
        int stage = nodes.state(node) / states;
        int state = nodes.state(node) - stage * states;
        if (nodes.window(node) == timetable.lastWindow(graph.place(state))) {
          long ending = agenda.ending(stage, state, times.get(node));
          if (nodes.arrival(node) + ending <= limit) {
            best = node;
            limit = nodes.arrival(node) + ending - 1;
          }
          if (ending == agenda.left(stage, state)) {
            continue;
          }
        }
        budget.spend(member.agent().effort());
        expand(node, stage, state);
      }
      gaveUp = left == 0;
      return best < 0 ? null : routeTo(best);
    }

    private void expand(int node, int stage, int state) {
      int place = graph.place(state);
      int window = nodes.window(node);
      long now = times.get(node);
      long paid = nodes.arrival(node) - (agenda.isOnClock(stage) ? now : 0);
      long mustBeGone = timetable.closes(place, window);
      long stay = agenda.stay(stage, state);
      if (stay != Objective.NO_STAY && now + stay <= mustBeGone) {
        reach(
            stage + 1,
            state,
            window,
            node,
            now,
            now + stay,
            paid + (agenda.isOnClock(stage + 1) ? 0 : now + stay));
      }
      for (int move = graph.firstMove(state), end = graph.firstMove(state + 1);
          move < end;
          move++) {
        int target = graph.target(move);
        long duration = graph.duration(move);
        if (now + duration <= mustBeGone) {
          long after = paid + agenda.toll(stage, place, graph.place(target), duration);
          if (graph.place(target) == place) {
            reach(stage, target, window, node, now, now + duration, after);
          } else {
            long inTime =
                agenda.isOnClock(stage)
                    ? limit - after - agenda.left(stage, target)
                    : Micros.FOREVER - 1;
            drive(node, stage, move, Math.min(mustBeGone, inTime), after);
          }
        }
      }
    }

    private void drive(int node, int stage, int move, long lastArrival, long paid) {
      int target = graph.target(move);
      int next = graph.place(target);
      long now = times.get(node);
      long duration = graph.duration(move);
      if (now + duration > lastArrival) {
        return;
      }
      for (int window = timetable.windowAt(next, now);
          window <= timetable.lastWindow(next);
          window++) {
        long departure = Math.max(now, timetable.opens(next, window));
        if (!member.agent().byPlace() && departure + duration <= lastArrival) {
          if (nodes.wasReachedBefore(
              stage * states + target,
              window,
              paid + 1 + (agenda.isOnClock(stage) ? departure + duration : 0))) {
            continue;
          }
          departure = timetable.firstFit(member.agent().zoneOfLane(move), departure, duration);
        }
        if (departure + duration > lastArrival) {
          break;
        }
        if (departure + duration <= timetable.closes(next, window)) {
          reach(stage, target, window, node, departure, departure + duration, paid);
        }
      }
    }

    private void reach(
        int stage, int state, int window, int parent, long departure, long arrival, long paid) {
      long cost = paid + (agenda.isOnClock(stage) ? arrival : 0);
      long left = agenda.left(stage, state);
      long inSight = Math.max(0, agenda.horizon - arrival);
      long least = cost + left + (cost + left > limit ? 0 : waitAtStop(stage, state, arrival));
      if (least <= limit) {
        int node = nodes.addIfBetter(stage * states + state, window, departure, cost, parent, 0);
        if (node >= 0) {
          times.add(arrival);
          open.push(least + (long) (haste * (double) Math.min(left, inSight)), left, node);
        }
      }
    }

    /** Without this, a search for a stop that is taken would try every way to pass the time. */
    private long waitAtStop(int stage, int state, long time) {
      if (!agenda.isOnClock(stage)) {
        return 0;
      }
      long there = time + agenda.guide(stage).from(state);
      if (there >= agenda.horizon) {
        return 0;
      }
      Traveller.Stop stop = agenda.stop(stage);
      int window = timetable.windowAt(stop.place(), time);
      while (window < timetable.lastWindow(stop.place())
          && timetable.closes(stop.place(), window) - stop.stay()
              < Math.max(time + (there - time) * 9 / 10, timetable.opens(stop.place(), window))) {
        window++;
      }
      return Math.max(0, Math.min(agenda.horizon, timetable.opens(stop.place(), window)) - there);
    }

    private Route routeTo(int last) {
      var backwards = new IntArrayList();
      for (int node = last; nodes.parent(node) >= 0; node = nodes.parent(node)) {
        backwards.add(node);
      }
      Route.Builder route = member.origin().driven().extend();
      while (!backwards.isEmpty()) {
        int node = backwards.removeLast();
        route.move(nodes.state(node) % states, nodes.departure(node), times.get(node));
      }
      return route.build();
    }
  }
}
