package rubato.ros.nav2;

import org.jspecify.annotations.Nullable;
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
  private @Nullable Setup setup;
  private int liftsOwed;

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

  /** Takes metres per second; infinite for no limit. */
  void set(double next, Setup present) {
    setup = present;
    if (next != limit) {
      limit = next;
      liftsOwed = LIFTS;
      repeat();
    }
  }

  /** A server that has restarted, or has heard another's limit since, no longer has this one. */
  void repeat() {
    if (setup == null
        || (Double.isInfinite(limit) && (liftsOwed == 0 || publisher.subscriberCount() < 2))) {
      return;
    }
    double topSpeed = setup.habits().speed();
    liftsOwed -= Double.isInfinite(limit) ? 1 : 0;
    double theirs =
        others.speedLimit() == NONE
            ? Double.POSITIVE_INFINITY
            : others.speedLimit() * (others.percentage() ? topSpeed / 100 : 1);
    double least = Math.min(limit, theirs);
    // RPP and MPPI speed up to a limit above their own speed, and DWB ignores it and keeps the
    // last.
    boolean free = Double.isInfinite(least) || (setup.knowsSpeed() && least >= topSpeed);
    publisher.publish(
        new Nav.SpeedLimit(
            node.clock().header(OWN), false, free ? NONE : Math.min(least, topSpeed)));
  }
}
