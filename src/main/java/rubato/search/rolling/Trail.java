package rubato.search.rolling;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.search.guide.Guide;

/**
 * What one window leaves to the next about a robot: its guides, how it gets on, and so its weight.
 */
final class Trail {
  /** Less gain than this is no progress. */
  private static final long PROGRESS = Micros.of(0.2);

  /** Seconds: a robot gains weight once it has made no progress for so long ... */
  private static final double GRACE = 3;

  /** ... has twice its weight after so many more ... */
  private static final double DOUBLING = 4;

  /** ... and loses it again over about so many. */
  private static final double FORGETTING = 10;

  /**
   * It also has twice its weight once it has lost so many seconds since it was wanted at its stop.
   */
  private static final double OVERDUE = 20;

  private static final double HEAVIEST = 100;

  /** Of one that is only on its way home. It never weighs as much as one with a goal. */
  private static final double HOMEWARD = 0.2;

  /** Without progress for longer than this, it looks as much further ahead. */
  private static final long SHORTSIGHTED = Micros.of(15);

  private final Map<Object, Guide> byStop = new HashMap<>();
  private List<Guide> guides = List.of();
  private Traveller.@Nullable Stop next;
  private long guidedAt;
  private long furthest;
  private long nearest;
  private long age;
  private double priority = 1;
  private long progressAt;
  private long seenAt;
  private double urgency;
  private int releasedTo = -1;
  private long groupAt;
  private int failures;
  private boolean blocked;

  /** Begins anew if its next stop is another. */
  void head(Traveller traveller, long clock) {
    int stage = traveller.keptStage();
    Traveller.Stop stop = stage < traveller.stops().size() ? traveller.stops().get(stage) : null;
    if (stop == null || next == null || !stop.name().equals(next.name())) {
      furthest = Micros.FOREVER;
      nearest = Micros.FOREVER;
      progressAt = clock;
      seenAt = clock;
      urgency = 0;
      groupAt = 0;
      failures = 0;
      blocked = false;
    }
    next = stop;
    priority = traveller.priority();
    age = stage == 0 ? traveller.age() : 0;
    byStop.keySet().retainAll(traveller.stops().stream().map(Traveller.Stop::name).toList());
  }

  @Nullable Guide guide(Traveller.Stop stop) {
    return byStop.get(stop.name());
  }

  /** One for each stop, as far as open lanes lead. */
  List<Guide> guides() {
    return guides;
  }

  long guidedAt() {
    return guidedAt;
  }

  /** Takes a new guide, for a robot that is at a place. */
  void follow(Traveller.Stop stop, Guide guide, int at, long clock) {
    Guide old = byStop.put(stop.name(), guide);
    if (stop.equals(next)) {
      // A robot that has been pushed back must still make that up.
      boolean compares =
          old != null
              && old.graph().equals(guide.graph())
              && nearest < Micros.FOREVER
              && old.fromPlace(at) < Micros.FOREVER;
      long shift = compares ? guide.fromPlace(at) - old.fromPlace(at) : 0;
      nearest = compares ? nearest + shift : guide.fromPlace(at);
      furthest = compares ? furthest + shift : Micros.FOREVER;
      guidedAt = clock;
    }
  }

  /**
   * Takes note of its guides, and of what is left of the way to its next stop; FOREVER if it cannot
   * go.
   */
  void see(List<Guide> open, long left, boolean dawdles, long clock) {
    guides = open;
    double seconds = Micros.toSeconds(clock - seenAt);
    seenAt = clock;
    furthest = furthest >= Micros.FOREVER ? left : furthest;
    if (left == 0 || left >= Micros.FOREVER || left < nearest - PROGRESS) {
      nearest = left;
      progressAt = clock;
    }
    urgency =
        stalledFor() > Micros.of(GRACE) && !dawdles
            ? urgency + seconds
            : urgency * Math.exp(-seconds / FORGETTING);
  }

  /**
   * Whether a robot is free to drive, and has got no further for all that. Weight would not help
   * it.
   */
  boolean dawdles(Traveller traveller) {
    boolean same = releasedTo == traveller.releasedState();
    releasedTo = traveller.releasedState();
    return same && traveller.route().state(0) != releasedTo;
  }

  /**
   * Whether it has lately made no progress for a while. Closing up in a queue does not end that.
   */
  boolean isHeldUp() {
    return urgency >= 1;
  }

  boolean isHomeward() {
    return next != null && next.isHome();
  }

  long stalledFor() {
    return seenAt - progressAt;
  }

  /** How much further than the fleet it looks ahead, to see a way out that takes long. */
  long foresight() {
    return Math.max(0, stalledFor() - SHORTSIGHTED);
  }

  /** 1 for a robot of the lowest priority that is on time. Any can get to the top by waiting. */
  double weight() {
    double lost =
        nearest >= Micros.FOREVER
            ? 0
            : Math.max(0, Micros.toSeconds(age - Math.max(0, furthest - nearest)));
    double weight =
        Math.min(HEAVIEST, 1 + Math.pow(urgency / DOUBLING, 2))
            * Math.min(HEAVIEST, 1 + Math.pow(lost / OVERDUE, 2));
    return isHomeward()
        ? Math.min(1 - HOMEWARD, weight * HOMEWARD)
        : Math.min(HEAVIEST * HEAVIEST, priority * weight);
  }

  /** Whether its group may be searched. After each failure that takes twice as long. */
  boolean isDue(long clock) {
    return clock >= groupAt;
  }

  /** Whether its group's last search has left it blocked. */
  boolean isBlocked() {
    return blocked;
  }

  void searched(boolean isBlocked, long clock) {
    blocked = isBlocked;
    failures = blocked || isHeldUp() ? failures + 1 : 0;
    groupAt = failures > 0 ? clock + (Micros.of(0.25) << Math.min(blocked ? 3 : 5, failures)) : 0;
  }

  /** Its route no longer ends short. */
  void getsOn() {
    blocked = false;
    failures = isHeldUp() ? failures : 0;
  }
}
