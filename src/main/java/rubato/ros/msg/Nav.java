package rubato.ros.msg;

import java.util.List;
import org.jspecify.annotations.Nullable;
import rubato.ros.client.port.Service;
import rubato.ros.client.port.Topic;

/** nav_msgs, trajectory_msgs and nav2_msgs. */
public final class Nav {
  public static final Topic<Odometry> ODOMETRY =
      new Topic<>("nav_msgs/msg/Odometry", Odometry.class);
  public static final Topic<Poses> PATH = new Topic<>("nav_msgs/msg/Path", Poses.class);
  public static final Topic<OccupancyGrid> MAP =
      new Topic<>("nav_msgs/msg/OccupancyGrid", OccupancyGrid.class, 64 << 20);
  public static final Topic<JointTrajectory> TRAJECTORY =
      new Topic<>("trajectory_msgs/msg/MultiDOFJointTrajectory", JointTrajectory.class);
  public static final Service<FollowPathRequest, Actions.Accepted> FOLLOW_PATH =
      new Service<>(
          "nav2_msgs/action/FollowPath_SendGoal", FollowPathRequest.class, Actions.Accepted.class);
  public static final Service<Actions.ResultRequest, FollowPathEnd> FOLLOW_PATH_RESULT =
      new Service<>(
          "nav2_msgs/action/FollowPath_GetResult",
          Actions.ResultRequest.class,
          FollowPathEnd.class);

  public static final Topic<SpeedLimit> SPEED_LIMIT =
      new Topic<>("nav2_msgs/msg/SpeedLimit", SpeedLimit.class);

  private Nav() {}

  /** A pose, and a velocity in the robot's own frame. */
  public record Odometry(
      Std.Header header, Geometry.Uncertain pose, Geometry.UncertainVelocity twist) {}

  /** A path. */
  public record Poses(Std.Header header, List<Geometry.PoseStamped> poses) {}

  /** The size and place of an occupancy grid. */
  public record MapInfo(double resolution, long width, long height, Geometry.Placement origin) {}

  /** A map, bottom row first, of occupancies up to 100, in which -1 is unknown. */
  public record OccupancyGrid(Std.Header header, MapInfo info, byte[] data) {}

  /** One waypoint. */
  public record JointPoint(
      List<Geometry.Transform> transforms,
      List<Geometry.Velocity> velocities,
      Std.Time timeFromStart) {}

  /** Timed waypoints. */
  public record JointTrajectory(
      Std.Header header, List<String> jointNames, List<JointPoint> points) {}

  /** The goal of FollowPath. Humble has only the first two ids, and Jazzy three. */
  public record FollowPath(
      Poses path,
      String controllerId,
      String goalCheckerId,
      String progressCheckerId,
      String pathHandlerId) {}

  /** For a controller server: metres per second, or percent of its own speed. */
  public record SpeedLimit(Std.Header header, boolean percentage, double speedLimit) {}

  /** Sends that goal. */
  public record FollowPathRequest(Actions.Uuid goalId, FollowPath goal) {}

  /** Why FollowPath failed. Humble has neither field. */
  public record FollowPathResult(int errorCode, @Nullable String errorMsg) {}

  /** How FollowPath ended. */
  public record FollowPathEnd(int status, FollowPathResult result) {}
}
