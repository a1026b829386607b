package rubato.execution.goals;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.Stream;
import rubato.execution.goals.Intent.Adrift;
import rubato.execution.goals.Intent.Idle;
import rubato.execution.goals.Intent.Parked;
import rubato.execution.goals.Intent.Queued;
import rubato.execution.goals.Intent.Resting;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Closures;
import rubato.execution.traffic.Pilot;
import rubato.execution.traffic.Routes;
import rubato.execution.traffic.Visit;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Spot;
import rubato.model.berth.Berth;

/** Gives each robot without a claim on a goal a place of its own, to wait, idle or park at. */
public final class Places {

  /** Seconds for which an idle robot waits for more work before it goes to its parking spot. */
  private static final double BEFORE_PARKING = 2;

  private final Roadmap roadmap;
  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Intents intents;
  private final Pilot pilot;
  private final Claims claims;
  private final LayBys layBys;
  private final Map<Integer, Parked> parkingSpots = new HashMap<>();

  public Places(
      Roadmap roadmap,
      Roster roster,
      Conditions conditions,
      Routes routes,
      Intents intents,
      Pilot pilot,
      Closures closures,
      Claims claims) {
    this.roadmap = roadmap;
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.intents = intents;
    this.pilot = pilot;
    this.claims = claims;
    layBys = new LayBys(roadmap, roster, conditions, intents, closures);
  }

  /** No robot is sent to wait at a station that is in use. */
  void keepClear(Spot station) {
    layBys.keepClear(station.position());
  }

  /** For a robot that is new. Its parking spot must be one that it can stand at. */
  public void admit(Vehicle vehicle) {
    parkingSpots.remove(vehicle.id());
    intents.set(vehicle, new Adrift(Intent.Cause.SET_DOWN, conditions.now()));
    vehicle
        .entry()
        .parkingBerth(roadmap)
        .ifPresent(
            berth -> {
              parkingSpots.put(
                  vehicle.id(),
                  new Parked(
                      berth, vehicle.entry().parking().orElseThrow().yaw(), -Micros.FOREVER));
              layBys.keepClear(berth.at());
            });
  }

  /** For after the turns have been taken, since goals come first. */
  public void settle() {
    List<Vehicle> vehicles =
        roster.all().stream()
            .filter(Vehicle::isAvailable)
            .filter(vehicle -> !claims.comesFirst(intents.of(vehicle)))
            .toList();
    vehicles.forEach(this::keepOrLosePlace);
    vehicles.forEach(this::findPlace);
  }

  private void keepOrLosePlace(Vehicle vehicle) {
    Berth place = intents.of(vehicle).target();
    if (place != null && !claims.tryToClaim(vehicle, place)) {
      losePlace(vehicle);
    }
  }

  /** For a robot without a claim on a goal, whose place is wanted or cannot be got to. */
  public void losePlace(Vehicle vehicle) {
    if (intents.of(vehicle) instanceof Queued queued) {
      intents.redirect(vehicle, new Queued(queued.wish(), null, queued.behind()));
    } else if (intents.of(vehicle) instanceof Idle) {
      intents.redirect(vehicle, new Adrift(Intent.Cause.LET_GO, conditions.now()));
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
          .near(resting.target().at(), vehicle, berth -> claims.isFree(vehicle, berth))
          .ifPresent(berth -> intents.set(vehicle, new Resting(berth, resting.since())));
    }
  }

  private void findPlace(Vehicle vehicle) {
    Intent intent = intents.of(vehicle);
    Predicate<Berth> free = berth -> claims.isFree(vehicle, berth);
    Parked parking = parkingSpots.get(vehicle.id());
    if (intent instanceof Queued queued) {
      layBys.inQueue(vehicle, queued, free).ifPresent(berth -> moveTo(vehicle, berth));
    } else if (parking != null
        && intent instanceof Idle idle
        && !parking.equals(idle)
        && !(idle instanceof Adrift adrift && adrift.cause() == Intent.Cause.KEEPING)
        && conditions.hasPassed(BEFORE_PARKING, idle.since())
        && !layBys.isSpared(vehicle)
        && claims.tryToClaim(vehicle, parking.target())) {
      intents.redirect(vehicle, parking);
      pilot.announce(vehicle);
    }
    if (intents.of(vehicle).target() == null && !intents.isOutdated(vehicle)) {
      Visit end = routes.order.lastVisit(vehicle.id());
      aboutTheEnd(vehicle, end)
          .filter(free)
          .findFirst()
          .or(() -> layBys.near(end.at(), vehicle, free))
          .ifPresent(berth -> moveTo(vehicle, berth));
    }
  }

  private void moveTo(Vehicle vehicle, Berth berth) {
    claims.claim(vehicle, berth);
    Intent intent = intents.of(vehicle);
    if (intent instanceof Queued queued) {
      intents.redirect(vehicle, new Queued(queued.wish(), berth, queued.behind()));
    } else if (intent instanceof Adrift adrift && adrift.cause() != Intent.Cause.LET_GO) {
      intents.redirect(
          vehicle,
          new Parked(
              berth,
              OptionalDouble.empty(),
              adrift.cause() == Intent.Cause.KEEPING ? adrift.since() : -Micros.FOREVER));
    } else {
      intents.redirect(vehicle, new Resting(berth, ((Idle) intent).since()));
    }
  }

  /** The end of a robot's route, and before that the places next to it, if it was displaced. */
  private Stream<Berth> aboutTheEnd(Vehicle vehicle, Visit end) {
    Roadmap roadmap = end.graph.roadmap();
    boolean displaced =
        intents.of(vehicle) instanceof Adrift adrift
            && adrift.cause() == Intent.Cause.PUSHED
            && !roadmap.isLaid(end.place);
    double reach =
        Math.max(conditions.settings().joinDistance(), Berth.usualReach(roadmap, vehicle.robot()));
    Stream<Point> places =
        end.graph
            .neighbours(end.place)
            .filter(place -> displaced && roadmap.isLaid(place))
            .mapToObj(roadmap::position)
            .sorted(Comparator.comparingDouble(end.at()::distanceTo));
    return Stream.concat(places, Stream.of(end.at()))
        .flatMap(at -> Berth.find(roadmap, vehicle.robot(), at, reach).stream());
  }
}
