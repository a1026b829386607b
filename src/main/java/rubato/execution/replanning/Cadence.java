package rubato.execution.replanning;

import java.util.function.Predicate;
import rubato.execution.goals.Intents;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.ClosedFloor;
import rubato.execution.traffic.Closures;
import rubato.execution.traffic.Routes;
import rubato.model.Micros;

/**
 * Says when a window is due: when goals or the floor have changed, when a robot is late or waits,
 * and again and again while some route ends short.
 */
final class Cadence {
  private static final long PERIOD = Micros.of(0.25);

  /** A robot that waits gains weight, so its turn may come sooner than was planned. */
  private static final long WHILE_WAITING = Micros.of(4);

  /** A robot that is so much later than was planned calls for a window. */
  private static final long LATE = Micros.of(1);

  /** How things stand, as far as routes depend on them. */
  record State(long surprises, ClosedFloor closed) {}

  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Intents intents;
  private final Closures closures;
  // What the routes were last planned for.
  private State seen;
  private long versionSeen;
  private long wantedAt = Micros.FOREVER;
  private long earliest;
  private long windowAt;
  private long clock;
  // Since when the routes are one plan for the whole problem.
  private long wholeSince = Micros.FOREVER;

  Cadence(Roster roster, Conditions conditions, Routes routes, Intents intents, Closures closures) {
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.intents = intents;
    this.closures = closures;
    seen = state();
  }

  State state() {
    return new State(intents.surprises(), closures.closed());
  }

  /**
   * The present routes were made for a state, and need no window for so many microseconds after the
   * last.
   */
  void planned(State state, long lasts) {
    seen = state;
    versionSeen = routes.order.version();
    wantedAt = windowAt + lasts;
  }

  /**
   * The present routes bring all robots to their goals for good. Waits are part of that plan, and
   * its times come true unless a window changes it.
   */
  void plannedWhole(State state) {
    planned(state, Micros.FOREVER);
    wholeSince = conditions.now();
  }

  /** Calls for a window, whatever has changed. */
  void want() {
    wantedAt = Math.min(wantedAt, conditions.now());
  }

  /** Takes the most by which a robot is later than was planned. */
  void late(long micros) {
    // A whole plan's forecast wavers by seconds, and nothing renews it as it drifts.
    double allowed =
        wholeSince == Micros.FOREVER
            ? LATE
            : WHILE_WAITING
                + conditions.settings().replanGain() * (double) (conditions.now() - wholeSince);
    if (micros >= allowed) {
      want();
    }
  }

  /** Whether a robot is after something that no plan has seen. */
  boolean isUrgent() {
    return seen.surprises != intents.surprises() && any(intents::isOutdated);
  }

  /**
   * Whether a window would be one out of turn. Where new goals never stop coming, they cannot all
   * be hurried for.
   */
  boolean isEarly() {
    return conditions.now() < earliest;
  }

  boolean isDue() {
    return !isEarly()
        && (hasGoneAmiss()
            || (!conditions.isPaused()
                && (conditions.now() >= wantedAt
                    || (wholeSince == Micros.FOREVER
                        && conditions.now() - windowAt >= WHILE_WAITING
                        && any(this::waits)))));
  }

  private boolean any(Predicate<Vehicle> test) {
    return roster.all().stream().anyMatch(vehicle -> vehicle.isAvailable() && test.test(vehicle));
  }

  private boolean waits(Vehicle vehicle) {
    return intents.wish(vehicle).isPresent()
        && routes.order.released(vehicle.id()) == 0
        && intents.lanesToTarget(vehicle) > 0;
  }

  /** A change that leaves all routes good is done with here. */
  private boolean hasGoneAmiss() {
    if (seen.equals(state()) && versionSeen == routes.order.version()) {
      return false;
    }
    ClosedFloor closed = closures.closed();
    boolean amiss =
        any(
            vehicle ->
                intents.needsRoute(vehicle)
                    || (!closed.equals(seen.closed) && routes.order.lanesLeft(vehicle.id()) > 0)
                    || closed
                        .areaOver(routes.order.lastVisit(vehicle.id()).arrived().hold)
                        .isPresent());
    if (!amiss) {
      seen = state();
      versionSeen = routes.order.version();
    }
    return amiss;
  }

  /**
   * A window begins. An early one does not put off the next. Returns the time on a clock that
   * stands still while no robot can be kept waiting.
   */
  long begin() {
    clock += conditions.isPaused() ? 0 : Math.min(2 * WHILE_WAITING, conditions.now() - windowAt);
    windowAt = conditions.now();
    wholeSince = Micros.FOREVER;
    earliest = isEarly() ? earliest : conditions.now() + PERIOD;
    seen = new State(intents.surprises(), seen.closed);
    return clock;
  }
}
