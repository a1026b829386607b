package rubato.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Task;
import rubato.model.geometry.Hold;
import rubato.search.core.DistanceCache;
import rubato.search.core.DistanceTable;

/** How robots get on with no other about. It remembers its tables, and any thread may ask it. */
public final class Distances {
  private final DistanceCache cache = new DistanceCache();

  /** A robot's time from start to goal; FOREVER if no lanes lead there. */
  public long soloTime(Task task) {
    return cache.tableFor(task).from(task.start());
  }

  /** What it would hold on its way; nothing if there is none. */
  public List<Hold> soloWay(Task task) {
    DistanceTable table = cache.tableFor(task);
    MotionGraph graph = task.graph();
    List<Hold> way = new ArrayList<>();
    for (int state = task.start(); table.from(state) > 0 && table.from(state) < Micros.FOREVER; ) {
      int move = graph.firstMove(state);
      while (graph.duration(move) + table.from(graph.target(move)) != table.from(state)) {
        move++;
      }
      way.add(graph.hold(graph.place(state), graph.place(graph.target(move))));
      state = graph.target(move);
    }
    return way;
  }

  /** By place, the time to the nearest of some others; FOREVER if no lanes lead there. */
  public static long[] timesTo(MotionGraph graph, int[] places) {
    int[] states =
        Arrays.stream(places)
            .flatMap(place -> IntStream.range(graph.firstState(place), graph.firstState(place + 1)))
            .toArray();
    var table = new DistanceTable(graph, states, state -> false);
    return IntStream.range(0, graph.roadmap().placeCount())
        .mapToLong(place -> table.from(graph, place))
        .toArray();
  }
}
