package rubato.execution.goals;

import static java.util.Objects.requireNonNull;

import java.util.function.Predicate;
import rubato.execution.goals.Intent.Bound;
import rubato.execution.goals.Intent.Parked;
import rubato.execution.goals.Intent.Staying;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Closures;
import rubato.execution.traffic.PassingOrder;
import rubato.execution.traffic.Routes;
import rubato.model.berth.Berth;
import rubato.model.geometry.HoldIndex;

/**
 * The floor that robots mean to stand on. It is claimed anew in each tick, in the order of right.
 */
public final class Claims {

  private record Claim(Vehicle vehicle, Berth berth) {}

  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Intents intents;
  private final Closures closures;
  private final HoldIndex<Claim> claims = new HoldIndex<>();

  public Claims(
      Roster roster, Conditions conditions, Routes routes, Intents intents, Closures closures) {
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.intents = intents;
    this.closures = closures;
  }

  /** Leaves only the claims that come first, and have not lapsed. */
  void reset(Predicate<Vehicle> lapsed) {
    claims.clear();
    for (Vehicle vehicle : roster.all()) {
      Intent intent = intents.of(vehicle);
      if (comesFirst(intent) && !lapsed.test(vehicle)) {
        claim(vehicle, requireNonNull(intent.target()));
      }
    }
  }

  /** A stay, a goal whose turn it is, and one that has only just been reached. */
  boolean comesFirst(Intent intent) {
    return intent instanceof Staying || intent instanceof Bound || keepsItsGoal(intent);
  }

  private boolean keepsItsGoal(Intent intent) {
    return intent instanceof Parked parked
        && !conditions.hasPassed(conditions.settings().keepGoal(), parked.since())
        && closures.closed().areaOver(parked.target().hold()).isEmpty();
  }

  boolean isFree(Vehicle vehicle, Berth berth) {
    return owner(vehicle, berth) == PassingOrder.NOBODY
        && closures.closed().areaOver(berth.hold()).isEmpty();
  }

  boolean tryToClaim(Vehicle vehicle, Berth berth) {
    boolean free = isFree(vehicle, berth);
    if (free) {
      claim(vehicle, berth);
    }
    return free;
  }

  void claim(Vehicle vehicle, Berth berth) {
    claims.add(berth.hold(), new Claim(vehicle, berth));
  }

  /** Another robot that has a claim too close to a berth. */
  int owner(Vehicle vehicle, Berth berth) {
    for (HoldIndex.Entry<Claim> entry : claims.overlapping(berth.hold())) {
      Claim other = entry.owner();
      boolean bothFit =
          routes.order.endsAt(vehicle.id(), berth)
              && routes.order.endsAt(other.vehicle.id(), other.berth);
      if (!bothFit
          && !other.vehicle.equals(vehicle)
          && (berth.gapTo(other.berth)
                  < Math.max(vehicle.driver().leastGap(), other.vehicle.driver().leastGap())
              || berth.hold().sharesGroupWith(entry.hold()))) {
        return other.vehicle.id();
      }
    }
    return PassingOrder.NOBODY;
  }
}
