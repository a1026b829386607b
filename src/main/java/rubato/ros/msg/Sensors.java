package rubato.ros.msg;

import rubato.ros.client.port.Topic;

/** What Rubato reads of sensor_msgs. */
public final class Sensors {
  public static final Topic<BatteryState> BATTERY =
      new Topic<>("sensor_msgs/msg/BatteryState", BatteryState.class);

  private Sensors() {}

  /** What is not measured is NaN, or with many drivers 0. */
  public record BatteryState(double charge, double capacity, double percentage, boolean present) {}
}
