package rubato.trajectory;

import rubato.model.Robot;
import rubato.model.motion.Handling;

/** What a differential-drive robot can do, beyond what its plan needs to know. */
public final class Dynamics {

  private Dynamics() {}

  public static double turnRate(Robot robot) {
    return Handling.of(robot, 0).turnRate();
  }

  /** Radians per second squared, for wheels at the robot's rim. */
  public static double turnAcceleration(Robot robot) {
    return Handling.of(robot, 0).turnAcceleration();
  }
}
