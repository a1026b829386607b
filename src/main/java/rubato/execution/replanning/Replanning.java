package rubato.execution.replanning;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.execution.Note;
import rubato.execution.Planning;
import rubato.execution.goals.GoalBook;
import rubato.execution.goals.Homes;
import rubato.execution.goals.Intents;
import rubato.execution.goals.JobRuns;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Call;
import rubato.execution.traffic.ClosedFloor;
import rubato.execution.traffic.Closures;
import rubato.execution.traffic.Pilot;
import rubato.execution.traffic.Routes;
import rubato.model.Micros;
import rubato.model.Roadmap;
import rubato.model.geometry.Hold;
import rubato.search.Conflicts;
import rubato.search.Distances;
import rubato.search.rolling.RollingPlanner;

/**
 * Runs the searches for routes, one at a time, and one more in the background.
 *
 * <p>A running fleet gets {@linkplain Cadence windows}. The chosen planner takes the goals that a
 * fleet at rest gets, and those that are in {@linkplain Doubts doubt}.
 */
public final class Replanning {
  /** Goals for a fleet at rest that come this close together are planned together. */
  private static final long GATHER = Micros.of(0.04);

  /**
   * More goals than this are not given to the planner at once, since its routes would be slow to
   * take over.
   */
  private static final int MOST_AT_REST = 64;

  private record Running(PendingSearch search, boolean isWindow, Consumer<SearchResult> apply) {}

  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Planning planning;
  private final Intents intents;
  private final JobRuns jobs;
  private final Pilot pilot;
  private final Cadence cadence;
  private final Doubts doubts;
  private final Homings homings;
  private final Adoption adoption;
  private final WindowSearcher windows;
  private final JointSearcher joint;
  private @Nullable Running running;
  private @Nullable Running probe;
  private boolean failedAtRest;
  private long urgentSince = Micros.FOREVER;

  public Replanning(
      Roadmap roadmap,
      Roster roster,
      Conditions conditions,
      Routes routes,
      Planning planning,
      Intents intents,
      GoalBook goals,
      JobRuns jobs,
      Homes homes,
      Closures closures,
      Pilot pilot) {
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.planning = planning;
    this.intents = intents;
    this.jobs = jobs;
    this.pilot = pilot;
    cadence = new Cadence(roster, conditions, routes, intents, closures);
    doubts = new Doubts(conditions, intents, goals, jobs);
    homings = new Homings(conditions, routes, intents, homes);
    adoption = new Adoption(roster, conditions, routes, intents, goals, homes, doubts, homings);
    var distances = new Distances();
    windows = new WindowSearcher(roadmap, planning.planner().options(), distances);
    joint = new JointSearcher(roadmap, planning.planner(), distances);
  }

  public long plansApplied() {
    return adoption.plans();
  }

  public Conflicts conflicts() {
    return adoption.conflicts();
  }

  /** What made a robot's latest route; empty if it has had none. */
  public String plannerOf(Vehicle vehicle) {
    return adoption.makerOf(vehicle);
  }

  /** These robots have their routes from a finished plan. */
  public void given(Set<Integer> robots) {
    adoption.madeBy("given", robots);
    roster.all().forEach(intents::routeIsCurrent);
    roster.all().stream()
        .filter(vehicle -> callAtRelease(vehicle) != null)
        .forEach(pilot::announce);
    cadence.plannedWhole(cadence.state());
  }

  /** For a robot to whose goal no open lanes lead, those that it would take if all were open. */
  public Optional<List<Hold>> wayIfOpen(Vehicle vehicle) {
    return adoption.wayIfOpen(vehicle);
  }

  /** Why no plan has been found for a robot; empty if none has failed. */
  public String trouble(Vehicle vehicle) {
    return doubts.trouble(vehicle);
  }

  /** Whether a robot is not to begin its job yet, since it may be unable to finish it. */
  public boolean isInDoubt(Vehicle vehicle) {
    return doubts.isUndecided(vehicle);
  }

  /** Takes the most by which a robot is later than was planned. */
  public void late(long micros) {
    cadence.late(micros);
  }

  public void cancel() {
    Stream.of(running, probe).filter(Objects::nonNull).forEach(one -> one.search.cancel());
  }

  public boolean isSearching() {
    return running != null;
  }

  public boolean hasResult() {
    return running != null && running.search.result().isPresent();
  }

  /**
   * Applies the searches that have ended. If a plan was adopted, returns the robots whose paths are
   * new.
   */
  public Optional<Set<Integer>> collect() {
    Running probed = probe;
    if (probed != null && probed.search.result().isPresent()) {
      probe = null;
      probed.apply.accept(probed.search.result().orElseThrow());
    }
    Running done = running;
    if (done == null || !hasResult()) {
      return Optional.empty();
    }
    running = null;
    long version = routes.order.version();
    List<@Nullable Call> before = roster.all().stream().map(this::callAtRelease).toList();
    done.apply.accept(done.search.result().orElseThrow());
    for (Vehicle vehicle : roster.all()) {
      if (!intents.isOutdated(vehicle)) {
        routes.order.unfence(vehicle.id());
      }
      if (!Objects.equals(before.get(vehicle.id()), callAtRelease(vehicle))) {
        pilot.announce(vehicle);
      }
    }
    return version == routes.order.version()
        ? Optional.empty()
        : Optional.of(adoption.takeRerouted());
  }

  private @Nullable Call callAtRelease(Vehicle vehicle) {
    return vehicle.isAvailable() ? routes.order.lastReleased(vehicle.id()).openCall() : null;
  }

  /** Starts the searches that are needed, unless others are running. */
  public void request() {
    if (probe == null) {
      probe =
          doubts
              .toProbe(cadence.state().closed())
              .map(vehicle -> startFor(vehicle, false))
              .orElse(null);
    } else if (!doubts.isProbeWanted()) {
      probe.search.cancel();
    }
    boolean urgent = cadence.isUrgent();
    urgentSince = urgent ? Math.min(urgentSince, conditions.now()) : Micros.FOREVER;
    if (running == null) {
      running = next(urgent);
    } else if (running.isWindow && urgent && cadence.isEarly()) {
      running.search.hurry();
    }
  }

  private @Nullable Running next(boolean urgent) {
    if (urgent && !failedAtRest && isForThePlanner()) {
      return conditions.now() - urgentSince >= GATHER ? startForAll() : null;
    }
    Optional<Vehicle> stuck = doubts.toPlan().filter(vehicle -> !urgent);
    if (stuck.isPresent()) {
      return startFor(stuck.get(), true);
    }
    Optional<Vehicle> homesick = homings.next().filter(vehicle -> !urgent);
    if (homesick.isPresent()) {
      return startForHome(homesick.get());
    }
    return urgent || (cadence.isDue() && roster.all().stream().anyMatch(Vehicle::isAvailable))
        ? startWindow()
        : null;
  }

  /**
   * Whether the fleet is at rest, and has equal goals with nothing to follow them, as in the paper.
   */
  private boolean isForThePlanner() {
    List<Vehicle> available = roster.all().stream().filter(Vehicle::isAvailable).toList();
    if (available.stream()
        .anyMatch(
            vehicle ->
                routes.order.lanesLeft(vehicle.id()) > 0 || intents.calls(vehicle).size() > 1)) {
      return false;
    }
    List<Call> calls =
        available.stream().flatMap(vehicle -> intents.calls(vehicle).stream()).toList();
    return !calls.isEmpty()
        && calls.size() <= MOST_AT_REST
        && available.stream()
                .filter(one -> !intents.calls(one).isEmpty())
                .map(jobs::priorityOf)
                .distinct()
                .count()
            == 1
        && calls.stream().allMatch(call -> call.stay == 0 && !call.hasBegun());
  }

  private PendingSearch copy(Predicate<Vehicle> waits) {
    return new PendingSearch(
        roster, conditions, routes, intents, waits.or(intents::isHeldBack), jobs::priorityOf);
  }

  private void noteFailure(SearchResult result) {
    if (result instanceof SearchResult.None none && !none.why().isEmpty()) {
      conditions.note(Note.Kind.FAULT, "no plan for the fleet: " + none.why());
    }
  }

  private Running startForAll() {
    PendingSearch search = copy(doubts::hasNoPlan);
    Cadence.State state = cadence.state();
    search.start(
        planning.executor(),
        planning.limits(),
        limits -> joint.forAll(search.fleet, state.closed(), limits));
    return new Running(
        search,
        false,
        result -> {
          noteFailure(result);
          failedAtRest = true;
          if (result instanceof SearchResult.Planned planned
              && adoption.adoptForAll(search, planned)) {
            failedAtRest = false;
            cadence.plannedWhole(state);
            // The planner brings those back that have made way, though they need not return.
            if (search.fleet.stream()
                .anyMatch(
                    one -> one.targets().isEmpty() && planned.rerouted().contains(one.robot()))) {
              cadence.want();
            }
          }
        });
  }

  /** For a robot's call that is in doubt. Its plan follows the routes, so no robot is fenced. */
  private Running startFor(Vehicle vehicle, boolean driven) {
    PendingSearch search = copy(any -> false);
    ClosedFloor closed = cadence.state().closed();
    Call call = doubts.callOf(vehicle);
    int target = intents.calls(vehicle).indexOf(call);
    search.start(
        driven ? planning.executor() : planning.background(),
        planning.limits(),
        limits -> joint.forOne(search.fleet, vehicle.id(), target, closed, limits));
    return new Running(
        search,
        false,
        result -> {
          boolean adopted =
              driven
                  && result instanceof SearchResult.Planned planned
                  && adoption.adoptForOne(search, planned);
          boolean hadNoPlan = doubts.hasNoPlan(vehicle);
          if (!search.isCancelled()) {
            doubts.conclude(vehicle, call, result, adopted);
          }
          if (adopted || hadNoPlan != doubts.hasNoPlan(vehicle)) {
            cadence.want();
          }
        });
  }

  /** For an idle robot that other idle ones keep from its home. No robot is fenced. */
  private Running startForHome(Vehicle vehicle) {
    PendingSearch search = copy(any -> false);
    ClosedFloor closed = cadence.state().closed();
    search.start(
        planning.executor(),
        planning.limits(),
        limits -> joint.forHome(search.fleet, vehicle.id(), closed, limits));
    return new Running(
        search,
        false,
        result -> {
          noteFailure(result);
          if (result instanceof SearchResult.Planned planned) {
            homings.planned(
                adoption.adoptForHomes(search, planned)
                    ? planned.rerouted().stream().map(roster::get).toList()
                    : List.of());
          } else if (!search.isCancelled()) {
            homings.failed(vehicle);
          }
          cadence.want();
        });
  }

  /** Each robot is fenced at what the window keeps of its route. */
  private Running startWindow() {
    PendingSearch search = copy(doubts::hasNoPlan);
    search.fleet.forEach(one -> routes.order.fence(one.robot(), one.kept()));
    failedAtRest = false;
    Cadence.State state = cadence.state();
    boolean hasty = cadence.isEarly();
    long clock = cadence.begin();
    double gain = conditions.settings().replanGain();
    Set<Integer> sorting = homings.sorting();
    search.start(
        planning.executor(),
        planning.limits(),
        limits ->
            windows.plan(
                search.fleet,
                state.closed(),
                now -> new RollingPlanner.Occasion(now, clock, hasty, gain, sorting),
                limits));
    return new Running(
        search,
        true,
        result -> {
          noteFailure(result);
          OptionalLong lasts =
              result instanceof SearchResult.Window window
                  ? adoption.adopt(search, window)
                  : OptionalLong.empty();
          lasts.ifPresentOrElse(
              micros -> cadence.planned(state, hasty ? 0 : micros), cadence::want);
        });
  }
}
