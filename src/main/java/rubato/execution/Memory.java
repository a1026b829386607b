package rubato.execution;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rubato.execution.robots.Gauge;
import rubato.execution.robots.Vehicle;
import rubato.model.Micros;
import rubato.model.work.Battery;
import rubato.model.work.FloorState;
import rubato.model.work.Load;
import rubato.model.work.Names;
import rubato.model.work.Snapshot;
import rubato.model.work.Upkeep;
import rubato.model.work.Whereabouts;

/** Takes snapshots of the parts for a keeper, one at a time, and restores the parts from one. */
final class Memory {
  /** Seconds between saves: for lanes that will soon be wanted, and for the rest. */
  private static final double SOON = 0.1;

  private static final double IN_TIME = 1;

  private final Parts parts;

  // What was saved of robots that the site does not have now.
  private FloorState others = FloorState.NONE;
  private Upkeep othersUpkeep = Upkeep.NONE;
  private @Nullable Keeper keeper;
  private @Nullable Snapshot last;
  private boolean saving;
  private boolean asked;
  private long lookedAt = -Micros.FOREVER;

  Memory(Parts parts) {
    this.parts = parts;
  }

  void keepWith(Keeper other) {
    keeper = other;
    parts.leases.require();
  }

  void keepSoon() {
    asked = true;
  }

  void keepAgain() {
    if (saving) {
      saving = false;
      parts.leases.abandonSaving();
      asked = true;
    }
    last = null;
    lookedAt = -Micros.FOREVER;
  }

  void update() {
    if (keeper == null || saving || (!asked && !parts.conditions.hasPassed(SOON, lookedAt))) {
      return;
    }
    boolean urgent = asked || parts.leases.areRunningOut();
    if (!urgent && !parts.conditions.hasPassed(IN_TIME, lookedAt)) {
      return;
    }
    lookedAt = parts.conditions.now();
    Snapshot present = snapshot();
    if (urgent || !present.equals(last)) {
      asked = false;
      last = present;
      saving = true;
      parts.leases.beginSaving();
      keeper.keep(
          present,
          () -> {
            saving = false;
            parts.leases.endSaving();
          });
    }
  }

  Snapshot snapshot() {
    Set<String> known = names(vehicle -> true);
    Map<String, Whereabouts> whereabouts = new HashMap<>(others.whereabouts());
    whereabouts.keySet().removeAll(known);
    whereabouts.putAll(parts.leases.whereabouts());
    Set<String> outOfService = new HashSet<>(others.outOfService());
    outOfService.removeAll(known);
    outOfService.addAll(names(vehicle -> vehicle.isPresent() && !vehicle.isInService()));
    return new Snapshot(
        parts.desk.saved(upkeep(known)),
        new FloorState(
            whereabouts,
            outOfService,
            names(vehicle -> !vehicle.isPresent()),
            parts.closures.areas()));
  }

  private Upkeep upkeep(Set<String> known) {
    Map<String, Load> loads = new HashMap<>(othersUpkeep.loads());
    Map<String, Battery.State> batteries = new HashMap<>(othersUpkeep.batteries());
    loads.keySet().removeAll(known);
    batteries.keySet().removeAll(known);
    for (Vehicle vehicle : parts.roster.all()) {
      if (vehicle.load().isCarried()) {
        loads.put(vehicle.name(), vehicle.load());
      }
      vehicle
          .gauge()
          .flatMap(Gauge::saved)
          .ifPresent(state -> batteries.put(vehicle.name(), state));
    }
    return new Upkeep(loads, batteries, parts.faults.saved(), parts.actions.asked());
  }

  /** Gives a robot what was saved of it. */
  void recall(Vehicle vehicle) {
    Optional.ofNullable(othersUpkeep.loads().get(vehicle.name())).ifPresent(vehicle::stillCarries);
    Optional.ofNullable(othersUpkeep.batteries().get(vehicle.name()))
        .ifPresent(state -> vehicle.gauge().ifPresent(gauge -> gauge.restore(state)));
  }

  private Set<String> names(Predicate<Vehicle> test) {
    return parts.roster.all().stream().filter(test).map(Vehicle::name).collect(Collectors.toSet());
  }

  void restore(Snapshot snapshot) {
    others = snapshot.floor();
    othersUpkeep = snapshot.work().upkeep();
    parts.roster.all().forEach(this::recall);
    parts.faults.restore(othersUpkeep.faultyChargers());
    parts.actions.restore(othersUpkeep.actionsAsked());
    others.closed().forEach(parts.closures::close);
    for (Vehicle vehicle : parts.roster.all()) {
      vehicle.isSaidToBe(others.whereabouts().getOrDefault(vehicle.name(), Whereabouts.UNKNOWN));
      if (others.removed().contains(vehicle.name())) {
        vehicle.remove();
      } else if (others.outOfService().contains(vehicle.name())) {
        vehicle.withdraw();
      }
    }
    Set<String> unknown = new TreeSet<>(others.whereabouts().keySet());
    unknown.removeAll(names(vehicle -> true));
    if (!unknown.isEmpty()) {
      parts.conditions.note(
          Note.Kind.FAULT,
          "nobody keeps clear of robots that were on the floor and are not in the fleet: "
              + Names.clip(String.join(", ", unknown)));
    }
    parts.desk.restore(snapshot.work());
  }
}
