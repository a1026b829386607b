package rubato.export;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import rubato.model.Grid;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.trajectory.Dynamics;

/** A Gazebo world with a fleet's walls and robots, and the configuration of its bridge to ROS. */
public record GazeboWorld(Roadmap roadmap, List<Model> models, Release release) {
  private static final double WALL_HEIGHT = 0.4;

  /** Plug-ins and messages changed their names after Fortress. */
  public enum Release {
    /** Harmonic and later. */
    HARMONIC("gz-sim", "gz::sim", "gz.msgs"),
    FORTRESS("ignition-gazebo", "ignition::gazebo", "ignition.msgs");

    private final String library;
    private final String namespace;
    private final String messages;

    Release(String library, String namespace, String messages) {
      this.library = library;
      this.namespace = namespace;
      this.messages = messages;
    }
  }

  /** A robot, where it starts, and its topics in ROS. */
  public record Model(
      Robot robot, Pose pose, String odometryTopic, String commandTopic, boolean stampedCommands) {}

  public String sdf() {
    var robots = new StringBuilder();
    for (int index = 0; index < models.size(); index++) {
      robots.append(robot(models.get(index), index));
    }
    Bounds view = Bounds.view(roadmap);
    return Template.fill(
        "world.sdf",
        Map.of(
            "library",
            release.library,
            "namespace",
            release.namespace,
            "robots",
            robots.toString(),
            "walls",
            roadmap.walls().map(GazeboWorld::walls).orElse(""),
            "floorPose",
            numbers(view.centre().x(), view.centre().y()),
            "floorSize",
            numbers(view.width() + 4, view.height() + 4)));
  }

  private static String walls(Grid grid) {
    List<Grid.Block> blocks = grid.wallsAndBorder();
    var text = new StringBuilder();
    for (int index = 0; index < blocks.size(); index++) {
      Grid.Block block = blocks.get(index);
      Point centre =
          grid.toMap(block.column() + block.columns() / 2.0, block.row() + block.rows() / 2.0);
      text.append(
          Template.fill(
              "wall.sdf",
              Map.of(
                  "index",
                  String.valueOf(index),
                  "pose",
                  numbers(centre.x(), centre.y(), WALL_HEIGHT / 2, 0, 0, grid.yaw()),
                  "size",
                  numbers(
                      block.columns() * grid.cellSize(),
                      block.rows() * grid.cellSize(),
                      WALL_HEIGHT))));
    }
    return text.toString();
  }

  private String robot(Model model, int index) {
    Robot robot = model.robot;
    double r = robot.radius();
    double wheel = r / 4;
    // About as dense as a TurtleBot.
    double mass = 600 * r * r * r;

    Map<String, String> values =
        new HashMap<>(
            Map.of(
                "name",
                Xml.escape(robot.name()),
                "model",
                Xml.escape(modelName(robot.name())),
                "library",
                release.library,
                "namespace",
                release.namespace));
    values.put(
        "pose",
        numbers(model.pose.position().x(), model.pose.position().y(), 0, 0, 0, model.pose.yaw()));
    values.put("colour", numbers(Palette.rgb(index)) + " 1");
    Map.of(
            "radius",
            r,
            "height",
            0.4 * r,
            "bodyZ",
            0.35 * r,
            "mass",
            mass,
            "inertia",
            mass * r * r / 4,
            "massX",
            -0.2 * r,
            "noseX",
            0.7 * r,
            "noseZ",
            0.2 * r,
            "casterX",
            -0.7 * r,
            "casterZ",
            wheel - 0.35 * r)
        .forEach((key, value) -> values.put(key, numbers(value)));
    Map.of(
            "wheel",
            wheel,
            "wheelY",
            0.7 * r,
            "track",
            1.4 * r,
            "wheelMass",
            mass / 10,
            "wheelInertia",
            mass / 25 * wheel * wheel,
            "speed",
            robot.speed(),
            "acceleration",
            robot.acceleration(),
            "turnRate",
            Dynamics.turnRate(robot),
            "turnAcceleration",
            Dynamics.turnAcceleration(robot),
            "frontX",
            0.7 * r)
        .forEach((key, value) -> values.put(key, numbers(value)));
    values.put("frontRadius", numbers(0.95 * wheel));
    return Template.fill("robot.sdf", values);
  }

  /** SDFormat refuses a whole world for a model with a name that it reserves. */
  private static String modelName(String robot) {
    return robot.equals("world") || robot.startsWith("__") ? "robot-" + robot : robot;
  }

  /** For ros_gz_bridge. Every entry names its direction, since the default is both ways. */
  public String bridge() {
    var yaml =
        new StringBuilder(
            entry("/clock", "/clock", "rosgraph_msgs/msg/Clock", "Clock", "GZ_TO_ROS"));
    for (Model model : models) {
      String prefix = "/model/" + model.robot.name();
      yaml.append(
          entry(
              model.odometryTopic,
              prefix + "/world_odometry",
              "nav_msgs/msg/Odometry",
              "Odometry",
              "GZ_TO_ROS"));
      yaml.append(
          entry(
              model.commandTopic,
              prefix + "/cmd_vel",
              model.stampedCommands ? "geometry_msgs/msg/TwistStamped" : "geometry_msgs/msg/Twist",
              "Twist",
              "ROS_TO_GZ"));
    }
    return yaml.toString();
  }

  private String entry(
      String rosTopic, String gzTopic, String rosType, String gzType, String direction) {
    return "- ros_topic_name: "
        + JsonNodeFactory.instance.textNode(rosTopic)
        + "\n  gz_topic_name: "
        + JsonNodeFactory.instance.textNode(gzTopic)
        + "\n  ros_type_name: "
        + rosType
        + "\n  gz_type_name: "
        + release.messages
        + "."
        + gzType
        + "\n  direction: "
        + direction
        + "\n";
  }

  private static String numbers(double... values) {
    return Arrays.stream(values)
        .mapToObj(value -> Numbers.rounded(value, 9))
        .collect(Collectors.joining(" "));
  }
}
