package rubato.search.anytime;

import com.carrotsearch.hppc.LongArrayList;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Route;
import rubato.search.core.Agent;
import rubato.search.core.Budget;
import rubato.search.core.Heap;
import rubato.search.core.SippNodes;
import rubato.search.core.Timetable;

/**
 * SIPP for a robot that others are planned after. A route costs its time, its tolls and its harm to
 * others' arrivals. It is found hastily, and need not be the cheapest.
 */
final class Wayfinder {
  private static final int MOST_EXPANSIONS = 40_000;

  /** The share by which the way ahead is overrated. */
  private static final double HASTE = 0.3;

  /** A node is searched again only for a gain of so many moves, or that would never end. */
  private static final int WORTH_A_SECOND_LOOK = 2;

  private final Timetable timetable;
  private final Trips trips;
  private final Arrivals arrivals;
  private final Budget budget;
  // A node's "arrival" there is its cost, by which it supersedes others.
  private final SippNodes nodes;
  private final LongArrayList times = new LongArrayList();
  private final Heap open = new Heap();

  Wayfinder(Timetable timetable, Trips trips, Arrivals arrivals, Budget budget) {
    this.timetable = timetable;
    this.trips = trips;
    this.arrivals = arrivals;
    this.budget = budget;
    nodes = new SippNodes(budget);
  }

  /** A route at the robot's planned pace; null if it is trapped, or none is found soon. */
  @Nullable Route plan(Agent agent) {
    nodes.clear();
    open.clear();
    times.elementsCount = 0;
    timetable.viewFrom(agent);
    MotionGraph graph = agent.graph();
    int goal = agent.task().goal();
    long goalOpens = timetable.opens(goal, timetable.lastWindow(goal));
    open.push(0, 0, nodes.addIfBetter(agent.task().start(), 0, 0, 0, -1, 0));
    times.add(0);
    for (int left = MOST_EXPANSIONS; left > 0 && !open.isEmpty(); ) {
      int node = open.pop();
      if (nodes.isSuperseded(node)) {
        continue;
      }
      int state = nodes.state(node);
      if (graph.place(state) == goal
          && nodes.window(node) == timetable.lastWindow(goal)
          && agent.task().isGoal(state)) {
        return nodes.routeTo(node, Route.from(agent.task().start()).build(), times::get);
      }
      left--;
      budget.spend(agent.effort());
      for (int move = graph.firstMove(state), end = graph.firstMove(state + 1);
          move < end;
          move++) {
        follow(agent, node, move, goalOpens);
      }
    }
    return null;
  }

  private void follow(Agent agent, int node, int move, long goalOpens) {
    MotionGraph graph = agent.graph();
    int place = graph.place(nodes.state(node));
    int target = graph.target(move);
    int next = graph.place(target);
    long now = times.get(node);
    long duration = trips.paced(agent, graph.duration(move));
    long mustBeGone = timetable.closes(place, nodes.window(node));
    long left = trips.paced(agent, agent.toGoal().from(target));
    if (now + duration > mustBeGone || left >= Micros.FOREVER) {
      return;
    }
    long extra =
        nodes.arrival(node)
            - now
            + trips.paced(agent, trips.toll(agent, place, next, graph.duration(move)));
    int last = next == place ? nodes.window(node) : timetable.lastWindow(next);
    for (int window = next == place ? last : timetable.windowAt(next, now);
        window <= last;
        window++) {
      long departure = next == place ? now : timetable.departure(move, next, window, now, duration);
      long arrival = departure + duration;
      if (arrival > mustBeGone) {
        break;
      }
      long cost = arrival + extra + arrivals.harm(agent.index(), place, next, arrival, duration);
      if (arrival <= timetable.closes(next, window)
          && !nodes.wasReachedBefore(target, window, cost + WORTH_A_SECOND_LOOK * duration)) {
        long ahead = trips.paced(agent, trips.ahead(agent, target));
        long forTheGoal = Math.max(0, goalOpens + duration - arrival - left);
        times.add(arrival);
        open.push(
            cost + ahead + forTheGoal + (long) (HASTE * (double) left),
            ahead,
            nodes.addIfBetter(target, window, departure, cost, node, 0));
      }
    }
  }
}
