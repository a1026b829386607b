package rubato.driving;

import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.geometry.Angles;
import rubato.trajectory.Twist;

/** Finds the least command that moves a robot's wheels, and raises smaller ones to it. */
final class DeadBand {
  /** Metres per second. A robot that stands at a faster command is stalled. */
  private static final double WIDEST = 0.2;

  /** Seconds of standing still that widen the band. */
  private static final double PATIENCE = 0.3;

  /** Seconds of driving in which most of it is forgotten, since a stall looks the same. */
  private static final double MEMORY = 200;

  private final double halfTrack;
  private final double widest;
  private final double turnRate;
  private double band;
  private double stuck;
  private double stalled;
  private CommandLog.Travel toldAtRest = CommandLog.Travel.NONE;
  private Pose restingAt = new Pose(0, 0, 0);
  // The fastest wheel that was asked for since then.
  private double fastest;

  DeadBand(Robot robot, double turnRate) {
    this.turnRate = turnRate;
    halfTrack = 0.8 * robot.radius();
    widest = Math.min(WIDEST, robot.speed());
  }

  /** Compares what the robot should be doing by now with what it does. */
  void observe(CommandLog.Travel told, Estimate seen, double seconds) {
    double wanted = fasterWheel(told.speed(), told.turnRate());
    if (wanted == 0) {
      return;
    }
    double done =
        fasterWheel(Math.max(0, seen.velocity().along(seen.pose().yaw())), seen.velocity().turn());
    fastest = Math.max(fastest, wanted);
    band *= Math.exp(-seconds / MEMORY);
    stuck = Math.max(0, stuck + (wanted < widest && done < 0.4 * wanted ? seconds : -seconds));
    stalled = wanted > 1.2 * widest && done < 0.2 * wanted ? stalled + seconds : 0;
    if (stalled > PATIENCE + 10 * seen.noise()) {
      // What looked like a dead band was the beginning of this.
      band = 0;
    } else if (stuck > PATIENCE + 10 * seen.noise()) {
      widen(wanted);
    }
  }

  /**
   * Compares all that the robot was told since it last rested with what came of it. The last small
   * correction at a goal is over before standing still would show.
   */
  void rested(CommandLog.Travel told, Estimate seen) {
    double wanted =
        fasterWheel(told.metres() - toldAtRest.metres(), told.radians() - toldAtRest.radians());
    double done =
        fasterWheel(
            seen.pose().position().distanceTo(restingAt.position()),
            Angles.between(restingAt.yaw(), seen.pose().yaw()));
    if (fastest < widest && done < 0.6 * wanted) {
      widen(fastest);
    }
    toldAtRest = told;
    restingAt = seen.pose();
    fastest = 0;
  }

  /** Whether the robot was told to move since it last rested. */
  boolean hasMoved() {
    return fastest > 0;
  }

  private void widen(double failed) {
    band = Math.min(widest, Math.max(0.04, 1.4 * Math.max(band, failed)));
    stuck = 0;
  }

  /** The same curve, driven fast enough, if the turn rate allows. */
  Twist raised(Twist command) {
    double wheel = fasterWheel(command.linear(), command.angular());
    if (wheel == 0 || wheel >= band) {
      return command;
    }
    double factor = Math.min(band / wheel, turnRate / Math.abs(command.angular()));
    return new Twist(
        command.linear() * factor,
        Math.max(-turnRate, Math.min(turnRate, command.angular() * factor)));
  }

  private double fasterWheel(double speed, double turnRate) {
    return speed + Math.abs(turnRate) * halfTrack;
  }
}
