package rubato.execution.traffic;

import java.util.List;
import java.util.OptionalDouble;
import rubato.execution.robots.Vehicle;

/** What traffic must know of what each robot is after. */
public interface Aims {
  /** Its open calls, in order. */
  List<Call> calls(Vehicle vehicle);

  /** Whether its route was made for other calls. */
  boolean isOutdated(Vehicle vehicle);

  /** What a robot faces when it stands at a visit of its route, if that matters. */
  OptionalDouble yawAt(Vehicle vehicle, Visit visit);

  /** If what is released ends at its goal, the metres from there within which it has reached it. */
  OptionalDouble reach(Vehicle vehicle);
}
