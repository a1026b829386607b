package rubato.ros.nav2;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.driving.Habits;
import rubato.driving.PathServer;
import rubato.format.fleet.FleetRobot;
import rubato.model.Micros;
import rubato.model.Numbers;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.ros.client.port.Port;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.client.runtime.RosArguments;
import rubato.ros.msg.Actions;
import rubato.ros.msg.Geometry;
import rubato.ros.msg.Nav;
import rubato.ros.msg.Std;

/** One robot's Nav2 controller server. Its timeouts go by the wall clock, as the network does. */
public final class ControllerServer implements PathServer {
  public static final List<String> TYPES =
      List.of(
          Nav.FOLLOW_PATH.type(),
          Nav.FOLLOW_PATH_RESULT.type(),
          Actions.CANCEL.type(),
          Nav.SPEED_LIMIT.type());

  private static final long ANSWER_WITHIN = Micros.of(3);

  /** Parameters may be changed while it runs. */
  private static final long READ_EVERY = Micros.of(5);

  /** A server whose parameters cannot be found for so long is used without them. */
  private static final long DISCOVERY = Micros.of(5);

  /** A complaint stands until a path has run for so long. */
  private static final long RECOVERED = Micros.of(2);

  private final NodeRuntime node;
  private final FleetRobot entry;
  private final String frame;
  private final String action;
  private final String serverName;
  private final Port.Client<Nav.FollowPathRequest, Actions.Accepted> send;
  private final Port.Client<Actions.ResultRequest, Nav.FollowPathEnd> result;
  private final Port.Client<Actions.CancelRequest, Actions.CancelResponse> cancel;
  private final RemoteParameters parameters;
  private final RemoteParameters costmap;
  private RemoteParameters.Values read = RemoteParameters.Values.NONE;
  private Setup setup;
  private long servedSince = Micros.FOREVER;
  private State state = State.STOPPED;
  private long stateSince;
  // Counts the orders, so that the answer to an old one is known as such.
  private long order;
  // A goal may be left from an earlier run of this node.
  private boolean mustStop = true;
  private String trouble = "";
  private int failures;
  private @Nullable Robot planned;
  private String warned = "";

  private @Nullable SpeedLimiter limiter;

  public ControllerServer(NodeRuntime node, FleetRobot entry, String frame) {
    this.node = node;
    this.entry = entry;
    this.frame = frame;
    action = node.resolve(entry.drive().topic());
    String named = entry.drive().nav2().server();
    serverName =
        named.isEmpty() ? RosArguments.beside(action, "controller_server") : node.resolve(named);
    send = node.port().client(Nav.FOLLOW_PATH, action + "/_action/send_goal");
    result = node.port().client(Nav.FOLLOW_PATH_RESULT, action + "/_action/get_result");
    cancel = node.port().client(Actions.CANCEL, action + "/_action/cancel_goal");
    parameters = new RemoteParameters(node, serverName, Setup::needs);
    costmap =
        new RemoteParameters(
            node,
            RosArguments.beside(serverName, "local_costmap/local_costmap"),
            Set.of("robot_radius", "footprint", "resolution")::contains);
    setup = new Setup(read, entry.drive().nav2(), entry.robot());
    node.every(0.1, this::tick);
  }

  boolean isFor(FleetRobot other) {
    return entry.equals(other);
  }

  private void tick() {
    long now = node.clock().wall();
    boolean busy = state == State.ASKED || state == State.RUNNING;
    if (!send.isAvailable()) {
      servedSince = Micros.FOREVER;
      parameters.forget();
      if (busy) {
        fail(Failure.UNANSWERED);
      }
      return;
    }
    // The action appears last when the server is configured, so its plug-ins are there by now.
    servedSince = Math.min(servedSince, now);
    parameters.refresh(READ_EVERY);
    costmap.refresh(Micros.FOREVER);
    parameters.values().filter(values -> !values.equals(read)).ifPresent(this::adopt);
    keepLimit();
    String shortfall = shortfall();
    if (!warned.equals(shortfall)) {
      warned = shortfall;
      if (!warned.isEmpty()) {
        node.log().warn("{}: {}", entry.robot().name(), warned);
      }
    }
    if (state == State.ASKED && now - stateSince > ANSWER_WITHIN) {
      fail(Failure.UNANSWERED);
    } else if (state == State.RUNNING && now - stateSince > RECOVERED) {
      trouble = "";
      failures = 0;
    }
    if (mustStop && state != State.ASKED) {
      stop();
    }
  }

  private void keepLimit() {
    if (limiter != null) {
      limiter.repeat();
    } else if (isRead()) {
      String topic =
          Optional.of(read.text("speed_limit_topic"))
              .filter(name -> !name.isEmpty())
              .orElse("speed_limit");
      limiter =
          new SpeedLimiter(
              node,
              topic.startsWith("/")
                  ? topic
                  : topic.startsWith("~")
                      ? serverName + topic.substring(1)
                      : RosArguments.beside(serverName, topic));
    }
  }

  @Override
  public void limitSpeed(double limit) {
    if (limiter != null) {
      limiter.set(limit, setup);
    }
  }

  private void adopt(RemoteParameters.Values values) {
    read = values;
    setup = new Setup(values, entry.drive().nav2(), entry.robot());
    if (setup.isKnown() && setup.faults().isEmpty()) {
      node.log().info("{}: Nav2 drives with {}", entry.robot().name(), setup.summary());
      if (!setup.habits().turns()) {
        node.log()
            .warn(
                "{}: Nav2 cannot be told to turn on the spot, so it swings wide and meets no goal's"
                    + " yaw; {}",
                entry.robot().name(),
                setup.turnAdvice());
      }
    }
  }

  /** Whether the server is there, and all is known of it that will be. */
  private boolean isRead() {
    return servedSince != Micros.FOREVER
        && (parameters.values().filter(read::equals).isPresent()
            || node.clock().wall() - servedSince > DISCOVERY);
  }

  /** The same with its costmap, which is given a moment longer. */
  boolean isWhollyRead() {
    return isRead()
        && (costmap.values().isPresent() || node.clock().wall() - servedSince > DISCOVERY / 2);
  }

  boolean isServed() {
    return servedSince != Micros.FOREVER;
  }

  Setup setup() {
    return setup;
  }

  /** Whether its node is there, as it is well before it has been configured. */
  boolean isStarting() {
    return parameters.isAvailable();
  }

  double body() {
    return entry.robot().radius();
  }

  String serverName() {
    return serverName;
  }

  /** What the local costmap keeps free about the robot, to within one of its cells. */
  double neededRadius() {
    RemoteParameters.Values values = costmap.values().orElse(RemoteParameters.Values.NONE);
    double own = body();
    boolean round = !values.text("footprint").matches("(?s).*\\d.*");
    return Math.max(
        own,
        (round ? values.number("robot_radius").orElse(0) : own)
            + values.number("resolution").orElse(0));
  }

  void plannedAs(Robot robot) {
    planned = robot;
  }

  /** What the robot turns out to need beyond what it is planned with; empty if nothing. */
  private String shortfall() {
    Robot robot = planned;
    if (robot == null) {
      return "";
    }
    String keys =
        Stream.of(
                neededRadius() > robot.radius() + 1e-6
                    ? "radius: " + Numbers.brief(neededRadius())
                    : "",
                habits().finish() > robot.tolerance() + 1e-6
                    ? "tolerance: " + Numbers.brief(habits().finish())
                    : "")
            .filter(key -> !key.isEmpty())
            .collect(Collectors.joining(" and "));
    return keys.isEmpty()
        ? ""
        : "Nav2 needs more room than was known at start-up; restart Rubato, or give the robot "
            + keys
            + " in the fleet file";
  }

  @Override
  public boolean isReady() {
    return isRead() && setup.faults().isEmpty() && state != State.ASKED && limiter != null;
  }

  @Override
  public Habits habits() {
    return setup.habits();
  }

  @Override
  public State state() {
    return state;
  }

  private void enter(State next) {
    state = next;
    stateSince = node.clock().wall();
  }

  @Override
  public void follow(List<Pose> path) {
    if (limiter != null && limiter.isUnheard()) {
      fail(
          new Failure(
              "does not listen to "
                  + limiter.topic()
                  + ", and is sent along no lane with a speed limit; correct its speed_limit_topic",
              State.FAILED));
      return;
    }
    long asked = ++order;
    Actions.Uuid id = Actions.Uuid.random();
    mustStop = false;
    enter(State.ASKED);
    // Nav2 transforms the last pose at its own stamp. Zero makes it use the latest localisation.
    var latest = new Std.Header(Std.Time.ZERO, frame);
    var poses =
        new Nav.Poses(
            node.clock().header(frame),
            path.stream()
                .map(pose -> new Geometry.PoseStamped(latest, Geometry.Placement.of(pose)))
                .toList());
    send.call(
        new Nav.FollowPathRequest(id, setup.goal(poses)),
        answer -> answered(asked, id, answer.accepted()));
  }

  private void answered(long asked, Actions.Uuid id, boolean accepted) {
    if (asked != order) {
      // The goal may have overtaken the request to cancel it.
      if (accepted) {
        cancel.call(
            new Actions.CancelRequest(new Actions.GoalInfo(id, Std.Time.ZERO)), unused -> {});
      }
    } else if (accepted) {
      enter(State.RUNNING);
      result.call(new Actions.ResultRequest(id), end -> ended(asked, end));
    } else {
      fail(Failure.REJECTED);
    }
  }

  private void ended(long asked, Nav.FollowPathEnd end) {
    if (asked != order) {
      return;
    }
    switch (end.status()) {
      case Actions.SUCCEEDED -> {
        trouble = failures > 0 ? "" : trouble;
        failures = 0;
        enter(State.FINISHED);
      }
      case Actions.CANCELED -> fail(Failure.CANCELLED);
      case Actions.ABORTED -> fail(Failure.of(end.result()));
      default -> fail(Failure.UNANSWERED);
    }
  }

  private void fail(Failure failure) {
    order++;
    // A path that ends near a wall is often refused once or twice, before a shorter one is not.
    if (++failures > 2 || failure.state() == State.FAILED) {
      trouble = serverName + " " + failure.text();
    }
    enter(failure.state());
  }

  /** Cancels every goal, and goes on asking until the server has heard it. */
  @Override
  public void stop() {
    long asked = ++order;
    mustStop = true;
    if (!cancel.isAvailable()) {
      enter(State.FAILED);
      return;
    }
    enter(State.ASKED);
    cancel.call(
        new Actions.CancelRequest(
            new Actions.GoalInfo(new Actions.Uuid(new byte[16]), Std.Time.ZERO)),
        answer -> {
          if (asked == order) {
            mustStop = false;
            enter(State.STOPPED);
          }
        });
  }

  @Override
  public void fellShort(double metres, double radians) {
    String advice =
        !setup.isKnown()
            ? "its parameters cannot be read at "
                + serverName
                + ", so name its node in drive.server"
            : metres == 0 ? setup.turnAdvice() : "lower " + setup.finishKeys();
    trouble =
        "Nav2 finishes with "
            + (metres == 0
                ? Numbers.rounded(radians, 2) + " rad"
                : Numbers.rounded(metres, 2) + " m")
            + " to go; "
            + advice;
  }

  /** What keeps Nav2 from driving, and how to fix it; empty if nothing does. */
  public String complaint(boolean hasWayToGo) {
    if (!isServed()) {
      return "nobody serves the action "
          + action
          + "; start Nav2's controller server, or correct drive.topic";
    }
    if (!setup.faults().isEmpty()) {
      return serverName + " " + String.join(", and ", setup.faults());
    }
    trouble = hasWayToGo ? trouble : "";
    return trouble.isEmpty() || warned.isEmpty() ? trouble : warned + ". Meanwhile, " + trouble;
  }
}
