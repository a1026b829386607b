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
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.ClosedFloor;
import rubato.execution.traffic.Floor;
import rubato.execution.traffic.Onwards;
import rubato.model.Micros;
import rubato.model.Route;
import rubato.search.crowd.Crowd;

/**
 * Decides when the fleet is planned as a crowd, and who takes which part in its rounds. A robot
 * that rounds bring no further is in a <em>knot</em>, which the planner is to undo.
 */
final class Crowding {
  private static final long PERIOD = Micros.of(0.25);

  /** So many crowds get rounds from the start, since whole courses for them are slow to make. */
  private static final int THRONG = 10;

  /** A goal of this age is new. */
  private static final long NEW = Micros.of(1);

  /** A longer time between two rounds is not held against any robot. */
  private static final long LONGEST_GAP = Micros.of(1);

  private static final long BETWEEN_KNOTS = Micros.of(1);

  /**
   * A robot's part in a knot, which rounds leave as it is.
   *
   * @param lanes how many it will ever have driven when that is done
   * @param stuck the robot that the knot is for
   */
  private record Knotted(long lanes, int stuck) {}

  private final Floor floor;
  private final Intents intents;
  private final Places places;
  private final Needs needs;
  private final ToLongFunction<Vehicle> stayAhead;
  private final Map<Integer, Knotted> knotted = new HashMap<>();
  private Round.@Nullable Lasting lasting;
  private long clock;
  private long roundAt;
  private long dueAt;
  private long knotAt;
  private long roundsSinceKnot;
  private long changesSeen;

  Crowding(
      Floor floor, Intents intents, Places places, Needs needs, ToLongFunction<Vehicle> stayAhead) {
    this.floor = floor;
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
    int least = floor.settings().crowd();
    long wanting =
        floor.vehicles().stream()
            .filter(one -> one.isAvailable() && intents.wish(one).isPresent())
            .count();
    if (isOn() && (least == 0 || 2 * wanting < least)) {
      lasting = null;
      knotted.clear();
      floor.onwards.replace(Map.of());
      floor.note(Note.Kind.PLAN, "the crowd is over, and courses lead to their goals again");
    } else if (!isOn()
        && least > 0
        && wanting >= least
        && (needy.size() >= (long) THRONG * least
            || needy.stream().anyMatch(one -> callsForRounds(one, atRest)))) {
      lasting = new Round.Lasting();
      needy.forEach(needs::forget);
      dueAt = 0;
      floor.note(
          Note.Kind.PLAN,
          wanting + " robots are a crowd, which is planned a few seconds ahead at a time");
    }
  }

  /** Whole courses serve well until new goals come into the traffic, or the planner fails. */
  private boolean callsForRounds(Vehicle vehicle, boolean atRest) {
    return intents.of(vehicle) instanceof Intent.Bound bound
        && ((!atRest && floor.now() - bound.wish().since() < NEW)
            || !needs.of(vehicle).isUntried());
  }

  /** Whether a robot has a target that no round has seen. */
  boolean isUrgent(List<Vehicle> needy) {
    return changesSeen != intents.changes()
        && needy.stream()
            .anyMatch(one -> !intents.hasWayToTarget(one) && intents.of(one).target() != null);
  }

  boolean isDue() {
    return floor.now() >= dueAt && !floor.conditions.isPaused();
  }

  /** Where new goals never stop coming, they cannot all be hurried for. */
  boolean isOverdue() {
    return floor.now() >= dueAt;
  }

  List<Participant> cast() {
    knotted
        .entrySet()
        .removeIf(
            entry ->
                !floor.roster.get(entry.getKey()).isAvailable()
                    || intents.isOutdated(floor.roster.get(entry.getKey()))
                    || floor.order.passed(entry.getKey()) + floor.order.released(entry.getKey())
                        >= entry.getValue().lanes);
    return Cast.of(
        floor,
        intents,
        this::role,
        vehicle -> knotted.containsKey(vehicle.id()),
        Micros.of(floor.settings().releaseHorizon()));
  }

  private Participant.Role role(Vehicle vehicle) {
    if (intents.of(vehicle) instanceof Intent.Staying) {
      return Participant.Role.STAYS;
    }
    return needs.needsPlan(vehicle) ? Participant.Role.WANTED : Participant.Role.OTHER;
  }

  /** A hasty round does not put off the next thorough one. */
  Round round(List<Participant> fleet, ClosedFloor closed, boolean hasty) {
    clock += floor.conditions.isPaused() ? 0 : Math.min(LONGEST_GAP, floor.now() - roundAt);
    roundAt = floor.now();
    dueAt = hasty ? dueAt : floor.now() + PERIOD;
    changesSeen = intents.changes();
    roundsSinceKnot++;
    Map<Integer, Long> stays =
        floor.vehicles().stream()
            .filter(one -> intents.of(one) instanceof Intent.Bound)
            .collect(Collectors.toMap(Vehicle::id, stayAhead::applyAsLong));
    return new Round(requireNonNull(lasting), fleet, stays, floor, closed, clock, hasty);
  }

  /**
   * Takes note of a round that has been adopted. Returns the robots whose ways are new.
   *
   * @param hadWays those that had a way to their targets before
   */
  Set<Integer> roundAdopted(PendingSearch done, SearchResult result, Set<Integer> hadWays) {
    Map<Integer, Onwards.Onward> onwards = new HashMap<>();
    Set<Integer> fresh = new TreeSet<>();
    for (Participant one : done.fleet) {
      Crowd.Outlook outlook = requireNonNull(result.outlooks().get(one.robot()));
      Route onward = outlook.onward();
      if (onward != null) {
        onwards.put(
            one.robot(), new Onwards.Onward(floor.order.lastVisit(one.robot()).graph, onward));
      }
      boolean moved = result.rerouted().contains(one.robot());
      if (hadWays.contains(one.robot()) ? moved && one.isAtTarget() : moved || onward != null) {
        fresh.add(one.robot());
      }
      if (outlook.getsOn()) {
        // Fixed courses hold up the crowd, so they last only until the worst is over.
        knotted.values().removeIf(part -> part.stuck == one.robot());
      }
      if (onward != null && !done.hasChangedItsMind(one)) {
        watch(floor.roster.get(one.robot()), outlook.stuck());
      }
    }
    floor.onwards.replace(onwards);
    return fresh;
  }

  private void watch(Vehicle vehicle, boolean stuck) {
    Need need = needs.of(vehicle);
    if (!stuck) {
      needs.forget(vehicle);
    } else if (!(intents.of(vehicle) instanceof Intent.Bound)) {
      // No goal is to make way for a place to wait or idle at.
      places.giveUpPlace(vehicle);
    } else if (need.isUntried() && !knotted.containsKey(vehicle.id())) {
      need.jointPlanFailed();
    }
  }

  /** The planner has given a knot's robots courses, which rounds are to leave as they are. */
  void knotAdopted(PendingSearch done) {
    int stuck = done.fleet.stream().filter(Participant::isWanted).findFirst().orElseThrow().robot();
    done.fleet.stream()
        .filter(one -> !one.isFixed())
        .forEach(
            one ->
                knotted.put(
                    one.robot(),
                    new Knotted(
                        floor.order.passed(one.robot()) + floor.order.lanesLeft(one.robot()),
                        stuck)));
    dueAt = 0;
  }

  /** Rounds go on between knots, and have most of the time. */
  boolean takeTurnForKnot() {
    boolean due = floor.now() >= knotAt && roundsSinceKnot > 0;
    knotAt = due ? floor.now() + BETWEEN_KNOTS : knotAt;
    roundsSinceKnot = due ? 0 : roundsSinceKnot;
    return due;
  }

  Knot knotOf(Vehicle stuck) {
    return new Knot(floor, intents, stuck, needs.of(stuck).failures(), knotted.keySet());
  }
}
