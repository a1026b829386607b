package rubato.execution;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rubato.model.Point;

/** The state that the coordinator's parts share, and the geometry of it. */
final class Floor {
  final Site site;
  final Commands commands;
  final List<Vehicle> vehicles;
  final PassingOrder order;
  Settings settings;
  long now;
  boolean paused;

  /** False until every robot has been seen at rest, or has been given up on. */
  boolean started;

  Floor(Site site, Settings settings, Commands commands) {
    this.site = site;
    this.settings = settings;
    this.commands = commands;
    this.vehicles =
        IntStream.range(0, site.entries().size())
            .mapToObj(index -> new Vehicle(index, site, settings))
            .toList();
    this.order = new PassingOrder(vehicles.size());
  }

  boolean isOnRoadmap(Vehicle vehicle) {
    return order.has(vehicle.index);
  }

  /** On the roadmap, or on its way there, and able to drive a new plan. */
  boolean isAvailable(Vehicle vehicle) {
    return isOnRoadmap(vehicle) && !vehicle.frozen;
  }

  boolean isJoining(Vehicle vehicle) {
    return isOnRoadmap(vehicle) && vehicle.strayAt != null && !vehicle.offLane;
  }

  boolean isSilent(Vehicle vehicle) {
    return vehicle.monitor.poseAge(now) > settings.poseTimeout();
  }

  /** The places that strays need others to clear. */
  Set<Integer> wantedEntrances() {
    return vehicles.stream()
        .map(vehicle -> vehicle.wantsToEnter)
        .filter(place -> place != Vehicle.NOWHERE)
        .collect(Collectors.toSet());
  }

  boolean mayDrive(Vehicle vehicle) {
    return started
        && !paused
        && isOnRoadmap(vehicle)
        && !vehicle.isStopping()
        && !isSilent(vehicle);
  }

  /** Metres within which a robot counts as being at a place. */
  double arrivalDistance(Vehicle vehicle) {
    return site.tolerance() * (vehicle.entry.steered() ? 0.5 : 0.8);
  }

  Point position(Vehicle vehicle, int index) {
    return site.roadmap().position(order.place(vehicle.index, index));
  }

  /** The places that a robot holds or may drive to, in order. */
  List<Point> releasedPlaces(Vehicle vehicle) {
    return IntStream.rangeClosed(0, isOnRoadmap(vehicle) ? order.released(vehicle.index) : -1)
        .mapToObj(index -> position(vehicle, index))
        .toList();
  }

  /** The line that a robot may yet drive: from its pose through what is released. */
  List<Point> wayAhead(Vehicle vehicle) {
    List<Point> way = new ArrayList<>();
    way.add(
        vehicle.monitor.hasPose() ? vehicle.monitor.position() : requireNonNull(vehicle.strayAt));
    List<Point> places = releasedPlaces(vehicle);
    way.addAll(
        places.size() > 1 && !isJoining(vehicle) ? places.subList(1, places.size()) : places);
    return way;
  }

  /** Metres from a robot on the roadmap to the line that it should be on. */
  double offLane(Vehicle vehicle) {
    Point at = vehicle.monitor.position();
    Point place = position(vehicle, 0);
    if (isJoining(vehicle)) {
      return at.distanceToSegment(requireNonNull(vehicle.strayAt), place);
    }
    return at.distanceToSegment(
        place, position(vehicle, Math.min(1, order.released(vehicle.index))));
  }

  void note(Note.Kind kind, String text) {
    commands.note(new Note(kind, text));
  }
}
