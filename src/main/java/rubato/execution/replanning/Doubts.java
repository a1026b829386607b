package rubato.execution.replanning;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.execution.Goal;
import rubato.execution.Note;
import rubato.execution.goals.GoalBook;
import rubato.execution.goals.Intents;
import rubato.execution.goals.JobRuns;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Call;
import rubato.execution.traffic.ClosedFloor;
import rubato.model.Micros;
import rubato.search.rolling.RollingPlanner;

/**
 * Looks into the goals that windows find no way to. One search at a time, in the background, either
 * shows that there is a plan or proves that there is none. It holds up nobody.
 */
final class Doubts {
  /**
   * A robot in a jam is in doubt once it has got no further for so long, and longer for each robot
   * of the fleet.
   */
  private static final long PATIENCE = Micros.of(0.5);

  private static final long PER_ROBOT = Micros.of(0.3);

  /** One that is blocked in a queue has so many times as long. */
  private static final int QUEUEING = 4;

  /** After so long any robot is, whose route falls short. */
  private static final long LONGEST = Micros.of(60);

  private static final long LONGEST_BACKOFF = Micros.of(20);

  /** What has been found out about one call. */
  private static final class Doubt {
    final Call call;
    int failures;
    long retryAt;
    @Nullable ClosedFloor triedOn;
    boolean possible;
    boolean hasNoPlan;
    long impossibleSince = Micros.FOREVER;
    String trouble = "";

    Doubt(Call call) {
      this.call = call;
    }
  }

  private final Conditions conditions;
  private final Intents intents;
  private final GoalBook goals;
  private final JobRuns jobs;
  private final Map<Vehicle, Doubt> doubts = new LinkedHashMap<>();
  // By robot, a later stop of its job that it has been shown to have a way to.
  private final Map<Integer, Call> cleared = new HashMap<>();

  private @Nullable Doubt probed;

  Doubts(Conditions conditions, Intents intents, GoalBook goals, JobRuns jobs) {
    this.conditions = conditions;
    this.intents = intents;
    this.goals = goals;
    this.jobs = jobs;
  }

  /** Takes note of what a window has for a robot, in a fleet of some size. */
  void see(Vehicle vehicle, Participant one, RollingPlanner.Outlook outlook, int robots) {
    if (hasNoPlan(vehicle)) {
      return;
    }
    int planned =
        (int)
            IntStream.range(0, outlook.route().moveCount()).filter(outlook.route()::isStay).count();
    Call call =
        outlook.complete() || planned >= one.calls().size() ? null : one.calls().get(planned);
    Doubt doubt = doubts.get(vehicle);
    if (call == null || (doubt != null && !doubt.call.equals(call))) {
      doubts.remove(vehicle);
    }
    if (call == null) {
      return;
    }
    boolean stuck = planned == 0 && outlook.stalledFor() >= patience(outlook, robots);
    // A job is not begun by a robot that could not finish it.
    if (stuck
        || ((planned == 0 ? outlook.jammed() : outlook.blocked())
            && jobs.mayPassOn(vehicle)
            && !call.equals(cleared.get(vehicle.id())))) {
      doubts.computeIfAbsent(vehicle, unused -> new Doubt(call));
    } else if (!outlook.blocked() && outlook.stalledFor() == 0) {
      doubts.remove(vehicle);
    }
  }

  private static long patience(RollingPlanner.Outlook outlook, int robots) {
    long inJam = Math.min(LONGEST / 2, PATIENCE + PER_ROBOT * robots);
    return outlook.blocked()
        ? Math.min(LONGEST, outlook.jammed() ? inJam : QUEUEING * inJam)
        : LONGEST;
  }

  private Stream<Vehicle> where(Predicate<Doubt> test) {
    doubts
        .entrySet()
        .removeIf(entry -> !entry.getValue().call.isOpen() || !entry.getKey().isAvailable());
    return doubts.entrySet().stream()
        .filter(entry -> test.test(entry.getValue()))
        .sorted(Comparator.comparingLong(entry -> entry.getValue().retryAt))
        .map(Map.Entry::getKey);
  }

  /** The robot to search for in the background. */
  Optional<Vehicle> toProbe(ClosedFloor closed) {
    Optional<Vehicle> next =
        where(
                doubt ->
                    !doubt.possible
                        && (doubt.retryAt <= conditions.now() || !closed.equals(doubt.triedOn)))
            .findFirst();
    probed = next.map(doubts::get).orElse(null);
    if (probed != null) {
      probed.triedOn = closed;
    }
    return next;
  }

  /** Whether the call that was last given to probe is still in doubt. */
  boolean isProbeWanted() {
    return where(doubt -> doubt.equals(probed)).findAny().isPresent();
  }

  /** One that is known to have a plan, which is worth the fleet's waiting for. */
  Optional<Vehicle> toPlan() {
    return where(doubt -> doubt.possible).findFirst();
  }

  /** The call of a robot that is in doubt. */
  Call callOf(Vehicle vehicle) {
    return requireNonNull(doubts.get(vehicle)).call;
  }

  /** Whether it is still open if a robot could finish the job that it is about to begin. */
  boolean isUndecided(Vehicle vehicle) {
    Doubt doubt = doubts.get(vehicle);
    return doubt != null
        && doubt.failures == 0
        && doubt.call.isOpen()
        && jobs.mayPassOn(vehicle)
        && !doubt.call.equals(intents.calls(vehicle).get(0));
  }

  /**
   * Whether the last search has shown that. Windows would then only have robots push each other to
   * and fro.
   */
  boolean hasNoPlan(Vehicle vehicle) {
    Doubt doubt = doubts.get(vehicle);
    return doubt != null && doubt.call.isOpen() && doubt.hasNoPlan;
  }

  /** Why no plan has been found for a robot's goal; empty if none has failed. */
  String trouble(Vehicle vehicle) {
    Doubt doubt = doubts.get(vehicle);
    return doubt != null && doubt.call.isOpen() ? doubt.trouble : "";
  }

  /** For any search for one call that has ended. */
  void conclude(Vehicle vehicle, Call call, SearchResult result, boolean driven) {
    Doubt doubt = doubts.get(vehicle);
    if (doubt == null || !doubt.call.equals(call) || !call.isOpen()) {
      return;
    }
    boolean next = call.equals(intents.calls(vehicle).get(0));
    if (result instanceof SearchResult.None none
        && none.proof() == SearchResult.Proof.FOR_GOOD
        && jobs.mayPassOn(vehicle)) {
      jobs.passOn(vehicle);
    } else if (driven || !next) {
      doubts.remove(vehicle);
      cleared.put(vehicle.id(), call);
    } else if (result instanceof SearchResult.None none) {
      failed(vehicle, doubt, none);
    } else {
      doubt.possible = true;
    }
  }

  private void failed(Vehicle vehicle, Doubt doubt, SearchResult.None none) {
    if (!none.why().isEmpty() && !none.why().equals(doubt.trouble)) {
      conditions.note(Note.Kind.FAULT, "no plan for " + vehicle.name() + " yet: " + none.why());
    }
    doubt.trouble = none.why();
    doubt.possible = false;
    doubt.hasNoPlan = none.proof() != SearchResult.Proof.NONE;
    doubt.retryAt =
        conditions.now()
            + Math.min(
                LONGEST_BACKOFF,
                Micros.of(1)
                    << Math.min(none.proof() == SearchResult.Proof.NONE ? 5 : 2, ++doubt.failures));
    doubt.impossibleSince =
        none.proof() == SearchResult.Proof.FOR_GOOD
            ? Math.min(doubt.impossibleSince, conditions.now())
            : doubt.impossibleSince;
    if (none.proof() == SearchResult.Proof.FOR_GOOD
        && conditions.hasPassed(conditions.settings().goalPatience(), doubt.impossibleSince)) {
      goals.drop(vehicle, Goal.End.REFUSED, none.why());
    }
  }
}
