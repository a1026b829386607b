package rubato.search.crowd;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import com.carrotsearch.hppc.IntLongHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Route;
import rubato.model.geometry.Hold;
import rubato.search.core.Budget;
import rubato.search.core.Heap;
import rubato.search.core.Shunting;
import rubato.search.guide.Guide;

/**
 * Clears the next few lanes for a robot that has long got no further.
 *
 * <p>Replanning a few routes among fixed ones cannot open a gap in a stream of robots, nor turn a
 * queue round. This heeds no times: it pushes robots aside from where their kept moves end, and
 * puts those moves first in the order. Everyone else then fits in behind.
 */
final class Escort {
  /** The leader gets on by so many of its lengths, while the others make for off so many lanes. */
  private static final int LENGTHS = 3;

  private static final int LOOK_AHEAD = 12;

  private static final int LONGEST_PUSH = 16;
  private static final int SEARCHED_PLACES = 300;

  /** One leader may look for so many refuges, which bounds the backtracking. */
  private static final int SEARCHES = 60;

  /** Of a lane's time, what it costs one that is bound that way anyhow, and any other at most. */
  private static final double ON_ITS_WAY = 0.3;

  private static final double OFF_ITS_WAY = 3;

  private final List<Walker> walkers;
  private final Budget budget;
  private final Shunting floor;
  // Those that stay, lead or are pushing, and so cannot be pushed.
  private final BitSet firm = new BitSet();
  private final BitSet moved = new BitSet();
  private int searchesLeft;

  /** What came of leading a robot. */
  enum Outcome {
    /** Nobody has lost ground. */
    HARMLESS,
    PUSHED_BACK,
    /** Its first lane cannot be cleared. */
    BLOCKED
  }

  Escort(List<Walker> walkers, Budget budget) {
    this.walkers = walkers;
    this.budget = budget;
    floor =
        new Shunting(
            walkers.stream().map(Walker::agent).toList(),
            walkers.stream().mapToInt(walker -> walker.traveller().keptPlace()).toArray());
    walkers.stream()
        .filter(
            walker ->
                walker.traveller().errand() == Traveller.Errand.STAY
                    || walker.callsAt(walker.traveller().keptPlace()))
        .forEach(walker -> firm.set(walker.index()));
    budget.count(walkers.size());
  }

  /** Leads a robot on, unless it has made way for an earlier leader. No later one pushes it. */
  Outcome lead(Walker leader) {
    int robot = leader.index();
    if (moved.get(robot) || leader.isFree()) {
      return Outcome.HARMLESS;
    }
    firm.set(robot);
    searchesLeft = SEARCHES;
    IntArrayList route = routeOf(leader);
    List<Hold> way = floor.holdsAlong(robot, route);
    int first = floor.moveCount();
    long time = LENGTHS * leader.graph().timeToGetClear();
    for (int i = 1; i < route.size() && time > 0; i++) {
      int place = route.get(i);
      List<Hold> ahead = way.subList(i - 1, way.size());
      time -= duration(robot, floor.at(robot), place);
      if (!floor.attempt(() -> push(robot, place, ahead, 0))) {
        break;
      }
    }
    if (floor.moveCount() == first) {
      // Whoever it has cornered may now push it in turn.
      firm.clear(robot);
      return Outcome.BLOCKED;
    }
    IntStream.range(first, floor.moveCount()).map(floor::robot).forEach(moved::set);
    return IntStream.range(first, floor.moveCount())
            .anyMatch(
                move ->
                    floor.robot(move) != robot
                        && lost(floor.robot(move), floor.from(move), floor.to(move)) >= 0)
        ? Outcome.PUSHED_BACK
        : Outcome.HARMLESS;
  }

  /** Each robot's kept moves, and then those that it makes here. */
  List<Route> routes() {
    int[] states = walkers.stream().mapToInt(walker -> walker.kept().lastState()).toArray();
    List<Route.Builder> builders = Arrays.stream(states).mapToObj(Route::from).toList();
    // Until they are retimed, moves have their number for a time.
    for (int move = 0; move < floor.moveCount(); move++) {
      int robot = floor.robot(move);
      MotionGraph graph = walkers.get(robot).graph();
      int lane = graph.lane(floor.from(move), floor.to(move));
      for (int turn : graph.turns(states[robot], state -> graph.startsAt(lane, state))) {
        builders.get(robot).move(graph.target(turn), move, move);
      }
      states[robot] = graph.target(lane);
      builders.get(robot).move(states[robot], move, move);
    }
    return Retiming.of(
        walkers,
        builders.stream()
            .map(Route.Builder::build)
            .map(route -> new Retiming.Part(route, 0, route.moveCount()))
            .toList());
  }

  private IntArrayList routeOf(Walker walker) {
    Guide guide = requireNonNull(walker.guide());
    var route = IntArrayList.from(floor.at(walker.index()));
    Arrays.stream(guide.way(walker.kept().lastState()))
        .map(move -> guide.graph().place(guide.graph().target(move)))
        .filter(place -> place != route.get(0))
        .distinct()
        .limit(LOOK_AHEAD)
        .forEach(route::add);
    return route;
  }

  private boolean push(int robot, int place, List<Hold> way, int depth) {
    return floor.push(robot, place, firm, other -> giveWay(other, way, depth + 1));
  }

  /** Makes for a refuge off a way, but only until it is off the first lane of that. */
  private boolean giveWay(int robot, List<Hold> way, int depth) {
    if (depth > LONGEST_PUSH || searchesLeft-- <= 0) {
      return false;
    }
    IntArrayList route = refuge(robot, way);
    List<Hold> own = floor.holdsAlong(robot, route);
    firm.set(robot);
    boolean done = !route.isEmpty();
    for (int i = 0; done && !floor.clears(robot, floor.at(robot), way.subList(0, 1)); i++) {
      List<Hold> both = new ArrayList<>(own.subList(i, own.size()));
      both.addAll(way);
      done = push(robot, route.get(i + 1), both, depth);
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
      budget.count(8);
      if (floor.clears(robot, place, way)) {
        return Shunting.routeTo(place, parents);
      }
      for (int there : walkers.get(robot).graph().neighbours(place).toArray()) {
        long through = cost + cost(robot, place, there);
        if (through < costs.getOrDefault(there, Micros.FOREVER)) {
          costs.put(there, through);
          parents.put(there, place);
          open.push(through, 0, there);
        }
      }
    }
    return new IntArrayList();
  }

  /** Of a lane to a refuge. Each robot that must be pushed off it counts as its time once more. */
  private long cost(int robot, int from, int to) {
    List<Integer> others = floor.blockers(robot, from, to);
    long lost = lost(robot, from, to);
    if (lost >= Micros.FOREVER / 2 || others.stream().anyMatch(firm::get)) {
      return Micros.FOREVER;
    }
    double duration = (double) duration(robot, from, to);
    double detour = Math.max(0, Math.min(OFF_ITS_WAY, 1 + (double) lost / duration));
    return (long) (duration * (ON_ITS_WAY + detour + others.size()));
  }

  private long duration(int robot, int from, int to) {
    MotionGraph graph = walkers.get(robot).graph();
    return graph.duration(graph.lane(from, to));
  }

  /** By how much a lane leads a robot away from its goal. */
  private long lost(int robot, int from, int to) {
    Guide guide = walkers.get(robot).guide();
    return guide == null ? 0 : guide.fromPlace(to) - guide.fromPlace(from);
  }
}
