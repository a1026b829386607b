package rubato.execution.traffic;

import java.util.OptionalDouble;
import rubato.execution.robots.Vehicle;

/** What traffic must know of how each route is to end. */
public interface Aims {
  /** What a robot faces at the end of its route, if that matters. */
  OptionalDouble parkedYaw(Vehicle vehicle);

  /** If its route ends at its goal, the metres from that end within which it has reached it. */
  OptionalDouble reach(Vehicle vehicle);
}
