package rubato.ros;

import java.io.PrintWriter;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import rubato.execution.Commands;
import rubato.execution.Coordinator;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.execution.Note;
import rubato.execution.Planning;
import rubato.execution.RobotReport;
import rubato.format.Fleet;
import rubato.model.BadInputException;
import rubato.model.work.Job;
import rubato.model.work.Snapshot;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.input.ChangeServices;
import rubato.ros.input.GoalInput;
import rubato.ros.input.JobServices;
import rubato.ros.input.MoveAction;
import rubato.ros.input.MoveServices;
import rubato.ros.input.Requests;
import rubato.ros.input.RobotariumService;
import rubato.ros.link.Links;
import rubato.ros.msg.Std;
import rubato.ros.output.Diagnostics;
import rubato.ros.output.FloorMarkers;
import rubato.ros.output.Markers;
import rubato.ros.output.StateOutput;
import rubato.ros.settings.NodeSettings;
import rubato.search.Planners;
import rubato.trajectory.Trajectory;
import rubato.trajectory.Twist;

/** The node {@code rubato}: it wires the coordinator to ROS. */
public final class FleetNode {
  private static final double TICK_SECONDS = 0.02;

  /** The last stop is repeated for this long, so that it is out before the node is gone. */
  private static final int FAREWELL_MILLIS = 300;

  private static final Set<RobotReport.Status> LEFT_ALONE =
      EnumSet.of(RobotReport.Status.OUT_OF_SERVICE, RobotReport.Status.REMOVED);

  private final NodeRuntime node;
  private final NodeSettings settings;
  private final Fleet fleet;
  private final Store store;
  private final Coordinator coordinator;
  private final Links links;
  private final GoalInput goals;
  private final MoveAction move;
  private final MoveServices moveServices;
  private final JobServices jobs;
  private final Requests requests;
  private final ChangeServices changes;
  private final Markers markers;
  private boolean leaving;

  FleetNode(
      NodeRuntime node,
      NodeSettings settings,
      FleetLoader.Loaded loaded,
      Planning planning,
      Store store) {
    this.node = node;
    this.settings = settings;
    this.fleet = loaded.fleet();
    this.store = store;
    coordinator = new Coordinator(loaded.site(), settings.execution(), planning, new Relay());
    links = new Links(node, settings, coordinator);
    fleet
        .entries()
        .forEach(
            entry -> links.connect(entry, loaded.nav2().of(entry.robot()), links.entries()::size));
    goals = new GoalInput(node, settings, links.names(), coordinator);
    move = new MoveAction(node, goals);
    moveServices = new MoveServices(node, goals);
    jobs = new JobServices(node, coordinator, settings.mapFrame());
    requests = new Requests(node, coordinator, store);
    changes =
        new ChangeServices(node, settings, loaded, coordinator, links, requests, goals::admit);
    markers = new Markers(node, fleet, links.entries(), settings.mapFrame());
  }

  /** Runs the node until SIGINT or SIGTERM. The arguments are as ROS gives them. */
  public static void run(List<String> arguments, PrintWriter err) {
    try (var node = new NodeRuntime("rubato", arguments, err)) {
      var settings = new NodeSettings(node.parameters());
      try (var store = new Store(node, settings)) {
        run(node, settings, store);
      }
    }
  }

  private static void run(NodeRuntime node, NodeSettings settings, Store store) {
    Optional<FleetLoader.Loaded> loaded = new FleetLoader(node, settings).load(store);
    if (loaded.isEmpty()) {
      return;
    }
    node.parameters()
        .unknown()
        .forEach(
            name ->
                node.log()
                    .warn(
                        "there is no parameter '{}'; 'ros2 param list' shows those that there"
                            + " are",
                        name));
    var planning =
        new Planning(
            Planners.create(settings.planner()),
            settings::limits,
            NodeRuntime.worker("rubato-planner"),
            NodeRuntime.worker("rubato-background"));
    planning.warmUp(loaded.get().fleet().roadmap(), loaded.get().fleet().robots());
    var fleetNode = new FleetNode(node, settings, loaded.get(), planning, store);
    fleetNode.start();
    try {
      node.runUntil(() -> false);
    } finally {
      fleetNode.stopRobots();
    }
  }

  private void start() {
    node.parameters().onChange(() -> coordinator.setSettings(settings.execution()));
    servePause("~/pause", true);
    servePause("~/resume", false);
    new RobotariumService(node, fleet, links.entries(), settings.planner(), coordinator).serve();
    restore();
    goals.listen();
    jobs.serve(requests);
    changes.serve();
    var state = new StateOutput(node, settings.mapFrame(), coordinator, goals);
    var diagnostics = new Diagnostics(node, links, fleet.roadmap(), store);
    node.every(TICK_SECONDS, this::tick);
    node.afterEachTurn(
        () -> {
          if (coordinator.hasNews()) {
            tick();
          }
        },
        coordinator::isPlanning,
        Coordinator.POLL_NANOS);
    node.every(
        0.2,
        () -> {
          List<RobotReport> reports = coordinator.reports();
          move.publishFeedback(state.publish(reports));
          markers.publish(reports, goals.selected(), coordinator.changes().closedAreas());
        });
    node.every(1, () -> diagnostics.publish(coordinator));
    FloorMarkers.publish(node, fleet.roadmap(), settings.mapFrame());
    node.log()
        .info(
            "ready, with {} robots on {} places",
            fleet.entries().size(),
            fleet.roadmap().placeCount());
  }

  /** Work that is found is taken up paused, and in the place of the fleet file's. */
  private void restore() {
    Snapshot found = store.found();
    coordinator.restore(found, node.clock().steady());
    store
        .floorFile()
        .ifPresent(
            file -> {
              coordinator.keepWith(
                  (snapshot, done) ->
                      store.keep(snapshot, changes.added(), coordinator.isPaused(), done));
              node.every(1, store::retry);
              node.log().info("where robots are is kept in {}", file);
            });
    found
        .floor()
        .closed()
        .forEach(area -> node.log().warn("the area '{}' is still closed", area.name()));
    links.names().stream()
        .filter(found.floor().removed()::contains)
        .forEach(
            name ->
                node.log()
                    .warn(
                        "{} is still removed; {} takes it back",
                        name,
                        node.resolve("~/add_robot")));
    links.names().stream()
        .filter(found.floor().outOfService()::contains)
        .forEach(name -> node.log().warn("{} is still out of service", name));
    if (!found.work().jobs().isEmpty()
        || found.work().goals().keySet().stream().anyMatch(links.names()::contains)) {
      coordinator.setPaused(true);
      node.log()
          .warn(
              "restored the saved goals and jobs, paused; call {} to go on",
              node.resolve("~/resume"));
      return;
    }
    if (store.wasPaused()
        && (!found.floor().closed().isEmpty()
            || fleet.entries().stream().anyMatch(entry -> fleet.parkingOf(entry).isPresent()))) {
      coordinator.setPaused(true);
      node.log()
          .warn(
              "still paused, since robots may drive unasked; call {} to go on",
              node.resolve("~/resume"));
    }
    if (settings.sendFileGoals()) {
      fleet
          .entries()
          .forEach(
              entry ->
                  entry
                      .goal()
                      .ifPresent(goal -> goals.give(entry.robot().name(), goal, result -> {})));
      fleet.jobs().forEach(this::submit);
    }
  }

  private void submit(Job job) {
    try {
      coordinator.jobs().submit(job);
    } catch (BadInputException refusal) {
      node.log().warn("refused a job of the fleet file: {}", refusal.getMessage());
    }
  }

  private void tick() {
    coordinator.tick(node.clock().steady());
    // Poses do not age on a clock that has stopped, and a simulator's robots have no timeout.
    if (node.clock().now() != 0 && !node.clock().trouble().isEmpty()) {
      List<RobotReport> reports = coordinator.reports();
      IntStream.range(0, reports.size())
          .filter(robot -> !LEFT_ALONE.contains(reports.get(robot).status()))
          .forEach(robot -> links.outputs().get(robot).steer(Twist.STOP));
    }
  }

  private void servePause(String name, boolean paused) {
    node.port()
        .serve(
            Std.TRIGGER,
            node.resolve(name),
            (request, reply) -> {
              coordinator.setPaused(paused || leaving);
              String done = paused ? "paused" : "resumed";
              node.log().info(done);
              requests.answer(
                  () -> done,
                  answer -> reply.accept(new Std.TriggerResponse(true, answer.message())));
            });
  }

  private void saveSoon() {
    coordinator.whenKept(() -> {});
  }

  private void stopRobots() {
    leaving = true;
    boolean wasPaused = coordinator.isPaused();
    move.abandon();
    moveServices.abandon();
    for (long end = System.nanoTime() + FAREWELL_MILLIS * 1_000_000L;
        System.nanoTime() - end < 0; ) {
      coordinator.shutDown();
      LockSupport.parkNanos(50_000_000);
    }
    if (store.floorFile().isPresent()) {
      store.keep(coordinator.snapshot(), changes.added(), wasPaused, () -> {});
    }
    node.log().info("stopped all robots");
  }

  /** Carries what the coordinator says to ROS. */
  private final class Relay implements Commands {
    @Override
    public void drive(int robot, Twist twist) {
      // While paused, a robot at rest is left to whoever else wants to drive it.
      if (leaving || !coordinator.isPaused() || !coordinator.hasRestedSincePause(robot)) {
        links.outputs().get(robot).steer(twist);
      }
      if (!twist.isStop()) {
        links.inputs().get(robot).motionCommanded();
      }
    }

    @Override
    public void released(int robot, Trajectory trajectory) {
      links.outputs().get(robot).released(trajectory);
      if (trajectory.waypoints().size() > 1) {
        links.inputs().get(robot).motionCommanded();
      }
    }

    @Override
    public void forecast(int robot, Trajectory trajectory) {
      links.outputs().get(robot).forecast(trajectory);
      markers.planned(robot, trajectory);
    }

    @Override
    public void goalAccepted(int robot, Goal goal) {
      saveSoon();
    }

    @Override
    public void goalEnded(int robot, Goal goal, Goal.End end, String reason) {
      saveSoon();
    }

    @Override
    public void jobChanged(JobReport job) {
      jobs.changed(job);
    }

    @Override
    public void note(Note note) {
      if (note.kind() == Note.Kind.FAULT) {
        node.log().warn(note.text());
      } else {
        node.log().info(note.text());
      }
    }
  }
}
