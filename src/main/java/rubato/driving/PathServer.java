package rubato.driving;

import java.util.List;
import rubato.model.Pose;

/** A robot's own controller, which follows one path at a time. No method waits. */
public interface PathServer {
  /** What has become of the last order. */
  enum State {
    /** It has been sent, and not answered yet. */
    ASKED,
    RUNNING,
    FINISHED,
    /** It was given up for something in the way. */
    OBSTRUCTED,
    /** It was given up with no reason, which may be a fault of the robot's own. */
    ABORTED,
    /** It was given up for another reason, or never begun. */
    FAILED,
    STOPPED
  }

  /** Whether it can be sent a path now. */
  boolean isReady();

  Habits habits();

  State state();

  /** Replaces the path. If all poses are at one point, the robot is to turn on the spot. */
  void follow(List<Pose> path);

  /** Metres per second from now on, for this path and the next; infinite for no limit. */
  void limitSpeed(double limit);

  void stop();

  /** Tells it that it finished, again and again, with so many metres or else radians to go. */
  void fellShort(double metres, double radians);
}
