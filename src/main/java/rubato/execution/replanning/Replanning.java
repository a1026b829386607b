package rubato.execution.replanning;

import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rubato.execution.Note;
import rubato.execution.Planning;
import rubato.execution.goals.GoalBook;
import rubato.execution.goals.Intent;
import rubato.execution.goals.Intents;
import rubato.execution.goals.Places;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Closures;
import rubato.execution.traffic.Floor;
import rubato.execution.traffic.Forecasts;
import rubato.execution.traffic.Visit;
import rubato.model.Hold;
import rubato.model.Micros;
import rubato.search.Repairer;

/**
 * Decides when to plan and for whom, and applies the plans that are still good when they come back.
 *
 * <p>A robot whose course does not end at its target first gets a quick repair. If that fails, the
 * planner takes the whole fleet. If that fails too, each doubtful goal is tried alone, less and
 * less often, so that an impossible one holds up no other.
 */
public final class Replanning {
  private static final long CALM_BEFORE_IMPROVING = Micros.of(2);
  private static final long BETWEEN_IMPROVEMENTS = Micros.of(8);

  /** Goals for a fleet at rest that come this close together are planned together. */
  private static final long GATHER = Micros.of(0.04);

  private final Floor floor;
  private final Planning planning;
  private final Intents intents;
  private final Forecasts forecasts;
  private final Needs needs;
  private final Verdicts verdicts;
  // Those whose change of mind spoiled the last search for everyone.
  private final BitSet restless = new BitSet();
  private final Closures closures;
  private final Repairer repairer = new Repairer();
  private @Nullable PendingSearch pending;
  private long neededSince = Micros.FOREVER;
  private long improveAt = Micros.FOREVER;
  private long lastImprovement = -Micros.FOREVER;
  private boolean triesShortcut;
  private long plans;

  public Replanning(
      Floor floor,
      Planning planning,
      Intents intents,
      GoalBook goals,
      Places places,
      Closures closures,
      Forecasts forecasts) {
    this.intents = intents;
    this.forecasts = forecasts;
    this.needs = new Needs(floor, intents, closures);
    this.floor = floor;
    this.planning = planning;
    this.verdicts = new Verdicts(floor, intents, goals, places, closures, needs);
    this.closures = closures;
  }

  public long plansApplied() {
    return plans;
  }

  /** Whether no open lanes lead to a robot's target. */
  public boolean isCutOff(Vehicle vehicle) {
    return needs.of(vehicle).step() == Need.Step.OPEN_LANES;
  }

  /** The lanes that such a robot would take if all were open. */
  public List<Hold> wayIfOpen(Vehicle vehicle) {
    return needs.of(vehicle).wayIfOpen();
  }

  /** A robot with an older goal that must pass before this one may stay at its own for so long. */
  public Optional<Vehicle> passingFirst(Vehicle vehicle, long stay) {
    if (stay == 0
        || !(intents.of(vehicle) instanceof Intent.Bound own)
        || !intents.endsAtTarget(vehicle)
        || floor.order.lanesLeft(vehicle.id()) > 0) {
      return Optional.empty();
    }
    Hold spot = floor.order.lastVisit(vehicle.id()).hold;
    long until = Math.min(Micros.FOREVER, floor.now() + stay);
    return floor.vehicles().stream()
        .filter(
            other ->
                other.isAvailable()
                    && intents.of(other) instanceof Intent.Bound bound
                    && bound.wish().since() < own.wish().since()
                    && !intents.endsAtTarget(other)
                    && needs.of(other).isDelayedBy(spot, until))
        .findFirst();
  }

  /** Why no plan has been found for a robot; empty if none has failed. */
  public String trouble(Vehicle vehicle) {
    return needs.of(vehicle).trouble();
  }

  /** The running plan may have become poor; the planner will have a look when things are calm. */
  public void considerImproving() {
    improveAt =
        Math.min(
            improveAt,
            Math.max(floor.now() + CALM_BEFORE_IMPROVING, lastImprovement + BETWEEN_IMPROVEMENTS));
  }

  public void cancel() {
    if (pending != null) {
      pending.cancelled().set(true);
    }
  }

  /** Applies a finished search. Returns the robots that got new courses. */
  public Set<Integer> collect() {
    PendingSearch done = pending;
    if (done == null || !done.result().isDone()) {
      return Set.of();
    }
    pending = null;
    SearchResult result = done.result().join();
    done.fleet().forEach(one -> restless.set(one.robot(), isSentTheWrongWay(done, one, result)));
    boolean fresh =
        !done.cancelled().get()
            && done.version() == floor.order.version()
            && done.fleet().stream().noneMatch(one -> restless.get(one.robot()));
    boolean applied = fresh && !result.courses().isEmpty() && adopt(done, result);
    if (applied || (fresh && result.courses().isEmpty())) {
      done.fleet().stream()
          .filter(one -> !hasChangedItsMind(done, one))
          .forEach(one -> verdicts.conclude(done, one, result));
    } else if (done.kind() == ReplanJob.Kind.IMPROVE) {
      considerImproving();
    }
    floor.vehicles().stream()
        .filter(vehicle -> !intents.isOutdated(vehicle))
        .forEach(vehicle -> floor.order.unfence(vehicle.id()));
    return applied ? result.rerouted() : Set.of();
  }

  private boolean isSentTheWrongWay(PendingSearch done, Participant one, SearchResult result) {
    if (intents.of(floor.roster.get(one.robot())) instanceof Intent.Staying) {
      // It has got to a stop meanwhile, and may be moved no more.
      return result.rerouted().contains(one.robot());
    }
    boolean hadSomewhereToGo =
        one.target() != null && !one.progress().visits().get(0).isAt(one.target());
    return hadSomewhereToGo
        && result.rerouted().contains(one.robot())
        && hasChangedItsMind(done, one);
  }

  private boolean hasChangedItsMind(PendingSearch done, Participant one) {
    return intents.serial(floor.roster.get(one.robot())) != done.serials()[one.robot()];
  }

  private boolean adopt(PendingSearch done, SearchResult result) {
    Map<Integer, List<Visit>> courses = new HashMap<>();
    result
        .courses()
        .forEach(
            (robot, visits) ->
                courses.put(
                    robot,
                    visits.subList(
                        (int) (floor.order.passed(robot) - done.passed()[robot]), visits.size())));
    if (!floor.order.adopt(courses)) {
      return false;
    }
    plans++;
    String names =
        result.rerouted().stream()
            .limit(6)
            .map(robot -> floor.roster.get(robot).name())
            .collect(Collectors.joining(", "));
    floor.note(
        Note.Kind.PLAN,
        "planned "
            + names
            + (result.rerouted().size() > 6
                ? " and " + (result.rerouted().size() - 6) + " more "
                : " ")
            + result.summary());
    if (!done.kind().isForAll()) {
      considerImproving();
    }
    return true;
  }

  /** Starts a search if one is needed and none is running. */
  public void request() {
    if (needs.update()) {
      considerImproving();
    }
    List<Vehicle> needy = needy();
    List<Vehicle> repairs =
        needy.stream().filter(vehicle -> needs.of(vehicle).repairAt() <= floor.now()).toList();
    if (pending != null) {
      if (pending.kind() == ReplanJob.Kind.IMPROVE
          && repairs.stream().anyMatch(vehicle -> needs.of(vehicle).step() == Need.Step.REPAIR)) {
        cancel();
      }
      return;
    }
    neededSince = needy.isEmpty() ? Micros.FOREVER : Math.min(neededSince, floor.now());
    List<Vehicle> untried =
        needy.stream().filter(vehicle -> needs.of(vehicle).step() != Need.Step.OWN_PLAN).toList();
    Optional<Vehicle> overdue =
        needy.stream()
            .filter(
                vehicle ->
                    needs.of(vehicle).step() == Need.Step.OWN_PLAN
                        && needs.of(vehicle).retryAt() <= floor.now())
            .min(Comparator.comparingLong(vehicle -> needs.of(vehicle).retryAt()));
    if (!untried.isEmpty()
        && (isAtRest()
            || untried.stream()
                .anyMatch(vehicle -> needs.of(vehicle).step() == Need.Step.JOINT_PLAN))) {
      if (!isAtRest() || floor.now() - neededSince >= GATHER) {
        start(ReplanJob.Kind.JOINT, untried);
      }
    } else if (!repairs.isEmpty()) {
      start(ReplanJob.Kind.REPAIR, repairs);
    } else if (overdue.isPresent()) {
      start(ReplanJob.Kind.JOINT, List.of(overdue.get()));
    } else if (improveAt <= floor.now() && !floor.conditions.isPaused()) {
      improve();
    }
  }

  /**
   * The planner leaves those who go first as they are, so they have a search of their own first.
   */
  private void improve() {
    triesShortcut =
        !triesShortcut && new Casting(floor, intents, forecasts, List.of(), 0).anyGoesFirst();
    if (!triesShortcut) {
      improveAt = Micros.FOREVER;
      lastImprovement = floor.now();
    }
    if (!isAtRest()) {
      start(triesShortcut ? ReplanJob.Kind.SHORTCUT : ReplanJob.Kind.IMPROVE, List.of());
    }
  }

  /** Those who need a plan. One whose goal spoiled the last search lets the others go first. */
  private List<Vehicle> needy() {
    List<Vehicle> all = floor.vehicles().stream().filter(needs::needsPlan).toList();
    boolean othersAreDue =
        all.stream()
            .anyMatch(
                vehicle ->
                    !restless.get(vehicle.id())
                        && (needs.of(vehicle).step() != Need.Step.OWN_PLAN
                            || needs.of(vehicle).retryAt() <= floor.now()));
    return all.stream().filter(vehicle -> !(restless.get(vehicle.id()) && othersAreDue)).toList();
  }

  private boolean isAtRest() {
    return floor.vehicles().stream()
        .noneMatch(vehicle -> vehicle.isAvailable() && floor.order.lanesLeft(vehicle.id()) > 0);
  }

  private void start(ReplanJob.Kind kind, List<Vehicle> wanted) {
    int failures =
        kind == ReplanJob.Kind.JOINT
            ? wanted.stream().mapToInt(vehicle -> needs.of(vehicle).failures()).min().orElse(0)
            : 0;
    var casting =
        new Casting(
            floor,
            intents,
            forecasts,
            wanted,
            wanted.size() > 1 ? Math.min(1, failures) : failures);
    var parking = new Parking(failures > 0, closures.closed());
    List<Participant> fleet = casting.cast(kind, parking);
    var job =
        new ReplanJob(
            kind, fleet, floor.roadmap, closures.closed(), parking, floor.settings().replanGain());
    var cancelled = new AtomicBoolean();
    pending =
        new PendingSearch(
            kind,
            fleet,
            closures.closed(),
            intents.staysEnded(),
            floor.order.version(),
            floor.vehicles().stream()
                .mapToLong(vehicle -> floor.order.passed(vehicle.id()))
                .toArray(),
            floor.vehicles().stream().mapToLong(intents::serial).toArray(),
            cancelled,
            CompletableFuture.supplyAsync(
                    () ->
                        job.run(
                            planning.planner(),
                            repairer,
                            planning.limits().get().withCancel(cancelled::get)),
                    planning.executor())
                .exceptionally(
                    defect ->
                        job.nothing(
                            SearchResult.Failure.LIMIT, "internal error: " + defect.getCause())));
    neededSince = Micros.FOREVER;
  }
}
