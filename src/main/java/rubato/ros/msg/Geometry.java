package rubato.ros.msg;

import java.util.List;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Spot;
import rubato.ros.client.port.Topic;
import rubato.trajectory.Twist;

/** geometry_msgs and tf2_msgs. */
public final class Geometry {
  public static final Topic<PoseStamped> POSE_STAMPED =
      new Topic<>("geometry_msgs/msg/PoseStamped", PoseStamped.class);
  public static final Topic<Estimate> ESTIMATE =
      new Topic<>("geometry_msgs/msg/PoseWithCovarianceStamped", Estimate.class);
  public static final Topic<PointStamped> POINT_STAMPED =
      new Topic<>("geometry_msgs/msg/PointStamped", PointStamped.class);
  public static final Topic<Velocity> TWIST =
      new Topic<>("geometry_msgs/msg/Twist", Velocity.class);
  public static final Topic<TwistStamped> TWIST_STAMPED =
      new Topic<>("geometry_msgs/msg/TwistStamped", TwistStamped.class);
  public static final Topic<Transforms> TF =
      new Topic<>("tf2_msgs/msg/TFMessage", Transforms.class);

  private Geometry() {}

  /** A point or a vector. */
  public record Vector(double x, double y, double z) {
    public static Vector of(Point point) {
      return new Vector(point.x(), point.y(), 0);
    }
  }

  /** A rotation. It need not be of length 1. */
  public record Quaternion(double x, double y, double z, double w) {
    public static final Quaternion NONE = new Quaternion(0, 0, 0, 0);

    public static Quaternion ofYaw(double yaw) {
      return new Quaternion(0, 0, Math.sin(yaw / 2), Math.cos(yaw / 2));
    }

    public double yaw() {
      return Math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z);
    }

    public double squaredLength() {
      return x * x + y * y + z * z + w * w;
    }

    Quaternion times(Quaternion q) {
      return new Quaternion(
          w * q.x + x * q.w + y * q.z - z * q.y,
          w * q.y - x * q.z + y * q.w + z * q.x,
          w * q.z + x * q.y - y * q.x + z * q.w,
          w * q.w - x * q.x - y * q.y - z * q.z);
    }

    Quaternion inverse() {
      double length = squaredLength();
      return new Quaternion(-x / length, -y / length, -z / length, w / length);
    }

    Vector turn(Vector v) {
      Quaternion turned = times(new Quaternion(v.x, v.y, v.z, 0)).times(inverse());
      return new Vector(turned.x, turned.y, turned.z);
    }
  }

  /** A pose in space, which is also the transform from its own frame to its parent's. */
  public record Placement(Vector position, Quaternion orientation) {
    public static final Placement IDENTITY =
        new Placement(new Vector(0, 0, 0), Quaternion.ofYaw(0));

    public static Placement of(Pose pose) {
      return new Placement(Vector.of(pose.position()), Quaternion.ofYaw(pose.yaw()));
    }

    /** A spot without a yaw has the all-zero quaternion. */
    public static Placement of(Spot spot) {
      return new Placement(
          Vector.of(spot.position()),
          spot.yaw().isPresent() ? Quaternion.ofYaw(spot.yaw().getAsDouble()) : Quaternion.NONE);
    }

    public Pose onFloor() {
      return new Pose(position.x, position.y, orientation.yaw());
    }

    public Spot toSpot() {
      return orientation.squaredLength() == 0
          ? Spot.at(position.x, position.y)
          : Spot.at(position.x, position.y, orientation.yaw());
    }

    public boolean isFinite() {
      return Double.isFinite(position.x + position.y + position.z + orientation.squaredLength());
    }

    /** A pose that is given in this one's frame, in this one's parent frame. */
    public Placement then(Placement inner) {
      Vector moved = orientation.turn(inner.position);
      return new Placement(
          new Vector(position.x + moved.x, position.y + moved.y, position.z + moved.z),
          orientation.times(inner.orientation));
    }

    public Placement inverse() {
      return new Placement(
          orientation.inverse().turn(new Vector(-position.x, -position.y, -position.z)),
          orientation.inverse());
    }
  }

  /** A stamped pose. */
  public record PoseStamped(Std.Header header, Placement pose) {}

  /** A stamped point. */
  public record PointStamped(Std.Header header, Vector point) {}

  /** A pose with covariance. */
  public record Uncertain(Placement pose) {}

  /** A stamped pose with covariance. */
  public record Estimate(Std.Header header, Uncertain pose) {}

  /** A twist. */
  public record Velocity(Vector linear, Vector angular) {
    public static Velocity of(Twist twist) {
      return new Velocity(new Vector(twist.linear(), 0, 0), new Vector(0, 0, twist.angular()));
    }

    public static Velocity of(rubato.model.Velocity onFloor) {
      return new Velocity(
          new Vector(onFloor.x(), onFloor.y(), 0), new Vector(0, 0, onFloor.turn()));
    }

    public rubato.model.Velocity onFloor() {
      return new rubato.model.Velocity(linear.x, linear.y, angular.z);
    }
  }

  /** A twist with covariance. */
  public record UncertainVelocity(Velocity twist) {}

  /** A stamped twist. */
  public record TwistStamped(Std.Header header, Velocity twist) {}

  /** A pose under other names. */
  public record Transform(Vector translation, Quaternion rotation) {}

  /** One link of a tf tree. */
  public record TransformStamped(Std.Header header, String childFrameId, Transform transform) {}

  /** Some links of a tf tree. */
  public record Transforms(List<TransformStamped> transforms) {}
}
