package rubato.ros.link;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rubato.execution.RobotReport;
import rubato.format.fleet.Drive;
import rubato.format.fleet.FleetRobot;
import rubato.ros.client.port.Port;
import rubato.ros.client.port.Qos;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.msg.Geometry;
import rubato.ros.msg.Nav;
import rubato.ros.msg.Std;
import rubato.ros.nav2.ControllerServer;
import rubato.trajectory.Trajectory;
import rubato.trajectory.Twist;

/** All that the node sends about one robot: its path, its trajectory, and what makes it move. */
public final class RobotOutput {
  private final NodeRuntime node;
  private final String name;
  private final String frame;
  private final Drive drive;
  private final String topic;
  private final Port.Publisher<Nav.Poses> path;
  private final Port.Publisher<Nav.JointTrajectory> trajectory;
  private final @Nullable ControllerServer nav2;
  private Port.Publisher<?> commands;
  private Consumer<Twist> steer = twist -> {};

  RobotOutput(NodeRuntime node, FleetRobot entry, String frame, @Nullable ControllerServer nav2) {
    this.nav2 = nav2;
    this.node = node;
    this.name = entry.robot().name();
    this.frame = frame;
    this.drive = entry.drive();
    path = node.port().advertise(Nav.PATH, node.resolve("~/" + name + "/path"), Qos.LATCHED);
    trajectory =
        node.port()
            .advertise(Nav.TRAJECTORY, node.resolve("~/" + name + "/trajectory"), Qos.LATCHED);
    topic =
        node.resolve(
            drive.type() == Drive.Type.TRAJECTORY ? "~/" + name + "/trajectory" : drive.topic());

    commands = trajectory;
    // Reliable matches every subscriber. Only the newest command is worth sending again.
    var qos = new Qos(true, false, 1);
    if (drive.type() == Drive.Type.TWIST) {
      var plain = node.port().advertise(Geometry.TWIST, topic, qos);
      steer = twist -> plain.publish(Geometry.Velocity.of(twist));
      commands = plain;
    } else if (drive.type() == Drive.Type.TWIST_STAMPED) {
      var stamped = node.port().advertise(Geometry.TWIST_STAMPED, topic, qos);
      steer =
          twist ->
              stamped.publish(
                  new Geometry.TwistStamped(
                      node.clock().header(entry.pose().frame()), Geometry.Velocity.of(twist)));
      commands = stamped;
    }
  }

  public void steer(Twist twist) {
    steer.accept(twist);
  }

  public void released(Trajectory released) {
    trajectory.publish(
        new Nav.JointTrajectory(
            node.clock().header(frame),
            List.of(name),
            released.waypoints().stream()
                .map(
                    point -> {
                      Geometry.Placement at = Geometry.Placement.of(point.pose());
                      return new Nav.JointPoint(
                          List.of(new Geometry.Transform(at.position(), at.orientation())),
                          List.of(Geometry.Velocity.of(point.velocity())),
                          Std.Time.ofMicros(point.time()));
                    })
                .toList()));
  }

  public void forecast(Trajectory whole) {
    Std.Header header = node.clock().header(frame);
    path.publish(
        new Nav.Poses(
            header,
            whole.waypoints().stream()
                .map(
                    point ->
                        new Geometry.PoseStamped(
                            new Std.Header(
                                Std.Time.ofMicros(header.stamp().micros() + point.time()), frame),
                            Geometry.Placement.of(point.pose())))
                .toList()));
  }

  /** Why commands do not reach the robot, and how to fix it; empty if they do. */
  public String complaint(RobotReport.Status status, Supplier<Map<String, List<String>>> graph) {
    if (nav2 != null) {
      return nav2.complaint(
          status != RobotReport.Status.IDLE && status != RobotReport.Status.PAUSED);
    }
    if (commands.subscriberCount() > 0) {
      return "";
    }
    boolean stamped = drive.type() == Drive.Type.TWIST_STAMPED;
    String other = stamped ? Geometry.TWIST.type() : Geometry.TWIST_STAMPED.type();
    if (drive.isSteered() && graph.get().getOrDefault(topic, List.of()).contains(other)) {
      return "the robot takes "
          + other
          + " on "
          + topic
          + "; set drive.type to "
          + (stamped ? "twist" : "twist_stamped");
    }
    return "nobody listens to "
        + topic
        + "; start the robot's driver"
        + (drive.isSteered() ? ", or correct drive.topic" : "");
  }
}
