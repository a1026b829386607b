package rubato.model.timing;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Distance;
import org.locationtech.jts.geom.Coordinate;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.PlanValidator;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Route;
import rubato.model.Task;
import rubato.model.geometry.Hold;

/**
 * The validator's check that no two holds overlap. It has its own geometry, so that a fault in
 * {@link Hold} cannot hide itself. Holds grow only when a robot sets out, so it plays the plan, and
 * at each departure looks at what the robots nearby hold then.
 */
public final class Encounters {
  /** Metres. It allows a little more than planners do, since the two round differently. */
  private static final double TOUCH = 1e-6;

  /** One robot, at the lane that it last set out on. */
  private static final class Mover implements Comparable<Mover> {
    final Robot robot;
    final Roadmap roadmap;
    final MotionGraph graph;
    final Route route;
    final double fullRadius;
    int next = -1;
    long departure;
    int from;
    int to;
    long arrival;
    // A box round what it holds, which rules out most pairs at once.
    double left;
    double right;
    double bottom;
    double top;
    List<Mover> square = new ArrayList<>();

    Mover(Task task, Route route) {
      this.robot = task.robot();
      this.graph = task.graph();
      this.roadmap = graph.roadmap();
      this.route = route;
      fullRadius = robot.radius() + roadmap.tolerance(robot);
      from = task.startPlace();
      to = from;
    }

    /** Finds the next move that drives a lane, and returns whether there is one. */
    boolean findLane() {
      do {
        next++;
      } while (next < route.moveCount() && graph.place(route.state(next + 1)) == to);
      departure = next < route.moveCount() ? route.departure(next) : Micros.FOREVER;
      return next < route.moveCount();
    }

    void measure() {
      Point a = roadmap.position(from);
      Point b = roadmap.position(to);
      double radius = fullRadius - TOUCH / 4;
      left = Math.min(a.x(), b.x()) - radius;
      right = Math.max(a.x(), b.x()) + radius;
      bottom = Math.min(a.y(), b.y()) - radius;
      top = Math.max(a.y(), b.y()) + radius;
    }

    boolean isFarFrom(Mover other) {
      return left >= other.right
          || other.left >= right
          || bottom >= other.top
          || other.bottom >= top;
    }

    @Override
    public int compareTo(Mover other) {
      return Long.compare(departure, other.departure);
    }

    double radius(int place) {
      return robot.radius() + roadmap.tolerance(robot, place);
    }

    Coordinate at(int place) {
      return new Coordinate(roadmap.position(place).x(), roadmap.position(place).y());
    }
  }

  private final List<Mover> movers = new ArrayList<>();
  private final LongObjectHashMap<List<Mover>> squares = new LongObjectHashMap<>();
  // Two robots whose lanes end further apart than this cannot overlap. Mutex groups know no range.
  private final double range;

  public Encounters(List<Task> tasks, List<Route> routes) {
    double reach = 0;
    for (int i = 0; i < tasks.size(); i++) {
      var mover = new Mover(tasks.get(i), routes.get(i));
      movers.add(mover);
      double longest = mover.roadmap.ground().hasGroups() ? Double.POSITIVE_INFINITY : 0;
      for (int k = 0; k < mover.route.moveCount(); k++) {
        Point from = mover.roadmap.position(mover.graph.place(mover.route.state(k)));
        Point to = mover.roadmap.position(mover.graph.place(mover.route.state(k + 1)));
        longest = Math.max(longest, from.distanceTo(to));
      }
      reach = Math.max(reach, longest + mover.fullRadius);
    }
    range = 2 * reach;
  }

  public Optional<String> firstOverlap() {
    Queue<Mover> leaving = new PriorityQueue<>();
    Iterator<Mover> unplaced = movers.iterator();
    while (unplaced.hasNext() || !leaving.isEmpty()) {
      Mover mover = unplaced.hasNext() ? unplaced.next() : leaving.remove();
      long now = 0;
      if (mover.next >= 0) {
        now = mover.departure;
        mover.arrival = mover.route.arrival(mover.next);
        mover.from = mover.to;
        mover.to = mover.graph.place(mover.route.state(mover.next + 1));
      }
      String fault = moveAndCheck(mover, now);
      if (fault != null) {
        return Optional.of(fault + " after " + PlanValidator.seconds(now));
      }
      if (mover.findLane()) {
        leaving.add(mover);
      }
    }
    return Optional.empty();
  }

  private @Nullable String moveAndCheck(Mover mover, long now) {
    mover.measure();
    mover.square.remove(mover);
    Point at = mover.roadmap.position(mover.to);
    // Squares are twice the range wide, so the four around the nearest corner are enough.
    long left = (long) Math.floor(at.x() / (2 * range) - 0.5);
    long bottom = (long) Math.floor(at.y() / (2 * range) - 0.5);
    for (int i = 0; i < 4; i++) {
      List<Mover> near = squares.getOrDefault(key(left + (i & 1), bottom + (i >> 1)), List.of());
      for (int j = 0; j < near.size(); j++) {
        Mover other = near.get(j);
        String fault =
            Double.isFinite(range) && other.isFarFrom(mover) ? null : overlap(other, mover, now);
        if (fault != null) {
          return fault;
        }
      }
    }
    long own =
        key((long) Math.floor(at.x() / (2 * range)), (long) Math.floor(at.y() / (2 * range)));
    if (!squares.containsKey(own)) {
      squares.put(own, new ArrayList<>());
    }
    mover.square = squares.get(own);
    mover.square.add(mover);
    return null;
  }

  private static long key(long x, long y) {
    return (x << 32) + y;
  }

  private static @Nullable String overlap(Mover one, Mover other, long now) {
    int from = now < one.arrival ? one.from : one.to;
    Set<String> groups = one.roadmap.groups(from, one.to);
    if (!groups.isEmpty()) {
      for (String group : other.roadmap.groups(other.from, other.to)) {
        if (groups.contains(group)) {
          return both(one, other) + " are both in the mutex group '" + group + "'";
        }
      }
    }
    if (from != one.from) {
      one.from = from;
      one.measure();
    }
    if (one.isFarFrom(other) || gap(one, from, other) > -TOUCH) {
      return null;
    }
    Point place = other.roadmap.position(other.to);
    return place.equals(one.roadmap.position(from)) || place.equals(one.roadmap.position(one.to))
        ? both(one, other) + " both hold " + place
        : both(one, other)
            + " hold the same floor on their ways to "
            + one.roadmap.position(one.to)
            + " and "
            + place;
  }

  private static String both(Mover one, Mover other) {
    return one.robot.name() + " and " + other.robot.name();
  }

  /** Each hold is the disc at either end, and a strip as narrow as the smaller. */
  private static double gap(Mover one, int from, Mover other) {
    double least = Double.POSITIVE_INFINITY;
    for (int[] mine : new int[][] {{from, from}, {one.to, one.to}, {from, one.to}}) {
      for (int[] theirs :
          new int[][] {{other.from, other.from}, {other.to, other.to}, {other.from, other.to}}) {
        double metres =
            Distance.segmentToSegment(
                one.at(mine[0]), one.at(mine[1]), other.at(theirs[0]), other.at(theirs[1]));
        double needed =
            Math.min(one.radius(mine[0]), one.radius(mine[1]))
                + Math.min(other.radius(theirs[0]), other.radius(theirs[1]));
        least = Math.min(least, metres - needed);
      }
    }
    return least;
  }
}
