package rubato.search.core;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Task;

/** The time from every state of a motion graph to a goal, with no other robot about. */
public final class DistanceTable implements ToGoal {
  private static final char UNREACHED = Character.MAX_VALUE;

  // Where all moves take equally long, a count of moves does the job in a quarter of the memory.
  private final char[] moves;
  private final long moveDuration;
  private final long[] micros;

  DistanceTable(Task task) {
    this(task, state -> false);
  }

  /** The times on a map where some states are walls. */
  public DistanceTable(Task task, IntPredicate isWall) {
    this(task.graph(), goalStates(task), isWall);
  }

  /** The times to the nearest of some states. */
  public DistanceTable(MotionGraph graph, int[] goals, IntPredicate isWall) {
    if (countsMoves(graph)) {
      moveDuration = graph.durations().findFirst().orElseThrow();
      moves = breadthFirst(graph, goals, isWall);
      micros = new long[0];
    } else {
      moveDuration = 0;
      moves = new char[0];
      micros = dijkstra(graph, goals, isWall);
    }
  }

  static long bytesFor(MotionGraph graph) {
    return 100 + (long) graph.stateCount() * (countsMoves(graph) ? Character.BYTES : Long.BYTES);
  }

  static long workFor(MotionGraph graph) {
    return graph.stateCount() / (countsMoves(graph) ? 30 : 3);
  }

  private static boolean countsMoves(MotionGraph graph) {
    return graph.stateCount() < UNREACHED && graph.durations().count() == 1;
  }

  @Override
  public long from(int state) {
    if (moveDuration == 0) {
      return micros[state];
    }
    return moves[state] == UNREACHED ? Micros.FOREVER : moves[state] * moveDuration;
  }

  private static int[] goalStates(Task task) {
    MotionGraph graph = task.graph();
    return IntStream.range(graph.firstState(task.goal()), graph.firstState(task.goal() + 1))
        .filter(task::isGoal)
        .toArray();
  }

  private static char[] breadthFirst(MotionGraph graph, int[] goals, IntPredicate isWall) {
    char[] count = new char[graph.stateCount()];
    Arrays.fill(count, UNREACHED);
    int[] queue = new int[count.length];
    int tail = 0;
    for (int goal : goals) {
      count[goal] = 0;
      queue[tail++] = goal;
    }
    for (int head = 0; head < tail; head++) {
      int state = queue[head];
      for (int entry = graph.firstEntry(state), end = graph.firstEntry(state + 1);
          entry < end;
          entry++) {
        int source = graph.source(entry);
        if (count[source] == UNREACHED && !isWall.test(source)) {
          count[source] = (char) (count[state] + 1);
          queue[tail++] = source;
        }
      }
    }
    return count;
  }

  private static long[] dijkstra(MotionGraph graph, int[] goals, IntPredicate isWall) {
    long[] time = new long[graph.stateCount()];
    Arrays.fill(time, Micros.FOREVER);
    var open = new Heap();
    for (int goal : goals) {
      time[goal] = 0;
      open.push(0, 0, goal);
    }
    while (!open.isEmpty()) {
      long reached = open.topKey();
      int state = open.pop();
      if (reached > time[state]) {
        continue;
      }
      for (int entry = graph.firstEntry(state); entry < graph.firstEntry(state + 1); entry++) {
        int source = graph.source(entry);
        long through = reached + graph.entryDuration(entry);
        if (through < time[source] && !isWall.test(source)) {
          time[source] = through;
          open.push(through, 0, source);
        }
      }
    }
    return time;
  }
}
