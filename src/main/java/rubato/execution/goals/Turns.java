package rubato.execution.goals;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rubato.execution.goals.Intent.Bound;
import rubato.execution.goals.Intent.Queued;
import rubato.execution.goals.Intent.Staying;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Closures;
import rubato.execution.traffic.PassingOrder;
import rubato.execution.traffic.Pilot;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.berth.Berth;
import rubato.model.work.Area;

/**
 * Gives each wanted spot to one robot at a time. That is the one that has waited longest, unless it
 * is still so far off that a near one can go first.
 */
public final class Turns {
  /**
   * Each second that a robot needs to get to its goal counts as so many less that it has waited.
   */
  private static final double PER_SECOND_AWAY = 2;

  private static final long MEASURE_PERIOD = Micros.of(2);

  /** Until it has had a route for so long, a claim is lost to a turn that is so much earlier. */
  private static final long FRESH = Micros.of(5);

  private static final long CLEARLY_EARLIER = Micros.of(20);

  private final Roadmap roadmap;
  private final Roster roster;
  private final Conditions conditions;
  private final Intents intents;
  private final Pilot pilot;
  private final Closures closures;
  private final Claims claims;
  // By robot: since when it has been unable to move, and since when it has had no route to its
  // goal.
  private final Map<Integer, Long> unableSince = new HashMap<>();
  private final Map<Integer, Long> unservedSince = new HashMap<>();
  // By robot with a rival, its seconds to its goal.
  private final Map<Vehicle, Double> away = new HashMap<>();
  // By robot with a claim, when that was last new or without a route.
  private final Map<Integer, Long> looseAt = new HashMap<>();
  private long measureAt;
  private long barriersSeen;

  public Turns(
      Roadmap roadmap,
      Roster roster,
      Conditions conditions,
      Intents intents,
      Pilot pilot,
      Closures closures,
      Claims claims) {
    this.roadmap = roadmap;
    this.roster = roster;
    this.conditions = conditions;
    this.intents = intents;
    this.pilot = pilot;
    this.closures = closures;
    this.claims = claims;
  }

  public void settle() {
    if (conditions.now() >= measureAt) {
      measureAt = conditions.now() + MEASURE_PERIOD;
      away.clear();
    }
    restoreTurns();
    roster.all().forEach(this::watch);
    claims.reset(this::hasLostItsStop);
    roster.all().forEach(this::giveBackStop);
    List<Vehicle> queued =
        roster.all().stream().filter(vehicle -> intents.of(vehicle) instanceof Queued).toList();
    measureRivals(queued);
    queued.stream().sorted(Comparator.comparingLong(this::rank)).toList().forEach(this::takeTurn);
  }

  /** While the floor bars them all, rivals yield to each other in a ring. That must not last. */
  private void restoreTurns() {
    long barriers =
        closures.areas().size()
            + roster.present().filter(vehicle -> isLong(unableSince, vehicle)).count();
    if (barriers < barriersSeen) {
      for (Vehicle vehicle : roster.all()) {
        if (intents.of(vehicle) instanceof Queued queued) {
          intents.set(
              vehicle,
              new Queued(queued.wish().unyielding(vehicle), queued.target(), queued.behind()));
        } else if (intents.of(vehicle) instanceof Bound bound && !intents.hasWayToTarget(vehicle)) {
          intents.set(vehicle, new Bound(bound.wish().unyielding(vehicle), bound.dueAt()));
        }
      }
    }
    barriersSeen = barriers;
  }

  /** Only the order of robots that want one spot is worth the measuring. */
  private void measureRivals(List<Vehicle> queued) {
    queued.stream()
        .filter(Vehicle::isOnRoadmap)
        .collect(Collectors.groupingBy(vehicle -> intents.wish(vehicle).orElseThrow().berth().at()))
        .values()
        .stream()
        .filter(rivals -> rivals.size() > 1)
        .flatMap(List::stream)
        .forEach(vehicle -> away.computeIfAbsent(vehicle, this::secondsAway));
  }

  private boolean hasLostItsStop(Vehicle vehicle) {
    return intents.of(vehicle) instanceof Staying staying
        && (staying.isLeftBy(vehicle) || isLong(unableSince, vehicle));
  }

  /** A robot that stays has its stop again once it is back, if the next has no route there yet. */
  private void giveBackStop(Vehicle vehicle) {
    if (intents.of(vehicle) instanceof Bound bound && !intents.endsAtTarget(vehicle)) {
      int owner = claims.owner(vehicle, bound.target());
      if (owner != PassingOrder.NOBODY && intents.of(roster.get(owner)) instanceof Staying) {
        intents.redirect(vehicle, new Queued(bound.wish(), null, owner));
      }
    }
  }

  private long rank(Vehicle vehicle) {
    Wish wish = intents.wish(vehicle).orElseThrow();
    double secondsAway = away.getOrDefault(vehicle, Wish.secondsTo(wish.berth(), vehicle));
    return wish.turn() + Micros.of(PER_SECOND_AWAY * secondsAway);
  }

  /** The measure is kept, so that a claim that is given up for it goes to the same robot. */
  private long measuredRank(Vehicle vehicle) {
    away.computeIfAbsent(vehicle, this::secondsAway);
    return rank(vehicle);
  }

  /** By the lanes, as far as that is quickly known. */
  private double secondsAway(Vehicle vehicle) {
    var ways = new Ways(roadmap, vehicle.robot());
    Berth goal = intents.wish(vehicle).orElseThrow().berth();
    int from = ways.placeAt(vehicle.monitor().position());
    double metres = ways.metres(from, ways.placeAt(goal.at()));
    return Double.isFinite(metres)
        ? metres / vehicle.robot().speed()
        : Wish.secondsTo(goal, vehicle);
  }

  /** Takes the claim from a robot that cannot use it. */
  private void watch(Vehicle vehicle) {
    boolean paused = conditions.isPaused();
    note(unableSince, vehicle, !vehicle.isAvailable());
    note(
        unservedSince,
        vehicle,
        !paused && intents.of(vehicle) instanceof Bound && !intents.hasWayToTarget(vehicle));
    if (unservedSince.containsKey(vehicle.id())) {
      looseAt.put(vehicle.id(), conditions.now());
    }
    if (intents.of(vehicle) instanceof Bound bound) {
      Wish wish = isLong(unservedSince, vehicle) ? yielding(vehicle, bound.wish()) : bound.wish();
      if (!wish.equals(bound.wish()) || !mayHaveTurn(vehicle, wish) || hasJumpedTheQueue(vehicle)) {
        unservedSince.remove(vehicle.id());
        intents.redirect(vehicle, new Queued(wish, null, PassingOrder.NOBODY));
      }
    }
  }

  /** Robots come back from a restart or a fault one by one, and not in the order of their turns. */
  private boolean hasJumpedTheQueue(Vehicle vehicle) {
    return conditions.now() - looseAt.getOrDefault(vehicle.id(), -Micros.FOREVER) < FRESH
        && behind(vehicle)
            .filter(Vehicle::isAvailable)
            .anyMatch(
                other -> {
                  Wish rival = intents.wish(other).orElseThrow();
                  return rival.turn() + CLEARLY_EARLIER < intents.wish(vehicle).orElseThrow().turn()
                      && measuredRank(other) < measuredRank(vehicle);
                });
  }

  private Stream<Vehicle> behind(Vehicle vehicle) {
    return roster.all().stream()
        .filter(
            other -> intents.of(other) instanceof Queued queued && queued.behind() == vehicle.id());
  }

  private void note(Map<Integer, Long> since, Vehicle vehicle, boolean holds) {
    if (holds) {
      since.putIfAbsent(vehicle.id(), conditions.now());
    } else {
      since.remove(vehicle.id());
    }
  }

  private boolean isLong(Map<Integer, Long> since, Vehicle vehicle) {
    return conditions.hasPassed(
        conditions.settings().claimTimeout(), since.getOrDefault(vehicle.id(), conditions.now()));
  }

  /** Whether a robot has long been unable to move, or to get a route to its goal. */
  boolean isStuck(Vehicle vehicle) {
    return isLong(unableSince, vehicle) || isLong(unservedSince, vehicle);
  }

  /** It lets one rival go first, and one more each time, so that the able ones get their turn. */
  private Wish yielding(Vehicle vehicle, Wish wish) {
    OptionalLong last =
        behind(vehicle).mapToLong(this::rank).sorted().limit(wish.yields() + 1L).max();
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
    int owner = may ? claims.owner(vehicle, wish.berth()) : PassingOrder.NOBODY;
    if (may && owner == PassingOrder.NOBODY) {
      claims.claim(vehicle, wish.berth());
      away.remove(vehicle);
      looseAt.put(vehicle.id(), conditions.now());
      intents.redirect(vehicle, Bound.from(vehicle, wish, conditions.now()));
      if (intents.parkedYaw(vehicle).isPresent()) {
        pilot.announce(vehicle);
      }
      return;
    }
    intents.set(vehicle, new Queued(wish, queued.target(), owner));
    // Or robots could take turns at two spots beside this one for ever.
    if (may
        && conditions.hasPassed(conditions.settings().claimTimeout(), wish.since())
        && !(intents.of(roster.get(owner)) instanceof Staying staying && !staying.ends())
        && wish.berth().at().distanceTo(spotOf(roster.get(owner))) > Roadmap.SAME_SPOT) {
      claims.claim(vehicle, wish.berth());
    }
  }

  private Point spotOf(Vehicle owner) {
    return requireNonNull(intents.wish(owner).map(Wish::berth).orElse(intents.of(owner).target()))
        .at();
  }
}
