package rubato.execution.goals;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import rubato.execution.goals.Intent.Adrift;
import rubato.execution.goals.Intent.Bound;
import rubato.execution.goals.Intent.Parked;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Aims;
import rubato.execution.traffic.Call;
import rubato.execution.traffic.Routes;
import rubato.execution.traffic.Visit;
import rubato.model.Micros;
import rubato.model.berth.Berth;

/** Each robot's intent and open calls, and whether its route was made for them. */
public final class Intents implements Aims {

  private record Entry(Intent intent, List<Call> calls, long serial) {}

  private static final Entry AT_FIRST =
      new Entry(new Adrift(Intent.Cause.SET_DOWN, -Micros.FOREVER), List.of(), 0);

  private final Conditions conditions;
  private final Routes routes;
  // By robot. They are asked for thousands of times in each tick of a large fleet.
  private final List<Entry> entries = new ArrayList<>();
  private final BitSet outdated = new BitSet();
  private final BitSet redirected = new BitSet();
  private final BitSet heldBack = new BitSet();
  private long changes;
  private long surprises;

  public Intents(Conditions conditions, Routes routes) {
    this.conditions = conditions;
    this.routes = routes;
  }

  private Entry entry(Vehicle vehicle) {
    return vehicle.id() < entries.size() ? entries.get(vehicle.id()) : AT_FIRST;
  }

  public Intent of(Vehicle vehicle) {
    return entry(vehicle).intent;
  }

  @Override
  public List<Call> calls(Vehicle vehicle) {
    return entry(vehicle).calls;
  }

  public Optional<Wish> wish(Vehicle vehicle) {
    return of(vehicle) instanceof Bound bound ? Optional.of(bound.wish()) : Optional.empty();
  }

  /** The index of the visit at which a robot gets to its target; -1 if its route has none. */
  public int lanesToTarget(Vehicle vehicle) {
    int robot = vehicle.id();
    if (!calls(vehicle).isEmpty()) {
      return routes.order.indexOf(robot, calls(vehicle).get(0));
    }
    return vehicle.isOnRoadmap()
            && (of(vehicle).target() == null || routes.order.endsAt(robot, of(vehicle).target()))
        ? routes.order.lanesLeft(robot)
        : -1;
  }

  /** Whether its route leads to its target, or is to go on there. */
  public boolean hasWayToTarget(Vehicle vehicle) {
    Berth target = of(vehicle).target();
    return lanesToTarget(vehicle) >= 0
        || (target != null && routes.onwards.leadsTo(vehicle.id(), target));
  }

  /** Changes whenever a robot changes its mind. */
  public long serial(Vehicle vehicle) {
    return entry(vehicle).serial;
  }

  /** Whether its route leads somewhere that it no longer wants. No more of that is released. */
  @Override
  public boolean isOutdated(Vehicle vehicle) {
    return outdated.get(vehicle.id());
  }

  /** The robots whose routes have become outdated since this was last asked. */
  public int[] takeRedirected() {
    int[] robots = redirected.stream().toArray();
    redirected.clear();
    return robots;
  }

  /** Its route has been planned for its present intent. */
  public void routeIsCurrent(Vehicle vehicle) {
    outdated.clear(vehicle.id());
    routes.order.unfence(vehicle.id());
  }

  /** Whether its route falls short of what it is after. */
  public boolean needsRoute(Vehicle vehicle) {
    List<Call> calls = calls(vehicle);
    return isOutdated(vehicle)
        || (calls.isEmpty()
            ? lanesToTarget(vehicle) < 0
            : !isHeldBack(vehicle)
                && routes.order.indexOf(vehicle.id(), calls.get(calls.size() - 1)) < 0);
  }

  /** Whether it is not to set out for its goal yet. */
  public boolean isHeldBack(Vehicle vehicle) {
    return heldBack.get(vehicle.id());
  }

  void holdBack(Vehicle vehicle, boolean held) {
    if (held != isHeldBack(vehicle)) {
      heldBack.set(vehicle.id(), held);
      // New calls, so that those which its route has are closed.
      redirect(
          vehicle,
          of(vehicle),
          calls(vehicle).stream()
              .map(call -> held ? new Call(call.berth, call.yaw(), call.stay) : call)
              .toList());
    }
  }

  /** Counts the changes of all robots' intents and calls. */
  public long changes() {
    return changes;
  }

  /** The same without the steps through a job that its route was planned for. */
  public long surprises() {
    return surprises;
  }

  /** Whether a robot only arrives, or leaves when it was to. */
  private boolean isAsPlanned(List<Call> before, Intent intent, List<Call> calls) {
    if (before.isEmpty() || (intent instanceof Parked && !calls.equals(before))) {
      return false;
    }
    Call first = before.get(0);
    return first.hasBegun()
        && (calls.equals(before)
            || (calls.equals(before.subList(1, before.size()))
                && first.expected(conditions.now()) == 0));
  }

  void set(Vehicle vehicle, Intent intent) {
    set(vehicle, intent, List.of());
  }

  /**
   * For a change that leaves the robot's route as good as it was. Calls that it no longer has are
   * closed.
   */
  void set(Vehicle vehicle, Intent intent, List<Call> calls) {
    Entry old = entry(vehicle);
    old.calls.stream().filter(call -> !calls.contains(call)).forEach(Call::close);
    if (!old.intent.equals(intent) || !old.calls.equals(calls)) {
      changes++;
      surprises += isAsPlanned(old.calls, intent, calls) ? 0 : 1;
      put(vehicle, new Entry(intent, calls, old.serial));
    }
  }

  private void put(Vehicle vehicle, Entry entry) {
    while (entries.size() <= vehicle.id()) {
      entries.add(AT_FIRST);
    }
    entries.set(vehicle.id(), entry);
    heldBack.set(vehicle.id(), isHeldBack(vehicle) && entry.intent instanceof Bound);
  }

  /** For a change of mind. */
  void redirect(Vehicle vehicle, Intent intent, List<Call> calls) {
    set(vehicle, intent, calls);
    surprises++;
    put(vehicle, new Entry(intent, calls, ++changes));
    int released = routes.order.released(vehicle.id());
    if (lanesToTarget(vehicle) != released) {
      outdated.set(vehicle.id());
      redirected.set(vehicle.id(), released < routes.order.lanesLeft(vehicle.id()));
      routes.order.fence(vehicle.id(), released);
    }
  }

  @Override
  public OptionalDouble yawAt(Vehicle vehicle, Visit visit) {
    Call call = visit.openCall();
    if (call != null) {
      return call.yaw();
    }
    return of(vehicle) instanceof Parked parked && visit.isAt(parked.target())
        ? parked.yaw()
        : OptionalDouble.empty();
  }

  /** The route may end at a place a few millimetres from the goal, which count too. */
  @Override
  public OptionalDouble reach(Vehicle vehicle) {
    Visit last = routes.order.lastReleased(vehicle.id());
    if (!(of(vehicle) instanceof Bound bound) || !last.calls.contains(calls(vehicle).get(0))) {
      return OptionalDouble.empty();
    }
    if (routes.standsOnRail(vehicle)) {
      return OptionalDouble.of(vehicle.tolerance());
    }
    double arrival = routes.arrivalDistance(vehicle, routes.order.released(vehicle.id()));
    double wanted = conditions.settings().goalTolerance();
    double beside = last.at().distanceTo(bound.wish().goal().spot().position());
    double reach = Math.min(arrival, Math.max(wanted / 2, wanted - beside));
    // With noisy poses the robot may be further off than it seems.
    return OptionalDouble.of(
        vehicle.driver().isSteered()
            ? Math.max(0.55 * reach, reach - 0.7 * vehicle.driver().estimate().noise())
            : arrival);
  }
}
