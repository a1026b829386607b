package rubato.search.anytime;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import rubato.search.core.Agent;
import rubato.search.core.Budget;
import rubato.search.core.Solvability;

/**
 * A complete depth-first search over arrangements of the robots, in the manner of LaCAM (Okumura,
 * AAAI 2023). Each visit to an arrangement makes one successor, with ever more robots' moves
 * forced, so that in the end every successor is tried.
 *
 * <p>It ignores durations. They do not decide whether there is a plan, since any plan can be driven
 * one move at a time.
 */
final class ArrangementSearch {
  /**
   * Trying every successor is a slow proof that there is no way. So few robots that have gone in so
   * many circles have that checked one move at a time.
   */
  private static final int FEW = 16;

  private static final int CIRCLES = 5000;

  private static final class Node {
    final int[] places;
    final int[] moves;
    final @Nullable Node parent;
    // For how many steps each robot has been away from its goal.
    final int[] urgency;
    final int[] order;
    final Deque<int[]> untried = new ArrayDeque<>(List.of(new int[0]));

    Node(Stepper.Step step, @Nullable Node parent, int[] urgency, int[] order) {
      this.places = step.places();
      this.moves = step.moves();
      this.parent = parent;
      this.urgency = urgency;
      this.order = order;
    }
  }

  private final List<Agent> agents;
  private final Budget budget;
  private final SplittableRandom random;
  private final Stepper stepper;
  private final int[] farthestFirst;
  private final Map<IntArrayList, Node> seen = new HashMap<>();
  private final IntArrayList options = new IntArrayList();
  private long bytes;

  ArrangementSearch(List<Agent> agents, Budget budget, long seed) {
    this.agents = agents;
    this.budget = budget;
    this.random = new SplittableRandom(seed);
    this.stepper =
        agents.get(0).byPlace()
            ? new PlaceStepper(agents, random)
            : new FloorStepper(agents, random, budget);
    this.farthestFirst =
        agents.stream()
            .sorted(Comparator.comparingLong(agent -> -agent.soloTime()))
            .mapToInt(Agent::index)
            .toArray();
  }

  /** The moves of each step from the start to the goal, or null if there is no way. */
  @Nullable List<int[]> run() {
    try {
      return search();
    } finally {
      budget.free(bytes);
    }
  }

  private @Nullable List<int[]> search() {
    int[] goal = agents.stream().mapToInt(agent -> agent.task().goal()).toArray();
    int[] start = agents.stream().mapToInt(agent -> agent.task().startPlace()).toArray();
    Node root = nodeAt(new Stepper.Step(start, new int[0]), null);
    Deque<Node> open = new ArrayDeque<>(List.of(root));
    long circles = 0;
    while (!open.isEmpty()) {
      Node node = open.element();
      if (Arrays.equals(node.places, goal)) {
        return pathTo(node);
      }
      int[] forced = node.untried.poll();
      if (forced == null) {
        open.pop();
        continue;
      }
      budget.spend(agents.size());
      budget.countExpansions(1);
      forceOneMore(node, forced);
      Stepper.Step next = stepper.step(node.places, node.order, forced);
      if (next != null) {
        Node known = seen.get(keyOf(next.places()));
        if (known != null
            && ++circles == CIRCLES
            && agents.size() <= FEW
            && Solvability.isRefuted(agents, budget)) {
          return null;
        }
        // Now and then a search that goes in circles starts again, with other random ties.
        open.push(known == null ? nodeAt(next, node) : random.nextInt(1000) == 0 ? root : known);
      }
    }
    return null;
  }

  private void forceOneMore(Node node, int[] forced) {
    if (forced.length == agents.size()) {
      return;
    }
    int robot = node.order[forced.length];
    Places.neighbours(agents.get(robot), node.places[robot], options);
    options.add(node.places[robot]);
    allocate(options.size() * (32 + 4L * forced.length));
    int first = random.nextInt(options.size());
    for (int i = 0; i < options.size(); i++) {
      int[] more = Arrays.copyOf(forced, forced.length + 1);
      more[forced.length] = options.get((first + i) % options.size());
      node.untried.add(more);
    }
  }

  private Node nodeAt(Stepper.Step step, @Nullable Node parent) {
    int[] places = step.places();
    allocate(300 + 12L * places.length + 4L * step.moves().length);
    int[] urgency = new int[places.length];
    long[] ranked = new long[places.length];
    for (int rank = 0; rank < places.length; rank++) {
      int robot = farthestFirst[rank];
      boolean away = places[robot] != agents.get(robot).task().goal();
      urgency[robot] = away ? 1 + (parent == null ? 0 : parent.urgency[robot]) : 0;
      ranked[rank] = (long) -urgency[robot] << 32 | rank;
    }
    Arrays.sort(ranked);
    int[] order = new int[places.length];
    Arrays.setAll(order, i -> farthestFirst[(int) ranked[i]]);
    var node = new Node(step, parent, urgency, order);
    seen.put(keyOf(places), node);
    return node;
  }

  /** It shares the array, since copies would take a quarter of the search's memory. */
  private static IntArrayList keyOf(int[] places) {
    var key = new IntArrayList(0);
    key.buffer = places;
    key.elementsCount = places.length;
    return key;
  }

  private void allocate(long size) {
    budget.allocate(size);
    bytes += size;
  }

  private static List<int[]> pathTo(Node last) {
    List<int[]> path = new ArrayList<>();
    for (Node node = last; node != null; node = node.parent) {
      path.add(node.moves);
    }
    Collections.reverse(path);
    return path;
  }
}
