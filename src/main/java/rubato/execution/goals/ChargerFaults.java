package rubato.execution.goals;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Vehicle;
import rubato.model.Micros;
import rubato.model.work.Stations;

/**
 * Keeps robots from the chargers at which they gain nothing, and tries those again now and then.
 *
 * <p>The fault may be the robot's. So one that has failed at several in a row no longer keeps
 * others away.
 */
public final class ChargerFaults {
  private static final long AVOIDED = Micros.of(600);

  /** For a charger that a robot could not get to. */
  private static final long OUT_OF_REACH = Micros.of(30);

  private static final int BELIEVED = 2;

  private record Pair(int robot, String charger) {}

  private final Conditions conditions;
  // By name, the faulty chargers, and when each is tried again.
  private final Map<String, Long> faulty = new HashMap<>();
  private final Map<Pair, Long> shunned = new HashMap<>();
  // By robot, the chargers at which it has failed since it last charged.
  private final Map<Integer, Set<String>> failures = new HashMap<>();

  public ChargerFaults(Conditions conditions) {
    this.conditions = conditions;
  }

  boolean isFaulty(Stations.Charger charger) {
    return faulty.containsKey(charger.name());
  }

  /** Whether the robot may be what is broken. */
  boolean isSuspect(Vehicle vehicle) {
    return failures.getOrDefault(vehicle.id(), Set.of()).size() >= BELIEVED;
  }

  boolean mayTry(Vehicle vehicle, Stations.Charger charger) {
    return conditions.now() >= faulty.getOrDefault(charger.name(), -Micros.FOREVER)
        && conditions.now()
            >= shunned.getOrDefault(new Pair(vehicle.id(), charger.name()), -Micros.FOREVER);
  }

  void couldNotReach(Vehicle vehicle, Stations.Charger charger) {
    shunned.put(new Pair(vehicle.id(), charger.name()), conditions.now() + OUT_OF_REACH);
  }

  void failed(Vehicle vehicle, Stations.Charger charger) {
    if (!isSuspect(vehicle) || isFaulty(charger)) {
      faulty.put(charger.name(), conditions.now() + AVOIDED);
    }
    // Another robot gets the next try, if there is one that needs it.
    shunned.put(new Pair(vehicle.id(), charger.name()), conditions.now() + AVOIDED + OUT_OF_REACH);
    failures.computeIfAbsent(vehicle.id(), unused -> new HashSet<>()).add(charger.name());
  }

  /** Returns whether the charger had been faulty. */
  boolean worked(Vehicle vehicle, Stations.Charger charger) {
    failures.remove(vehicle.id());
    return faulty.remove(charger.name()) != null;
  }

  public Set<String> saved() {
    return Set.copyOf(faulty.keySet());
  }

  public void restore(Set<String> names) {
    names.forEach(name -> faulty.put(name, conditions.now() + AVOIDED));
  }
}
