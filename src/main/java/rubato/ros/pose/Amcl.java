package rubato.ros.pose;

import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rubato.format.fleet.FleetRobot;
import rubato.model.Micros;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.ros.client.port.Port;
import rubato.ros.client.port.Qos;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.client.runtime.RosArguments;
import rubato.ros.msg.Geometry;
import rubato.ros.msg.Nav;
import rubato.ros.msg.Std;

/**
 * AMCL speaks only after the robot has moved some way, so odometry carries its estimate on. That is
 * trusted only while the odometry since the estimate is known, and AMCL speaks when it should.
 */
final class Amcl {
  /** Metres and radians after which a stock AMCL has spoken: it waits for 0.25 along x or y. */
  private static final double DUE_METRES = 0.4;

  private static final double DUE_RADIANS = 0.7;

  /** A localiser that cannot be asked to speak may go so many times as far. */
  private static final double UNASKED = 3;

  private static final long ANSWER_WITHIN = Micros.of(1.5);
  private static final long ASK_EVERY = Micros.of(0.5);

  /** Odometry is kept this long, to match it with a late estimate. */
  private static final long MEMORY = Micros.of(5);

  private static final int MAX_ODOMETRY = 1000;

  private final PoseSources sources;
  private final NodeRuntime node;
  private final PoseInput input;
  private final String odometryTopic;
  private final String service;
  private final Port.Client<Std.Empty, Std.Empty> update;

  private final NavigableMap<Long, Geometry.Placement> odometry = new TreeMap<>();
  private Geometry.@Nullable PoseStamped estimate;
  // The odometry at the estimate's time.
  private Geometry.@Nullable Placement anchor;
  // Why the estimate does not tell where the robot is now; empty if it does.
  private String doubt = "";
  private long dueSince = Micros.FOREVER;
  private long askedAt = -Micros.FOREVER;
  private boolean everServed;

  Amcl(PoseSources sources, FleetRobot entry, PoseInput input) {
    this.sources = sources;
    this.node = sources.node();
    this.input = input;

    String topic = node.resolve(entry.pose().topic());
    odometryTopic = node.resolve(entry.pose().odometryTopic());
    service = RosArguments.beside(topic, "request_nomotion_update");
    update = node.port().client(Std.EMPTY, service);
    // The first finds the pose that AMCL latched; the second, a publisher that latches nothing.
    node.port().subscribe(Geometry.ESTIMATE, topic, Qos.LATCHED, this::takeEstimate);
    node.port().subscribe(Geometry.ESTIMATE, topic, Qos.NEWEST, this::takeEstimate);
    node.port().subscribe(Nav.ODOMETRY, odometryTopic, Qos.NEWEST, this::takeOdometry);
    node.every(0.1, this::tick);
  }

  /** Why its poses may fail to show the robot arriving; empty if there is no known reason. */
  String weakness() {
    return estimate == null || !odometry.isEmpty()
        ? ""
        : "AMCL's poses alone are too few to follow a robot by; publish odometry on "
            + odometryTopic
            + ", or name it in pose.odometry";
  }

  /** Without odometry, AMCL's silence is taken as standing still; but nobody is driven blind. */
  void motionCommanded() {
    if (doubt.isEmpty()) {
      doubt = weakness();
    }
  }

  private void takeEstimate(Geometry.Estimate message) {
    var newest = new Geometry.PoseStamped(message.header(), message.pose().pose());
    if (newest.equals(estimate) || !input.isUsable(newest.pose())) {
      return;
    }
    estimate = newest;
    dueSince = Micros.FOREVER;
    long stamp = input.stampOf(newest.header());
    var then = odometry.floorEntry(stamp);
    anchor = then == null ? null : then.getValue();
    doubt = "";
    if (then == null && Math.abs(node.clock().now() - stamp) > sources.timeout()) {
      doubt =
          "AMCL's last pose is older than all odometry that was heard, so it may be "
              + Numbers.brief(DUE_METRES)
              + " m off";
      input.roughly(newest, DUE_METRES);
    }
    tick();
  }

  private void takeOdometry(Nav.Odometry message) {
    long stamp = input.stampOf(message.header());
    Geometry.Placement now = message.pose().pose();
    if (!input.isUsable(now)) {
      return;
    }
    input.carry(now, stamp);
    odometry.tailMap(stamp + MEMORY).clear();
    odometry.put(stamp, now);
    while (odometry.firstKey() < stamp - MEMORY || odometry.size() > MAX_ODOMETRY) {
      odometry.pollFirstEntry();
    }
    Geometry.PoseStamped fix = estimate;
    if (fix == null || !doubt.isEmpty()) {
      return;
    }
    anchor = anchor == null ? now : anchor;
    Geometry.Placement since = anchor.inverse().then(now);
    double allowance = everServed ? 1 : UNASKED;
    if (since.onFloor().position().distanceTo(new Point(0, 0)) > allowance * DUE_METRES
        || Math.abs(since.onFloor().yaw()) > allowance * DUE_RADIANS) {
      dueSince = Math.min(dueSince, node.clock().steady());
    }
    input.take(
        new Std.Header(message.header().stamp(), fix.header().frameId()),
        fix.pose().then(since),
        Optional.of(message.twist().twist().onFloor()));
  }

  private void tick() {
    boolean served = update.isAvailable();
    everServed |= served;
    if (doubt.isEmpty() && everServed && !served) {
      doubt = "AMCL has gone";
    } else if (doubt.isEmpty() && node.clock().steady() - dueSince > ANSWER_WITHIN) {
      doubt = "AMCL has not spoken since the robot moved on";
    }
    Geometry.PoseStamped fix = estimate;
    boolean wanted = fix == null || !doubt.isEmpty() || dueSince != Micros.FOREVER;
    if (wanted && served && node.clock().wall() - askedAt >= ASK_EVERY) {
      askedAt = node.clock().wall();
      update.call(new Std.Empty(), unused -> {});
    }
    if (fix != null && !doubt.isEmpty()) {
      input.distrust(
          doubt
              + (served
                  ? "; it is asked for a new one, which needs the robot's laser scans"
                  : "; start localisation, or use pose.type tf if nothing serves " + service));
    } else if (fix != null && odometry.isEmpty()) {
      input.take(node.clock().header(fix.header().frameId()), fix.pose(), Optional.empty());
    }
  }
}
