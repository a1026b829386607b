package rubato.execution.replanning;

import java.util.HashMap;
import java.util.Map;
import rubato.execution.goals.Intent;
import rubato.execution.goals.Intents;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.ClosedFloor;
import rubato.execution.traffic.Closures;

/**
 * Each robot's {@link Need}, which begins anew with each target and each route that leads there.
 */
final class Needs {
  private final Roster roster;
  private final Intents intents;
  private final Closures closures;
  private final Map<Integer, Need> needs = new HashMap<>();
  private ClosedFloor closed;
  private long staysEnded;

  Needs(Roster roster, Intents intents, Closures closures) {
    this.roster = roster;
    this.intents = intents;
    this.closures = closures;
    closed = closures.closed();
  }

  Need of(Vehicle vehicle) {
    long serial = intents.serial(vehicle);
    return needs.compute(
        vehicle.id(),
        (id, need) -> need == null || need.serial != serial ? new Need(serial) : need);
  }

  void forget(Vehicle vehicle) {
    needs.remove(vehicle.id());
  }

  /** Lets all try again if floor has opened or closed, and returns whether it has. */
  boolean update() {
    boolean lanesChanged = !closed.equals(closures.closed());
    boolean changed = lanesChanged || staysEnded != intents.staysEnded();
    if (changed) {
      closed = closures.closed();
      staysEnded = intents.staysEnded();
      needs.values().forEach(need -> need.wake(lanesChanged));
    }
    roster.all().stream().filter(vehicle -> !vehicle.isOnRoadmap()).forEach(this::forget);
    return changed;
  }

  /** Whether a robot's route does not end where it should, and planning might change that. */
  boolean needsPlan(Vehicle vehicle) {
    return vehicle.isAvailable()
        && !(intents.of(vehicle) instanceof Intent.Staying)
        && (intents.isOutdated(vehicle)
            || (!intents.endsAtTarget(vehicle) && of(vehicle).step() != Need.Step.OPEN_LANES));
  }
}
