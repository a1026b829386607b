package rubato.ros.msg;

import rubato.ros.client.port.Service;
import rubato.ros.client.port.Topic;

/** builtin_interfaces, std_msgs, std_srvs and rosgraph_msgs. */
public final class Std {
  public static final Topic<Clock> CLOCK = new Topic<>("rosgraph_msgs/msg/Clock", Clock.class);
  public static final Service<Empty, TriggerResponse> TRIGGER =
      new Service<>("std_srvs/srv/Trigger", Empty.class, TriggerResponse.class);

  public static final Service<Empty, Empty> EMPTY =
      new Service<>("std_srvs/srv/Empty", Empty.class, Empty.class);

  private Std() {}

  /** A time or a duration. */
  public record Time(int sec, long nanosec) {
    public static final Time ZERO = new Time(0, 0);

    public static Time ofMicros(long micros) {
      return new Time(
          (int) Math.floorDiv(micros, 1_000_000), Math.floorMod(micros, 1_000_000) * 1000L);
    }

    public long micros() {
      return sec * 1_000_000L + nanosec / 1000;
    }
  }

  /** When and in which frame. */
  public record Header(Time stamp, String frameId) {
    /** The frame, without the leading slash that ROS 1 habits add. */
    public String frame() {
      return frameId.startsWith("/") ? frameId.substring(1) : frameId;
    }
  }

  /** A colour. */
  public record Colour(double r, double g, double b, double a) {}

  /** Simulated time. */
  public record Clock(Time clock) {}

  /** A message of which nothing is used. */
  public record Empty() {}

  /** The answer to a trigger. */
  public record TriggerResponse(boolean success, String message) {}
}
