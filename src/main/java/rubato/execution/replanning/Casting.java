package rubato.execution.replanning;

import java.util.List;
import java.util.Set;
import rubato.execution.goals.Intent;
import rubato.execution.goals.Intents;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.ClosedFloor;
import rubato.execution.traffic.Forecasts;
import rubato.execution.traffic.Routes;
import rubato.model.Micros;

/**
 * Gives each robot its part in one search. A goal gains weight as it waits: once it is overdue, no
 * plan for a younger one may delay it, and once its own plans have failed, younger ones make way.
 */
final class Casting {
  /** Goals that were given within this time are of one age, until one of them is in trouble. */
  private static final long SAME_AGE = Micros.of(5);

  /** A goal of this age is overdue, also if it has spent the time in a queue. */
  private static final long OLD = Micros.of(45);

  /** From so many failures on, the robots with younger goals and those that are parked make way. */
  static final int RIGHT_OF_WAY = 2;

  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Intents intents;
  private final Forecasts forecasts;
  private final Set<Vehicle> wanted;
  private final int failures;
  private final long youngest;

  /** How many plans of their own have failed for those that the search is for. */
  Casting(
      Roster roster,
      Conditions conditions,
      Routes routes,
      Intents intents,
      Forecasts forecasts,
      List<Vehicle> wanted,
      int failures) {
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.intents = intents;
    this.forecasts = forecasts;
    this.wanted = Set.copyOf(wanted);
    this.failures = failures;
    List<Vehicle> served =
        wanted.isEmpty()
            ? roster.all().stream()
                .filter(vehicle -> intents.of(vehicle) instanceof Intent.Bound)
                .toList()
            : wanted;
    youngest = served.stream().mapToLong(this::birth).max().orElse(0);
  }

  /** Lower for more weight. Goals of one instant are told apart by their robots. */
  private long birth(Vehicle vehicle) {
    return intents.of(vehicle) instanceof Intent.Bound bound
        ? bound.wish().since() + vehicle.id()
        : Micros.FOREVER;
  }

  /** Whether one goal comes before all but older ones. */
  boolean hasRightOfWay() {
    return failures >= RIGHT_OF_WAY && youngest != Micros.FOREVER;
  }

  private boolean goesFirst(Vehicle vehicle) {
    return intents.of(vehicle) instanceof Intent.Bound bound
        && !wanted.contains(vehicle)
        && !intents.isOutdated(vehicle)
        && intents.endsAtTarget(vehicle)
        && birth(vehicle) < youngest - (failures > 0 ? 0 : SAME_AGE)
        && (hasRightOfWay() || youngest == Micros.FOREVER || isOverdue(vehicle, bound));
  }

  private boolean isOverdue(Vehicle vehicle, Intent.Bound bound) {
    return conditions.now() - bound.wish().since() > OLD
        || conditions.now() + Micros.of(forecasts.secondsToGo(vehicle)) > bound.dueAt();
  }

  /** Whether a search for the whole fleet would leave some route as it is. */
  boolean anyGoesFirst() {
    return roster.all().stream().anyMatch(vehicle -> vehicle.isAvailable() && goesFirst(vehicle));
  }

  private Participant.Role role(Vehicle vehicle) {
    Intent intent = intents.of(vehicle);
    if (intent instanceof Intent.Staying) {
      return Participant.Role.STAYS;
    }
    if (wanted.contains(vehicle)) {
      return Participant.Role.WANTED;
    }
    if (goesFirst(vehicle)) {
      return Participant.Role.GOES_FIRST;
    }
    boolean byChance = intent instanceof Intent.Resting || intent instanceof Intent.Queued;
    return hasRightOfWay() || (failures > 0 && byChance)
        ? Participant.Role.MAKES_WAY
        : Participant.Role.OTHER;
  }

  List<Participant> cast(Search.Kind kind) {
    return Cast.of(
        roster,
        conditions,
        routes,
        intents,
        this::role,
        vehicle -> kind.isForAll() && goesFirst(vehicle),
        Micros.of(conditions.settings().releaseHorizon()));
  }

  /** With all targets claimed. */
  Parking parking(ClosedFloor closed) {
    var parking = new Parking(failures > 0, closed);
    Cast.targets(roster, intents, this::role)
        .values()
        .forEach(berth -> parking.claim(berth.hold(), berth.robot()));
    return parking;
  }
}
