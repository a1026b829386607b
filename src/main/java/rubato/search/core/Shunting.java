package rubato.search.core;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;

/**
 * Robots that stand at places and drive one lane at a time, each on free floor. So its moves can be
 * made in their order, at any pace.
 */
public final class Shunting {
  private final List<Agent> agents;
  private final int[] at;
  private final HoldIndex<Integer> standing = new HoldIndex<>();
  private final List<HoldIndex.Entry<Integer>> entries = new ArrayList<>();
  private final IntArrayList moves = new IntArrayList();
  private final IntArrayList cameFrom = new IntArrayList();

  public Shunting(List<Agent> agents, int[] places) {
    this.agents = agents;
    at = places.clone();
    agents.forEach(
        agent -> entries.add(standing.add(agent.hold(at[agent.index()]), agent.index())));
  }

  public int at(int robot) {
    return at[robot];
  }

  public int moveCount() {
    return cameFrom.size();
  }

  /** Who makes a move. */
  public int robot(int move) {
    return moves.get(2 * move);
  }

  public int to(int move) {
    return moves.get(2 * move + 1);
  }

  /** A robot and the place that it drives to, in pairs. */
  public int[] moves() {
    return moves.toArray();
  }

  /** Those that stand in the way of a robot's lane. */
  public List<Integer> blockers(int robot, int from, int to) {
    return standing.overlapping(agents.get(robot).graph().hold(from, to)).stream()
        .map(HoldIndex.Entry::owner)
        .filter(other -> other != robot)
        .toList();
  }

  /**
   * Drives a lane, once all who block it have given way. Returns whether they have.
   *
   * @param firm those that are not asked to
   */
  public boolean push(int robot, int place, BitSet firm, IntPredicate givesWay) {
    List<Integer> inTheWay = blockers(robot, at[robot], place);
    for (; !inTheWay.isEmpty(); inTheWay = blockers(robot, at[robot], place)) {
      if (inTheWay.stream().anyMatch(firm::get) || !givesWay.test(inTheWay.get(0))) {
        return false;
      }
    }
    drive(robot, place);
    return true;
  }

  /** Nobody may block the lane. */
  public void drive(int robot, int place) {
    moves.add(robot, place);
    cameFrom.add(at[robot]);
    put(robot, place);
  }

  /** Keeps the moves of a manoeuvre only if it succeeds. */
  public boolean attempt(BooleanSupplier manoeuvre) {
    int before = moveCount();
    if (manoeuvre.getAsBoolean()) {
      return true;
    }
    while (moveCount() > before) {
      moves.removeLast();
      put(moves.removeLast(), cameFrom.removeLast());
    }
    return false;
  }

  /** Whether a robot at a place would be off some floor. */
  public boolean clears(int robot, int place, List<Hold> way) {
    return way.stream().noneMatch(agents.get(robot).hold(place)::overlaps);
  }

  /** Those of the lanes between some places. */
  public List<Hold> holdsAlong(int robot, IntArrayList route) {
    return IntStream.range(1, route.size())
        .mapToObj(i -> agents.get(robot).graph().hold(route.get(i - 1), route.get(i)))
        .toList();
  }

  /**
   * The places up to one, in a search that has kept the place before each, and -1 for the first.
   */
  public static IntArrayList routeTo(int place, IntIntHashMap parents) {
    var route = new IntArrayList();
    for (int step = place; step >= 0; step = parents.get(step)) {
      route.insert(0, step);
    }
    return route;
  }

  private void put(int robot, int place) {
    standing.remove(entries.get(robot));
    entries.set(robot, standing.add(agents.get(robot).hold(place), robot));
    at[robot] = place;
  }
}
