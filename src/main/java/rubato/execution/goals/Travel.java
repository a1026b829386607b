package rubato.execution.goals;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.execution.traffic.ClosedFloor;
import rubato.execution.traffic.Closures;
import rubato.model.Lane;
import rubato.model.Lately;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Task;
import rubato.model.berth.Reach;
import rubato.model.geometry.Hold;
import rubato.model.work.Load;
import rubato.search.Distances;

/**
 * How far it is for robots of one size and load from point to point by the open lanes, with no
 * traffic and no turns. A lane with a speed limit counts as longer.
 */
final class Travel {
  /** The ways to one point, for one of the floor's versions. It keeps no graph alive. */
  static final class Table {
    private final Point to;
    private final int[] entries;
    private final float[] metres;
    private final int version;
    private final long madeAt;
    private long usedAt;

    private Table(Point to, int[] entries, float[] metres, int version, long now) {
      this.to = to;
      this.entries = entries;
      this.metres = metres;
      this.version = version;
      madeAt = now;
    }

    /** From a point with these exits. Infinite if there is no open way. */
    double from(Point at, int[] exits) {
      double straight = at.distanceTo(to);
      double least = straight <= Roadmap.SAME_SPOT ? 0 : Double.POSITIVE_INFINITY;
      for (int place : exits) {
        least = Math.min(least, metres[place]);
      }
      return Math.max(least, straight);
    }
  }

  /** What may still be measured in one tick, counted in places. */
  static final class Allowance {
    private static final int PER_TICK = 30_000;

    private int forNew;
    private int forOld;
    private long now;
    private long refusals;

    void renew(long time) {
      forNew = PER_TICK;
      forOld = PER_TICK;
      now = time;
    }

    /** Counts the tables that were asked for in vain. */
    long refusals() {
      return refusals;
    }
  }

  private static final int MOST_POINTS = 4000;
  private static final int LEAST_POINTS = 128;

  /** Tables are kept for so many places in all. */
  private static final int MOST_PLACES = 16_000_000;

  /** Beyond so many, a table that has not been used for so long is dropped. */
  private static final int SPARE = 64;

  private static final long UNUSED = Micros.of(120);

  /** Joining a point to the lanes takes as long as measuring so many places. */
  private static final int PLACES_PER_JOINT = 1000;

  /** About the time between two allowances that are used. */
  private static final long TURN = Micros.of(0.25);

  private final Reach reach;
  private final Roadmap roadmap;
  private final Robot robot;
  private final Load load;
  private final Closures closures;
  private final Allowance allowance;
  private final Map<Point, Table> tables;
  private final Map<Point, int[]> exits = new Lately<>(MOST_POINTS);
  private final Map<List<Point>, List<Hold>> ways = new Lately<>(MOST_POINTS);
  private ClosedFloor closed;
  private Set<Lane> closedLanes;
  private @Nullable MotionGraph open;
  private int version;

  /** Takes any such robot. */
  Travel(
      Roadmap roadmap,
      Robot sample,
      Load load,
      Reach reach,
      Closures closures,
      Allowance allowance) {
    this.roadmap = roadmap;
    this.load = load;
    this.reach = reach;
    this.closures = closures;
    this.allowance = allowance;
    robot = new Robot("", sample.radius(), sample.speed(), Robot.INSTANT_TURNS);
    tables = new Lately<>(capacity(roadmap));
    closed = closures.closed();
    closedLanes = closed.lanesOf(MotionGraph.of(roadmap, robot), load);
  }

  /** For how many points it keeps tables. */
  static int capacity(Roadmap roadmap) {
    return Math.max(LEAST_POINTS, Math.min(MOST_POINTS, MOST_PLACES / roadmap.placeCount()));
  }

  /** Null if there is none yet, and the tick has no time for it. It may be a little out of date. */
  @Nullable Table table(Point to) {
    Table table = tables.get(to);
    int work = roadmap.placeCount() + PLACES_PER_JOINT;
    if (table == null) {
      if (allowance.forNew <= 0) {
        allowance.refusals++;
        return null;
      }
      allowance.forNew -= work;
      table = measure(to, reach.ends(to, false));
    } else if (allowance.forOld > 0
        // On a floor that keeps changing, each table gets its turn.
        && allowance.now - table.madeAt >= TURN * tables.size() * work / Allowance.PER_TICK
        && table.version != version()) {
      allowance.forOld -= work;
      table = measure(to, table.entries);
    }
    table.usedAt = allowance.now;
    return table;
  }

  private int version() {
    if (!closed.equals(closures.closed())) {
      closed = closures.closed();
      Set<Lane> lanes = closed.lanesOf(MotionGraph.of(roadmap, robot), load);
      if (!lanes.equals(closedLanes)) {
        closedLanes = lanes;
        open = null;
        version++;
      }
    }
    return version;
  }

  private Table measure(Point to, int[] entries) {
    int present = version();
    if (open == null) {
      open = MotionGraph.of(roadmap.closing(closedLanes), robot);
    }
    long[] times = Distances.timesTo(open, entries);
    float[] metres = new float[times.length];
    for (int place = 0; place < times.length; place++) {
      metres[place] =
          times[place] >= Micros.FOREVER
              ? Float.POSITIVE_INFINITY
              : (float) (Micros.toSeconds(times[place]) * robot.speed());
    }
    var table = new Table(to, entries, metres, present, allowance.now);
    tables.put(to, table);
    return table;
  }

  void forgetUnused() {
    if (tables.size() > SPARE) {
      tables.values().removeIf(table -> allowance.now - table.usedAt > UNUSED);
      ways.clear();
    }
  }

  /** The laid places that a robot at a point can go on from. */
  int[] exits(Point from) {
    return exits.computeIfAbsent(from, unused -> reach.ends(from, true));
  }

  /** Infinite if there is no open way; NaN if that is not known yet. */
  double metres(Point from, int[] places, Point to) {
    Table table = table(to);
    return table == null ? Double.NaN : table.from(from, places);
  }

  /** By what was last measured. This measures nothing. */
  boolean isCutOff(Point from, Point to) {
    Table table = tables.get(to);
    return table != null && Double.isInfinite(table.from(from, exits(from)));
  }

  /** What a robot would hold on its shortest way with all lanes open; nothing if there is none. */
  List<Hold> wayIfOpen(Point from, Point to) {
    return ways.computeIfAbsent(
        List.of(from, to),
        unused -> {
          MotionGraph graph =
              MotionGraph.of(roadmap.ground().restrictions.loads.openTo(roadmap, load), robot);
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
