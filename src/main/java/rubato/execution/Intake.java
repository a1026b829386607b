package rubato.execution;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rubato.model.Lane;
import rubato.model.Micros;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Roadmap;

/** Finds a safe way onto the roadmap for each robot that is at rest and not on it. */
final class Intake {
  private static final int PLACES_TRIED = 8;

  private final Floor floor;
  private final Pilot pilot;
  private final Roadmap roadmap;

  Intake(Floor floor, Pilot pilot) {
    this.floor = floor;
    this.pilot = pilot;
    this.roadmap = floor.site.roadmap();
  }

  /** Takes back what was released to halted robots that have come to rest, and takes strays in. */
  void takeIn() {
    List<Vehicle> resting =
        floor.vehicles.stream()
            .filter(
                vehicle ->
                    (vehicle.isStopping() || !floor.isOnRoadmap(vehicle))
                        && !floor.isSilent(vehicle)
                        && vehicle.monitor.isAtRest(
                            vehicle.isStopping() ? vehicle.stoppingSince : -Micros.FOREVER))
            .toList();
    resting.stream().filter(floor::isOnRoadmap).forEach(this::lift);
    floor.vehicles.forEach(vehicle -> vehicle.wantsToEnter = Vehicle.NOWHERE);
    resting.stream()
        .sorted(Comparator.comparingDouble(this::distanceToRoadmap))
        .forEach(this::join);
  }

  private void lift(Vehicle vehicle) {
    // An idle robot that someone has carried off should not come driving back.
    if (vehicle.goal == null
        && vehicle.offLane
        && floor.order.lanesLeft(vehicle.index) == 0
        && floor.order.lastPlace(vehicle.index) == vehicle.home) {
      vehicle.home = Vehicle.NOWHERE;
      vehicle.parkedYaw = OptionalDouble.empty();
    }
    floor.order.leave(vehicle.index);
    vehicle.controller.keepLast(0);
    vehicle.strayAt = vehicle.monitor.position();
    vehicle.frozen = false;
    vehicle.offLane = false;
  }

  private double distanceToRoadmap(Vehicle vehicle) {
    Point at = vehicle.monitor.position();
    return at.distanceTo(roadmap.position(roadmap.nearestPlace(at)));
  }

  /** The places at which a robot might get onto the roadmap, nearest first. */
  private int[] entrances(Vehicle vehicle) {
    Point at = vehicle.monitor.position();
    // On a long lane, its end may be further away than any other place may be.
    List<Lane> under =
        roadmap.lanes().stream()
            .filter(
                lane ->
                    at.distanceToSegment(roadmap.position(lane.from()), roadmap.position(lane.to()))
                        <= 2 * floor.site.tolerance())
            .toList();
    Set<Integer> ahead = under.stream().map(Lane::to).collect(Collectors.toSet());
    Set<Integer> wrongWay =
        under.stream()
            .map(Lane::from)
            .filter(
                place ->
                    !ahead.contains(place)
                        && at.distanceTo(roadmap.position(place)) > 2 * floor.site.tolerance())
            .collect(Collectors.toSet());
    return IntStream.range(0, roadmap.placeCount())
        .filter(
            place ->
                (at.distanceTo(roadmap.position(place)) <= floor.settings.joinDistance()
                        || ahead.contains(place))
                    && !wrongWay.contains(place)
                    && roadmap.fits(vehicle.robot(), place))
        .boxed()
        .sorted(Comparator.comparingDouble(place -> at.distanceTo(roadmap.position(place))))
        .limit(PLACES_TRIED)
        .mapToInt(place -> place)
        .toArray();
  }

  private void join(Vehicle vehicle) {
    Point at = vehicle.monitor.position();
    int[] near = entrances(vehicle);
    String hindrance = "it is further than join_distance";
    for (int place : near) {
      Optional<String> found = hindrance(vehicle, place);
      if (found.isEmpty()) {
        enter(vehicle, place);
        return;
      }
      hindrance = place == near[0] ? found.get() : hindrance;
    }
    vehicle.wantsToEnter =
        Arrays.stream(near)
            .filter(
                place ->
                    floor.order.holder(place) != PassingOrder.NOBODY
                        && isClearOfWalls(vehicle, place))
            .findFirst()
            .orElse(Vehicle.NOWHERE);
    Point nearest = roadmap.position(roadmap.nearestPlace(at));
    vehicle.trouble =
        "it has no safe way onto the roadmap: the nearest place is "
            + nearest
            + ", "
            + Numbers.brief(at.distanceTo(nearest))
            + " m away, and "
            + hindrance;
  }

  /** Puts a robot on the roadmap at a place that it is at, or can safely drive to. */
  void enter(Vehicle vehicle, int place) {
    Point at = vehicle.monitor.position();
    floor.order.enter(vehicle.index, place);
    vehicle.strayAt =
        at.distanceTo(roadmap.position(place)) <= floor.arrivalDistance(vehicle) ? null : at;
    vehicle.joinSpeed =
        vehicle.strayAt == null
            ? 0
            : roadmap.lanes().stream()
                .filter(lane -> lane.to() == place)
                .mapToDouble(lane -> lane.speedOf(vehicle.robot()))
                .min()
                .orElse(vehicle.robot().speed());
    if (vehicle.isStopping()) {
      floor.note(
          Note.Kind.RECOVERY,
          vehicle.name() + " joins the roadmap again at " + roadmap.position(place));
    }
    vehicle.stoppingSince = Micros.FOREVER;
    vehicle.planAfresh();
    pilot.announce(vehicle);
  }

  private Optional<String> hindrance(Vehicle vehicle, int place) {
    Point from = vehicle.monitor.position();
    Point to = roadmap.position(place);
    int holder = floor.order.holder(place);
    if (holder != PassingOrder.NOBODY) {
      return Optional.of(floor.vehicles.get(holder).name() + " holds it");
    }
    if (from.distanceTo(to) <= floor.arrivalDistance(vehicle)) {
      return Optional.empty();
    }
    if (!isClearOfWalls(vehicle, place)) {
      return Optional.of("a wall is in the way");
    }
    return floor.vehicles.stream()
        .filter(
            other ->
                !other.equals(vehicle) && isInTheWay(other, from, to, vehicle.robot().radius()))
        .findFirst()
        .map(other -> other.name() + " is in the way");
  }

  private boolean isClearOfWalls(Vehicle vehicle, int place) {
    return roadmap.isClearOfWalls(
        vehicle.monitor.position(),
        roadmap.position(place),
        vehicle.robot().radius() + 0.25 * floor.site.tolerance());
  }

  private boolean isInTheWay(Vehicle other, Point from, Point to, double radius) {
    if (!other.monitor.hasPose() && other.strayAt == null) {
      return false;
    }
    List<Point> way = floor.wayAhead(other);
    return IntStream.range(0, way.size())
        .mapToObj(
            i -> new Obstacle(way.get(Math.max(0, i - 1)), way.get(i), other.robot().radius()))
        .anyMatch(
            obstacle ->
                obstacle.hinders(from, to, radius, Obstacle.GAP_TO_JOIN, floor.site.tolerance()));
  }
}
