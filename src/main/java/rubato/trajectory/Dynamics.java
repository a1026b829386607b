package rubato.trajectory;

import rubato.model.Robot;

/** What a differential-drive robot can do, beyond what its plan needs to know. */
public final class Dynamics {
  /** Radians per second, for a robot whose plan allows no time for turning. */
  private static final double DEFAULT_TURN_RATE = 2.5;

  private Dynamics() {}

  public static double turnRate(Robot robot) {
    return robot.turnsTakeTime() ? robot.turnRate() : DEFAULT_TURN_RATE;
  }

  /** Radians per second squared, for wheels at the robot's rim. */
  public static double turnAcceleration(Robot robot) {
    return robot.acceleration() / robot.radius();
  }

  /** Metres that a robot covers from full speed to rest, if it reacts after so many seconds. */
  public static double stoppingDistance(Robot robot, double reactionTime) {
    return robot.speed() * (reactionTime + robot.speed() / (2 * robot.acceleration()));
  }
}
