package rubato.model.berth;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.geometry.Angles;
import rubato.model.roadmap.Restrictions;

/** Holds the ways to and from a berth to a graph's {@link Restrictions}. */
final class Manners {
  /** Radians from a rail within which a robot only steers, and does not turn. */
  static final double STEERING = 0.35;

  /** Metres between the points at which a way is looked at. */
  private static final double STEP = 0.05;

  private final Roadmap roadmap;
  private final Restrictions rules;
  private final Berth berth;
  private final Robot robot;
  private final double tolerance;

  Manners(Roadmap roadmap, Berth berth) {
    this.roadmap = roadmap;
    this.berth = berth;
    rules = roadmap.ground().restrictions;
    robot = berth.robot();
    tolerance = Math.max(STEP, roadmap.tolerance(robot));
  }

  /** What a straight drive leads along or through, where it is not on the lanes. */
  Optional<Restrictions.Barrier> barrier(Point from, Point to) {
    double near = Math.max(robot.radius(), Spurs.BESIDE_LANE);
    List<Restrictions.Barrier> barriers = rules.barriersNear(from, to, near);
    int steps = barriers.isEmpty() ? -1 : (int) Math.ceil(from.distanceTo(to) / STEP);
    for (int step = 0; step <= steps; step++) {
      Point at = from.towards(to, (double) step / Math.max(1, steps));
      double off =
          nearestLane(at)
              .map(lane -> at.distanceTo(footOn(lane, at)))
              .orElse(Double.POSITIVE_INFINITY);
      for (Restrictions.Barrier barrier : barriers) {
        double kept = barrier.solid() ? robot.radius() : Math.min(near, off - Roadmap.SAME_SPOT);
        if (off > tolerance && at.distanceToSegment(barrier.from(), barrier.to()) < kept) {
          return Optional.of(barrier);
        }
      }
    }
    return Optional.empty();
  }

  private Optional<Lane> nearestLane(Point at) {
    return roadmap
        .ground()
        .lanesNear(at, at, berth.reach())
        .min(Comparator.comparingDouble(lane -> at.distanceTo(footOn(lane, at))));
  }

  private Point footOn(Lane lane, Point at) {
    return at.nearestOn(roadmap.position(lane.from()), roadmap.position(lane.to()));
  }

  /** Whether no robot may turn on a lane, abreast of a point. At its ends the nodes decide. */
  boolean isRail(Lane lane, Point at) {
    return rules.isRail(
        roadmap.position(lane.from()), roadmap.position(lane.to()), footOn(lane, at));
  }

  boolean isByRail(Point at) {
    return !rules.equals(Restrictions.NONE)
        && nearestLane(at).filter(lane -> !rules.railsAt(footOn(lane, at)).isEmpty()).isPresent();
  }

  /** The nearest point of a rail that runs past a point. */
  Optional<Point> railAbreast(Point at) {
    return isByRail(at) ? nearestLane(at).map(lane -> footOn(lane, at)) : Optional.empty();
  }

  /** Whether the robot can get onto a lane from a point with no turn that is forbidden. */
  boolean mayJoin(Lane lane, Point at) {
    return !isRail(lane, at)
        || (at.distanceTo(footOn(lane, at)) <= Restrictions.ON_RAIL && askew(lane) <= STEERING);
  }

  /** Radians between a lane and the way that the robot faces; 0 if that does not matter. */
  double askew(Lane lane) {
    double bearing = roadmap.position(lane.from()).bearingTo(roadmap.position(lane.to()));
    return Math.abs(Angles.between(berth.facing().orElse(bearing), bearing));
  }

  /** Whether a robot at the berth could face as it is to only by a turn that is forbidden. */
  boolean needsTurn(double within) {
    return roadmap
        .ground()
        .lanesNear(berth.at(), berth.at(), Restrictions.ON_RAIL)
        .allMatch(lane -> isRail(lane, berth.at()) && askew(lane) > within);
  }

  /** Which of the restrictions keeps the berth from the lanes, if it has no way there. */
  Optional<String> hindrance() {
    Point at = berth.at();
    Point foot = nearestLane(at).map(lane -> footOn(lane, at)).orElse(at);
    return barrier(at, foot)
        .map(
            barrier ->
                "the way between it and the lanes leads "
                    + (barrier.solid() ? "through " : "along ")
                    + barrier.what())
        .or(
            () ->
                isByRail(at)
                    ? Optional.of(
                        "no robot may turn on the lane there, so it must be on that lane and face"
                            + " along it")
                    : Optional.empty());
  }
}
