package rubato.search.rolling;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import com.carrotsearch.hppc.IntLongHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import rubato.model.Micros;
import rubato.model.Route;
import rubato.model.geometry.Hold;
import rubato.model.timing.Timing;
import rubato.search.core.Heap;
import rubato.search.core.Objective;
import rubato.search.core.Shunting;
import rubato.search.guide.Guide;

/**
 * Leads blocked robots on from the ends of their routes. Whoever stands in the way there is pushed
 * on or aside, makes its own stops as it gets to them, and pushes others in turn, as in PIBT.
 *
 * <p>This heeds no times, so it moves a whole row of robots, which no search of a small group does.
 */
final class Pushing {
  /** A robot gets on by so many of its lengths in each turn. */
  private static final int LENGTHS = 8;

  /** The work for one turn, which bounds the backtracking, and for all. */
  private static final long WORK = 30_000;

  private static final long ALL_WORK = 300_000;

  private static final int SEARCHED_PLACES = 300;

  /** Of a lane's time, what it costs one that is bound that way anyhow, and any other at most. */
  private static final double ON_ITS_WAY = 0.3;

  private static final double OFF_ITS_WAY = 3;

  /** Only a robot of so many times its weight pushes one back. */
  private static final int MUCH_HEAVIER = 2;

  private final Window window;
  private final List<Agenda> agendas;
  private final Shunting floor;
  // Those that are pushing, and so cannot be pushed.
  private final BitSet firm = new BitSet();
  private final List<Timing.Driver> drivers;
  // By robot: the stays that it has made, with the moves that have been timed.
  private final int[] stages;
  private int timed;
  private int leading;
  private long until;

  private Pushing(Window window, Map<Integer, Route> cut) {
    this.window = window;
    agendas = window.agendas;
    List<Route> routes =
        agendas.stream()
            .map(agenda -> cut.getOrDefault(agenda.index(), window.route(agenda.index())))
            .toList();
    floor =
        new Shunting(
            agendas.stream().map(agenda -> agenda.agent).toList(),
            agendas.stream()
                .mapToInt(agenda -> agenda.graph.place(routes.get(agenda.index()).lastState()))
                .toArray());
    drivers =
        new Timing(agendas.get(0).graph.roadmap())
            .resume(
                agendas.stream().map(agenda -> agenda.graph).toList(),
                routes,
                agendas.stream().mapToLong(agenda -> agenda.origin.ready()).min().orElseThrow());
    stages =
        agendas.stream()
            .mapToInt(agenda -> agenda.stageAfter(routes.get(agenda.index())))
            .toArray();
    window.budget.count(agendas.size() + routes.stream().mapToLong(Route::moveCount).sum() / 8);
  }

  /** Leads some robots on. */
  static void lead(Window window, List<Agenda> blocked) {
    lead(window, blocked, Map.of());
  }

  /**
   * Leads a robot from what it keeps, and those behind it after it. So a new stop in a stream of
   * robots holds them all up a little, where a search among their timetable would drive a lap.
   */
  static void leadAnew(Window window, int robot) {
    Map<Integer, Route> cut = window.cut(robot);
    if (cut.size() > 1) {
      lead(window, cut.keySet().stream().map(window.agendas::get).toList(), cut);
    }
  }

  /**
   * The robot whose route ends soonest has the next turn, until all are through, at their horizons
   * or stuck.
   */
  private static void lead(Window window, List<Agenda> blocked, Map<Integer, Route> cut) {
    var pushing = new Pushing(window, cut);
    List<Agenda> leaders = new ArrayList<>(blocked);
    leaders.forEach(leader -> pushing.stayIfDue(leader.index()));
    for (long end = window.budget.work() + ALL_WORK;
        !leaders.isEmpty() && window.budget.work() < end; ) {
      Agenda leader =
          Collections.min(
              leaders, Comparator.comparingLong(one -> pushing.drivers.get(one.index()).ready()));
      if (!pushing.lead(leader)) {
        leaders.remove(leader);
      }
    }
    List<Route> routes = pushing.drivers.stream().map(Timing.Driver::route).toList();
    int[] moved =
        IntStream.range(0, routes.size())
            .filter(robot -> !routes.get(robot).equals(window.route(robot)))
            .toArray();
    window.replace(
        moved,
        0,
        RollingPlanner.PUSH,
        allowance -> Arrays.stream(moved).mapToObj(routes::get).toList());
  }

  /** Returns whether the robot has got on. */
  private boolean lead(Agenda leader) {
    int robot = leader.index();
    if (!leader.isOnClock(stages[robot]) || drivers.get(robot).ready() >= leader.horizon) {
      return false;
    }
    until = window.budget.work() + WORK;
    leading = robot;
    var route = IntArrayList.from(floor.at(robot));
    long time = LENGTHS * leader.graph.timeToGetClear();
    Guide guide = leader.guide(stages[robot]);
    for (int move : guide.way(drivers.get(robot).state())) {
      int place = guide.graph().place(guide.graph().target(move));
      if (time > 0 && place != route.get(route.size() - 1)) {
        route.add(place);
        time -= guide.graph().duration(move);
      }
    }
    firm.set(robot);
    List<Hold> way = floor.holdsAlong(robot, route);
    int driven = 0;
    for (boolean goes = true; goes && driven + 1 < route.size(); driven += goes ? 1 : 0) {
      int place = route.get(driven + 1);
      List<Hold> ahead = way.subList(driven, way.size());
      window.budget.count(4);
      goes = floor.attempt(() -> push(robot, place, ahead));
      time();
    }
    firm.clear(robot);
    return driven > 0 && driven + 1 == route.size();
  }

  /** Makes the latest moves, each as soon as can be. */
  private void time() {
    for (; timed < floor.moveCount(); timed++) {
      drivers.get(floor.robot(timed)).driveTo(floor.to(timed));
      stayIfDue(floor.robot(timed));
    }
  }

  private void stayIfDue(int robot) {
    Timing.Driver driver = drivers.get(robot);
    for (long stay;
        (stay = agendas.get(robot).stay(stages[robot], driver.state())) != Objective.NO_STAY;
        stages[robot]++) {
      driver.stay(stay);
    }
  }

  private boolean push(int robot, int place, List<Hold> way) {
    return floor.push(robot, place, firm, other -> giveWay(other, way));
  }

  /** Makes for a refuge off a way, but only until it is off the first lane of that. */
  private boolean giveWay(int robot, List<Hold> way) {
    if (window.budget.work() > until) {
      return false;
    }
    IntArrayList route = refuge(robot, way);
    List<Hold> own = floor.holdsAlong(robot, route);
    firm.set(robot);
    boolean done = !route.isEmpty();
    for (int i = 0; done && !floor.clears(robot, floor.at(robot), way.subList(0, 1)); i++) {
      List<Hold> both = new ArrayList<>(own.subList(i, own.size()));
      both.addAll(way);
      done = push(robot, route.get(i + 1), both);
    }
    firm.clear(robot);
    return done;
  }

  /** The places up to the one off a way that costs least; none if there is no such place near. */
  private IntArrayList refuge(int robot, List<Hold> way) {
    int start = floor.at(robot);
    var open = new Heap();
    var parents = IntIntHashMap.from(new int[] {start}, new int[] {-1});
    var costs = IntLongHashMap.from(new int[] {start}, new long[] {0});
    open.push(0, 0, start);
    for (int left = SEARCHED_PLACES; left > 0 && !open.isEmpty(); left--) {
      long cost = open.topKey();
      int place = open.pop();
      if (cost > costs.get(place)) {
        continue;
      }
      window.budget.count(8);
      if (floor.clears(robot, place, way)) {
        return Shunting.routeTo(place, parents);
      }
      for (int there : agendas.get(robot).graph.neighbours(place).toArray()) {
        long through = cost + cost(robot, place, there, isBeyondStop(robot, place, parents));
        if (through < costs.getOrDefault(there, Micros.FOREVER)) {
          costs.put(there, through);
          parents.put(there, place);
          open.push(through, 0, there);
        }
      }
    }
    return new IntArrayList();
  }

  /** Whether a way to a refuge has led over the robot's next stop. */
  private boolean isBeyondStop(int robot, int place, IntIntHashMap parents) {
    Agenda agenda = agendas.get(robot);
    if (!agenda.isOnClock(stages[robot]) || agenda.stop(stages[robot]).isHome()) {
      return false;
    }
    int stop = agenda.stop(stages[robot]).place();
    return Shunting.routeTo(place, parents).contains(stop)
        || IntStream.range(timed, floor.moveCount())
            .anyMatch(move -> floor.robot(move) == robot && floor.to(move) == stop);
  }

  /** Of a lane to a refuge. Each robot that must be pushed off it counts as its time once more. */
  private long cost(int robot, int from, int to, boolean passed) {
    Agenda agenda = agendas.get(robot);
    List<Integer> others = floor.blockers(robot, from, to);
    int stage = stages[robot];
    long lost =
        agenda.isOnClock(stage) && !passed
            ? agenda.guide(stage).fromPlace(to) - agenda.guide(stage).fromPlace(from)
            : 0;

    if (lost >= Micros.FOREVER / 2
        || (lost > 0 && !outweighs(agendas.get(leading), agenda))
        || others.stream().anyMatch(firm::get)) {
      return Micros.FOREVER;
    }
    double duration = (double) agenda.graph.duration(agenda.graph.lane(from, to));
    double detour = Math.max(0, Math.min(OFF_ITS_WAY, 1 + (double) lost / duration));
    return (long) (duration * (ON_ITS_WAY + detour + others.size()));
  }

  /**
   * Whether one robot may push another back. Of two that have long been stuck, the heavier may, or
   * else the first.
   */
  private static boolean outweighs(Agenda one, Agenda other) {
    return one.weight() >= MUCH_HEAVIER * other.weight()
        || (Math.min(one.trail.stalledFor(), other.trail.stalledFor()) >= Extending.HELD_UP
            && (one.weight() == other.weight()
                ? one.index() < other.index()
                : one.weight() > other.weight()));
  }
}
