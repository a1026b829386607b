package rubato.execution;

import java.util.HashSet;
import java.util.Set;
import rubato.model.Lane;
import rubato.model.Roadmap;

/** Freezes robots that cannot be counted on, and keeps the roadmap that is open to the rest. */
final class Closures {
  private final Floor floor;
  private final Strays strays;
  private Set<Lane> nearStrays = Set.of();
  private Set<Integer> frozenPlaces = Set.of();
  private Roadmap open;

  Closures(Floor floor, Strays strays) {
    this.floor = floor;
    this.strays = strays;
    this.open = floor.site.roadmap();
  }

  Roadmap openRoadmap() {
    return open;
  }

  boolean isAllOpen() {
    return nearStrays.isEmpty() && frozenPlaces.isEmpty();
  }

  void update() {
    Set<Integer> held = new HashSet<>();
    for (Vehicle vehicle : floor.vehicles) {
      if (floor.isOnRoadmap(vehicle)) {
        freezeOrThaw(vehicle);
        for (int index = 0;
            vehicle.frozen && index <= floor.order.released(vehicle.index);
            index++) {
          held.add(floor.order.place(vehicle.index, index));
        }
      }
    }
    if (held.equals(frozenPlaces) && strays.closedLanes().equals(nearStrays)) {
      return;
    }
    frozenPlaces = held;
    nearStrays = strays.closedLanes();
    Roadmap whole = floor.site.roadmap();
    Set<Lane> closed = new HashSet<>(nearStrays);
    whole.lanes().stream().filter(lane -> held.contains(lane.to())).forEach(closed::add);
    open = whole.closing(closed);
    floor.vehicles.stream().filter(floor::isAvailable).forEach(Vehicle::planAfresh);
  }

  private void freezeOrThaw(Vehicle vehicle) {
    double timeout = floor.settings.stallTimeout();
    Monitor monitor = vehicle.monitor;
    boolean hasWayToGo = floor.order.released(vehicle.index) > 0 || floor.isJoining(vehicle);
    monitor.expectMotion(hasWayToGo && floor.mayDrive(vehicle), floor.now);
    boolean silent = monitor.poseAge(floor.now) > Math.max(timeout, floor.settings.poseTimeout());
    boolean frozen = silent || monitor.isStalled(timeout) || vehicle.isStopping();
    if (frozen && !vehicle.frozen) {
      floor.order.freeze(vehicle.index);
      if (!vehicle.isStopping()) {
        floor.note(
            Note.Kind.FAULT,
            vehicle.name()
                + (silent ? " is silent" : " has stalled")
                + " at "
                + monitor.position()
                + "; the others go round it where they can");
      }
    } else if (vehicle.frozen && !frozen) {
      floor.note(Note.Kind.RECOVERY, vehicle.name() + " is back");
    }
    vehicle.frozen = frozen;
  }
}
