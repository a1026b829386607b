package rubato.search.guide;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.search.core.ToGoal;

/**
 * One robot's cost from each state to its goal: the time, and the tolls. It is worked out backwards
 * from the goal, only as far as it is asked for, so it belongs to one thread.
 */
public final class Guide implements ToGoal {
  /** Costs are whole milliseconds, which halves the memory. */
  private static final int UNIT = 1000;

  private static final int UNREACHED = Integer.MAX_VALUE;

  /** Of two equally quick ways, the one with less driving is in fewer others' way. */
  private static final double PER_MOVE = 1.05;

  private final MotionGraph graph;
  private final int goal;
  private final Tolls tolls;
  private final Holdups holdups;
  private final int[] costs;
  // A heap of costs, each with its state in the lower half.
  private long[] open = new long[64];
  private int size;
  private long settled;
  // The last way that was asked for. The next is mostly the rest of it.
  private int[] way = {};

  public Guide(MotionGraph graph, int goal, Tolls tolls, Holdups holdups) {
    this.graph = graph;
    this.goal = goal;
    this.tolls = tolls;
    this.holdups = holdups;
    costs = new int[graph.stateCount()];
    Arrays.fill(costs, UNREACHED);
    for (int state = graph.firstState(goal); state < graph.firstState(goal + 1); state++) {
      offer(state, 0);
    }
  }

  public MotionGraph graph() {
    return graph;
  }

  public int goal() {
    return goal;
  }

  @Override
  public long from(int state) {
    while (size > 0 && open[0] >>> 32 < costs[state]) {
      settleNext();
    }
    return costs[state] == UNREACHED ? Micros.FOREVER : (long) UNIT * costs[state];
  }

  /** The cost from a place, at the best heading. */
  public long fromPlace(int place) {
    return from(graph, place);
  }

  /** The {@linkplain Tolls#load two-way traffic} at a state's place. */
  public double load(int state) {
    return tolls.load(graph.place(state));
  }

  /** Of a move that takes so long, in microseconds. */
  public long cost(int from, int to, long duration) {
    long extra = from == to ? 0 : holdups.on(from, to);
    return UNIT
        * (1 + ((long) ((PER_MOVE + tolls.share(from, to)) * (double) duration) + extra) / UNIT);
  }

  /** The first move of a cheapest way; -1 at the goal, and if there is none. */
  public int bestMove(int state) {
    long left = from(state);
    for (int move = graph.firstMove(state); left > 0 && move < graph.firstMove(state + 1); move++) {
      int target = graph.target(move);
      // Whatever is cheaper than a settled state is settled too.
      if (costs[target] != UNREACHED
          && (long) UNIT * costs[target]
                  + cost(graph.place(state), graph.place(target), graph.duration(move))
              == left) {
        return move;
      }
    }
    return -1;
  }

  /** The moves of a cheapest way. */
  public int[] way(int state) {
    int first = 0;
    while (first < way.length && !graph.startsAt(way[first], state)) {
      first++;
    }
    if (first == way.length) {
      var moves = new IntArrayList();
      for (int move = bestMove(state); move >= 0; move = bestMove(graph.target(move))) {
        moves.add(move);
      }
      way = moves.toArray();
      first = 0;
    }
    return Arrays.copyOfRange(way, first, way.length);
  }

  /** Works out all states, after which any thread may ask for costs. Returns how many were left. */
  public long complete() {
    while (size > 0) {
      settleNext();
    }
    return takeWork();
  }

  /** How many states it has worked out since this was last asked. */
  public long takeWork() {
    long work = settled;
    settled = 0;
    return work;
  }

  private void settleNext() {
    long top = pop();
    int state = (int) top;
    if (top >>> 32 == costs[state]) {
      settled++;
      int place = graph.place(state);
      for (int entry = graph.firstEntry(state), end = graph.firstEntry(state + 1);
          entry < end;
          entry++) {
        int source = graph.source(entry);
        if (costs[source] > costs[state]) {
          offer(
              source,
              costs[state] + cost(graph.place(source), place, graph.entryDuration(entry)) / UNIT);
        }
      }
    }
  }

  private void offer(int state, long cost) {
    if (cost >= costs[state]) {
      return;
    }
    costs[state] = (int) cost;
    open = size < open.length ? open : Arrays.copyOf(open, 2 * size);
    long entry = cost << 32 | state;
    int slot = size++;
    for (; slot > 0 && open[(slot - 1) / 2] > entry; slot = (slot - 1) / 2) {
      open[slot] = open[(slot - 1) / 2];
    }
    open[slot] = entry;
  }

  private long pop() {
    long top = open[0];
    long last = open[--size];
    int slot = 0;
    for (int child = 1; child < size; child = 2 * slot + 1) {
      child += child + 1 < size && open[child + 1] < open[child] ? 1 : 0;
      if (last <= open[child]) {
        break;
      }
      open[slot] = open[child];
      slot = child;
    }
    open[slot] = last;
    return top;
  }
}
