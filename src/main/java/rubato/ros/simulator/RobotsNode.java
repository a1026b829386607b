package rubato.ros.simulator;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import rubato.format.Fleet;
import rubato.format.FleetFile;
import rubato.format.fleet.Drive;
import rubato.format.fleet.FleetRobot;
import rubato.model.Micros;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.ros.client.port.Port;
import rubato.ros.client.port.Qos;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.msg.Geometry;
import rubato.ros.msg.Nav;
import rubato.ros.msg.Own;
import rubato.ros.msg.Std;
import rubato.ros.settings.NodeSettings;
import rubato.sim.Body;
import rubato.sim.Contacts;
import rubato.sim.Simulation;
import rubato.trajectory.Twist;

/** The node {@code rubato_robots}: a fleet file's robots, simulated, on real topics. */
public final class RobotsNode {
  private static final double STEP = Simulation.STEP;

  private final NodeRuntime node;
  private final Fleet fleet;
  private final String frame;
  private final List<Body> bodies;
  private final Contacts contacts;
  private final List<Port.Publisher<Nav.Odometry>> odometry = new ArrayList<>();
  private final AnswerTimes answers;
  private long steppedAt;

  private RobotsNode(NodeRuntime node, Fleet fleet, String frame) {
    this.node = node;
    this.fleet = fleet;
    this.frame = frame;
    bodies =
        IntStream.range(0, fleet.entries().size())
            .mapToObj(robot -> new Body(fleet.entries().get(robot).robot(), fleet.startPose(robot)))
            .toList();
    contacts = new Contacts(fleet.roadmap(), bodies);
    answers = new AnswerTimes(bodies.size());
  }

  /** Runs until SIGINT or SIGTERM, and returns whether there was no contact. */
  public static boolean run(List<String> arguments, PrintWriter err) {
    try (var node = new NodeRuntime("rubato_robots", arguments, err)) {
      var robots =
          new RobotsNode(
              node,
              FleetFile.read(NodeSettings.fleetFile(node.parameters())),
              NodeSettings.mapFrame(node.parameters()));
      String endless =
          node.parameters()
              .text(
                  "endless_goals",
                  "",
                  false,
                  "The name of a fleet node, such as /rubato, to keep supplied with random goals.")
              .text();
      node.connect(
          List.of(
              Nav.ODOMETRY.type(),
              Geometry.TWIST.type(),
              Geometry.TWIST_STAMPED.type(),
              Geometry.POSE_STAMPED.type(),
              Own.STATE.type()),
          List.of());
      robots.start();
      if (!endless.isEmpty()) {
        robots.sendEndlessGoals(endless);
      }
      node.runUntil(() -> false);
      robots.report();
      return robots.contacts.found().isEmpty();
    }
  }

  private void start() {
    for (Body body : bodies) {
      int robot = odometry.size();
      FleetRobot entry = fleet.entries().get(robot).simulated();
      odometry.add(
          node.port()
              .advertise(
                  Nav.ODOMETRY, node.resolve(entry.pose().topic()), new Qos(true, false, 1)));
      String topic = node.resolve(entry.drive().topic());
      if (entry.drive().type() == Drive.Type.TWIST) {
        node.port().subscribe(Geometry.TWIST, topic, Qos.NEWEST, twist -> command(body, twist));
      } else {
        node.port()
            .subscribe(
                Geometry.TWIST_STAMPED,
                topic,
                Qos.NEWEST,
                stamped -> {
                  command(body, stamped.twist());
                  answers.answered(robot, stamped.header().stamp().micros(), node.clock().now());
                });
      }
    }
    steppedAt = node.clock().steady();
    node.every(STEP, this::step);
    node.every(60, this::report);
    node.log().info("simulating {} robots", bodies.size());
  }

  private static void command(Body body, Geometry.Velocity twist) {
    if (Double.isFinite(twist.linear().x() + twist.angular().z())) {
      body.command(new Twist(twist.linear().x(), twist.angular().z()));
    }
  }

  private void step() {
    double seconds = Math.min(2 * STEP, Micros.toSeconds(node.clock().steady() - steppedAt));
    steppedAt = node.clock().steady();
    for (int robot = 0; robot < bodies.size(); robot++) {
      bodies.get(robot).step(seconds);
      Std.Header header = node.clock().header(frame);
      odometry
          .get(robot)
          .publish(
              new Nav.Odometry(
                  header,
                  new Geometry.Uncertain(Geometry.Placement.of(bodies.get(robot).pose())),
                  new Geometry.UncertainVelocity(
                      Geometry.Velocity.of(bodies.get(robot).ownVelocity()))));
      answers.asked(robot, header.stamp().micros());
    }
    int known = contacts.found().size();
    contacts.check();
    contacts.found().stream()
        .skip(known)
        .forEach(pair -> node.log().error("contact between {}", pair));
  }

  private void sendEndlessGoals(String fleetNode) {
    // Drawing by chance spreads the goals out, and seldom sends two before the state shows one.
    var random = new SplittableRandom(0);
    List<String> names = fleet.robots().stream().map(Robot::name).toList();
    var goals =
        fleet.robots().stream()
            .map(
                robot ->
                    node.port()
                        .advertise(
                            Geometry.POSE_STAMPED,
                            node.resolve(fleetNode + "/" + robot.name() + "/goal"),
                            Qos.RELIABLE))
            .toList();
    node.port()
        .subscribe(
            Own.STATE,
            node.resolve(fleetNode + "/state"),
            Qos.LATCHED,
            state -> {
              for (Own.RobotState one : state.robots()) {
                int robot =
                    one.status().equals("idle") && random.nextInt(10) == 0
                        ? names.indexOf(one.name())
                        : -1;

                if (robot >= 0) {
                  Roadmap roadmap = fleet.roadmap();
                  Point anywhere = roadmap.position(random.nextInt(roadmap.placeCount()));
                  Point place =
                      roadmap.position(
                          roadmap.nearestPlace(anywhere, fleet.entries().get(robot).robot()));
                  goals
                      .get(robot)
                      .publish(
                          new Geometry.PoseStamped(
                              node.clock().header(frame),
                              Geometry.Placement.of(new Spot(place, OptionalDouble.empty()))));
                }
              }
            });
  }

  private void report() {
    if (Double.isFinite(contacts.closestApproach())) {
      node.log()
          .info(
              "closest approach {} m, {} contacts{}",
              Numbers.brief(contacts.closestApproach()),
              contacts.found().size(),
              answers.takeSummary());
    }
  }
}
