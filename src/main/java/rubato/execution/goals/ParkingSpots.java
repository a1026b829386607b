package rubato.execution.goals;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rubato.execution.goals.Intent.Parked;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Routes;
import rubato.model.Lately;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Spot;
import rubato.model.berth.Berth;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;
import rubato.model.work.Job;
import rubato.model.work.Stations;
import rubato.model.work.Stop;

/**
 * Finds an idle robot a parking spot: the best of its own that is free, or else the nearest of the
 * site's. A robot with none of its own goes to the site's only to be out of the way of jobs.
 */
public final class ParkingSpots {
  /** Seconds after which a spot that a robot could not get to is tried again. */
  private static final double AGAIN = 10;

  /** Seconds after which a robot that has found none of the site's spots looks again. */
  private static final double WHILE_FULL = 2;

  private static final int MOST_TRIES = 10_000;

  private record Try(int robot, Point at) {}

  private record Times(long tried, long gaveUp) {
    static final Times NEVER = new Times(-Micros.FOREVER, -Micros.FOREVER);
  }

  private final Roadmap roadmap;
  private final Stations stations;
  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Ways ways;
  private final List<Spot> pool;
  private final Set<Point> chargers;
  private final Map<Integer, List<Parked>> own = new HashMap<>();
  // By robot, the spot of the pool that it was last given, and when it last looked in vain.
  private final Map<Integer, Parked> pooled = new HashMap<>();
  private final Map<Integer, Long> lookedAt = new HashMap<>();
  private final Map<Try, Times> tries = new Lately<>(MOST_TRIES);
  // The stations that jobs have named, and their spots but for those to park or charge at.
  private final Set<String> named = new HashSet<>();
  private final HoldIndex<String> workSpots = new HoldIndex<>();

  public ParkingSpots(
      Roadmap roadmap,
      Stations stations,
      Roster roster,
      Conditions conditions,
      Routes routes,
      Ways ways) {
    this.roadmap = roadmap;
    this.stations = stations;
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.ways = ways;
    pool = stations.parkingSpots();
    chargers =
        stations.allChargers().stream()
            .map(one -> one.spot().position())
            .collect(Collectors.toSet());
  }

  /** For a robot that is new. Its parking spots must be ones that it can stand at. */
  void admit(Vehicle vehicle) {
    pooled.remove(vehicle.id());
    own.put(
        vehicle.id(),
        vehicle.entry().role().parkingSpots(stations).stream()
            .map(spot -> home(vehicle, spot))
            .toList());
  }

  private Parked home(Vehicle vehicle, Spot spot) {
    return new Parked(
        Berth.require(roadmap, vehicle.robot(), spot, "the parking spot of " + vehicle.name()),
        spot.yaw(),
        -Micros.FOREVER);
  }

  void noteWork(Job job) {
    for (Stop stop : job.stops()) {
      if (named.add(stop.station()) && !stop.station().isEmpty()) {
        stations.spotsOf(stop).stream()
            .filter(spot -> !pool.contains(spot))
            .forEach(
                spot ->
                    workSpots.add(Hold.disc(spot.position(), Roadmap.SAME_SPOT), stop.station()));
      }
    }
  }

  /**
   * A better home than the one that an idle robot has.
   *
   * @param stirredAt when anything last happened that may let a robot through
   */
  Optional<Parked> better(
      Vehicle vehicle,
      Intent.Idle idle,
      Predicate<Point> seemsFree,
      Predicate<Berth> isFree,
      long stirredAt) {
    List<Parked> homes = own.getOrDefault(vehicle.id(), List.of());
    for (Parked home : homes) {
      if (home.equals(idle)) {
        return Optional.empty();
      }
      if (mayTry(vehicle, home.target().at(), stirredAt)
          && isFree.test(home.target())
          && tryFor(vehicle, home.target().at())) {
        return Optional.of(home);
      }
    }
    if (pool.isEmpty()
        || idle.equals(pooled.get(vehicle.id()))
        || (homes.isEmpty() && !isInTheWay(idle))
        || !conditions.hasPassed(
            WHILE_FULL, lookedAt.getOrDefault(vehicle.id(), -Micros.FOREVER))) {
      return Optional.empty();
    }
    Optional<Parked> found =
        inOrder(vehicle)
            .filter(spot -> seemsFree.test(spot.position()))
            .filter(spot -> ways.canStand(vehicle.robot(), spot))
            .map(spot -> home(vehicle, spot))
            .filter(home -> mayTry(vehicle, home.target().at(), stirredAt))
            .filter(home -> isFree.test(home.target()) && tryFor(vehicle, home.target().at()))
            .findFirst();
    found.ifPresentOrElse(
        home -> pooled.put(vehicle.id(), home), () -> lookedAt.put(vehicle.id(), conditions.now()));
    return found;
  }

  private boolean isInTheWay(Intent.Idle idle) {
    Berth home = idle.target();
    return home == null ? !named.isEmpty() : !workSpots.overlapping(home.hold()).isEmpty();
  }

  /** Chargers that robots need come last, and before them the spots that are others' own. */
  private Stream<Spot> inOrder(Vehicle vehicle) {
    Point at = routes.order.lastVisit(vehicle.id()).at();
    boolean charging = roster.present().anyMatch(one -> one.gauge().isPresent());
    Set<Point> others =
        roster
            .present()
            .flatMap(one -> own.getOrDefault(one.id(), List.of()).stream().limit(1))
            .map(home -> home.target().at())
            .collect(Collectors.toSet());
    return pool.stream()
        .sorted(
            Comparator.<Spot, Boolean>comparing(
                    spot -> charging && chargers.contains(spot.position()))
                .thenComparing(spot -> others.contains(spot.position()))
                .thenComparingDouble(spot -> spot.position().distanceTo(at)));
  }

  private boolean mayTry(Vehicle vehicle, Point at, long stirredAt) {
    Times times = tries.getOrDefault(new Try(vehicle.id(), at), Times.NEVER);
    return conditions.hasPassed(AGAIN, times.gaveUp)
        && (times.gaveUp < times.tried || stirredAt >= times.tried);
  }

  /** Returns whether any lanes lead there. */
  private boolean tryFor(Vehicle vehicle, Point at) {
    boolean leads =
        ways.mayLead(
            vehicle.robot(), vehicle.load(), routes.order.lastReleased(vehicle.id()).at(), at);
    tries.put(
        new Try(vehicle.id(), at),
        new Times(conditions.now(), leads ? -Micros.FOREVER : conditions.now()));
    return leads;
  }

  /** No plan leads a robot to its home. */
  void giveUp(Vehicle vehicle, Berth home) {
    tries.computeIfPresent(
        new Try(vehicle.id(), home.at()), (key, times) -> new Times(times.tried, conditions.now()));
  }
}
