package rubato.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Ways out for a robot that stands close beside others on a graph. The lanes of all lead to the
 * same next place, so each may be in the other's way, and on a one-way lane or in a dead end none
 * can back off. Nothing is known of the floor but its lanes, so these ways run alongside them.
 */
final class Alongside {
  /** Lanes whose bearings have at least this cosine count as one direction. */
  private static final double PARALLEL = 0.99;

  /** A straight drive from the berth, with the limits of a lane. */
  record Way(Point end, Lane lane) {}

  private final Roadmap roadmap;
  private final Berth berth;
  private final Point at;
  private final double radius;
  private final List<Hold> close;

  private Alongside(Roadmap roadmap, Berth berth) {
    this.roadmap = roadmap;
    this.berth = berth;
    at = berth.at();
    radius = berth.robot().radius() + roadmap.tolerance(berth.robot());
    close = berth.neighbours().stream().filter(Hold.disc(at, 2 * radius)::overlaps).toList();
  }

  static List<Way> waysOut(Roadmap roadmap, Berth berth) {
    return new Alongside(roadmap, berth).ways();
  }

  private List<Way> ways() {
    List<Lane> lanes = lanesNear(at, berth.reach());
    if (close.isEmpty() || lanes.isEmpty()) {
      return List.of();
    }
    double off = metresTo(lanes.get(0), at);
    double length = radius + close.stream().mapToDouble(Hold::radius).max().orElseThrow();
    List<Way> ways = new ArrayList<>();
    for (Lane lane : lanesNear(at, off + radius)) {
      double ahead = roadmap.position(lane.from()).bearingTo(roadmap.position(lane.to()));
      for (double bearing : mayBackOut(ahead) ? List.of(ahead, ahead + Math.PI) : List.of(ahead)) {
        Point end = at.moved(bearing, length);
        if (!lanesNear(end, off + radius).isEmpty()
            && ways.stream().noneMatch(way -> isParallel(way.end, end))) {
          ways.add(new Way(end, lane));
        }
      }
    }
    return ways;
  }

  /** Backing may go against a one-way lane, so it is only for a robot that is hemmed in. */
  private boolean mayBackOut(double ahead) {
    Hold other = close.get(0);
    Point there = at.nearestOn(other.from(), other.to());
    double lead = at.distanceTo(there) * Math.cos(at.bearingTo(there) - ahead);
    return close.size() > 1
        || (lead > 0 && lead < berth.hold().radius() + other.radius() - Roadmap.SAME_SPOT);
  }

  private boolean isParallel(Point one, Point other) {
    return Math.cos(at.bearingTo(one) - at.bearingTo(other)) >= PARALLEL;
  }

  /** Those that the robot fits, the nearest first. */
  private List<Lane> lanesNear(Point point, double metres) {
    return roadmap
        .ground()
        .lanesNear(point, point, metres)
        .filter(lane -> roadmap.fits(berth.robot(), lane))
        .sorted(Comparator.comparingDouble(lane -> metresTo(lane, point)))
        .toList();
  }

  private double metresTo(Lane lane, Point point) {
    return point.distanceToSegment(roadmap.position(lane.from()), roadmap.position(lane.to()));
  }
}
