package rubato.ros;

import java.io.PrintWriter;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.execution.RobotReport;
import rubato.format.Fleet;
import rubato.format.FleetFile;
import rubato.format.fleet.FleetRobot;
import rubato.http.WebDoor;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.client.runtime.RosClock;
import rubato.ros.input.GoalInput;
import rubato.ros.input.MoveAction;
import rubato.ros.input.MoveServices;
import rubato.ros.input.Requests;
import rubato.ros.input.RobotariumService;
import rubato.ros.link.Links;
import rubato.ros.output.Diagnostics;
import rubato.ros.output.EventLog;
import rubato.ros.output.FloorMarkers;
import rubato.ros.output.Markers;
import rubato.ros.output.StateOutput;
import rubato.ros.output.WorkOutput;
import rubato.ros.settings.NodeSettings;
import rubato.search.Planners;
import rubato.sim.Performer;
import rubato.site.Clock;
import rubato.site.Members;
import rubato.site.RealTime;
import rubato.site.SiteService;
import rubato.store.StateFolder;
import rubato.trajectory.Twist;

/** The node {@code rubato}: a site's door to ROS. */
public final class FleetNode {
  /** The last stop is repeated for this long, so that it is out before the node is gone. */
  private static final int FAREWELL_MILLIS = 300;

  private static final Set<RobotReport.Status> LEFT_ALONE =
      EnumSet.of(RobotReport.Status.OUT_OF_SERVICE, RobotReport.Status.REMOVED);

  private final NodeRuntime node;
  private final NodeSettings settings;
  private final Fleet fleet;
  private final Links links;
  private final SiteService service;
  private final GoalInput goals;
  private final MoveAction move;
  private final MoveServices moveServices;
  private final Optional<WebDoor> web;

  private FleetNode(
      NodeRuntime node,
      NodeSettings settings,
      FleetLoader.Loaded loaded,
      Optional<StateFolder> state) {
    this.node = node;
    this.settings = settings;
    fleet = loaded.fleet();
    links = new Links(node, settings, fleet, loaded.nav2());
    service =
        new SiteService(
            fleet,
            links,
            settings.execution(),
            RealTime.planning(Planners.create(settings.planner()), settings::limits, fleet),
            state.map(RealTime::storage),
            new Clock() {
              @Override
              public long steady() {
                return node.clock().steady();
              }

              @Override
              public long epoch() {
                return RosClock.systemMicros();
              }
            });
    goals = new GoalInput(node, settings, service);
    move = new MoveAction(node, goals);
    moveServices = new MoveServices(node, goals);
    var about =
        new WebDoor.About(
            fleet, settings.simulatedRobots(), settings.planner(), state, settings.historyDays());
    web = settings.web().map(options -> new WebDoor(service, about, options, node.log()::warn));
  }

  /** Runs the node until SIGINT or SIGTERM. The arguments are as ROS gives them. */
  public static void run(List<String> arguments, PrintWriter err) {
    try (var node = new NodeRuntime("rubato", arguments, err)) {
      var settings = new NodeSettings(node.parameters());
      List<FleetRobot> inFile = FleetFile.robots(settings.fleetFile());
      Optional<StateFolder> state = NodeState.open(node, settings, inFile);
      try {
        List<FleetRobot> added =
            state.map(kept -> Members.addedTo(inFile, kept.read().state())).orElse(List.of());
        new FleetLoader(node, settings)
            .load(Stream.concat(inFile.stream(), added.stream()).toList())
            .ifPresent(loaded -> new FleetNode(node, settings, loaded, state).run(err));
      } finally {
        state.ifPresent(StateFolder::close);
      }
    }
  }

  private void run(PrintWriter err) {
    node.parameters()
        .unknown()
        .forEach(
            name ->
                node.log()
                    .warn(
                        "there is no parameter '{}'; 'ros2 param list' shows those that there are",
                        name));
    node.parameters().onChange(() -> service.setSettings(settings.execution()));
    var work = new WorkOutput(node, service, settings.mapFrame());
    Stream.of(new EventLog(node.log()), work, goals).forEach(service::listen);
    if (settings.simulatedRobots()) {
      service.listen(Performer.atOnce(service, node::handIn));
    }
    service.keptIn().ifPresent(folder -> node.log().info("the state is kept in {}", folder));
    service.start();
    if (service.isPaused()) {
      node.log().warn("the fleet is paused; call {} to go on", node.resolve("~/resume"));
    }
    if (settings.sendFileGoals()) {
      service.sendFileWork();
    }
    goals.listen();
    new Requests(node, service, settings.mapFrame()).serve();
    new RobotariumService(node, fleet, settings.planner(), service).serve();
    publish(work);
    var loop = new RealTime(service);
    node.afterEachTurn(
        () -> {
          if (loop.turn()) {
            stopIfTimeStands();
          }
          web.ifPresent(WebDoor::turn);
        },
        loop::patience);
    // Not through the log, which anyone on the ROS domain can read.
    web.ifPresent(door -> err.println("open " + door.link()));
    node.log()
        .info(
            "ready, with {} robots on {} places",
            service.robotNames().size(),
            fleet.roadmap().placeCount());
    try {
      node.runUntil(() -> false);
    } finally {
      stopRobots();
      web.ifPresent(WebDoor::close);
    }
  }

  private void publish(WorkOutput work) {
    var state = new StateOutput(node, settings.mapFrame(), service);
    var markers = new Markers(node, fleet, links, settings.mapFrame());
    node.every(
        0.2,
        () -> {
          List<RobotReport> reports = service.robots();
          move.publishFeedback(state.publish(reports));
          markers.publish(reports, goals.selected(), service.closedAreas());
        });
    node.every(0.5, work::publishJobs);
    node.every(1, new Diagnostics(node, links, service)::publish);
    work.publishSite();
    FloorMarkers.publish(node, fleet.roadmap(), settings.mapFrame());
  }

  /** Poses do not age on a clock that has stopped, and a simulator's robots have no timeout. */
  private void stopIfTimeStands() {
    if (node.clock().now() != 0 && !node.clock().trouble().isEmpty()) {
      List<RobotReport> reports = service.robots();
      IntStream.range(0, reports.size())
          .filter(robot -> !LEFT_ALONE.contains(reports.get(robot).status()))
          .forEach(robot -> links.of(robot).steer(Twist.STOP));
    }
  }

  private void stopRobots() {
    service.shutDown();
    move.abandon();
    moveServices.abandon();
    for (long end = System.nanoTime() + FAREWELL_MILLIS * 1_000_000L;
        System.nanoTime() - end < 0; ) {
      LockSupport.parkNanos(50_000_000);
      service.shutDown();
    }
    node.log().info("stopped all robots");
  }
}
