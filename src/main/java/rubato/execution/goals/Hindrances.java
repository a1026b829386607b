package rubato.execution.goals;

import java.util.List;
import rubato.execution.Wait;
import rubato.execution.robots.Vehicle;
import rubato.model.geometry.Hold;

/** Says what keeps robots from getting on, which takes all parts of the coordinator to know. */
public interface Hindrances {
  /** What a robot waits for, and all that keeps it in words, with its name; empty if nothing. */
  record Hindrance(Wait awaited, String words) {}

  Hindrance hindranceOf(Vehicle vehicle);

  /** What lies first on the way that a robot would take with all lanes open. */
  Wait firstBarrier(Vehicle vehicle, List<Hold> way);
}
