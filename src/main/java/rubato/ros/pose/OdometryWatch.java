package rubato.ros.pose;

import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.geometry.Angles;
import rubato.trajectory.Dynamics;

/** Tells when odometry has begun afresh, as it does when a robot or its driver restarts. */
final class OdometryWatch {
  /** Metres and radians within which a pose is zero. */
  private static final double ZERO = 0.03;

  /** A robot may be pushed, or driven by hand, so many times as fast as its file says. */
  private static final double FASTEST = 3;

  /** Seconds of motion that may lead to zero. After a longer gap, zero itself is the sign. */
  private static final double BRIEF = 0.1;

  private static final double LEAST_LEAP = 0.3;

  /** Metres that a restarted robot may have moved before it is heard again. */
  private static final double NEAR_ZERO = 0.5;

  /** A robot that is not heard is stopped, so it drives on for at most so many seconds. */
  private static final double LONGEST_DRIVE = 3;

  private final Robot robot;
  private @Nullable Pose last;
  private long lastStamp;

  OdometryWatch(Robot robot) {
    this.robot = robot;
  }

  /** Takes the next pose, and says whether no driving can have led there from the one before. */
  boolean jumps(Pose pose, long stamp) {
    Pose before = last;
    double seconds = Math.abs(Micros.toSeconds(stamp - lastStamp));
    last = pose;
    lastStamp = stamp;
    if (before == null) {
      return false;
    }
    double metres = before.position().distanceTo(pose.position());
    double radians = Math.abs(Angles.between(before.yaw(), pose.yaw()));
    double brief = Math.min(seconds, BRIEF);
    double fromZero = pose.position().distanceTo(new Point(0, 0));
    boolean backAtZero =
        fromZero < ZERO
            && (metres > 2 * ZERO + 1.5 * robot.speed() * brief
                || (Math.abs(pose.yaw()) < ZERO
                    && radians > LEAST_LEAP + Dynamics.turnRate(robot) * brief));
    boolean backNearZero = seconds > 1 && fromZero < NEAR_ZERO && metres > LEAST_LEAP + fromZero;
    return backAtZero
        || backNearZero
        || metres > LEAST_LEAP + FASTEST * robot.speed() * Math.min(seconds, LONGEST_DRIVE);
  }
}
