package rubato.ros.link;

import java.util.OptionalDouble;
import rubato.ros.msg.Sensors;

/** Turns one robot's battery messages into shares of a full battery. */
final class BatteryInput {
  /** No share is above this, even where a driver reckons from the voltage. */
  private static final double MOST_SHARE = 1.5;

  private boolean inPerCents;

  /** Empty if the message does not tell. */
  OptionalDouble share(Sensors.BatteryState state) {
    // The message asks for 0 to 1, but TurtleBot 3 and others send 0 to 100.
    inPerCents |= state.percentage() > MOST_SHARE;
    if (state.percentage() > 0) {
      return OptionalDouble.of(state.percentage() / (inPerCents ? 100 : 1));
    }
    if (state.capacity() > 0 && state.charge() > 0) {
      return OptionalDouble.of(state.charge() / state.capacity());
    }
    return state.percentage() == 0 && state.present()
        ? OptionalDouble.of(0)
        : OptionalDouble.empty();
  }
}
