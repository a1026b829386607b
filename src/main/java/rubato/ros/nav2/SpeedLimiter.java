package rubato.ros.nav2;

import rubato.ros.client.port.Port;
import rubato.ros.client.port.Qos;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.msg.Nav;

/**
 * Holds a controller server to a lane's speed limit, on the topic that its speed filter uses too.
 */
final class SpeedLimiter {
  /** To Nav2 this is no limit. */
  private static final double NONE = 0;

  /** How often the end of a limit is sent, since a new subscriber may miss the first. */
  private static final int LIFTS = 5;

  /** The frame that tells its own messages from those of others. Nav2 does not read it. */
  private static final String OWN = "rubato";

  private final NodeRuntime node;
  private final String topic;
  private final Port.Publisher<Nav.SpeedLimit> publisher;
  private Nav.SpeedLimit others;
  private double limit = Double.POSITIVE_INFINITY;
  private double topSpeed;
  // A limit may be left from an earlier run of this node.
  private int liftsOwed = LIFTS;

  SpeedLimiter(NodeRuntime node, String topic) {
    this.node = node;
    this.topic = topic;
    others = new Nav.SpeedLimit(node.clock().header(""), false, NONE);
    publisher = node.port().advertise(Nav.SPEED_LIMIT, topic, Qos.RELIABLE);
    node.port()
        .subscribe(
            Nav.SPEED_LIMIT,
            topic,
            Qos.RELIABLE,
            heard -> {
              if (!heard.header().frame().equals(OWN)) {
                others = heard;
                repeat();
              }
            });
  }

  String topic() {
    return topic;
  }

  /** Whether the limit would not get to the server. One subscriber is this node. */
  boolean isUnheard() {
    return Double.isFinite(limit) && publisher.subscriberCount() < 2;
  }

  /** The controller's own speed is in metres per second, as the limit is. */
  void set(double next, double ownSpeed) {
    topSpeed = ownSpeed;
    if (next != limit) {
      limit = next;
      liftsOwed = LIFTS;
      repeat();
    }
  }

  /** A server that has restarted, or has heard another's limit since, no longer has this one. */
  void repeat() {
    if (topSpeed == 0
        || (Double.isInfinite(limit) && (liftsOwed == 0 || publisher.subscriberCount() < 2))) {
      return;
    }
    liftsOwed -= Double.isInfinite(limit) ? 1 : 0;
    double theirs =
        others.speedLimit() == NONE
            ? Double.POSITIVE_INFINITY
            : others.speedLimit() * (others.percentage() ? topSpeed / 100 : 1);
    double least = Math.min(limit, theirs);
    // A controller takes the limit for its speed, also if that is more than its own.
    publisher.publish(
        new Nav.SpeedLimit(
            node.clock().header(OWN),
            false,
            Double.isInfinite(least) ? NONE : Math.min(least, topSpeed)));
  }
}
