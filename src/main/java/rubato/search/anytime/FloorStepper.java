package rubato.search.anytime;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rubato.model.MotionGraph;
import rubato.model.geometry.Hold;
import rubato.search.core.Agent;
import rubato.search.core.Budget;
import rubato.search.core.Shunting;

/**
 * Priority inheritance for robots that hold floor. A lane may be blocked by several robots, and
 * each may need several lanes to get out of the way. So a robot that is pushed drives at once to
 * the nearest place that clears its pusher's route, and pushes others in turn. Where it has no such
 * place, as at the end of a corridor, the pusher backs out and lets it pass.
 */
final class FloorStepper implements Stepper {
  /** How many lanes of a pusher's route are cleared, if that can be. */
  private static final int LOOK_AHEAD = 40;

  private static final int SEARCHED_PLACES = 400;
  private static final int LONGEST_PUSH = 6;

  /** One robot's turn may look for so many refuges, which bounds the backtracking. */
  private static final int SEARCHES_PER_TURN = 30;

  private final List<Agent> agents;
  private final SplittableRandom random;
  private final Budget budget;

  // Those that have had their turn or are pushing, and so cannot be pushed.
  private final BitSet firm = new BitSet();
  private Shunting floor = new Shunting(List.of(), new int[0]);
  private int searchesLeft;

  FloorStepper(List<Agent> agents, SplittableRandom random, Budget budget) {
    this.agents = agents;
    this.random = random;
    this.budget = budget;
  }

  @Override
  public @Nullable Step step(int[] places, int[] order, int[] forced) {
    floor = new Shunting(agents, places);
    firm.clear();
    var moved = new BitSet();
    for (int rank = 0; rank < order.length; rank++) {
      int robot = order[rank];
      int before = floor.moveCount();
      firm.set(robot);
      if (rank >= forced.length) {
        if (!moved.get(robot)) {
          takeTurn(robot);
        }
      } else if (forced[rank] != floor.at(robot)) {
        if (!floor.blockers(robot, floor.at(robot), forced[rank]).isEmpty()) {
          return null;
        }
        floor.drive(robot, forced[rank]);
      }
      IntStream.range(before, floor.moveCount()).map(floor::robot).forEach(moved::set);
    }
    return new Step(IntStream.range(0, places.length).map(floor::at).toArray(), floor.moves());
  }

  private void takeTurn(int robot) {
    IntArrayList route = routeOf(robot);
    if (route.size() < 2) {
      return;
    }
    searchesLeft = SEARCHES_PER_TURN;
    List<Integer> inTheWay = floor.blockers(robot, floor.at(robot), route.get(1));
    if (inTheWay.isEmpty()) {
      floor.drive(robot, route.get(1));
      return;
    }
    List<Hold> way = floor.holdsAlong(robot, route);
    boolean done =
        floor.attempt(() -> push(robot, route.get(1), way, 0))
            || floor.attempt(() -> letPass(robot, inTheWay.get(random.nextInt(inTheWay.size()))))
            || floor.attempt(() -> push(robot, route.get(1), way.subList(0, 1), 0));
    if (!done) {
      sidestep(robot);
    }
  }

  /** Drives a lane, after all who block it have cleared a way. */
  private boolean push(int robot, int place, List<Hold> way, int depth) {
    return floor.push(robot, place, firm, other -> giveWay(other, way, depth + 1));
  }

  /** Drives to the nearest place that clears a way, round other robots or else through them. */
  private boolean giveWay(int robot, List<Hold> way, int depth) {
    if (depth > LONGEST_PUSH || searchesLeft-- <= 0) {
      return false;
    }
    IntArrayList found = refuge(robot, way, other -> true);
    IntArrayList route = found.isEmpty() ? refuge(robot, way, firm::get) : found;
    List<Hold> both = new ArrayList<>(way);
    both.addAll(floor.holdsAlong(robot, route));
    boolean wasFirm = firm.get(robot);
    firm.set(robot);
    boolean done = !route.isEmpty();
    for (int i = 1; done && i < route.size(); i++) {
      done = push(robot, route.get(i), both, depth);
    }
    firm.set(robot, wasFirm);
    return done;
  }

  /** Backs out of another's route, and has it drive that route until it is out of the way. */
  private boolean letPass(int robot, int other) {
    IntArrayList route = routeOf(other);
    if (firm.get(other) || route.size() < 2) {
      return false;
    }
    List<Hold> way = floor.holdsAlong(other, route);
    firm.set(other);
    boolean done = giveWay(robot, way, 0);
    List<Hold> own = floor.holdsAlong(robot, routeOf(robot));
    for (int i = 1; done && i < route.size() && !floor.clears(other, floor.at(other), own); i++) {
      done = push(other, route.get(i), way, 0);
    }
    firm.clear(other);
    return done;
  }

  /** Takes any free lane that leads nearer to the goal. */
  private void sidestep(int robot) {
    Agent agent = agents.get(robot);
    var around = new IntArrayList();
    Places.neighbours(agent, floor.at(robot), around);
    IntStream.of(around.toArray())
        .filter(place -> Places.toGoal(agent, place) < Places.toGoal(agent, floor.at(robot)))
        .filter(place -> floor.blockers(robot, floor.at(robot), place).isEmpty())
        .boxed()
        .min(Comparator.comparingLong(place -> Places.toGoal(agent, place)))
        .ifPresent(place -> floor.drive(robot, place));
  }

  /** The places up to the nearest that clears a way; none if there is no such place near. */
  private IntArrayList refuge(int robot, List<Hold> way, IntPredicate avoided) {
    var queue = IntArrayList.from(floor.at(robot));
    var parents = IntIntHashMap.from(new int[] {floor.at(robot)}, new int[] {-1});
    var around = new IntArrayList();
    for (int head = 0; head < Math.min(queue.size(), SEARCHED_PLACES); head++) {
      int place = queue.get(head);
      budget.spend(8);
      if (floor.clears(robot, place, way)) {
        return Shunting.routeTo(place, parents);
      }
      Places.neighbours(agents.get(robot), place, around);
      for (int i = 0, first = random.nextInt(1 + around.size()); i < around.size(); i++) {
        int there = around.get((first + i) % around.size());
        if (!parents.containsKey(there)
            && floor.blockers(robot, place, there).stream().noneMatch(avoided::test)) {
          parents.put(there, place);
          queue.add(there);
        }
      }
    }
    return new IntArrayList();
  }

  /** The first places of a quickest route from where a robot is. */
  private IntArrayList routeOf(int robot) {
    Agent agent = agents.get(robot);
    MotionGraph graph = agent.graph();
    var route = IntArrayList.from(floor.at(robot));
    int state = graph.firstState(floor.at(robot));
    while (agent.toGoal().from(state) > Places.toGoal(agent, floor.at(robot))) {
      state++;
    }
    while (agent.toGoal().from(state) > 0 && route.size() <= LOOK_AHEAD) {
      state = graph.target(Blockers.quickestMove(agent, state, random));
      if (graph.place(state) != route.get(route.size() - 1)) {
        route.add(graph.place(state));
      }
    }
    budget.spend(route.size() / 4);
    return route;
  }
}
