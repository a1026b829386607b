package rubato.execution.robots;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import rubato.execution.Note;
import rubato.model.Micros;
import rubato.model.motion.Handling;

/**
 * Decides when the fleet starts. Robots may still be driving what an earlier run released to them,
 * so it waits to see each at rest, but for none of them for ever.
 */
public final class Startup {
  /** Seconds for which a robot is waited for, beyond those that it needs to stop. */
  private static final double GRACE = 2;

  private final Roster roster;
  private final Conditions conditions;
  private final Map<Integer, Long> firstHeard = new HashMap<>();
  private final BitSet rested = new BitSet();
  private long firstPoseAt = Micros.FOREVER;
  private String awaited = "every robot";

  public Startup(Roster roster, Conditions conditions) {
    this.roster = roster;
    this.conditions = conditions;
  }

  public void heard(Vehicle vehicle) {
    firstHeard.putIfAbsent(vehicle.id(), conditions.now());
    heard();
  }

  /** Some robot has been heard of, so the wait for the others begins. */
  public void heard() {
    firstPoseAt = Math.min(firstPoseAt, conditions.now());
  }

  /** A robot that the fleet is waiting for. */
  public String awaited() {
    return awaited;
  }

  /** Whether the fleet can start. If so, it names the robots that it starts without. */
  public boolean isOver() {
    roster.present().filter(Vehicle::isAtRest).forEach(vehicle -> rested.set(vehicle.id()));
    Optional<Vehicle> missing =
        roster.present().filter(Vehicle::isInService).filter(this::isAwaited).findFirst();
    if (missing.isPresent()) {
      awaited = missing.get().name();
      return false;
    }
    for (Vehicle vehicle : roster.present().toList()) {
      if (!vehicle.monitor().hasPose()) {
        startWithout(vehicle, "has sent no pose; " + vehicle.guess());
      } else if (vehicle.isSilent()) {
        startWithout(vehicle, "has fallen silent at " + vehicle.monitor().position());
      } else if (vehicle.isInService() && !rested.get(vehicle.id())) {
        startWithout(
            vehicle,
            "does not come to rest; the others keep clear of it, and it joins once it does");
      }
    }
    return true;
  }

  private boolean isAwaited(Vehicle vehicle) {
    if (vehicle.isSilent()) {
      double timeout = conditions.settings().startupTimeout();
      return timeout == 0 || conditions.now() - firstPoseAt < Micros.of(timeout);
    }
    Handling handling = vehicle.driver().handling();
    double stopping = handling.reaction() + handling.speed() / handling.braking();
    return !rested.get(vehicle.id())
        && conditions.now() - firstHeard.getOrDefault(vehicle.id(), conditions.now())
            < Micros.of(stopping + GRACE);
  }

  private void startWithout(Vehicle vehicle, String why) {
    conditions.note(Note.Kind.FAULT, "starting without " + vehicle.name() + ", which " + why);
  }
}
