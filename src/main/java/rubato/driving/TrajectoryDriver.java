package rubato.driving;

import org.jspecify.annotations.Nullable;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.Velocity;
import rubato.model.geometry.Angles;
import rubato.model.motion.Leg;

/** Keeps up with a robot that drives by itself, so that each trajectory begins where it is. */
final class TrajectoryDriver extends LaneDriver {
  /** Metres and radians from where its motion should have taken it, that count as a jump. */
  private static final double JUMP = 0.03;

  private static final double YAW_JUMP = 0.15;

  private @Nullable Estimate before;
  private boolean jumped;

  TrajectoryDriver(Robot robot, double tolerance, double reaction) {
    super(robot, tolerance, reaction, false);
  }

  @Override
  void observed(double seconds) {
    // Its brakes cannot be tested, so they stay in doubt.
    handleAs(stated.doubtingBrakes(), 0);
    jumped = before != null && !way.isEmpty() && isJumpFrom(before, seconds);
    before = estimate();
    Point at = estimate().pose().position();
    while (!way.isEmpty()) {
      way.moveAbreast(at);
      if (!way.stopsAfterLeg() || (way.left() > Leg.LEAST_ROOM / 2 && !hasTurnedOff(at))) {
        return;
      }
      way.nextLeg();
    }
  }

  private boolean isJumpFrom(Estimate old, double seconds) {
    Pose pose = estimate().pose();
    Velocity velocity = old.velocity();
    Point from = old.pose().position();
    var due = new Point(from.x() + velocity.x() * seconds, from.y() + velocity.y() * seconds);
    double turn = Angles.between(old.pose().yaw() + velocity.turn() * seconds, pose.yaw());
    return due.distanceTo(pose.position()) > JUMP + robot.acceleration() * seconds * seconds / 2
        || Math.abs(turn) > YAW_JUMP + stated.turnRate() * seconds / 2;
  }

  /**
   * A follower that is pushed back or turned chases the point that is due, across corners and into
   * walls, and is found off its lane too late to brake.
   */
  @Override
  public boolean needsNewTrajectory() {
    return jumped;
  }

  /** Whether the robot is on its next leg without having been at the corner. */
  private boolean hasTurnedOff(Point at) {
    if (way.size() < 2) {
      return false;
    }
    Leg leg = way.leg(0);
    Leg next = way.leg(1);
    Velocity velocity = estimate().velocity();
    return at.distanceToSegment(next.from(), next.to())
            <= at.distanceToSegment(leg.from(), leg.to()) + 1e-3
        && velocity.along(next.bearing())
            > Math.max(velocity.along(leg.bearing()), robot.speed() / 10);
  }

  @Override
  public double arrivalDistance(Leg leg) {
    return 0.8 * tolerance;
  }

  /** It is told what to do by its trajectories alone. */
  @Override
  public void tick(long now, Order order, boolean newPose) {}

  @Override
  public boolean isQuiet() {
    return true;
  }

  @Override
  public boolean doubtsBrakes() {
    return false;
  }
}
