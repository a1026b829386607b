package rubato.trajectory;

import rubato.model.Pose;
import rubato.model.geometry.Angles;

/** A velocity command: metres per second forward, and radians per second counter-clockwise. */
public record Twist(double linear, double angular) {
  public static final Twist STOP = new Twist(0, 0);

  public boolean isStop() {
    return linear == 0 && angular == 0;
  }

  /** Where a robot is after driving like this for some seconds. */
  public Pose appliedTo(Pose pose, double seconds) {
    double heading = pose.yaw() + angular * seconds / 2;
    return new Pose(
        pose.position().x() + linear * seconds * Math.cos(heading),
        pose.position().y() + linear * seconds * Math.sin(heading),
        Angles.wrap(pose.yaw() + angular * seconds));
  }
}
