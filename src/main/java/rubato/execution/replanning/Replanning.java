package rubato.execution.replanning;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.execution.Planning;
import rubato.execution.goals.GoalBook;
import rubato.execution.goals.Intents;
import rubato.execution.goals.Places;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Closures;
import rubato.execution.traffic.Forecasts;
import rubato.execution.traffic.Routes;
import rubato.model.Micros;
import rubato.model.Roadmap;
import rubato.model.geometry.Hold;
import rubato.search.Repairer;

/**
 * Decides when to plan, and for whom.
 *
 * <p>A robot whose route does not end at its target first gets a quick repair. If that fails, the
 * planner takes the whole fleet. If that fails too, each doubtful goal is tried alone, less and
 * less often, and in the background if that takes long. A crowd is planned in windows instead.
 */
public final class Replanning {
  private static final long CALM_BEFORE_IMPROVING = Micros.of(2);
  private static final long BETWEEN_IMPROVEMENTS = Micros.of(8);

  /** Goals for a fleet at rest that come this close together are planned together. */
  private static final long GATHER = Micros.of(0.04);

  private final Roadmap roadmap;
  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Planning planning;
  private final Intents intents;
  private final Forecasts forecasts;
  private final Closures closures;
  private final Needs needs;
  private final Verdicts verdicts;
  private final Adoption adoption;
  private final Crowding crowding;
  private final Precedence precedence;
  private final Latecomers latecomers;
  private final Repairer repairer = new Repairer();
  private @Nullable PendingSearch pending;
  private @Nullable PendingSearch probe;
  private long neededSince = Micros.FOREVER;
  private long improveAt = Micros.FOREVER;
  private long lastImprovement = -Micros.FOREVER;
  private boolean triesShortcut;

  /** It is told, for a robot that is bound for a goal, how long that is to stay there. */
  public Replanning(
      Roadmap roadmap,
      Roster roster,
      Conditions conditions,
      Routes routes,
      Planning planning,
      Intents intents,
      GoalBook goals,
      Places places,
      Closures closures,
      Forecasts forecasts,
      ToLongFunction<Vehicle> stayAhead) {
    this.roadmap = roadmap;
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.planning = planning;
    this.intents = intents;
    this.forecasts = forecasts;
    this.closures = closures;
    needs = new Needs(roster, intents, closures);
    verdicts = new Verdicts(roster, conditions, routes, intents, goals, places, closures, needs);
    adoption = new Adoption(roster, conditions, routes, intents, verdicts);
    crowding = new Crowding(roadmap, roster, conditions, routes, intents, places, needs, stayAhead);
    precedence = new Precedence(roster, conditions, routes, intents, forecasts);
    latecomers = new Latecomers(roster, conditions, routes, forecasts);
  }

  public long plansApplied() {
    return adoption.plans();
  }

  /** What made a robot's latest route; empty if it has had none. */
  public String plannerOf(Vehicle vehicle) {
    return adoption.plannerOf(vehicle);
  }

  /** These robots have their routes from a finished plan. */
  public void given(Set<Integer> robots) {
    adoption.madeBy("given", robots);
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
    return precedence.passingFirst(vehicle, stay, needs);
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
            Math.max(
                conditions.now() + CALM_BEFORE_IMPROVING, lastImprovement + BETWEEN_IMPROVEMENTS));
  }

  public void cancel() {
    Stream.of(pending, probe).filter(Objects::nonNull).forEach(PendingSearch::cancel);
  }

  public boolean isSearching() {
    return pending != null;
  }

  public boolean hasResult() {
    return pending != null && pending.result().isPresent();
  }

  /** Applies a finished search. Returns the robots that got new routes. */
  public Set<Integer> collect() {
    collectProbe();
    PendingSearch done = pending;
    SearchResult result = done == null ? null : done.result().orElse(null);
    if (done == null || result == null) {
      return Set.of();
    }
    pending = null;
    Set<Integer> rerouted =
        done.kind == Search.Kind.WINDOW ? applyWindow(done, result) : apply(done, result);
    roster.all().stream()
        .filter(vehicle -> !intents.isOutdated(vehicle))
        .forEach(vehicle -> routes.order.unfence(vehicle.id()));
    return rerouted;
  }

  private void collectProbe() {
    PendingSearch done = probe;
    if (done == null) {
      return;
    }
    if (done.wanted().noneMatch(vehicle -> needs.of(vehicle).step() == Need.Step.PROBE)) {
      done.cancel();
    }
    Optional<SearchResult> result = done.result();
    probe = result.isPresent() ? null : done;
    if (result.isPresent() && !done.isCancelled()) {
      done.steadfast()
          .filter(Participant::isWanted)
          .forEach(one -> verdicts.concludeProbe(done, one, result.get()));
    }
  }

  private Set<Integer> apply(PendingSearch done, SearchResult result) {
    boolean counts = adoption.apply(done, result);
    boolean rerouted = counts && !result.rerouted().isEmpty();
    if (done.kind.isForAll() ? !counts && done.kind == Search.Kind.IMPROVE : rerouted) {
      considerImproving();
    }
    if (rerouted && crowding.isOn()) {
      crowding.deadlockAdopted(done);
    }
    return rerouted ? result.rerouted() : Set.of();
  }

  private Set<Integer> applyWindow(PendingSearch done, SearchResult result) {
    Set<Integer> hadWays =
        roster.all().stream()
            .filter(intents::hasWayToTarget)
            .map(Vehicle::id)
            .collect(Collectors.toSet());
    return adoption.applyWindow(done, result)
        ? crowding.windowAdopted(done, result, hadWays)
        : Set.of();
  }

  /** Starts a search if one is needed and none is running. */
  public void request() {
    if (needs.update()) {
      considerImproving();
    }
    List<Vehicle> needy = needy();
    if (pending != null) {
      if (pending.kind == Search.Kind.WINDOW && crowding.isUrgent(needy) && !crowding.isOverdue()) {
        pending.hurry();
      } else if (canWait(pending)
          && !those(
                  needy,
                  need -> need.step() == Need.Step.REPAIR && need.repairAt() <= conditions.now())
              .isEmpty()) {
        pending.cancel();
      }
      return;
    }
    crowding.update(needy, isAtRest());
    if (probe == null) {
      longestWaiting(those(needy, need -> need.step() == Need.Step.PROBE))
          .ifPresent(this::startProbe);
    }
    Optional<Vehicle> overdue = longestWaiting(those(needy, need -> need.isDue(conditions.now())));
    if (crowding.isOn()) {
      requestForCrowd(needy, overdue);
    } else {
      requestForFleet(needy, overdue);
    }
  }

  /** Whether a search is to give way to a new goal. */
  private boolean canWait(PendingSearch search) {
    return !crowding.isOn()
        && (search.kind == Search.Kind.IMPROVE
            || search.kind == Search.Kind.PRECEDENCE
            || (search.wanted().findAny().isPresent()
                && search.wanted().allMatch(vehicle -> needs.of(vehicle).isDoubtful())));
  }

  private List<Vehicle> those(List<Vehicle> vehicles, Predicate<Need> wanted) {
    return vehicles.stream().filter(vehicle -> wanted.test(needs.of(vehicle))).toList();
  }

  private Optional<Vehicle> longestWaiting(List<Vehicle> vehicles) {
    return vehicles.stream().min(Comparator.comparingLong(vehicle -> needs.of(vehicle).retryAt()));
  }

  private void requestForCrowd(List<Vehicle> needy, Optional<Vehicle> overdue) {
    boolean urgent = crowding.isUrgent(needy);
    if (urgent || crowding.isDue()) {
      if (!urgent && overdue.isPresent() && crowding.takeTurnForDeadlock()) {
        start(Search.Kind.JOINT, List.of(overdue.get()));
      } else {
        List<Participant> fleet = crowding.cast();
        launch(
            Search.Kind.WINDOW,
            fleet,
            crowding.window(fleet, closures.closed(), urgent && !crowding.isOverdue()));
      }
    }
  }

  private void requestForFleet(List<Vehicle> needy, Optional<Vehicle> overdue) {
    neededSince = needy.isEmpty() ? Micros.FOREVER : Math.min(neededSince, conditions.now());
    List<Vehicle> untried =
        those(needy, need -> need.isUntried() || need.step() == Need.Step.OPEN_LANES);
    List<Vehicle> repairs = those(needy, need -> need.repairAt() <= conditions.now());
    List<Vehicle> hopeful = those(repairs, need -> !need.isDoubtful());
    if (!untried.isEmpty()
        && (isAtRest() || !those(untried, need -> need.step() == Need.Step.JOINT_PLAN).isEmpty())) {
      if (!isAtRest() || conditions.now() - neededSince >= GATHER) {
        start(Search.Kind.JOINT, untried);
      }
    } else if (!repairs.isEmpty()) {
      start(Search.Kind.REPAIR, hopeful.isEmpty() ? repairs : hopeful);
    } else if (overdue.isPresent()) {
      start(Search.Kind.JOINT, List.of(overdue.get()));
    } else if (!conditions.isPaused()
        && !givePrecedence()
        && !reorder()
        && improveAt <= conditions.now()) {
      improve();
    }
  }

  /** Returns whether it has started a search for an old goal's sake. */
  private boolean givePrecedence() {
    Optional<Vehicle> old = precedence.next();
    old.ifPresent(vehicle -> start(Search.Kind.PRECEDENCE, List.of(vehicle)));
    return old.isPresent();
  }

  /** Returns whether it has started a search for a better order. */
  private boolean reorder() {
    Map<Integer, Integer> waits = latecomers.next();
    if (waits.isEmpty()) {
      return false;
    }
    List<Participant> fleet =
        new Casting(roster, conditions, routes, intents, forecasts, List.of(), 0)
            .cast(Search.Kind.REORDER);
    // It needs no fences, since no route changes, and adopting it takes back no release.
    pending = begin(Search.Kind.REORDER, fleet, new Overtaking(fleet, waits), planning.executor());
    return true;
  }

  /**
   * The planner leaves those who go first as they are, so they have a search of their own first.
   */
  private void improve() {
    triesShortcut =
        !triesShortcut
            && new Casting(roster, conditions, routes, intents, forecasts, List.of(), 0)
                .anyGoesFirst();
    if (!triesShortcut) {
      improveAt = Micros.FOREVER;
      lastImprovement = conditions.now();
    }
    if (!isAtRest()) {
      start(triesShortcut ? Search.Kind.SHORTCUT : Search.Kind.IMPROVE, List.of());
    }
  }

  /** Those who need a plan. One whose goal spoiled the last search lets the others go first. */
  private List<Vehicle> needy() {
    List<Vehicle> all = roster.all().stream().filter(needs::needsPlan).toList();
    boolean othersAreDue =
        those(all, need -> need.isUntried() || need.isDue(conditions.now())).stream()
            .anyMatch(vehicle -> !adoption.isRestless(vehicle));
    return all.stream().filter(vehicle -> !(adoption.isRestless(vehicle) && othersAreDue)).toList();
  }

  private boolean isAtRest() {
    return roster.all().stream()
        .noneMatch(vehicle -> vehicle.isAvailable() && routes.order.lanesLeft(vehicle.id()) > 0);
  }

  private record Prepared(List<Participant> fleet, Search search) {}

  private Prepared prepare(Search.Kind kind, List<Vehicle> wanted) {
    if (crowding.isOn()) {
      Deadlock deadlock = crowding.deadlockOf(wanted.get(0));
      List<Participant> fleet = deadlock.cast();
      return new Prepared(fleet, deadlock.search(fleet, closures.closed()));
    }
    int failures =
        switch (kind) {
          case JOINT ->
              wanted.stream().mapToInt(vehicle -> needs.of(vehicle).failures()).min().orElse(0);
          case PRECEDENCE -> Casting.RIGHT_OF_WAY;
          default -> 0;
        };
    var casting =
        new Casting(
            roster,
            conditions,
            routes,
            intents,
            forecasts,
            wanted,
            wanted.size() > 1 ? Math.min(1, failures) : failures);
    List<Participant> fleet = casting.cast(kind);
    return new Prepared(
        fleet,
        new ReplanJob(
            kind,
            fleet,
            roadmap,
            closures.closed(),
            casting.parking(closures.closed()),
            conditions.settings().replanGain()));
  }

  private void start(Search.Kind kind, List<Vehicle> wanted) {
    Prepared job = prepare(kind, wanted);
    boolean mayBeImpossible =
        kind == Search.Kind.PRECEDENCE
            || (kind == Search.Kind.JOINT
                && !those(wanted, need -> !need.isProvenPossible()).isEmpty());
    launch(
        kind, job.fleet, mayBeImpossible ? new Cautious(job.search, crowding.isOn()) : job.search);
  }

  private void startProbe(Vehicle vehicle) {
    Prepared job = prepare(Search.Kind.JOINT, List.of(vehicle));
    probe = begin(Search.Kind.JOINT, job.fleet, job.search, planning.background());
  }

  /** Each robot is fenced at what the search keeps of its route. */
  private void launch(Search.Kind kind, List<Participant> fleet, Search search) {
    fleet.forEach(one -> routes.order.fence(one.robot(), one.committed()));
    pending = begin(kind, fleet, search, planning.executor());
    neededSince = Micros.FOREVER;
  }

  private PendingSearch begin(
      Search.Kind kind, List<Participant> fleet, Search search, Executor executor) {
    var begun =
        new PendingSearch(kind, fleet, roster, conditions, routes, intents, closures.closed());
    begun.start(search, planning, repairer, executor);
    return begun;
  }
}
