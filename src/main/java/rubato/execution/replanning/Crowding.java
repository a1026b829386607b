package rubato.execution.replanning;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rubato.execution.Note;
import rubato.execution.goals.Intent;
import rubato.execution.goals.Intents;
import rubato.execution.goals.Places;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.ClosedFloor;
import rubato.execution.traffic.Onwards;
import rubato.execution.traffic.Routes;
import rubato.model.Micros;
import rubato.model.Roadmap;
import rubato.model.Route;
import rubato.search.crowd.Crowd;

/**
 * Decides when the fleet is planned as a crowd, and who takes which part in its windows. A robot
 * that windows bring no further is in a <em>deadlock</em>, which the planner is to undo.
 */
final class Crowding {
  private static final long PERIOD = Micros.of(0.25);

  /** So many crowds get windows from the start, since whole routes for them are slow to make. */
  private static final int THRONG = 10;

  /** A goal of this age is new. */
  private static final long NEW = Micros.of(1);

  /** A longer time between two windows is not held against any robot. */
  private static final long LONGEST_GAP = Micros.of(1);

  private static final long BETWEEN_DEADLOCKS = Micros.of(1);

  /**
   * A robot's part in a deadlock, which windows leave as it is.
   *
   * @param lanes how many it will ever have driven when that is done
   * @param stuck the robot that the deadlock is for
   */
  private record Deadlockted(long lanes, int stuck) {}

  private final Roadmap roadmap;
  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Intents intents;
  private final Places places;
  private final Needs needs;
  private final ToLongFunction<Vehicle> stayAhead;
  private final Map<Integer, Deadlockted> deadlockted = new HashMap<>();
  private WindowJob.@Nullable Lasting lasting;
  private long clock;
  private long windowAt;
  private long dueAt;
  private long deadlockAt;
  private long windowsSinceDeadlock;
  private long changesSeen;

  Crowding(
      Roadmap roadmap,
      Roster roster,
      Conditions conditions,
      Routes routes,
      Intents intents,
      Places places,
      Needs needs,
      ToLongFunction<Vehicle> stayAhead) {
    this.roadmap = roadmap;
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.intents = intents;
    this.places = places;
    this.needs = needs;
    this.stayAhead = stayAhead;
  }

  boolean isOn() {
    return lasting != null;
  }

  /** Begins or ends planning as a crowd. */
  void update(List<Vehicle> needy, boolean atRest) {
    int least = conditions.settings().crowd();
    long wanting =
        roster.all().stream()
            .filter(one -> one.isAvailable() && intents.wish(one).isPresent())
            .count();
    if (isOn() && (least == 0 || 2 * wanting < least)) {
      lasting = null;
      deadlockted.clear();
      routes.onwards.replace(Map.of());
      conditions.note(Note.Kind.PLAN, "the crowd is over, and routes lead to their goals again");
    } else if (!isOn()
        && least > 0
        && wanting >= least
        && (needy.size() >= (long) THRONG * least
            || needy.stream().anyMatch(one -> callsForWindows(one, atRest)))) {
      lasting = new WindowJob.Lasting();
      needy.forEach(needs::forget);
      dueAt = 0;
      conditions.note(
          Note.Kind.PLAN,
          wanting + " robots are a crowd, which is planned a few seconds ahead at a time");
    }
  }

  /** Whole routes serve well until new goals come into the traffic, or the planner fails. */
  private boolean callsForWindows(Vehicle vehicle, boolean atRest) {
    return intents.of(vehicle) instanceof Intent.Bound bound
        && ((!atRest && conditions.now() - bound.wish().since() < NEW)
            || !needs.of(vehicle).isUntried());
  }

  /** Whether a robot has a target that no window has seen. */
  boolean isUrgent(List<Vehicle> needy) {
    return changesSeen != intents.changes()
        && needy.stream()
            .anyMatch(one -> !intents.hasWayToTarget(one) && intents.of(one).target() != null);
  }

  boolean isDue() {
    return conditions.now() >= dueAt && !conditions.isPaused();
  }

  /** Where new goals never stop coming, they cannot all be hurried for. */
  boolean isOverdue() {
    return conditions.now() >= dueAt;
  }

  List<Participant> cast() {
    deadlockted
        .entrySet()
        .removeIf(
            entry ->
                !roster.get(entry.getKey()).isAvailable()
                    || intents.isOutdated(roster.get(entry.getKey()))
                    || routes.order.passed(entry.getKey()) + routes.order.released(entry.getKey())
                        >= entry.getValue().lanes);
    return Cast.of(
        roster,
        conditions,
        routes,
        intents,
        this::role,
        vehicle -> deadlockted.containsKey(vehicle.id()),
        Micros.of(conditions.settings().releaseHorizon()));
  }

  private Participant.Role role(Vehicle vehicle) {
    if (intents.of(vehicle) instanceof Intent.Staying) {
      return Participant.Role.STAYS;
    }
    return needs.needsPlan(vehicle) ? Participant.Role.WANTED : Participant.Role.OTHER;
  }

  /** A hasty window does not put off the next thorough one. */
  WindowJob window(List<Participant> fleet, ClosedFloor closed, boolean hasty) {
    clock += conditions.isPaused() ? 0 : Math.min(LONGEST_GAP, conditions.now() - windowAt);
    windowAt = conditions.now();
    dueAt = hasty ? dueAt : conditions.now() + PERIOD;
    changesSeen = intents.changes();
    windowsSinceDeadlock++;
    Map<Integer, Long> stays =
        roster.all().stream()
            .filter(one -> intents.of(one) instanceof Intent.Bound)
            .collect(Collectors.toMap(Vehicle::id, stayAhead::applyAsLong));
    return new WindowJob(
        requireNonNull(lasting), fleet, stays, roadmap, conditions, closed, clock, hasty);
  }

  /**
   * Takes note of a window that has been adopted. Returns the robots whose ways are new.
   *
   * @param hadWays those that had a way to their targets before
   */
  Set<Integer> windowAdopted(PendingSearch done, SearchResult result, Set<Integer> hadWays) {
    Map<Integer, Onwards.Onward> onwards = new HashMap<>();
    Set<Integer> fresh = new TreeSet<>();
    for (Participant one : done.fleet) {
      Crowd.Outlook outlook = requireNonNull(result.outlooks().get(one.robot()));
      Route onward = outlook.onward();
      if (onward != null) {
        onwards.put(
            one.robot(), new Onwards.Onward(routes.order.lastVisit(one.robot()).graph, onward));
      }
      boolean moved = result.rerouted().contains(one.robot());
      if (hadWays.contains(one.robot()) ? moved && one.isAtTarget() : moved || onward != null) {
        fresh.add(one.robot());
      }
      if (outlook.getsOn()) {
        // Fixed routes hold up the crowd, so they last only until the worst is over.
        deadlockted.values().removeIf(part -> part.stuck == one.robot());
      }
      if (onward != null && !done.hasChangedItsMind(one)) {
        watch(roster.get(one.robot()), outlook.stuck());
      }
    }
    routes.onwards.replace(onwards);
    return fresh;
  }

  private void watch(Vehicle vehicle, boolean stuck) {
    Need need = needs.of(vehicle);
    if (!stuck) {
      needs.forget(vehicle);
    } else if (!(intents.of(vehicle) instanceof Intent.Bound)) {
      // No goal is to make way for a place to wait or idle at.
      places.giveUpPlace(vehicle);
    } else if (need.isUntried() && !deadlockted.containsKey(vehicle.id())) {
      need.jointPlanFailed();
    }
  }

  /** The planner has given a deadlock's robots routes, which windows are to leave as they are. */
  void deadlockAdopted(PendingSearch done) {
    int stuck = done.fleet.stream().filter(Participant::isWanted).findFirst().orElseThrow().robot();
    done.fleet.stream()
        .filter(one -> !one.isFixed())
        .forEach(
            one ->
                deadlockted.put(
                    one.robot(),
                    new Deadlockted(
                        routes.order.passed(one.robot()) + routes.order.lanesLeft(one.robot()),
                        stuck)));
    dueAt = 0;
  }

  /** Windows go on between deadlocks, and have most of the time. */
  boolean takeTurnForDeadlock() {
    boolean due = conditions.now() >= deadlockAt && windowsSinceDeadlock > 0;
    deadlockAt = due ? conditions.now() + BETWEEN_DEADLOCKS : deadlockAt;
    windowsSinceDeadlock = due ? 0 : windowsSinceDeadlock;
    return due;
  }

  Deadlock deadlockOf(Vehicle stuck) {
    return new Deadlock(
        roadmap,
        roster,
        conditions,
        routes,
        intents,
        stuck,
        needs.of(stuck).failures(),
        deadlockted.keySet());
  }
}
