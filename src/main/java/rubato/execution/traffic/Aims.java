package rubato.execution.traffic;

import java.util.OptionalDouble;
import rubato.execution.robots.Vehicle;

/** What traffic must know of how each course is to end. */
public interface Aims {
  /** What a robot faces at the end of its course, if that matters. */
  OptionalDouble parkedYaw(Vehicle vehicle);

  /** If its course ends at its goal, the metres from that end within which it has reached it. */
  OptionalDouble reach(Vehicle vehicle);
}
