package rubato.search.crowd;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Route;
import rubato.search.core.Heap;

/**
 * Makes routes of moves that were planned earlier: in the same order, each as soon as can be. A
 * robot goes no further than to where another now stands in its way.
 */
final class Retiming {
  /** Some of a route's moves, from the first up to the end. */
  record Part(Route route, int first, int end) {
    static Part none(Walker walker) {
      return new Part(walker.kept(), 0, 0);
    }
  }

  private Retiming() {}

  /** For each robot, its kept moves and then a part that begins where they end. */
  static List<Route> of(List<Walker> walkers, List<Part> parts) {
    var procession = new Procession(walkers);
    var due = new Heap();
    int[] next = parts.stream().mapToInt(Part::first).toArray();
    long[] ready = walkers.stream().mapToLong(Walker::ready).toArray();
    var free = new BitSet();
    List<Route.Builder> routes = new ArrayList<>();
    for (Walker walker : walkers) {
      routes.add(walker.kept().extend());
      free.set(walker.index(), walker.isFree());
      Part part = parts.get(walker.index());
      if (part.first < part.end) {
        due.push(part.route.departure(part.first), 0, walker.index());
      }
    }
    while (!due.isEmpty()) {
      int robot = due.pop();
      Walker walker = walkers.get(robot);
      MotionGraph graph = walker.graph();
      Route old = parts.get(robot).route;
      int from = old.state(next[robot]);
      int to = old.state(++next[robot]);
      int move = graph.moveBetween(from, to);
      long departure =
          move < 0
              ? Micros.FOREVER
              : graph.place(from) == graph.place(to)
                  ? ready[robot]
                  : procession.drive(robot, graph.place(to), ready[robot], graph.duration(move));
      if (departure == Micros.FOREVER) {
        continue;
      }
      ready[robot] = departure + graph.duration(move);
      routes.get(robot).move(to, departure, ready[robot]);
      if (!free.get(robot) && walker.callsAt(graph.place(to))) {
        free.set(robot);
        ready[robot] += walker.traveller().dwell();
      }
      if (next[robot] < parts.get(robot).end) {
        due.push(old.departure(next[robot]), 0, robot);
      }
    }
    return routes.stream().map(Route.Builder::build).toList();
  }
}
