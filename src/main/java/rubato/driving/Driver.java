package rubato.driving;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Robot;
import rubato.model.motion.Handling;
import rubato.model.motion.Leg;
import rubato.trajectory.Trajectory;
import rubato.trajectory.Twist;

/** One robot's drive, as traffic sees it. Times are microseconds. */
public interface Driver {
  /** What a robot is to do about its release. */
  enum Order {
    GO,
    /** Stop as soon as it can, and keep to its lane meanwhile. */
    BRAKE,
    /** Stop, since it is not known where it or its lane is. */
    STOP
  }

  /** Makes a robot's driver, anew whenever the robot joins a fleet. */
  @FunctionalInterface
  interface Maker {
    Maker STEERING = Driver::steering;
    Maker GUIDING = (robot, tolerance, reaction, wheels) -> guiding(robot, tolerance, reaction);

    /**
     * @param reaction seconds for which the robot goes on when no more commands reach it
     * @param wheels takes velocity commands, if the driver gives any
     */
    Driver make(Robot robot, double tolerance, double reaction, Consumer<Twist> wheels);
  }

  /** Makes drivers that hand paths to a robot's own controller. */
  record Pointing(PathServer server) implements Maker {
    @Override
    public Driver make(Robot robot, double tolerance, double reaction, Consumer<Twist> wheels) {
      return pointing(robot, tolerance, reaction, server);
    }
  }

  /** For a robot that obeys velocity commands, which go to the wheels. */
  static Driver steering(Robot robot, double tolerance, double reaction, Consumer<Twist> wheels) {
    return new TwistDriver(robot, tolerance, reaction, wheels);
  }

  /** For a robot that follows a path by itself, at its own pace. */
  static Driver pointing(Robot robot, double tolerance, double reaction, PathServer server) {
    return new PathDriver(robot, tolerance, reaction, server);
  }

  /** For a robot that follows a trajectory by itself. */
  static Driver guiding(Robot robot, double tolerance, double reaction) {
    return new TrajectoryDriver(robot, tolerance, reaction);
  }

  /** Whether it gives velocity commands. Otherwise the robot drives by itself. */
  default boolean isSteered() {
    return false;
  }

  /** Metres that the robot must have to a neighbour's spot, since it may miss its own. */
  default double leastGap() {
    return 0.005;
  }

  /** Seconds without a pose after which the robot counts as silent, given the site's setting. */
  default double longestSilence(double usual) {
    return usual;
  }

  /** Takes a pose that is no older than the last. */
  void observe(Sighting sighting);

  /** What is known of the robot, as of its last pose. */
  Estimate estimate();

  /** Replaces what the robot may drive. Legs that it was given before are never taken back. */
  void assign(Release release, long now);

  /** Forgets the robot's route. */
  void clear();

  /** How many of some released legs the robot has driven, by its last pose. */
  int legsDriven(Release release);

  /** Metres from the end of a leg within which the robot counts as being there. */
  double arrivalDistance(Leg leg);

  /**
   * Keeps the robot going, or standing.
   *
   * @param newPose whether a pose has just come in
   */
  void tick(long now, Order order, boolean newPose);

  /**
   * What is assigned, from the robot's present motion on, with the place that each waypoint names.
   */
  Trajectory trajectory(long now, ToIntFunction<Point> places);

  /** Whether its last poses show it standing still. */
  boolean isStill();

  /** Whether nothing that the robot was told can still set it moving. */
  boolean isQuiet();

  /** The limits that it is driven within, by its file and by what it has been seen to do. */
  Handling handling();

  /** Whether it will brake early the next time, to measure its brakes. */
  boolean doubtsBrakes();

  /** Whether its latest pose is a jump, after which the trajectory that it has leads astray. */
  default boolean needsNewTrajectory() {
    return false;
  }

  /** Since when the robot's own sensors have kept it from driving; FOREVER if they do not. */
  default long blockedSince() {
    return Micros.FOREVER;
  }

  /** Whether the robot has said that something is in its way, and not only that it gives up. */
  default boolean isSureOfBlock() {
    return true;
  }

  /** Where on its way an obstacle would be, if the robot is one that avoids them by itself. */
  default Optional<Point> whereBlocked() {
    return Optional.empty();
  }

  /** Where the robot is worse than its file says. */
  List<Finding> findings();
}
