package rubato.execution.replanning;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import rubato.execution.goals.Homes;
import rubato.execution.goals.Intent;
import rubato.execution.goals.Intents;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Routes;
import rubato.model.Micros;
import rubato.search.rolling.RollingPlanner;

/**
 * Looks after idle robots that windows find no way home for. Where other idle robots are the cause,
 * the planner is asked before one gives up.
 */
final class Homings {
  /** A robot gives up its home once it has been blocked on its way there for so long. */
  private static final long PATIENCE = Micros.of(20);

  /** A search holds up windows, so the next comes no sooner than this, or for one robot, that. */
  private static final long PAUSE = Micros.of(2);

  private static final long OWN_PAUSE = Micros.of(8);

  private final Conditions conditions;
  private final Routes routes;
  private final Intents intents;
  private final Homes homes;
  private final Map<Vehicle, RollingPlanner.Outlook> jams = new LinkedHashMap<>();
  private final Set<Vehicle> driving = new HashSet<>();
  private final Map<Vehicle, Long> turnAt = new HashMap<>();
  // By robot, when it was last found to wait for others to pass.
  private final Map<Vehicle, Long> trafficAt = new HashMap<>();
  private long searchAt;

  Homings(Conditions conditions, Routes routes, Intents intents, Homes homes) {
    this.conditions = conditions;
    this.routes = routes;
    this.intents = intents;
    this.homes = homes;
  }

  /** Takes note of what a window has for a robot that has a home. */
  void see(Vehicle vehicle, RollingPlanner.Outlook outlook) {
    if (homes.awaitsTraffic(vehicle)) {
      trafficAt.put(vehicle, conditions.now());
    }
    if (outlook.jammed()) {
      jams.put(vehicle, outlook);
    } else {
      jams.remove(vehicle);
      giveUpIfOverdue(vehicle, outlook);
    }
  }

  /** The robot to search for now. They take turns. */
  Optional<Vehicle> next() {
    jams.keySet().removeIf(vehicle -> !isHomeward(vehicle));
    return jams.keySet().stream()
        .min(Comparator.comparingLong(this::turnOf))
        .filter(vehicle -> conditions.now() >= Math.max(searchAt, turnOf(vehicle)));
  }

  private long turnOf(Vehicle vehicle) {
    return turnAt.getOrDefault(vehicle, 0L);
  }

  private boolean isHomeward(Vehicle vehicle) {
    return vehicle.isAvailable()
        && intents.of(vehicle) instanceof Intent.Parked
        && intents.calls(vehicle).isEmpty();
  }

  /** A search has found no plan for a robot. Only it gives up, since that may free the others. */
  void failed(Vehicle vehicle) {
    Optional.ofNullable(jams.get(vehicle)).ifPresent(outlook -> giveUpIfOverdue(vehicle, outlook));
    turnAt.put(vehicle, conditions.now() + OWN_PAUSE);
    ended();
  }

  /** A search has given some robots their routes, or none if its plan came too late. */
  void planned(List<Vehicle> robots) {
    driving.addAll(robots);
    ended();
  }

  private void ended() {
    jams.clear();
    searchAt = conditions.now() + PAUSE;
  }

  /**
   * The robots that are driving such a plan. A row that is stopped half sorted would begin again
   * and again, which holds up work for longer than to let it finish.
   */
  Set<Integer> sorting() {
    driving.removeIf(vehicle -> !isHomeward(vehicle) || routes.order.lanesLeft(vehicle.id()) == 0);
    return driving.stream().map(Vehicle::id).collect(Collectors.toUnmodifiableSet());
  }

  private void giveUpIfOverdue(Vehicle vehicle, RollingPlanner.Outlook outlook) {
    if (outlook.blocked()
        && outlook.stalledFor() >= PATIENCE
        && !homes.awaitsTraffic(vehicle)
        && conditions.now() - PATIENCE >= trafficAt.getOrDefault(vehicle, -Micros.FOREVER)) {
      homes.giveUp(vehicle);
    }
  }
}
