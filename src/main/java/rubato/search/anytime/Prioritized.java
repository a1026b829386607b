package rubato.search.anytime;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Route;
import rubato.search.core.Agent;
import rubato.search.core.Budget;
import rubato.search.core.Timetable;
import rubato.search.core.Track;

/**
 * Plans robots one after another, each around those before it. Those whose goals are in the fewest
 * others' way go first.
 *
 * <p>No robot parks for good while others are planned, or it would wall them in. A later one may
 * drive over its goal, at a price, and it is then planned again to arrive after that. This is quick
 * and gives cheap plans, but may go round in circles, so it gives up after some tries.
 */
final class Prioritized {
  private static final int TRIES_PER_ROBOT = 10;
  private static final long WORK_WITHOUT_PROGRESS = 1_500_000;
  private static final int FAILURES_IN_A_ROW = 8;

  /** A robot without a route keeps its start for so many lanes' time, and then for more. */
  private static final int LINGERING = 3;

  private static final int LONGER = 2;

  private final List<Agent> agents;
  private final Budget budget;
  private final Timetable timetable = new Timetable();
  private final Trips trips;
  private final Arrivals arrivals;
  private final Wayfinder wayfinder;
  // Each robot's is in the timetable, and ends soon after its route does.
  private final Track[] tracks;
  private final BitSet planned = new BitSet();
  private final int[] lingering;
  private final Queue<Agent> queue;

  Prioritized(List<Agent> agents, Trips trips, Budget budget) {
    this.agents = agents;
    this.budget = budget;
    this.trips = trips;
    arrivals = new Arrivals(agents, trips);
    wayfinder = new Wayfinder(timetable, trips, arrivals, Wayfinder.Haste.GREAT, budget);
    tracks = new Track[agents.size()];
    lingering = new int[agents.size()];
    Arrays.fill(lingering, LINGERING);
    queue =
        new PriorityQueue<>(
            Comparator.<Agent>comparingInt(agent -> trips.passes(agent.task().goal()))
                .thenComparingLong(agent -> -trips.paced(agent, agent.soloTime())));
  }

  /** A plan, or no tracks at all. */
  List<Track> run() {
    agents.forEach(this::linger);
    queue.addAll(agents);
    int fewestLeft = Integer.MAX_VALUE;
    long workAtFewest = 0;
    for (int tries = TRIES_PER_ROBOT * agents.size(); !queue.isEmpty(); tries--) {
      if (queue.size() < fewestLeft) {
        fewestLeft = queue.size();
        workAtFewest = budget.work();
      }
      if (tries == 0 || budget.work() - workAtFewest > WORK_WITHOUT_PROGRESS) {
        return List.of();
      }
      Agent agent = queue.remove();
      for (int failures = 0; !place(agent, failures); failures++) {
        if (failures == FAILURES_IN_A_ROW) {
          return List.of();
        }
      }
    }
    return Retiming.inOrder(agents, Arrays.stream(tracks).map(Track::route).toList());
  }

  private boolean place(Agent agent, int failures) {
    timetable.cancel(tracks[agent.index()]);
    Route route = wayfinder.plan(agent, Micros.FOREVER);
    trips.charge(agent);
    if (route == null) {
      clearStart(agent, failures);
      return false;
    }
    reserve(agent, route, route.finish() + toGetClear(agent));
    arrivals.plan(agent, route);
    planned.stream().filter(this::isPassedLater).boxed().toList().forEach(this::sendBack);
    budget.count(1 + (long) planned.cardinality() * agent.effort() / 16);
    planned.set(agent.index());
    return true;
  }

  private boolean isPassedLater(int robot) {
    int goal = agents.get(robot).task().goal();
    timetable.viewFrom(agents.get(robot));
    return timetable.opens(goal, timetable.lastWindow(goal)) > tracks[robot].parkedUntil();
  }

  private void sendBack(int robot) {
    if (planned.get(robot)) {
      planned.clear(robot);
      arrivals.unplan(robot);
      queue.add(agents.get(robot));
    }
  }

  /** Others run over its start before it can get away. The oftener it has failed, the more go. */
  private void clearStart(Agent agent, int failures) {
    IntArrayList visitors = Blockers.atStart(agent, timetable);
    int[] first = Arrays.stream(visitors.toArray()).limit(1L + failures).toArray();
    Arrays.stream(first).forEach(robot -> timetable.cancel(tracks[robot]));
    lingering[agent.index()] += LONGER;
    linger(agent);
    for (int robot : first) {
      lingering[robot] += LONGER;
      linger(agents.get(robot));
      sendBack(robot);
    }
  }

  private void linger(Agent agent) {
    timetable.viewFrom(agent);
    reserve(
        agent,
        Route.from(agent.task().start()).build(),
        Math.min(
            lingering[agent.index()] * toGetClear(agent),
            timetable.closes(agent.task().startPlace(), 0)));
  }

  private long toGetClear(Agent agent) {
    MotionGraph graph = agent.graph();
    int start = agent.task().startPlace();
    long lane =
        graph
            .neighbours(start)
            .mapToLong(next -> graph.duration(graph.lane(start, next)))
            .min()
            .orElse(0);
    return trips.paced(agent, Math.max(lane, graph.timeToGetClear()));
  }

  private void reserve(Agent agent, Route route, long until) {
    var track = new Track(agent.index(), agent.graph(), agent.byPlace(), route, 0, until);
    tracks[agent.index()] = track;
    timetable.reserve(track);
    budget.count(2L * track.effort());
  }
}
