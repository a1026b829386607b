package rubato.format.fleet;

import java.util.Optional;
import rubato.model.Pose;

/**
 * Where the node gets a robot's pose.
 *
 * @param frame for tf, the robot's own frame
 * @param tfTopic where the transforms are that lead from the pose's frame to the map frame
 * @param odometryTopic for AMCL, the odometry that carries its pose on between updates
 * @param origin where the pose's frame lies in the map frame, if no transform says so
 */
public record PoseSource(
    Type type,
    String topic,
    String frame,
    String tfTopic,
    String odometryTopic,
    Optional<Pose> origin) {
  /** The kinds of message that carry a pose. */
  public enum Type {
    ODOMETRY("odom"),
    POSE("pose"),
    AMCL("amcl_pose"),
    TF("tf");

    private final String defaultTopic;

    Type(String defaultTopic) {
      this.defaultTopic = defaultTopic;
    }
  }

  public static PoseSource defaultFor(String robot, Type type) {
    return new PoseSource(
        type,
        "/" + robot + "/" + type.defaultTopic,
        "base_link",
        "",
        "/" + robot + "/odom",
        Optional.empty());
  }
}
