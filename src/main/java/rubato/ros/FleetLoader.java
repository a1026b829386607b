package rubato.ros;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import rubato.format.Fleet;
import rubato.format.FleetFile;
import rubato.format.fleet.FleetRobot;
import rubato.format.map.Nav2Map;
import rubato.model.BadInputException;
import rubato.model.Grid;
import rubato.model.Robot;
import rubato.ros.client.port.Qos;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.input.MoveAction;
import rubato.ros.input.MoveServices;
import rubato.ros.link.Links;
import rubato.ros.msg.Display;
import rubato.ros.msg.Geometry;
import rubato.ros.msg.Nav;
import rubato.ros.msg.Own;
import rubato.ros.msg.SiteTypes;
import rubato.ros.msg.Std;
import rubato.ros.nav2.Nav2Fleet;
import rubato.ros.settings.NodeSettings;

/** Joins ROS with the types that a fleet needs, and gets its map from a file or a topic. */
public final class FleetLoader {
  private static final List<String> ALWAYS =
      List.of(
          Geometry.POSE_STAMPED.type(),
          Geometry.POINT_STAMPED.type(),
          Geometry.ESTIMATE.type(),
          Geometry.TWIST.type(),
          Geometry.TWIST_STAMPED.type(),
          Nav.ODOMETRY.type(),
          Nav.PATH.type(),
          Nav.MAP.type(),
          Nav.TRAJECTORY.type(),
          Display.MARKERS.type(),
          Display.DIAGNOSTICS.type(),
          Std.TRIGGER.type(),
          Own.STATE.type(),
          Own.EXPORT.type());

  private final NodeRuntime node;
  private final NodeSettings settings;
  private @Nullable Grid map;
  private int mapHash;

  FleetLoader(NodeRuntime node, NodeSettings settings) {
    this.node = node;
    this.settings = settings;
  }

  /** A fleet as it will be driven, and the controller servers of its Nav2 robots. */
  record Loaded(Fleet fleet, Nav2Fleet nav2) {}

  /**
   * Nothing if the node was stopped while it waited for the map or for Nav2.
   *
   * @param robots those of the file, and those that had been added
   */
  Optional<Loaded> load(List<FleetRobot> robots) {
    List<FleetRobot> all = robots.stream().map(settings::asRun).toList();
    Optional<String> topic =
        FleetFile.mapTopic(settings.fleetFile()).filter(unused -> !settings.simulatedRobots());
    Fleet fromFile = topic.isEmpty() ? read(robot -> robot, true) : null;
    connect(all);
    var nav2 = new Nav2Fleet(node, all, settings.mapFrame());
    if ((topic.isPresent() && !awaitMap(topic.get()))
        || !nav2.await(settings.execution().startupTimeout())) {
      return Optional.empty();
    }
    return Optional.of(
        new Loaded(asDriven(fromFile == null ? read(robot -> robot, true) : fromFile, nav2), nav2));
  }

  private Fleet asDriven(Fleet stated, Nav2Fleet nav2) {
    if (stated.robots().stream().allMatch(robot -> nav2.of(robot).isEmpty())) {
      return stated;
    }
    try {
      Fleet driven = read(robot -> nav2.asDriven(robot, stated.tolerance()), false);
      nav2.explain(stated, driven);
      return driven;
    } catch (BadInputException tooWide) {
      throw new BadInputException(
          tooWide.getMessage()
              + "\n"
              + "that is with each Nav2 robot as wide as its local costmap has it; lower"
              + " robot_radius there");
    }
  }

  private boolean awaitMap(String topic) {
    String name = node.resolve(topic);
    node.port()
        .subscribe(
            Nav.MAP,
            name,
            Qos.LATCHED,
            received -> {
              if (map == null) {
                take(received, name);
              } else if (Arrays.hashCode(received.data()) != mapHash) {
                node.log()
                    .throttled(
                        "map",
                        "the map on " + name + " has changed; restart the node to use the new one");
              }
            });
    node.every(
        5,
        () -> {
          if (map == null) {
            node.log().info("waiting for a map on {}; is the map server active?", name);
          }
        });
    return node.runUntil(() -> map != null);
  }

  private void take(Nav.OccupancyGrid message, String topic) {
    try {
      map = toGrid(message, topic);
      mapHash = Arrays.hashCode(message.data());
    } catch (BadInputException unusable) {
      node.log().throttled("map", "dropped a map: " + unusable.getMessage());
    }
  }

  private Fleet read(UnaryOperator<Robot> known, boolean warn) {
    FleetFile.Findings findings = FleetFile.inspect(settings.fleetFile(), map, known);
    if (warn) {
      findings.warnings().forEach(node.log()::warn);
    }
    Fleet fleet = findings.orThrow();
    return fleet.withEntries(fleet.entries().stream().map(settings::asRun).toList());
  }

  private void connect(List<FleetRobot> robots) {
    List<String> types = new ArrayList<>(ALWAYS);
    types.addAll(MoveAction.TYPES);
    types.addAll(MoveServices.TYPES);
    types.addAll(SiteTypes.ALL);
    robots.stream().flatMap(Links::typesFor).forEach(types::add);
    node.connect(types, List.of(Own.MOVE_FEEDBACK.type()));
  }

  private Grid toGrid(Nav.OccupancyGrid message, String topic) {
    Nav.MapInfo info = message.info();
    int width = (int) Math.min(info.width(), Integer.MAX_VALUE);
    int height = (int) Math.min(info.height(), Integer.MAX_VALUE);
    if (width < 1
        || height < 1
        || (long) width * height != message.data().length
        || !info.origin().isFinite()) {
      throw new BadInputException(
          "the map on "
              + topic
              + " is damaged: it is "
              + info.width()
              + " by "
              + info.height()
              + " cells, with "
              + message.data().length
              + " values");
    }
    if (!message.header().frame().isEmpty()
        && !message.header().frame().equals(settings.mapFrame())) {
      throw new BadInputException(
          "the map on "
              + topic
              + " is in the frame '"
              + message.header().frame()
              + "'; set map_frame to that");
    }
    var free = new BitSet();
    for (int index = 0; index < message.data().length; index++) {
      free.set(
          (height - 1 - index / width) * width + index % width,
          Nav2Map.isFree(message.data()[index]));
    }
    // The resolution comes as a float, in which 0.05 is not quite 0.05.
    return new Grid(
        width,
        height,
        Double.parseDouble(Float.toString((float) info.resolution())),
        info.origin().onFloor(),
        free);
  }
}
