package rubato.execution.replanning;

import java.util.List;
import rubato.model.Micros;
import rubato.model.geometry.Hold;

/** What has been tried to get one robot a route to its present target. */
final class Need {
  /** What its next plan is waiting for. */
  enum Step {
    /** A quick repair, if its route does not end where it should. */
    REPAIR,
    /** A plan for the whole fleet, with all other goals. */
    JOINT_PLAN,
    /** A plan for the whole fleet in which this is the only goal that is in doubt. */
    OWN_PLAN,
    /** A long search for such a plan, in the background, to learn whether there is one. */
    PROBE,
    /** Lanes to open, since none leads to its target now. */
    OPEN_LANES
  }

  private static final long REPAIR_AGAIN = Micros.of(1);
  private static final long LONGEST_BACKOFF = Micros.of(20);

  /** Which of the robot's targets this is about. */
  final long serial;

  private Step step = Step.REPAIR;
  private long retryAt;
  private long repairAt;
  private int failures;
  private boolean timedOut;
  private boolean possible;
  private long impossibleSince = Micros.FOREVER;
  private String trouble = "";
  private List<Hold> wayIfOpen = List.of();
  private long opensAt = Micros.FOREVER;
  private int failuresBeforeWait;

  Need(long serial) {
    this.serial = serial;
  }

  Step step() {
    return step;
  }

  long retryAt() {
    return retryAt;
  }

  long repairAt() {
    return repairAt;
  }

  /** Of plans of its own. With each, more of the others must make way. */
  int failures() {
    return failures;
  }

  String trouble() {
    return trouble;
  }

  /**
   * The floor has changed, so it is worth trying again, unless that is dear and the change small.
   */
  void wake(boolean lanesChanged) {
    if (lanesChanged || !timedOut) {
      step = Step.REPAIR;
      retryAt = 0;
      repairAt = 0;
    }
  }

  List<Hold> wayIfOpen() {
    return wayIfOpen;
  }

  void awaitOpenLanes(SearchResult.CutOff cutOff, long now) {
    wayIfOpen = cutOff.way();
    opensAt = cutOff.opensIn() == Micros.FOREVER ? Micros.FOREVER : now + cutOff.opensIn();
    failuresBeforeWait = failures;
    step = Step.OPEN_LANES;
  }

  /**
   * Whether it waits only for stays to end, and one more would keep it waiting longer. Once its way
   * is open, it has as many tries as it takes to get the right of way.
   */
  boolean isDelayedBy(Hold stay, long until) {
    return opensAt < until
        && failures - failuresBeforeWait <= Casting.RIGHT_OF_WAY
        && wayIfOpen.stream().anyMatch(stay::overlaps);
  }

  void repairFailed(long now) {
    repairAt = now + REPAIR_AGAIN;
    step = step == Step.REPAIR ? Step.JOINT_PLAN : step;
  }

  void jointPlanFailed() {
    step = Step.OWN_PLAN;
  }

  void awaitProbe() {
    step = Step.PROBE;
  }

  /** A probe has found a plan, so its next own plan is worth the fleet's waiting. */
  void provePossible() {
    step = Step.OWN_PLAN;
    possible = true;
    timedOut = false;
  }

  boolean isProvenPossible() {
    return possible;
  }

  /** Whether long searches for it have come to nothing, or one is to come. */
  boolean isDoubtful() {
    return timedOut || step == Step.PROBE;
  }

  /** Whether its turn for a plan of its own has come. */
  boolean isDue(long now) {
    return step == Step.OWN_PLAN && retryAt <= now;
  }

  /** Whether no plan for the whole fleet has failed for it yet. */
  boolean isUntried() {
    return step == Step.REPAIR || step == Step.JOINT_PLAN;
  }

  /** Returns for how long its goal has been proven impossible; negative if it has not. */
  long ownPlanFailed(SearchResult result, long now) {
    trouble = result.summary();
    timedOut = result.failure() == SearchResult.Failure.LIMIT;
    possible = false;
    failures++;
    retryAt =
        now + Math.min(LONGEST_BACKOFF, Micros.of(1) << Math.min(timedOut ? 10 : 2, failures));
    // Only with all others making way is a proof about the goal, and not about where they are
    // bound.
    boolean proven =
        result.failure() == SearchResult.Failure.IMPOSSIBLE && failures > Casting.RIGHT_OF_WAY;
    impossibleSince = proven ? Math.min(impossibleSince, now) : impossibleSince;
    return proven ? now - impossibleSince : -1;
  }
}
