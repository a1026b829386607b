package rubato.execution.goals;

import com.carrotsearch.hppc.LongArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import rubato.execution.goals.Intent.Adrift;
import rubato.execution.goals.Intent.Bound;
import rubato.execution.goals.Intent.Parked;
import rubato.execution.goals.Intent.Staying;
import rubato.execution.goals.Intent.Wanting;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Aims;
import rubato.execution.traffic.Routes;
import rubato.model.Micros;

/** Each robot's intent, and whether its route was made for that. */
public final class Intents implements Aims {
  private static final Intent AT_FIRST = new Adrift(Intent.Cause.SET_DOWN, -Micros.FOREVER);

  private final Conditions conditions;
  private final Routes routes;
  // By robot. They are asked for thousands of times in each tick of a large fleet.
  private final List<Intent> intents = new ArrayList<>();
  private final LongArrayList serials = new LongArrayList();
  private final BitSet outdated = new BitSet();
  private long serial;
  private long staysEnded;

  public Intents(Conditions conditions, Routes routes) {
    this.conditions = conditions;
    this.routes = routes;
  }

  public Intent of(Vehicle vehicle) {
    return vehicle.id() < intents.size() ? intents.get(vehicle.id()) : AT_FIRST;
  }

  public Optional<Wish> wish(Vehicle vehicle) {
    return of(vehicle) instanceof Wanting wanting ? Optional.of(wanting.wish()) : Optional.empty();
  }

  public boolean endsAtTarget(Vehicle vehicle) {
    return routes.order.endsAt(vehicle.id(), of(vehicle).target());
  }

  /** Whether its route ends at its target, or in a crowd is to go on there. */
  public boolean hasWayToTarget(Vehicle vehicle) {
    return endsAtTarget(vehicle) || routes.onwards.leadsTo(vehicle.id(), of(vehicle).target());
  }

  /** Changes whenever a robot's target does. */
  public long serial(Vehicle vehicle) {
    return vehicle.id() < serials.size() ? serials.get(vehicle.id()) : 0;
  }

  /** Whether its route leads somewhere that it no longer wants. No more of that is released. */
  public boolean isOutdated(Vehicle vehicle) {
    return outdated.get(vehicle.id());
  }

  /** Its route has been planned or cut for its present intent. */
  public void routeIsCurrent(Vehicle vehicle) {
    outdated.clear(vehicle.id());
  }

  /** Counts the changes of all robots' targets. */
  public long changes() {
    return serial;
  }

  public long staysEnded() {
    return staysEnded;
  }

  /** For a change that leaves the robot's route as good as it was. */
  void set(Vehicle vehicle, Intent intent) {
    Intent old = of(vehicle);
    while (intents.size() <= vehicle.id()) {
      intents.add(AT_FIRST);
      serials.add(0);
    }
    intents.set(vehicle.id(), intent);
    staysEnded += old instanceof Staying && !(intent instanceof Staying) ? 1 : 0;
    if (!Objects.equals(old.target(), intent.target())) {
      serials.set(vehicle.id(), ++serial);
    }
  }

  /** For a change of mind. */
  void redirect(Vehicle vehicle, Intent intent) {
    set(vehicle, intent);
    int released = routes.order.released(vehicle.id());
    if (!endsAtTarget(vehicle) && released < routes.order.lanesLeft(vehicle.id())) {
      outdated.set(vehicle.id());
      routes.order.fence(vehicle.id(), released);
    }
  }

  @Override
  public OptionalDouble parkedYaw(Vehicle vehicle) {
    Intent intent = of(vehicle);
    if (!endsAtTarget(vehicle)) {
      return OptionalDouble.empty();
    }
    if (intent instanceof Bound bound) {
      return bound.wish().goal().spot().yaw();
    }
    if (intent instanceof Staying staying) {
      return staying.yaw();
    }
    return intent instanceof Parked parked ? parked.yaw() : OptionalDouble.empty();
  }

  /** The route may end at a place a few millimetres from the goal, which count too. */
  @Override
  public OptionalDouble reach(Vehicle vehicle) {
    if (!(of(vehicle) instanceof Bound bound) || !endsAtTarget(vehicle)) {
      return OptionalDouble.empty();
    }
    if (routes.standsOnRail(vehicle)) {
      return OptionalDouble.of(vehicle.tolerance());
    }
    double arrival = routes.arrivalDistance(vehicle, routes.order.lanesLeft(vehicle.id()));
    double wanted = conditions.settings().goalTolerance();
    double beside =
        routes.order.lastVisit(vehicle.id()).at().distanceTo(bound.wish().goal().spot().position());
    double reach = Math.min(arrival, Math.max(wanted / 2, wanted - beside));
    // With noisy poses the robot may be further off than it seems.
    return OptionalDouble.of(
        vehicle.driver().isSteered()
            ? Math.max(0.55 * reach, reach - 0.7 * vehicle.driver().estimate().noise())
            : arrival);
  }
}
