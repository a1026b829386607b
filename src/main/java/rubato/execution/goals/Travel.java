package rubato.execution.goals;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import rubato.execution.traffic.ClosedFloor;
import rubato.execution.traffic.Closures;
import rubato.model.Lately;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Task;
import rubato.model.berth.Reach;
import rubato.model.geometry.Hold;
import rubato.search.Distances;

/**
 * How long robots of one kind take from point to point by the open lanes, with no traffic and no
 * turns.
 */
final class Travel {
  /**
   * Times by place, for one of the floor's versions. It must not keep that floor's graphs alive.
   */
  private record Table(int version, int[] entries, long[] times) {}

  private static final int MOST_POINTS = 4000;

  /** So many tables are kept for points that no job wants now. */
  private static final int SPARE = 64;

  /** Tables are kept for so many places in all. */
  private static final int MOST_PLACES = 8_000_000;

  /** Joining a point to the lanes takes as long as measuring so many places. */
  private static final int PLACES_PER_JOINT = 1000;

  final Reach reach;
  private final Roadmap roadmap;
  private final Robot robot;
  private final Closures closures;
  private final Map<Point, Table> tables;
  private final Map<List<Point>, List<Hold>> ways = new Lately<>(MOST_POINTS);
  private ClosedFloor closed;
  private MotionGraph open;
  private int version;

  /** Takes any robot of the kind. */
  Travel(Roadmap roadmap, Robot sample, Closures closures) {
    this.roadmap = roadmap;
    this.closures = closures;
    robot = new Robot("", sample.radius(), sample.speed(), Robot.INSTANT_TURNS);
    reach = new Reach(roadmap, sample);
    tables = new Lately<>(Math.min(MOST_POINTS, 16 + MOST_PLACES / roadmap.placeCount()));
    closed = closures.closed();
    open = openGraph();
  }

  private MotionGraph openGraph() {
    return MotionGraph.of(roadmap.closing(closed.lanesOf(MotionGraph.of(roadmap, robot))), robot);
  }

  /** Whether the times to a point are those of the lanes that are open now. */
  boolean isCurrent(Point to) {
    Table table = tables.get(to);
    return table != null && table.version == version && closed.equals(closures.closed());
  }

  boolean knows(Point to) {
    return tables.containsKey(to);
  }

  /** Drops what it knows of other points, once they are many. */
  void forgetBeyond(Set<Point> wanted) {
    if (tables.size() > wanted.size() + SPARE) {
      tables.keySet().retainAll(wanted);
      ways.clear();
    }
  }

  /** Works out the times to a point. Returns what that took, counted in places. */
  int measure(Point to) {
    if (!closed.equals(closures.closed())) {
      closed = closures.closed();
      open = openGraph();
      version++;
    }
    Table old = tables.get(to);
    int[] entries = old == null ? reach.ends(to, false) : old.entries;
    tables.put(to, new Table(version, entries, Distances.timesTo(open, entries)));
    return roadmap.placeCount() + PLACES_PER_JOINT;
  }

  /** The laid places that a robot at a point can go on from. */
  int[] exits(Point from) {
    return reach.ends(from, true);
  }

  /** Infinite if there is no open way, or the point has not been measured. */
  double seconds(Point from, int[] places, Point to, double speed) {
    Table table = tables.get(to);
    if (table == null) {
      return Double.POSITIVE_INFINITY;
    }
    long least = from.distanceTo(to) <= Roadmap.SAME_SPOT ? 0 : Micros.FOREVER;
    for (int place : places) {
      least = Math.min(least, table.times[place]);
    }
    return least >= Micros.FOREVER
        ? Double.POSITIVE_INFINITY
        : Math.max(Micros.toSeconds(least) * robot.speed(), from.distanceTo(to)) / speed;
  }

  /** What a robot would hold on its shortest way with all lanes open; nothing if there is none. */
  List<Hold> wayIfOpen(Point from, Point to) {
    return ways.computeIfAbsent(
        List.of(from, to),
        unused -> {
          MotionGraph graph = MotionGraph.of(roadmap, robot);
          int[] entries = reach.ends(to, false);
          return Arrays.stream(exits(from))
              .boxed()
              .flatMap(
                  exit ->
                      Arrays.stream(entries)
                          .mapToObj(
                              entry ->
                                  new Task(
                                      graph,
                                      graph.firstState(exit),
                                      entry,
                                      OptionalDouble.empty())))
              .map(
                  task ->
                      Stream.concat(
                              new Distances().soloWay(task).stream(),
                              Stream.of(Hold.disc(to, robot.radius())))
                          .toList())
              .filter(way -> way.size() > 1)
              .findFirst()
              .orElse(List.of());
        });
  }
}
