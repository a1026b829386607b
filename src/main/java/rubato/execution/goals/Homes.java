package rubato.execution.goals;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import rubato.execution.goals.Intent.Adrift;
import rubato.execution.goals.Intent.Bound;
import rubato.execution.goals.Intent.Idle;
import rubato.execution.goals.Intent.Parked;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Call;
import rubato.execution.traffic.Closures;
import rubato.execution.traffic.Pilot;
import rubato.execution.traffic.Routes;
import rubato.execution.traffic.Visit;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.berth.Berth;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;
import rubato.model.work.Area;

/**
 * Gives idle robots their homes, and takes those away that another robot's goal or a closed area is
 * on.
 */
public final class Homes {
  /** Seconds for which an idle robot waits for more work before it goes to its parking spot. */
  private static final double BEFORE_PARKING = 2;

  /** A robot sets out for a goal that another keeps once only so much of that is left. */
  private static final long SOON_FREE = Micros.of(20);

  private static final long PERIOD = Micros.of(0.25);

  private record Spot(Vehicle vehicle, Berth berth) {}

  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Intents intents;
  private final Closures closures;
  private final Pilot pilot;
  private final ParkingSpots parking;
  private final ChargeRuns errands;
  // By robot, when it first reached the goal that it is keeping from another. Asking again gains no
  // time.
  private final Map<Integer, Long> keptSince = new HashMap<>();
  private final Map<Integer, Vehicle> keepers = new HashMap<>();
  private final HoldIndex<Spot> wanted = new HoldIndex<>();
  private long settleAt;
  private long changesSeen;
  // Who could drive, and where not, and when that last changed or a robot was on its way.
  private List<Object> scene = List.of();
  private long stirredAt;

  public Homes(
      Roster roster,
      Conditions conditions,
      Routes routes,
      Intents intents,
      Closures closures,
      Pilot pilot,
      ParkingSpots parking,
      ChargeRuns errands) {
    this.pilot = pilot;
    this.parking = parking;
    this.errands = errands;
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.intents = intents;
    this.closures = closures;
  }

  /** For a robot that is new. */
  public void admit(Vehicle vehicle) {
    intents.set(vehicle, new Adrift(Intent.Cause.SET_DOWN, conditions.now()));
    parking.admit(vehicle);
  }

  /** The robot that keeps another's goal, since it has only just reached it. */
  public Optional<Vehicle> keeperFor(Vehicle vehicle) {
    return Optional.ofNullable(keepers.get(vehicle.id()));
  }

  public Optional<Area> areaOver(Berth berth) {
    return closures.closed().areaOver(berth.hold());
  }

  public void settle() {
    List<Vehicle> available = roster.all().stream().filter(Vehicle::isAvailable).toList();
    if (conditions.now() >= settleAt
        || changesSeen != intents.changes()
        || available.stream().anyMatch(this::hasJustArrived)) {
      settleAt = conditions.now() + PERIOD;
      noteStir(available);
      wanted.clear();
      keepers.clear();
      available.stream()
          .filter(vehicle -> !(intents.of(vehicle) instanceof Idle))
          .forEach(this::want);
      available.forEach(this::keepOrLose);
      available.forEach(this::find);
      available.forEach(this::holdBackOrNot);
      changesSeen = intents.changes();
    }
    for (Vehicle vehicle : available) {
      List<Call> calls = intents.calls(vehicle);
      if (!calls.isEmpty() && calls.get(0).hasBegun()) {
        routes.order.stopFor(vehicle.id(), calls.get(0));
      } else if (intents.isOutdated(vehicle) && isAsGoodAsThere(vehicle, calls)) {
        routes.order.stopFor(vehicle.id(), calls.get(0));
        intents.routeIsCurrent(vehicle);
        pilot.announce(vehicle);
      }
    }
  }

  private void noteStir(List<Vehicle> available) {
    List<Object> present = List.of(available, closures.closed());
    if (!present.equals(scene) || available.stream().anyMatch(this::isOnItsWay)) {
      stirredAt = conditions.now();
    }
    scene = present;
  }

  private boolean isOnItsWay(Vehicle vehicle) {
    Intent intent = intents.of(vehicle);
    return !(intent instanceof Idle)
        || (intent instanceof Parked && intents.lanesToTarget(vehicle) > 0);
  }

  /** A goal with no stay, where all of a robot's route is released and ends, needs no search. */
  private boolean isAsGoodAsThere(Vehicle vehicle, List<Call> calls) {
    return calls.size() == 1
        && calls.get(0).stay == 0
        && !intents.isHeldBack(vehicle)
        && routes.order.released(vehicle.id()) == routes.order.lanesLeft(vehicle.id())
        && routes.order.endsAt(vehicle.id(), calls.get(0).berth);
  }

  private boolean hasJustArrived(Vehicle vehicle) {
    return intents.of(vehicle) instanceof Parked
        && !intents.calls(vehicle).isEmpty()
        && intents.calls(vehicle).get(0).expected(conditions.now()) == 0;
  }

  private void want(Vehicle vehicle) {
    Berth berth = requireNonNull(intents.of(vehicle).target());
    wanted.add(berth.hold(), new Spot(vehicle, berth));
  }

  /** The others that want to be too close to a berth. */
  private List<Vehicle> rivals(Vehicle vehicle, Berth berth) {
    return wanted.overlapping(berth.hold()).stream()
        .map(HoldIndex.Entry::owner)
        .filter(
            other ->
                !other.vehicle.equals(vehicle)
                    && !berth.fitsBeside(
                        other.berth,
                        Math.max(vehicle.driver().leastGap(), other.vehicle.driver().leastGap()))
                    && !(routes.order.endsAt(vehicle.id(), berth)
                        && routes.order.endsAt(other.vehicle.id(), other.berth)))
        .map(Spot::vehicle)
        .toList();
  }

  private boolean isFree(Vehicle vehicle, Berth berth) {
    return rivals(vehicle, berth).isEmpty() && areaOver(berth).isEmpty();
  }

  private void keepOrLose(Vehicle vehicle) {
    if (!(intents.of(vehicle) instanceof Parked parked)) {
      keptSince.computeIfPresent(
          vehicle.id(),
          (id, since) ->
              intents.of(vehicle) instanceof Bound bound
                      && routes.order.visit(id, 0).isAt(bound.target())
                  ? since
                  : null);
      return;
    }
    List<Vehicle> rivals = rivals(vehicle, parked.target());
    keptSince.compute(
        vehicle.id(),
        (id, since) -> rivals.isEmpty() ? null : since == null ? parked.since() : since);
    long until =
        keptSince.getOrDefault(vehicle.id(), parked.since())
            + Micros.of(conditions.settings().keepGoal());
    boolean holds = errands.heldBy(vehicle).isPresent();
    if (areaOver(parked.target()).isPresent()
        || (!holds && !rivals.isEmpty() && conditions.now() >= until)) {
      lose(vehicle);
      return;
    }
    want(vehicle);
    rivals.forEach(rival -> keepers.put(rival.id(), vehicle));
    if (!holds) {
      standFor(vehicle, parked, rivals, until);
    }
  }

  /** Rivals plan round the time for which a robot still keeps its goal, once that is short. */
  private void standFor(Vehicle vehicle, Parked parked, List<Vehicle> rivals, long until) {
    boolean stands =
        !rivals.isEmpty()
            && until - conditions.now() <= SOON_FREE
            && routes.order.lastReleased(vehicle.id()).isAt(parked.target());
    List<Call> calls = intents.calls(vehicle);
    if (stands && (calls.isEmpty() || calls.get(0).expected(conditions.now()) == 0)) {
      var call = new Call(parked.target(), parked.yaw(), 0);
      call.begin(conditions.now(), until);
      intents.set(vehicle, parked, List.of(call));
    } else if (!stands) {
      intents.set(vehicle, parked);
    }
  }

  private void holdBackOrNot(Vehicle vehicle) {
    if (intents.of(vehicle) instanceof Bound bound) {
      Vehicle keeper = keepers.get(vehicle.id());
      intents.holdBack(
          vehicle,
          areaOver(bound.target()).isPresent()
              || (keeper != null && intents.calls(keeper).isEmpty()));
    }
  }

  /** An idle robot no longer has a home. */
  public void lose(Vehicle vehicle) {
    if (intents.of(vehicle) instanceof Idle) {
      intents.redirect(vehicle, new Adrift(Intent.Cause.LET_GO, conditions.now()), List.of());
    }
  }

  /** The same where no plan leads there. It stays where it is for a while. */
  public void giveUp(Vehicle vehicle) {
    Optional.ofNullable(intents.of(vehicle).target())
        .ifPresent(home -> parking.giveUp(vehicle, home));
    lose(vehicle);
  }

  /**
   * Whether a robot that has stepped aside from its goal may only be waiting for others to pass. A
   * parking spot is tried again later, but a goal that is given up is lost.
   */
  public boolean awaitsTraffic(Vehicle vehicle) {
    return intents.of(vehicle).reachedAt() > -Micros.FOREVER
        && roster.all().stream()
            .anyMatch(
                other ->
                    other.isAvailable()
                        && intents.of(other) instanceof Bound
                        && routes.order.lanesLeft(other.id()) > 0);
  }

  private void find(Vehicle vehicle) {
    if (!(intents.of(vehicle) instanceof Idle idle) || errands.isOnErrand(vehicle)) {
      return;
    }
    Optional<Parked> better =
        conditions.hasPassed(conditions.settings().keepGoal(), idle.reachedAt())
                && conditions.hasPassed(BEFORE_PARKING, idle.since())
            ? parking.better(
                vehicle,
                idle,
                at -> seemsFree(vehicle, at),
                berth -> isFree(vehicle, berth),
                stirredAt)
            : Optional.empty();
    if (better.isPresent()) {
      moveTo(vehicle, better.get());
    } else if (idle instanceof Adrift adrift && adrift.cause() != Intent.Cause.LET_GO) {
      boolean keeps = adrift.cause() == Intent.Cause.KEEPING;
      aboutTheEnd(vehicle, adrift)
          .filter(berth -> keeps || isFree(vehicle, berth))
          .findFirst()
          .ifPresentOrElse(
              berth ->
                  moveTo(
                      vehicle,
                      new Parked(
                          berth, OptionalDouble.empty(), keeps ? adrift.since() : -Micros.FOREVER)),
              () -> intents.set(vehicle, new Adrift(Intent.Cause.LET_GO, adrift.since())));
    }
  }

  /** Whether no other robot is to stand on a spot. It is quicker to ask than for a berth. */
  private boolean seemsFree(Vehicle vehicle, Point at) {
    return wanted.overlapping(Hold.disc(at, Roadmap.SAME_SPOT)).stream()
        .map(HoldIndex.Entry::owner)
        .allMatch(
            other ->
                other.vehicle.equals(vehicle)
                    || other.berth.at().distanceTo(at) > vehicle.robot().radius());
  }

  private void moveTo(Vehicle vehicle, Parked home) {
    intents.redirect(vehicle, home, List.of());
    want(vehicle);
    if (home.yaw().isPresent()) {
      pilot.announce(vehicle);
    }
  }

  /** The end of a robot's route, and before that the places next to it, if it was displaced. */
  private Stream<Berth> aboutTheEnd(Vehicle vehicle, Adrift adrift) {
    Visit end = routes.order.lastVisit(vehicle.id());
    Roadmap own = end.graph.roadmap();
    boolean displaced = adrift.cause() == Intent.Cause.PUSHED && !own.isLaid(end.place);
    double reach =
        Math.max(conditions.settings().joinDistance(), Berth.usualReach(own, vehicle.robot()));
    Stream<Point> places =
        end.graph
            .neighbours(end.place)
            .filter(place -> displaced && own.isLaid(place))
            .mapToObj(own::position)
            .sorted(Comparator.comparingDouble(end.at()::distanceTo));
    return Stream.concat(places, Stream.of(end.at()))
        .flatMap(at -> Berth.find(own, vehicle.robot(), at, reach).stream());
  }
}
