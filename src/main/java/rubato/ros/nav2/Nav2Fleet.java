package rubato.ros.nav2;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import rubato.driving.Habits;
import rubato.format.Fleet;
import rubato.format.fleet.Drive;
import rubato.format.fleet.FleetRobot;
import rubato.model.Micros;
import rubato.model.Numbers;
import rubato.model.Robot;
import rubato.model.fit.Door;
import rubato.model.fit.Survey;
import rubato.ros.client.runtime.NodeRuntime;

/** The controller servers of a fleet, and what its robots must be planned as to suit them. */
public final class Nav2Fleet {
  private static final int MOST_DOORS_NAMED = 5;

  /** A server whose node is there, and not yet configured, is waited for so many times as long. */
  private static final int STARTING = 6;

  private static final long REMIND_EVERY = Micros.of(5);

  /** Seconds, for a robot that is added while the node runs. */
  private static final double LONGEST_WAIT = 30;

  private final NodeRuntime node;
  private final String frame;
  private final List<BooleanSupplier> waiting = new ArrayList<>();
  private final Map<String, ControllerServer> servers = new HashMap<>();

  public Nav2Fleet(NodeRuntime node, List<FleetRobot> robots, String frame) {
    this.node = node;
    this.frame = frame;
    robots.forEach(this::connect);
    node.every(0.1, () -> waiting.removeIf(BooleanSupplier::getAsBoolean));
  }

  private void connect(FleetRobot entry) {
    String name = entry.robot().name();
    if (entry.drive().type() != Drive.Type.NAV2) {
      servers.remove(name);
    } else if (of(entry.robot()).filter(server -> server.isFor(entry)).isEmpty()) {
      servers.put(name, new ControllerServer(node, entry, frame));
    }
  }

  /**
   * Takes on one more robot, and runs an action once its server's parameters are known, if it has
   * one.
   *
   * @param seconds after which it goes ahead without them; 0 for the longest that a caller should
   *     wait
   */
  public void whenRead(FleetRobot entry, double seconds, Runnable action) {
    connect(entry);
    long until =
        node.clock().wall()
            + Micros.of(seconds == 0 ? LONGEST_WAIT : Math.min(seconds, LONGEST_WAIT));
    waiting.add(
        () -> {
          boolean over =
              of(entry.robot()).map(ControllerServer::isWhollyRead).orElse(true)
                  || node.clock().wall() >= until;
          if (over) {
            action.run();
          }
          return over;
        });
  }

  public Optional<ControllerServer> of(Robot robot) {
    return Optional.ofNullable(servers.get(robot.name()));
  }

  /** The radius that the fleet file gives a robot. */
  public double bodyOf(Robot robot) {
    return of(robot).map(ControllerServer::body).orElse(robot.radius());
  }

  /**
   * Waits for the servers' parameters. Returns false if the node was stopped meanwhile.
   *
   * @param seconds 0 for ever
   */
  public boolean await(double seconds) {
    long began = node.clock().wall();
    for (long round = 1; ; round++) {
      long remindAt = began + round * REMIND_EVERY;
      if (!node.runUntil(
          () -> awaited(began, seconds).isEmpty() || node.clock().wall() >= remindAt)) {
        return false;
      }
      List<String> names = awaited(began, seconds);
      if (names.isEmpty()) {
        return true;
      }
      node.log().info("waiting for Nav2 to configure {}", String.join(", ", names));
    }
  }

  private List<String> awaited(long began, double seconds) {
    double waited = Micros.toSeconds(node.clock().wall() - began);
    return servers.values().stream()
        .filter(
            server ->
                !server.isWhollyRead()
                    && (seconds == 0 || waited < seconds * (server.isStarting() ? STARTING : 1)))
        .map(ControllerServer::serverName)
        .sorted()
        .toList();
  }

  /**
   * A robot as its server will drive it. It holds the floor up to its path's end, and is as wide as
   * the costmap has it, since the controller goes nowhere else.
   *
   * @param usual the tolerance of robots that have none of their own, which wider robots must not
   *     lower
   */
  public Robot asDriven(Robot robot, double usual) {
    ControllerServer server = servers.get(robot.name());
    if (server == null) {
      return robot.withTolerance(robot.toleranceOr(usual));
    }
    Habits habits = server.habits();
    double finish = server.isServed() ? habits.finish() : Setup.STOCK_TOLERANCE;
    // A corner is a stop, a turn and a start, and a search knows of the turn alone.
    double corner = Math.PI / 2 / habits.turnRate() + habits.turnLag() + habits.approach();
    return new Robot(
        robot.name(),
        server.neededRadius(),
        Math.min(robot.speed(), habits.speed()),
        Math.PI / 2 / corner,
        robot.acceleration(),
        Math.max(finish, robot.toleranceOr(usual)),
        robot.delay(),
        false);
  }

  /** The same for a robot that the roadmap was not made for. */
  public Robot asAdded(Robot robot, double usual) {
    Robot driven = asDriven(robot, usual);
    of(robot)
        .ifPresent(
            server -> {
              server.plannedAs(driven);
              explainTolerance(server, robot.name(), robot.toleranceOr(usual), driven.tolerance());
            });
    if (driven.radius() > robot.radius()) {
      explainRadius(robot, driven, List.of());
    }
    return driven;
  }

  /** Says what that has cost, and which parameter would win it back. */
  public void explain(Fleet stated, Fleet driven) {
    List<Survey> surveys = List.of();
    for (int index = 0; index < stated.entries().size(); index++) {
      Robot before = stated.entries().get(index).robot();
      Robot after = driven.entries().get(index).robot();
      of(before).ifPresent(server -> server.plannedAs(after));
      of(before)
          .ifPresent(
              server ->
                  explainTolerance(
                      server,
                      before.name(),
                      before.toleranceOr(stated.tolerance()),
                      after.tolerance()));
      if (after.radius() > before.radius()) {
        surveys =
            surveys.isEmpty() ? Survey.of(driven.roadmap(), driven.robots(), List.of()) : surveys;
        explainRadius(before, after, surveys);
      }
    }
  }

  private void explainTolerance(
      ControllerServer server, String robot, double before, double after) {
    if (server.isServed() && !server.setup().isKnown()) {
      node.log()
          .warn(
              "{}: its controller server's parameters cannot be read, so it must drive paths to"
                  + " their ends; name its node in drive.server",
              robot);
    } else if (after > before + 1e-9) {
      node.log()
          .info(
              "{}: its tolerance is {} m, not {}, so it needs wider aisles to pass others; {}",
              robot,
              Numbers.brief(after),
              Numbers.brief(before),
              server.isServed()
                  ? "lowering "
                      + server.setup().finishKeys()
                      + " wins that back, and precision near walls"
                  : "its controller server has not answered, and is taken to have stock settings");
    }
  }

  private void explainRadius(Robot before, Robot after, List<Survey> surveys) {
    List<Door> lost =
        surveys.stream()
            .filter(survey -> survey.robots().contains(after))
            .flatMap(survey -> survey.doors().stream())
            .filter(
                door ->
                    door.width() < door.needed()
                        && door.width() >= door.needed() - 2 * (after.radius() - before.radius()))
            .toList();
    String text =
        before.name()
            + ": its radius is "
            + Numbers.brief(after.radius())
            + " m, not "
            + Numbers.brief(before.radius())
            + ", which is what its local costmap keeps free, and one cell more"
            + lost.stream()
                .limit(MOST_DOORS_NAMED)
                .map(
                    door ->
                        "; it loses the door at "
                            + door.at()
                            + ", "
                            + Numbers.rounded(door.width(), 2)
                            + " m wide")
                .collect(Collectors.joining())
            + "; lowering robot_radius or resolution there wins that back";
    if (lost.isEmpty()) {
      node.log().info(text);
    } else {
      node.log().warn(text);
    }
  }
}
