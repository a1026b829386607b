package rubato.execution.replanning;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import rubato.execution.goals.Intent;
import rubato.execution.goals.Intents;
import rubato.execution.goals.Wish;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Forecasts;
import rubato.execution.traffic.Routes;
import rubato.model.Micros;
import rubato.model.geometry.Hold;

/**
 * Picks the old goals for which younger ones may have to give up their routes. A repair goes round
 * the routes that it finds, so a goal that has queued for minutes could still come last.
 */
final class Precedence {
  /** Less than this is not worth the others' new plans. */
  static final long LEAST_GAIN = Micros.of(10);

  private static final long OLD = Micros.of(60);

  /** Goals of about one age were planned together, and are left in that order. */
  private static final long YOUNGER = Micros.of(30);

  private static final long BETWEEN_TRIES = Micros.of(3);

  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Intents intents;
  private final Forecasts forecasts;
  private final Map<Integer, Long> triedAt = new HashMap<>();

  Precedence(
      Roster roster, Conditions conditions, Routes routes, Intents intents, Forecasts forecasts) {
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.intents = intents;
    this.forecasts = forecasts;
  }

  /** The robot to try it for now, if any. */
  Optional<Vehicle> next() {
    long youngest =
        roster.all().stream()
            .filter(vehicle -> vehicle.isAvailable() && routes.order.lanesLeft(vehicle.id()) > 0)
            .flatMap(vehicle -> intents.wish(vehicle).stream())
            .mapToLong(Wish::since)
            .max()
            .orElse(-Micros.FOREVER);
    long givenBy = Math.min(conditions.now() - OLD, youngest - YOUNGER);
    Optional<Vehicle> next =
        roster.all().stream()
            .filter(vehicle -> isWorthATry(vehicle, givenBy))
            .min(Comparator.comparingLong(vehicle -> intents.wish(vehicle).orElseThrow().since()));
    next.ifPresent(vehicle -> triedAt.put(vehicle.id(), conditions.now()));
    return next;
  }

  private boolean isWorthATry(Vehicle vehicle, long givenBy) {
    if (!(intents.of(vehicle) instanceof Intent.Bound bound
        && bound.wish().since() < givenBy
        && conditions.now() - triedAt.getOrDefault(vehicle.id(), -Micros.FOREVER) >= BETWEEN_TRIES
        && vehicle.isAvailable()
        && intents.endsAtTarget(vehicle))) {
      return false;
    }
    long toGo = Micros.of(forecasts.secondsToGo(vehicle));
    return toGo > LEAST_GAIN && conditions.now() + toGo > bound.dueAt();
  }

  /** A robot with an older goal that must pass before this one may stay at its own for so long. */
  Optional<Vehicle> passingFirst(Vehicle vehicle, long stay, Needs needs) {
    if (stay == 0
        || !(intents.of(vehicle) instanceof Intent.Bound own)
        || !intents.endsAtTarget(vehicle)
        || routes.order.lanesLeft(vehicle.id()) > 0) {
      return Optional.empty();
    }
    Hold spot = routes.order.lastVisit(vehicle.id()).hold;
    long until = Math.min(Micros.FOREVER, conditions.now() + stay);
    return roster.all().stream()
        .filter(
            other ->
                other.isAvailable()
                    && intents.of(other) instanceof Intent.Bound bound
                    && bound.wish().since() < own.wish().since()
                    && !intents.endsAtTarget(other)
                    && needs.of(other).isDelayedBy(spot, until))
        .findFirst();
  }
}
