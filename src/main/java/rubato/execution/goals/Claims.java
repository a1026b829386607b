package rubato.execution.goals;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.Stream;
import rubato.execution.goals.Intent.Adrift;
import rubato.execution.goals.Intent.Bound;
import rubato.execution.goals.Intent.Idle;
import rubato.execution.goals.Intent.Parked;
import rubato.execution.goals.Intent.Queued;
import rubato.execution.goals.Intent.Resting;
import rubato.execution.goals.Intent.Staying;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Closures;
import rubato.execution.traffic.Floor;
import rubato.execution.traffic.PassingOrder;
import rubato.execution.traffic.Pilot;
import rubato.execution.traffic.Visit;
import rubato.model.Berth;
import rubato.model.HoldIndex;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.work.Area;

/**
 * Gives each wanted spot to one robot at a time, and every other robot a place of its own. Stays
 * come first, then goals in their turn, and last the robots that only wait or idle.
 */
public final class Claims {
  /** Metres. Two goals that leave less between their robots are one, and the robots take turns. */
  private static final double LEAST_GAP = 0.005;

  /** Seconds for which an idle robot waits for more work before it goes to its parking spot. */
  private static final double BEFORE_PARKING = 2;

  private record Claim(Vehicle vehicle, Berth berth) {}

  private final Floor floor;
  private final Intents intents;
  private final Pilot pilot;
  private final Closures closures;
  private final LayBys layBys;
  private final Map<Integer, Parked> parkingSpots = new HashMap<>();
  // By robot: since when it has been unable to move, and since when it has had no course to its
  // goal.
  private final Map<Integer, Long> unableSince = new HashMap<>();
  private final Map<Integer, Long> unservedSince = new HashMap<>();
  private HoldIndex<Claim> claims = new HoldIndex<>();

  public Claims(Floor floor, Intents intents, Pilot pilot, Closures closures) {
    this.floor = floor;
    this.intents = intents;
    this.pilot = pilot;
    this.closures = closures;
    layBys = new LayBys(floor, intents, closures);
  }

  /** No robot is sent to wait at a station that is in use. */
  void keepClear(Spot station) {
    layBys.keepClear(station.position());
  }

  /** For a robot that is new. Its parking spot must be one that it can stand at. */
  public void admit(Vehicle vehicle) {
    parkingSpots.remove(vehicle.id());
    intents.set(vehicle, new Adrift(Intent.Cause.SET_DOWN, floor.now()));
    vehicle
        .entry()
        .parking()
        .ifPresent(
            spot -> {
              Berth berth = parkingBerth(floor.roadmap, vehicle.robot(), spot);
              parkingSpots.put(vehicle.id(), new Parked(berth, spot.yaw(), -Micros.FOREVER));
              layBys.keepClear(berth.at());
            });
  }

  public static Berth parkingBerth(Roadmap roadmap, Robot robot, Spot spot) {
    return Berth.require(roadmap, robot, spot.position(), "the parking spot of " + robot.name());
  }

  public void settle() {
    claims = new HoldIndex<>();
    List<Vehicle> vehicles = floor.roster.present().filter(Vehicle::isInService).toList();
    vehicles.forEach(this::watch);
    for (Vehicle vehicle : vehicles) {
      Intent intent = intents.of(vehicle);
      if (intent instanceof Staying || intent instanceof Bound || keepsItsGoal(intent)) {
        claim(vehicle, requireNonNull(intent.target()));
      }
    }
    vehicles.stream()
        .filter(vehicle -> intents.of(vehicle) instanceof Queued)
        .sorted(Comparator.comparingLong(vehicle -> intents.wish(vehicle).orElseThrow().turn()))
        .toList()
        .forEach(this::takeTurn);
    List<Vehicle> others =
        vehicles.stream()
            .filter(
                vehicle ->
                    intents.of(vehicle) instanceof Queued || intents.of(vehicle) instanceof Idle)
            .filter(vehicle -> vehicle.isAvailable() && !keepsItsGoal(intents.of(vehicle)))
            .toList();
    others.forEach(this::keepOrLosePlace);
    others.forEach(this::findPlace);
  }

  private boolean keepsItsGoal(Intent intent) {
    return intent instanceof Parked parked
        && !floor.conditions.hasPassed(floor.settings().keepGoal(), parked.since())
        && closures.closed().areaOver(parked.target().hold()).isEmpty();
  }

  /** Takes the claim from a robot that cannot use it. */
  private void watch(Vehicle vehicle) {
    boolean paused = floor.conditions.isPaused();
    note(unableSince, vehicle, !vehicle.isAvailable());
    note(
        unservedSince,
        vehicle,
        !paused && intents.of(vehicle) instanceof Bound && !intents.endsAtTarget(vehicle));
    if (intents.of(vehicle) instanceof Bound bound) {
      Wish wish = isLong(unservedSince, vehicle) ? yielding(vehicle, bound.wish()) : bound.wish();
      if (!wish.equals(bound.wish()) || !mayHaveTurn(vehicle, wish)) {
        unservedSince.remove(vehicle.id());
        intents.redirect(vehicle, new Queued(wish, null, PassingOrder.NOBODY));
      }
    }
  }

  private void note(Map<Integer, Long> since, Vehicle vehicle, boolean holds) {
    if (holds) {
      since.putIfAbsent(vehicle.id(), floor.now());
    } else {
      since.remove(vehicle.id());
    }
  }

  private boolean isLong(Map<Integer, Long> since, Vehicle vehicle) {
    return floor.conditions.hasPassed(
        floor.settings().claimTimeout(), since.getOrDefault(vehicle.id(), floor.now()));
  }

  /** Whether a robot has long been unable to move, or to get a course to its goal. */
  boolean isStuck(Vehicle vehicle) {
    return isLong(unableSince, vehicle) || isLong(unservedSince, vehicle);
  }

  /** It lets one rival go first, and one more each time, so that the able ones get their turn. */
  private Wish yielding(Vehicle vehicle, Wish wish) {
    OptionalLong last =
        floor.vehicles().stream()
            .filter(
                other ->
                    intents.of(other) instanceof Queued queued && queued.behind() == vehicle.id())
            .mapToLong(other -> intents.wish(other).orElseThrow().turn())
            .sorted()
            .limit(wish.yields() + 1L)
            .max();
    return last.isPresent() ? wish.yieldingUntil(last.getAsLong() + 1) : wish;
  }

  private boolean mayHaveTurn(Vehicle vehicle, Wish wish) {
    return !isLong(unableSince, vehicle) && areaOverGoal(wish).isEmpty();
  }

  public Optional<Area> areaOverGoal(Wish wish) {
    return closures.closed().areaOver(wish.berth().hold());
  }

  private void takeTurn(Vehicle vehicle) {
    var queued = (Queued) intents.of(vehicle);
    Wish wish = queued.wish();
    boolean may = mayHaveTurn(vehicle, wish);
    int owner = may ? owner(vehicle, wish.berth()) : PassingOrder.NOBODY;
    if (may && owner == PassingOrder.NOBODY) {
      claim(vehicle, wish.berth());
      intents.redirect(vehicle, Bound.from(vehicle, wish, floor.now()));
      if (intents.parkedYaw(vehicle).isPresent()) {
        pilot.announce(vehicle);
      }
      return;
    }
    intents.set(vehicle, new Queued(wish, queued.target(), owner));
    // Or robots could take turns at two spots beside this one for ever.
    if (may
        && floor.conditions.hasPassed(floor.settings().claimTimeout(), wish.since())
        && !(intents.of(floor.roster.get(owner)) instanceof Staying staying && !staying.ends())
        && wish.berth().at().distanceTo(spotOf(floor.roster.get(owner))) > Roadmap.SAME_SPOT) {
      claim(vehicle, wish.berth());
    }
  }

  private Point spotOf(Vehicle owner) {
    return requireNonNull(intents.wish(owner).map(Wish::berth).orElse(intents.of(owner).target()))
        .at();
  }

  private void keepOrLosePlace(Vehicle vehicle) {
    Berth place = intents.of(vehicle).target();
    if (place != null && !tryToClaim(vehicle, place)) {
      losePlace(vehicle);
    }
  }

  /** For a robot without a claim on a goal, whose place is wanted or cannot be got to. */
  public void losePlace(Vehicle vehicle) {
    if (intents.of(vehicle) instanceof Queued queued) {
      intents.redirect(vehicle, new Queued(queued.wish(), null, queued.behind()));
    } else if (intents.of(vehicle) instanceof Idle) {
      intents.redirect(vehicle, new Adrift(Intent.Cause.LET_GO, floor.now()));
    }
  }

  /** The same where no plan leads there. It stays where it is for a while. */
  public void giveUpPlace(Vehicle vehicle) {
    losePlace(vehicle);
    layBys.spare(vehicle);
  }

  /**
   * A plan has parked a robot elsewhere, for another's sake. One that was there by chance stays.
   */
  public void madeWay(Vehicle vehicle) {
    if (intents.of(vehicle) instanceof Resting resting) {
      intents.set(vehicle, new Adrift(Intent.Cause.LET_GO, resting.since()));
    }
  }

  /** A plan has a robot step aside and return. One that is there by chance moves on instead. */
  public void steppedAside(Vehicle vehicle) {
    if (intents.of(vehicle) instanceof Resting resting) {
      layBys
          .near(resting.target().at(), vehicle, berth -> isFree(vehicle, berth))
          .ifPresent(berth -> intents.set(vehicle, new Resting(berth, resting.since())));
    }
  }

  private void findPlace(Vehicle vehicle) {
    Intent intent = intents.of(vehicle);
    Predicate<Berth> free = berth -> isFree(vehicle, berth);
    Parked parking = parkingSpots.get(vehicle.id());
    if (intent instanceof Queued queued) {
      layBys.inQueue(vehicle, queued, free).ifPresent(berth -> moveTo(vehicle, berth));
    } else if (parking != null
        && intent instanceof Idle idle
        && !parking.equals(idle)
        && floor.conditions.hasPassed(BEFORE_PARKING, idle.since())
        && !layBys.isSpared(vehicle)
        && tryToClaim(vehicle, parking.target())) {
      intents.redirect(vehicle, parking);
      pilot.announce(vehicle);
    }
    if (intents.of(vehicle).target() == null && !intents.isOutdated(vehicle)) {
      Visit end = floor.order.lastVisit(vehicle.id());
      aboutTheEnd(vehicle, end)
          .filter(free)
          .findFirst()
          .or(() -> layBys.near(end.at(), vehicle, free))
          .ifPresent(berth -> moveTo(vehicle, berth));
    }
  }

  private void moveTo(Vehicle vehicle, Berth berth) {
    claim(vehicle, berth);
    Intent intent = intents.of(vehicle);
    if (intent instanceof Queued queued) {
      intents.redirect(vehicle, new Queued(queued.wish(), berth, queued.behind()));
    } else if (intent instanceof Adrift adrift && adrift.cause() != Intent.Cause.LET_GO) {
      intents.redirect(vehicle, new Parked(berth, OptionalDouble.empty(), -Micros.FOREVER));
    } else {
      intents.redirect(vehicle, new Resting(berth, ((Idle) intent).since()));
    }
  }

  /** The end of a robot's course, and before that the places next to it, if it was displaced. */
  private Stream<Berth> aboutTheEnd(Vehicle vehicle, Visit end) {
    Roadmap roadmap = end.graph.roadmap();
    boolean displaced =
        intents.of(vehicle) instanceof Adrift adrift
            && adrift.cause() == Intent.Cause.PUSHED
            && !roadmap.isLaid(end.place);
    double reach =
        Math.max(floor.settings().joinDistance(), Berth.usualReach(roadmap, vehicle.robot()));
    Stream<Point> places =
        end.graph
            .neighbours(end.place)
            .filter(place -> displaced && roadmap.isLaid(place))
            .mapToObj(roadmap::position)
            .sorted(Comparator.comparingDouble(end.at()::distanceTo));
    return Stream.concat(places, Stream.of(end.at()))
        .flatMap(at -> Berth.find(floor.roadmap, vehicle.robot(), at, reach).stream());
  }

  private boolean isFree(Vehicle vehicle, Berth berth) {
    return owner(vehicle, berth) == PassingOrder.NOBODY
        && closures.closed().areaOver(berth.hold()).isEmpty();
  }

  private boolean tryToClaim(Vehicle vehicle, Berth berth) {
    boolean free = isFree(vehicle, berth);
    if (free) {
      claim(vehicle, berth);
    }
    return free;
  }

  private void claim(Vehicle vehicle, Berth berth) {
    claims.add(berth.hold(), new Claim(vehicle, berth));
  }

  /** Another robot that has a claim too close to a berth. */
  private int owner(Vehicle vehicle, Berth berth) {
    for (HoldIndex.Entry<Claim> entry : claims.overlapping(berth.hold())) {
      Claim other = entry.owner();
      boolean bothFit =
          floor.order.endsAt(vehicle.id(), berth)
              && floor.order.endsAt(other.vehicle.id(), other.berth);
      if (!bothFit
          && !other.vehicle.equals(vehicle)
          && (berth.gapTo(other.berth) < LEAST_GAP || berth.hold().sharesGroupWith(entry.hold()))) {
        return other.vehicle.id();
      }
    }
    return PassingOrder.NOBODY;
  }
}
