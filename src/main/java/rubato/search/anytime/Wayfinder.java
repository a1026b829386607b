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
 * SIPP in which a route costs its time, its tolls and its harm to others. It is found hastily, and
 * need not be the cheapest.
 */
final class Wayfinder {
  /**
   * What it costs the others if a robot drives from one place to the next, to be there by a time.
   */
  interface Harm {
    Harm NONE = (robot, from, to, arrival, duration) -> 0;

    long of(int robot, int from, int to, long arrival, long duration);
  }

  /**
   * How much it cuts short.
   *
   * @param overrating the share by which the way ahead is overrated
   * @param secondLook a node is searched again only for a gain of so many moves
   */
  record Haste(double overrating, double secondLook, int mostExpansions) {
    /** For a first plan. */
    static final Haste GREAT = new Haste(0.3, 2, 40_000);

    /** For a route that must beat another. */
    static final Haste SLIGHT = new Haste(0.1, 0.5, 15_000);
  }

  private final Timetable timetable;
  private final Trips trips;
  private final Harm harm;
  private final Haste haste;
  private final Budget budget;
  // A node's "arrival" there is its cost, by which it supersedes others.
  private final SippNodes nodes;
  private final LongArrayList times = new LongArrayList();
  private final Heap open = new Heap();

  Wayfinder(Timetable timetable, Trips trips, Harm harm, Haste haste, Budget budget) {
    this.timetable = timetable;
    this.trips = trips;
    this.harm = harm;
    this.haste = haste;
    this.budget = budget;
    nodes = new SippNodes(budget);
  }

  /** A route at the robot's planned pace; null if none ends by a time, or none is found soon. */
  @Nullable Route plan(Agent agent, long finishBy) {
    nodes.clear();
    open.clear();
    times.elementsCount = 0;
    timetable.viewFrom(agent);
    MotionGraph graph = agent.graph();
    int goal = agent.task().goal();
    long goalOpens = timetable.opens(goal, timetable.lastWindow(goal));
    long limit = Math.min(finishBy, Micros.FOREVER - 1);
    if (goalOpens > limit) {
      return null;
    }
    open.push(0, 0, nodes.addIfBetter(agent.task().start(), 0, 0, 0, -1, 0));
    times.add(0);
    for (int left = haste.mostExpansions; left > 0 && !open.isEmpty(); ) {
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
        follow(agent, node, move, goalOpens, limit);
      }
    }
    return null;
  }

  private void follow(Agent agent, int node, int move, long goalOpens, long limit) {
    MotionGraph graph = agent.graph();
    int place = graph.place(nodes.state(node));
    int target = graph.target(move);
    int next = graph.place(target);
    long now = times.get(node);
    long duration = trips.paced(agent, graph.duration(move));
    long left = trips.paced(agent, agent.toGoal().from(target));
    long lastArrival = Math.min(timetable.closes(place, nodes.window(node)), limit - left);
    if (now + duration > lastArrival) {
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
      if (arrival > lastArrival) {
        break;
      }
      long cost = arrival + extra + harm.of(agent.index(), place, next, arrival, duration);
      if (arrival <= timetable.closes(next, window)
          && !nodes.wasReachedBefore(
              target, window, cost + 1 + (long) (haste.secondLook * (double) duration))) {
        long ahead = trips.paced(agent, trips.ahead(agent, target));
        long forTheGoal = Math.max(0, goalOpens + duration - arrival - left);
        times.add(arrival);
        open.push(
            cost + ahead + forTheGoal + (long) (haste.overrating * (double) left),
            ahead,
            nodes.addIfBetter(target, window, departure, cost, node, 0));
      }
    }
  }
}
