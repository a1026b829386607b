package rubato.ros.link;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import rubato.driving.Driver;
import rubato.execution.Site;
import rubato.format.Fleet;
import rubato.format.fleet.Drive;
import rubato.format.fleet.FleetRobot;
import rubato.model.BadInputException;
import rubato.model.Spot;
import rubato.ros.client.port.PortException;
import rubato.ros.client.port.Qos;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.msg.Sensors;
import rubato.ros.nav2.ControllerServer;
import rubato.ros.nav2.Nav2Fleet;
import rubato.ros.pose.PoseInput;
import rubato.ros.pose.PoseSources;
import rubato.ros.settings.NodeSettings;
import rubato.site.Drivers;

/** Connects the site to its robots over ROS. */
public final class Links implements Drivers {
  private final NodeRuntime node;
  private final NodeSettings settings;
  private final Fleet fleet;
  private final Nav2Fleet nav2;
  private final PoseSources sources;
  // The port cannot drop a topic, so a robot that returns as it was gets its old ones.
  private final Map<FleetRobot, RobotLink> made = new HashMap<>();
  private final Map<Integer, RobotLink> inUse = new TreeMap<>();

  /** The fleet's own robots are already as Nav2 will drive them. */
  public Links(NodeRuntime node, NodeSettings settings, Fleet fleet, Nav2Fleet nav2) {
    this.node = node;
    this.settings = settings;
    this.fleet = fleet;
    this.nav2 = nav2;
    sources =
        new PoseSources(
            node,
            settings.mapFrame(),
            () -> settings.execution().poseTimeout(),
            settings.simulatedRobots());
  }

  /** The types that a robot needs, and not every fleet does. */
  public static Stream<String> typesFor(FleetRobot entry) {
    return Stream.of(
            PoseSources.typesFor(entry.pose()),
            ControllerServer.TYPES.stream().filter(type -> entry.drive().type() == Drive.Type.NAV2),
            entry.role().battery().map(battery -> Sensors.BATTERY.type()).stream())
        .flatMap(types -> types);
  }

  /** A Nav2 robot is added once its server has said how it drives. */
  @Override
  public void prepare(FleetRobot stated, Runnable then) {
    if (fleet.entries().contains(stated)) {
      then.run();
      return;
    }
    FleetRobot entry = settings.asRun(stated);
    typesFor(entry)
        .filter(type -> !node.has(type))
        .findFirst()
        .ifPresent(
            type -> {
              throw new BadInputException(
                  "this robot needs " + type + "; install its package, and restart the node");
            });
    try {
      nav2.whenRead(entry, settings.execution().startupTimeout(), then);
    } catch (PortException refusal) {
      throw ofTopics(refusal);
    }
  }

  @Override
  public Link connect(FleetRobot stated) {
    FleetRobot entry =
        fleet.entries().contains(stated)
            ? stated
            : settings.asRun(stated.withRobot(nav2.asAdded(stated.robot(), fleet.tolerance())));
    try {
      return made.computeIfAbsent(entry, this::link);
    } catch (PortException refusal) {
      throw ofTopics(refusal);
    }
  }

  private RobotLink link(FleetRobot entry) {
    Optional<ControllerServer> server = nav2.of(entry.robot());

    Driver.Maker driver =
        server
            .<Driver.Maker>map(Driver.Pointing::new)
            .orElse(entry.drive().isSteered() ? Driver.Maker.STEERING : Driver.Maker.GUIDING);
    var link =
        new RobotLink(
            new Site.Entry(
                entry.robot(),
                driver,
                entry.start().map(Spot::position),
                nav2.bodyOf(entry.robot()),
                fleet.roleOf(entry)),
            entry,
            new RobotOutput(node, entry, settings.mapFrame(), server.orElse(null)),
            sources,
            inUse::put);
    if (entry.role().battery().isPresent()) {
      node.port()
          .subscribe(Sensors.BATTERY, node.resolve(entry.batteryTopic()), Qos.NEWEST, link::hear);
    }
    return link;
  }

  private static BadInputException ofTopics(PortException refusal) {
    return new BadInputException(
        "one of a robot's topics cannot be made; if this node has used that with another type,"
            + " choose another or restart the node ("
            + refusal.getMessage()
            + ")",
        refusal);
  }

  public PoseSources sources() {
    return sources;
  }

  /** By a robot's number, also if it was removed. */
  public RobotLink of(int robot) {
    return requireNonNull(inUse.get(robot));
  }

  public List<PoseInput> inputs() {
    return inUse.values().stream().map(RobotLink::input).toList();
  }
}
