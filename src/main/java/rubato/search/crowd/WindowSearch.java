package rubato.search.crowd;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Route;
import rubato.search.core.Budget;
import rubato.search.core.Heap;
import rubato.search.core.Origin;
import rubato.search.core.SippNodes;
import rubato.search.core.Timetable;

/**
 * SIPP up to the horizon, and on out of busy places: the cheapest route that leaves one robot at a
 * place where it can stay. A robot that has called at its goal searches on in a second copy of its
 * states, for any such place.
 */
final class WindowSearch {
  private static final int MOST_EXPANSIONS = 1500;

  private final Budget budget;
  private final Timetable timetable;
  // A node's "arrival" there is its cost, by which it supersedes others.
  private final SippNodes nodes;
  private final Heap open = new Heap();
  // By node: when the robot is there, and when it may go on.
  private final LongArrayList times = new LongArrayList();

  WindowSearch(Budget budget, Timetable timetable) {
    this.budget = budget;
    this.timetable = timetable;
    nodes = new SippNodes(budget);
  }

  /** Null if there is none that costs at most so much, or none is found soon. */
  @Nullable Route plan(Walker walker, long costLimit) {
    nodes.clear();
    open.clear();
    times.elementsCount = 0;
    timetable.viewFrom(walker.agent());
    Route kept = walker.kept();
    int window =
        timetable.windowAt(
            walker.traveller().keptPlace(), new Origin(kept, 0, false).heldSince(walker.graph()));
    boolean free = walker.isFree();
    var search = new Search(walker, costLimit);
    search.reach(kept.lastState(), free, window, -1, 0, walker.ready(), free ? 0 : walker.ready());
    return search.run();
  }

  private final class Search {
    private final Walker walker;
    private final MotionGraph graph;
    private final int states;
    private long limit;

    Search(Walker walker, long costLimit) {
      this.walker = walker;
      graph = walker.graph();
      states = graph.stateCount();
      limit = Math.min(costLimit, Micros.FOREVER - 1);
    }

    @Nullable Route run() {
      int best = -1;
      for (int left = MOST_EXPANSIONS;
          left > 0 && !open.isEmpty() && open.topKey() <= limit;
          left--) {
        int node = open.pop();
        if (nodes.isSuperseded(node)) {
          continue;
        }
        boolean free = nodes.state(node) >= states;
        int state = nodes.state(node) - (free ? states : 0);
        if (nodes.window(node) == timetable.lastWindow(graph.place(state))) {
          long now = times.get(2 * node + 1);
          long cost = nodes.arrival(node) + (free ? 0 : walker.ending(state, now) - now);
          if (cost <= limit) {
            best = node;
            limit = cost - 1;
          }
          if (free || (now >= walker.horizon() && walker.holdingUp(state) == 0)) {
            continue;
          }
        }
        budget.spend(walker.agent().effort());
        expand(node, state, free);
      }
      return best < 0 ? null : routeTo(best);
    }

    private void expand(int node, int state, boolean free) {
      int place = graph.place(state);
      long now = times.get(2 * node + 1);
      long mustBeGone = timetable.closes(place, nodes.window(node));
      for (int move = graph.firstMove(state), end = graph.firstMove(state + 1);
          move < end;
          move++) {
        int target = graph.target(move);
        int next = graph.place(target);
        long duration = graph.duration(move);
        if (now + duration > mustBeGone) {
          continue;
        }
        // What the move costs, less the time of its arrival unless the robot is free.
        long cost =
            nodes.arrival(node)
                + (free ? Walker.makingWay(duration) : walker.toll(place, next, duration) - now);
        if (next == place) {
          reach(
              target,
              free,
              nodes.window(node),
              node,
              now,
              now + duration,
              cost + (free ? 0 : now + duration));
        } else {
          drive(
              node,
              move,
              free,
              Math.min(mustBeGone, free ? Micros.FOREVER : limit - cost - left(target)),
              cost);
        }
      }
    }

    private void drive(int node, int move, boolean free, long lastArrival, long cost) {
      int target = graph.target(move);
      int next = graph.place(target);
      long now = times.get(2 * node + 1);
      long duration = graph.duration(move);
      for (int window = timetable.windowAt(next, now);
          window <= timetable.lastWindow(next);
          window++) {
        long departure = Math.max(now, timetable.opens(next, window));
        if (!walker.agent().byPlace() && departure + duration <= lastArrival) {
          departure = timetable.firstFit(walker.agent().zoneOfLane(move), departure, duration);
        }
        long arrival = departure + duration;
        if (arrival > lastArrival) {
          break;
        }
        if (arrival <= timetable.closes(next, window)) {
          reach(target, free, window, node, departure, arrival, cost + (free ? 0 : arrival));
        }
      }
    }

    private long left(int state) {
      return requireNonNull(walker.guide()).from(state);
    }

    void reach(
        int state,
        boolean wasFree,
        int window,
        int parent,
        long departure,
        long arrival,
        long cost) {
      boolean calls = !wasFree && walker.callsAt(graph.place(state));
      boolean free = wasFree || calls;
      long left = free ? 0 : left(state);
      if (cost + left > limit) {
        return;
      }
      int node = nodes.addIfBetter(state + (free ? states : 0), window, departure, cost, parent, 0);
      if (node >= 0) {
        times.add(arrival, arrival + (calls ? walker.traveller().dwell() : 0));
        open.push(cost + left, left, node);
      }
    }

    private Route routeTo(int last) {
      var backwards = new IntArrayList();
      for (int node = last; nodes.parent(node) >= 0; node = nodes.parent(node)) {
        backwards.add(node);
      }
      Route.Builder route = walker.kept().extend();
      while (!backwards.isEmpty()) {
        int node = backwards.removeLast();
        route.move(nodes.state(node) % states, nodes.departure(node), times.get(2 * node));
      }
      return route.build();
    }
  }
}
