package rubato.trajectory;

import java.util.OptionalDouble;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.geometry.Angles;
import rubato.model.motion.Handling;
import rubato.model.motion.Way;

/**
 * Steers a differential-drive robot along the lanes that it has been given. It takes bends in
 * curves that keep within the robot's room, and stops to turn only at sharp or tight ones. It
 * follows the path and not a clock, and is always slow enough to stop at the end.
 *
 * <p>It takes a command to work at once. For a robot that answers late, hand it the pose that the
 * robot will have by then.
 */
public final class Controller {
  private static final double YAW_PRECISION = 0.025;

  /** Metres per second. The last millimetres are not crept, since no drive is that fine. */
  private static final double CREEP = 0.04;

  private static final double SLOWEST_TURN = 0.2;

  private final Way way;
  private OptionalDouble finalYaw = OptionalDouble.empty();
  private Twist last = Twist.STOP;
  // What the commands so far add up to, within the robot's accelerations.
  private Twist assumed = Twist.STOP;
  private double slack;

  /** A controller for a way that its caller extends. */
  public Controller(Way way) {
    this.way = way;
  }

  /** Sets what the robot turns to face once it is at the end of its path. */
  public void finishFacing(OptionalDouble yaw) {
    finalYaw = yaw;
  }

  /** Says that the path will go on in so many seconds. The robot then rolls rather than waits. */
  public void expectMoreIn(double seconds) {
    slack = seconds;
  }

  /** Commands a stop, and keeps the path. */
  public Twist stop() {
    assume(Twist.STOP);
    return last;
  }

  /** Goes on from a motion that other commands than its own have led to. */
  public void assume(Twist motion) {
    last = motion;
    assumed = motion;
  }

  /** The command for a robot with this pose and motion, so many seconds after the last one. */
  public Twist command(Pose pose, Twist motion, double seconds) {
    Handling robot = way.handling();
    locate(pose.position(), motion.linear(), seconds);
    last = way.isEmpty() ? face(pose, motion, seconds) : track(pose, motion, seconds);
    assumed =
        new Twist(
            Numbers.towards(assumed.linear(), last.linear(), robot.acceleration() * seconds),
            Numbers.towards(assumed.angular(), last.angular(), robot.turnAcceleration() * seconds));
    return last;
  }

  /** A stop that keeps the robot on its path for as long as it is still rolling. */
  public Twist brake(Pose pose, Twist motion, double seconds) {
    if (way.isEmpty() || motion.linear() < 2 * CREEP) {
      return Twist.STOP;
    }
    way.moveAbreast(pose.position());
    double error = Angles.between(pose.yaw(), headingAt(pose.position(), motion.linear()));
    return Math.abs(error) > Math.PI / 3
        ? Twist.STOP
        : new Twist(0, track(pose, motion, seconds).angular());
  }

  private void locate(Point position, double speed, double seconds) {
    double coasting = speed * (seconds / 2 + speed / (2 * way.handling().acceleration()));
    while (!way.isEmpty()) {
      way.moveAbreast(position);
      if (!way.stopsAfterLeg() || way.left() > 0.001 + Math.min(coasting, way.leg(0).room() / 8)) {
        return;
      }
      way.nextLeg();
    }
  }

  private Twist face(Pose pose, Twist motion, double seconds) {
    double error = Angles.between(pose.yaw(), finalYaw.orElse(pose.yaw()));
    double rate = Math.abs(motion.angular());
    // Having come to rest, it takes a larger error to start again, or noise would keep it busy.
    double near =
        last.angular() == 0
            ? 2.4 * YAW_PRECISION
            : YAW_PRECISION / 2
                + rate * (seconds / 2 + rate / (2 * way.handling().turnAcceleration()));
    double left = last.angular() == 0 ? Math.abs(error) : error * Math.signum(last.angular());
    double fastest =
        Math.min(way.handling().turnRate(), Math.max(SLOWEST_TURN, 1.5 * gain() * Math.abs(error)));
    double wanted =
        Math.copySign(
            Math.min(fastest, Math.sqrt(2 * way.handling().turnBraking() * Math.abs(error))),
            error);
    return left < near ? Twist.STOP : new Twist(0, limited(wanted, seconds));
  }

  /** The direction in which a robot at a point should drive. There must be a path. */
  public double headingAt(Point position, double speed) {
    Way.Sample line = way.sample();
    double offset =
        (position.y() - line.at().y()) * Math.cos(line.heading())
            - (position.x() - line.at().x()) * Math.sin(line.heading());
    double lookAhead = Math.max(Math.max(0.1, 1.6 * way.leg(0).room()), 2.3 * speed / gain());
    return line.heading()
        - Math.atan(
            offset
                / (way.stopsAfterLeg()
                    ? Math.min(lookAhead, Math.max(0.08, way.left()))
                    : lookAhead));
  }

  /**
   * Per second. Steering is gentler for a robot that answers late, has noisy poses, or is slow to
   * change its turn rate.
   */
  private double gain() {
    Handling robot = way.handling();
    return Math.min(
        1 / (0.2 + 0.35 * robot.delay() + 5 * robot.margin()),
        robot.holonomic() ? 5 : 3 * Math.sqrt(robot.turnAcceleration()));
  }

  private Twist track(Pose pose, Twist motion, double seconds) {
    Handling robot = way.handling();
    Way.Sample line = way.sample();
    double error = Angles.between(pose.yaw(), headingAt(pose.position(), motion.linear()));
    double aligned =
        Math.max(0, Math.min(1, 1.5 * (1 - Math.abs(error) / (1.2 * Handling.ALIGNED))));
    double limit = Math.max(way.speedLimit() * line.stretch(), Math.min(CREEP, way.leg(0).speed()));
    double eased = Math.max(rollingSpeed(), assumed.linear() - robot.braking() * seconds / 2);
    double speed =
        Math.min(
            aligned * Math.min(limit, eased), assumed.linear() + robot.acceleration() * seconds);
    double correction =
        Math.min(gain() * Math.abs(error), Math.sqrt(2 * robot.turnBraking() * Math.abs(error)));
    double really =
        Math.max(
            0,
            Numbers.towards(motion.linear(), speed, 0.1 * speed + robot.acceleration() * seconds));
    return new Twist(
        speed,
        limited(really * line.turn() / line.stretch() + Math.copySign(correction, error), seconds));
  }

  /** The speed at which the robot is still rolling when its path goes on. */
  private double rollingSpeed() {
    Handling robot = way.handling();
    if (slack <= 0) {
      return Double.POSITIVE_INFINITY;
    }
    // From about a third of its speed, a robot is soonest on its way again.
    double rolling = robot.speed() / 3;
    double metres = way.leftInAll();
    double seconds = slack - robot.secondsLostSlowingTo(rolling);
    return seconds <= 0
        ? Double.POSITIVE_INFINITY
        : Math.max(
            Math.max(robot.speed() / 4, Math.min(robot.speed() / 2, 0.15)),
            Math.max(
                robot.speedToStopWithin(metres, robot.reaction() + slack),
                (metres - robot.stoppingDistance(rolling)) / seconds));
  }

  private double limited(double turnRate, double seconds) {
    Handling robot = way.handling();
    if (robot.holonomic()) {
      // What turns is its direction of travel, and no body.
      return turnRate;
    }
    double wanted = Math.max(-robot.turnRate(), Math.min(robot.turnRate(), turnRate));
    return Numbers.towards(assumed.angular(), wanted, robot.turnAcceleration() * seconds);
  }
}
