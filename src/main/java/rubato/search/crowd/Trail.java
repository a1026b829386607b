package rubato.search.crowd;

import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.search.crowd.Traveller.Errand;
import rubato.search.guide.Guide;

/** What one window leaves to the next about a robot: its guide, and how it gets on. */
final class Trail {
  /** Less gain than this is no progress. */
  private static final long PROGRESS = Micros.of(0.2);

  /** Seconds: a robot gains weight once it has made no progress for so long ... */
  private static final double GRACE = 3;

  /** ... has twice its weight after so many more ... */
  private static final double DOUBLING = 4;

  /** ... and loses it again over about so many. */
  private static final double FORGETTING = 10;

  /** With so many seconds of that left, it counts as one of a queue. */
  private static final double HELD_UP = 0.9;

  /** Weight has its chance first, since it disturbs the others less than an escort does. */
  private static final long BEFORE_LEADING = Micros.of(24);

  /**
   * In a queue, an escort breaks up the robots that go through together, so that ever more need
   * one. There it takes so long, or so long at one place.
   */
  private static final long BEFORE_LEADING_IN_A_QUEUE = Micros.of(90);

  private static final long STANDING_IN_A_QUEUE = Micros.of(40);

  /** A leader stays one until it has got on for so long, and has pushed nobody back. */
  private static final long CLEAR = Micros.of(4);

  /** It is stuck after so long, if its escort has found no way in so many windows. */
  private static final long STUCK = Micros.of(35);

  private static final int BLOCKED_WINDOWS = 40;

  /** The same for one that is only to park, and has no escort. */
  private static final long STUCK_PARKING = Micros.of(60);

  /** So much of the ground that a robot has lost must be made up under a new guide too. */
  private static final long MOST_BEHIND = Micros.of(120);

  private static final double HEAVIEST = 100;
  private static final double PARKING_WEIGHT = 0.25;

  /** So that a robot on its way to park never pushes one back that has a goal. */
  private static final double HEAVIEST_PARKING = 0.8;

  private final Point goal;
  private final Errand errand;
  private @Nullable Guide guide;
  private long guidedAt;
  private long nearest = Micros.FOREVER;
  private long progressAt;
  private long seenAt;
  private int place = -1;
  private long movedAt;
  private double urgency;
  private long leadsSince = Micros.FOREVER;
  private long pushedAt;
  private int blockedWindows;

  Trail(Traveller traveller, long clock) {
    goal = goalOf(traveller);
    errand = traveller.errand();
    progressAt = clock;
    seenAt = clock;
  }

  private static Point goalOf(Traveller traveller) {
    return traveller.hasGoal()
        ? traveller.graph().roadmap().position(traveller.goal())
        : new Point(0, 0);
  }

  boolean isFor(Traveller traveller) {
    return errand == traveller.errand() && goal.equals(goalOf(traveller));
  }

  @Nullable Guide guide() {
    return guide;
  }

  long guidedAt() {
    return guidedAt;
  }

  void follow(Guide other, int at, long clock) {
    // A robot that has been pushed back must still make that up.
    long behind =
        guide == null || !guide.graph().equals(other.graph())
            ? 0
            : Math.max(0, guide.fromPlace(at) - nearest);
    guide = other;
    guidedAt = clock;
    nearest = other.fromPlace(at) - Math.min(behind, MOST_BEHIND);
  }

  /** Takes note of where it is, and what is left of the way. */
  void see(int at, long left, boolean queues, long clock) {
    double seconds = Micros.toSeconds(clock - seenAt);
    seenAt = clock;
    movedAt = at == place ? movedAt : clock;
    place = at;
    if (left == 0 || left >= Micros.FOREVER || left < nearest - PROGRESS) {
      nearest = left;
      progressAt = clock;
      blockedWindows = 0;
    }
    urgency =
        stalledFor() > Micros.of(GRACE)
            ? urgency + seconds
            : urgency * Math.exp(-seconds / FORGETTING);
    boolean leads =
        leads()
            ? stalledFor() > CLEAR || clock - pushedAt < CLEAR
            : errand == Errand.CALL && hasWaitedEnough(queues);
    leadsSince = leads ? Math.min(leadsSince, clock) : Micros.FOREVER;
  }

  private boolean hasWaitedEnough(boolean queues) {
    return queues
        ? stalledFor() >= BEFORE_LEADING_IN_A_QUEUE
            || seenAt - Math.max(movedAt, progressAt) >= STANDING_IN_A_QUEUE
        : stalledFor() >= BEFORE_LEADING;
  }

  /** Whether it gets an escort. */
  boolean leads() {
    return leadsSince < Micros.FOREVER;
  }

  /** Earlier leaders go first, so that two never push each other to and fro. */
  long leadsSince() {
    return leadsSince;
  }

  /** Whether windows have done all that they can. One that is pushed back may still get through. */
  boolean isStuck() {
    return errand == Errand.CALL
        ? stalledFor() >= STUCK && blockedWindows >= BLOCKED_WINDOWS
        : stalledFor() >= STUCK_PARKING;
  }

  void led(Escort.Outcome outcome) {
    blockedWindows += outcome == Escort.Outcome.BLOCKED ? 1 : 0;
    pushedAt = outcome == Escort.Outcome.PUSHED_BACK ? seenAt : pushedAt;
    leadsSince = outcome == Escort.Outcome.BLOCKED ? seenAt + 1 : leadsSince;
  }

  /** Whether it has just come nearer to its goal than it has been before. */
  boolean getsOn() {
    return progressAt == seenAt;
  }

  /**
   * Whether it has lately made no progress for a while. Closing up in a queue does not end that.
   */
  boolean isHeldUp() {
    return urgency >= HELD_UP;
  }

  long stalledFor() {
    return seenAt - progressAt;
  }

  double weight() {
    double weight = Math.min(HEAVIEST, 1 + Math.pow(urgency / DOUBLING, 2));
    return errand == Errand.CALL ? weight : Math.min(HEAVIEST_PARKING, PARKING_WEIGHT * weight);
  }
}
