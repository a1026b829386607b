package rubato.site;

import java.util.Optional;
import rubato.execution.Site;
import rubato.format.fleet.FleetRobot;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Velocity;
import rubato.trajectory.Trajectory;
import rubato.trajectory.Twist;

/** Connects a site to its robots, whatever they speak. It is used on the site's thread. */
public interface Drivers {
  /** The connection to one robot. */
  interface Link {
    /** The robot as it will be driven, with its driver. */
    Site.Entry entry();

    /** The robot has joined the fleet, and this link replaces any that it had. */
    void open(int number, Poses poses);

    /** See {@link rubato.execution.Commands} for these three. */
    void steer(Twist twist);

    void released(Trajectory trajectory);

    void forecast(Trajectory trajectory);

    /** What is wrong with the connection, and how to mend it; empty if nothing is known to be. */
    default String complaint() {
      return "";
    }
  }

  /** Takes what one robot says of where it is, and of its battery. */
  interface Poses {
    /** The time is on the site's steady clock, and the velocity in the robot's own frame. */
    void seen(Pose pose, Optional<Velocity> velocity, long measuredAt);

    /** For a robot that has sent no pose yet: it is within so many metres of a point. */
    void roughlyAt(Point at, double metres);

    /** The share of a full battery. */
    void charged(double share);
  }

  /**
   * Finds out what must be known of a robot that is being added, and then runs an action. It throws
   * a {@link rubato.model.BadInputException} if the robot cannot be reached from here.
   */
  default void prepare(FleetRobot robot, Runnable then) {
    then.run();
  }

  /** It may throw likewise. */
  Link connect(FleetRobot robot);
}
