package rubato.ros.input;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import rubato.execution.Goal;
import rubato.execution.RobotReport;
import rubato.model.BadInputException;
import rubato.model.Point;
import rubato.model.Spot;
import rubato.model.work.Names;
import rubato.ros.client.port.Port;
import rubato.ros.client.port.Qos;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.msg.Geometry;
import rubato.ros.msg.Own;
import rubato.ros.msg.RclInterfaces;
import rubato.ros.output.EventLog;
import rubato.ros.settings.NodeSettings;
import rubato.site.Answer;
import rubato.site.Event;
import rubato.site.Request;
import rubato.site.SiteService;

/** Takes goals from topics and from moves, and checks what only ROS can get wrong. */
public final class GoalInput implements Event.Listener {
  private final NodeRuntime node;
  private final NodeSettings settings;
  private final List<String> names = new ArrayList<>();
  private final SiteService service;
  private final EventLog log;
  // By the ids of open goals, who is to hear how they end.
  private final Map<Long, Consumer<Own.GoalResult>> senders = new HashMap<>();
  private final Map<String, Long> lastStamps = new HashMap<>();
  private int jumpsSeen;

  public GoalInput(NodeRuntime node, NodeSettings settings, SiteService service) {
    this.node = node;
    this.settings = settings;
    names.addAll(service.robotNames());
    this.service = service;
    log = new EventLog(node.log());

    settings
        .selectedRobot()
        .checkedBy(
            name -> {
              if (!name.isEmpty() && !names.contains(name)) {
                throw new BadInputException("selected_robot: " + noSuchRobot(name));
              }
            });
  }

  public void listen() {
    Port port = node.port();
    names.forEach(this::listenFor);
    port.subscribe(
        Geometry.POSE_STAMPED,
        node.resolve("~/goal"),
        Qos.RELIABLE,
        goal -> submit(selected(), goal, result -> {}));
    port.subscribe(
        Geometry.POINT_STAMPED,
        node.resolve("~/select"),
        Qos.RELIABLE,
        click -> select(new Point(click.point().x(), click.point().y())));
  }

  @Override
  public void happened(Event event) {
    if (event.what() instanceof Event.RobotChanged changed && !names.contains(changed.robot())) {
      names.add(changed.robot());
      listenFor(changed.robot());
    } else if (event.what() instanceof Event.GoalEnded ended) {

      service.whenSaved(
          () ->
              Optional.ofNullable(senders.remove(ended.goal().id()))
                  .ifPresent(sender -> sender.accept(result(ended.robot(), ended.outcome()))));
    }
  }

  private void listenFor(String name) {
    node.port()
        .subscribe(
            Geometry.POSE_STAMPED,
            node.resolve("~/" + name + "/goal"),
            new Qos(true, false, 2),
            goal -> submit(name, goal, result -> {}));
  }

  /** The robot that gets the goals from ~/goal. */
  public String selected() {
    String name = settings.selectedRobot().text();
    return name.isEmpty() ? names.get(0) : name;
  }

  private void select(Point near) {
    if (!Double.isFinite(near.x() + near.y())) {
      return;
    }
    service.robots().stream()
        .filter(
            report -> report.pose().isPresent() && report.status() != RobotReport.Status.REMOVED)
        .min(
            Comparator.comparingDouble(
                report -> report.pose().orElseThrow().position().distanceTo(near)))
        .ifPresent(
            report -> {
              node.parameters()
                  .set(
                      List.of(
                          new RclInterfaces.Parameter(
                              "selected_robot", RclInterfaces.Value.of(report.name()))));
              node.log().info("{} is selected", report.name());
            });
  }

  /** Checks a goal and gives it. Returns what cancels it. The sender hears once how it ended. */
  Runnable submit(String robot, Geometry.PoseStamped goal, Consumer<Own.GoalResult> sender) {
    if (jumpsSeen != node.clock().jumpsBack()) {
      jumpsSeen = node.clock().jumpsBack();
      lastStamps.clear();
    }
    String refusal = refusal(robot, goal);
    if (refusal.isEmpty()) {
      // A stamp in the future must not lock out the goals that follow.
      lastStamps.merge(
          robot, Math.min(goal.header().stamp().micros(), node.clock().now()), Math::max);
      return give(robot, goal.pose().toSpot(), sender);
    }
    if (names.contains(robot)) {
      service.refuseGoal(robot, refusal);
    }
    log.refusedGoal(names.contains(robot) ? robot : "", refusal);
    sender.accept(new Own.GoalResult(Names.clip(robot), "refused", refusal));
    return () -> {};
  }

  private String refusal(String robot, Geometry.PoseStamped goal) {
    String frame = goal.header().frame();
    long behind = lastStamps.getOrDefault(robot, 0L) - goal.header().stamp().micros();
    if (!names.contains(robot)) {
      return noSuchRobot(robot);
    }
    if (!frame.isEmpty() && !frame.equals(settings.mapFrame())) {
      return "the goal is in the frame '"
          + Names.clip(frame)
          + "'; send it in '"
          + settings.mapFrame()
          + "'";
    }
    if (goal.header().stamp().micros() != 0 && behind > 0) {
      return "the goal is stamped before the one that the robot already got; stamp it with the"
          + " present time, or with zero";
    }
    return goal.pose().isFinite() ? "" : "the goal is not a number";
  }

  private String noSuchRobot(String name) {
    return Names.noSuch("robot", name, "the fleet", names);
  }

  private Runnable give(String robot, Spot spot, Consumer<Own.GoalResult> sender) {
    Goal goal = service.newGoal(spot);
    senders.put(goal.id(), sender);
    service.ask(
        new Request.SendGoal(robot, goal),
        Requests.ASKER,
        answer -> {
          if (answer instanceof Answer.Refused && senders.remove(goal.id()) != null) {
            log.refusedGoal(robot, answer.message());
            sender.accept(new Own.GoalResult(robot, "refused", answer.message()));
          }
        });
    return () ->
        service.ask(new Request.CancelGoal(robot, goal.id()), Requests.ASKER, answer -> {});
  }

  /** Runs an action once the goals and cancellations so far have been answered. */
  void afterAnswers(Runnable action) {
    service.whenSaved(action);
  }

  private static Own.GoalResult result(String robot, Goal.Outcome outcome) {
    return new Own.GoalResult(robot, outcome.end().label(), outcome.reason());
  }
}
