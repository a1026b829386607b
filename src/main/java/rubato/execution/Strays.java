package rubato.execution;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.LongHashSet;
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
import rubato.model.Segments;

/**
 * Deals with robots that are not on the roadmap: closes the lanes that they could touch, halts
 * those who are heading for them, and takes them in where they are.
 */
final class Strays {
  // The gaps that are kept, as shares of the tolerance. They differ, so that what one rule has just
  // allowed another does not at once forbid.
  private static final double GAP_TO_HALT = 0.4;
  private static final double GAP_TO_JOIN = 0.6;
  private static final double GAP_TO_CLOSE = 0.7;

  /** A stray that has moved this share of the tolerance closes lanes anew. */
  private static final double DRIFT = 0.25;

  private static final int PLACES_TRIED = 8;

  private record Obstacle(Point from, Point to, double radius) {}

  private final Floor floor;
  private final Pilot pilot;
  private final Roadmap roadmap;
  private final double widest;
  private List<Obstacle> obstacles = List.of();
  private Set<Lane> closed = Set.of();
  private LongHashSet closedEnds = new LongHashSet();
  private long checkedVersion;

  Strays(Floor floor, Pilot pilot) {
    this.floor = floor;
    this.pilot = pilot;
    this.roadmap = floor.site.roadmap();
    this.widest =
        floor.vehicles.stream().mapToDouble(vehicle -> vehicle.robot().radius()).max().orElse(0);
  }

  Set<Lane> closedLanes() {
    return closed;
  }

  /** Looks at a robot's new pose. Returns whether others may have to react at once. */
  boolean observe(Vehicle vehicle) {
    Point at = vehicle.monitor.position();
    if (floor.isOnRoadmap(vehicle) && !vehicle.offLane) {
      double off = floor.offLane(vehicle);
      if (off <= floor.site.tolerance()) {
        return false;
      }
      floor.note(
          Note.Kind.FAULT,
          vehicle.name()
              + " is "
              + Numbers.brief(off)
              + " m off its lane, at "
              + at
              + "; it is stopped, and taken in where it is");
      vehicle.offLane = true;
      vehicle.strayAt = at;
      vehicle.trouble = "";
      vehicle.stoppingSince = floor.now;
      pilot.announce(vehicle);
      return true;
    }
    if (vehicle.strayAt != null
        && vehicle.strayAt.distanceTo(at) <= DRIFT * floor.site.tolerance()) {
      return false;
    }
    vehicle.strayAt = at;
    return floor.started;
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

  /** Halts whoever could run into a stray, and cuts the courses that lead past one. */
  void protect() {
    List<Vehicle> strays =
        floor.vehicles.stream().filter(vehicle -> vehicle.strayAt != null).toList();
    List<Obstacle> present = strays.stream().map(this::obstacle).toList();
    boolean moved = !present.equals(obstacles);
    if (moved) {
      obstacles = present;
      closed =
          roadmap.lanes().stream()
              .filter(lane -> present.stream().anyMatch(obstacle -> passes(lane, obstacle)))
              .collect(Collectors.toSet());
      closedEnds =
          LongHashSet.from(
              closed.stream().mapToLong(lane -> ends(lane.from(), lane.to())).toArray());
    }
    for (Vehicle vehicle : floor.vehicles) {
      if (floor.isOnRoadmap(vehicle) && !strays.isEmpty()) {
        haltIfInDanger(vehicle, strays);
        if (moved || checkedVersion != floor.order.version()) {
          cutAtClosedLane(vehicle.index);
        }
      }
    }
    checkedVersion = floor.order.version();
  }

  private Obstacle obstacle(Vehicle stray) {
    Point at = requireNonNull(stray.strayAt);
    return new Obstacle(
        at, floor.isJoining(stray) ? floor.position(stray, 0) : at, stray.robot().radius());
  }

  private boolean passes(Lane lane, Obstacle obstacle) {
    return closesIn(
        roadmap.position(lane.from()), roadmap.position(lane.to()), obstacle, widest, GAP_TO_CLOSE);
  }

  /** Whether a drive comes too near an obstacle. Driving away from one is always allowed. */
  private boolean closesIn(Point from, Point to, Obstacle obstacle, double radius, double gap) {
    double safe = radius + obstacle.radius + gap * floor.site.tolerance();
    double atFirst = from.distanceToSegment(obstacle.from, obstacle.to);
    return atFirst - from.distanceTo(to) < safe
        && Segments.distance(from, to, obstacle.from, obstacle.to)
            < Math.min(safe, atFirst - 0.1 * floor.site.tolerance());
  }

  private void haltIfInDanger(Vehicle vehicle, List<Vehicle> strays) {
    if (vehicle.isStopping()
        || (floor.order.released(vehicle.index) == 0 && !floor.isJoining(vehicle))) {
      return;
    }
    List<Point> way = floor.wayAhead(vehicle);
    for (Vehicle stray : strays) {
      // One that is on its way in has been checked against all that was released.
      boolean threat =
          !floor.isJoining(stray)
              && IntStream.range(1, way.size())
                  .anyMatch(
                      i ->
                          closesIn(
                              way.get(i - 1),
                              way.get(i),
                              obstacle(stray),
                              vehicle.robot().radius(),
                              GAP_TO_HALT));
      if (threat) {
        vehicle.stoppingSince = floor.now;
        vehicle.trouble = "it could touch " + stray.name() + ", which is off the roadmap";
        floor.note(Note.Kind.FAULT, vehicle.name() + " is halted: " + vehicle.trouble);
        pilot.announce(vehicle);
        return;
      }
    }
  }

  private void cutAtClosedLane(int robot) {
    PassingOrder order = floor.order;
    for (int lane = order.released(robot); lane < order.lanesLeft(robot); lane++) {
      if (closedEnds.contains(ends(order.place(robot, lane), order.place(robot, lane + 1)))) {
        order.cut(robot, lane);
      }
    }
  }

  private static long ends(int from, int to) {
    return (long) from << 32 | to;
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
        .anyMatch(obstacle -> closesIn(from, to, obstacle, radius, GAP_TO_JOIN));
  }
}
