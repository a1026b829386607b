package rubato.search.anytime;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rubato.search.core.Agent;
import rubato.search.core.Budget;
import rubato.search.core.SearchStopped;
import rubato.search.core.Track;

/** Plans a fleet from scratch by prioritized planning, in two styles at a time. */
final class FreshPlans {
  /** It is tried while a plan is this far above the lower bound. */
  private static final double POOR = 1.2;

  private static final long WORK_PER_ROBOT = 30_000;

  /**
   * A plan, or no tracks at all.
   *
   * @param guided the trips whose guides it follows, if any
   */
  record Fresh(List<Track> tracks, @Nullable Trips guided, long work) {}

  private final List<Agent> agents;
  private final Budget budget;
  private final double shareOfTime;
  private final SplittableRandom random;
  private final AtomicLong limit;
  private Fresh best;

  private FreshPlans(
      List<Agent> agents,
      List<Track> plan,
      Budget budget,
      double shareOfTime,
      SplittableRandom random) {
    this.agents = agents;
    this.budget = budget;
    this.shareOfTime = shareOfTime;
    this.random = random;
    limit = new AtomicLong(WORK_PER_ROBOT * agents.size());
    best = new Fresh(plan, null, 0);
  }

  /** The given plan, or a cheaper one. It ends with what it has after a share of the time. */
  static Fresh beat(
      List<Agent> agents,
      List<Track> plan,
      Budget budget,
      double shareOfTime,
      SplittableRandom random,
      SecondThread second) {
    var plans = new FreshPlans(agents, plan, budget, shareOfTime, random);
    plans.race(second, new Trips.Style(false, 0), new Trips.Style(true, 1));
    if (!Trips.haveOnePace(agents)) {
      plans.race(second, new Trips.Style(true, 0), new Trips.Style(true, 0.5));
    }
    return plans.best;
  }

  private boolean isPoor(List<Track> plan) {
    return Track.cost(plan) > POOR * (double) Agent.lowerBound(agents);
  }

  /** What counts is decided by work and not by time, so that it is the same in every run. */
  private void race(SecondThread second, Trips.Style here, Trips.Style there) {
    if (!isPoor(best.tracks)) {
      return;
    }
    List<Fresh> both = second.both(attempt(here), attempt(there));
    budget.count(Math.min(limit.get(), Math.max(both.get(0).work, both.get(1).work)));
    for (Fresh fresh : both) {
      if (!fresh.tracks.isEmpty()
          && fresh.work <= limit.get()
          && Track.cost(fresh.tracks) < Track.cost(best.tracks)) {
        best = fresh;
      }
    }
  }

  private Supplier<Fresh> attempt(Trips.Style style) {
    Budget own = budget.forHalf(shareOfTime);
    // Its own random numbers, so that where it is cut short changes nothing that follows.
    SplittableRandom numbers = random.split();
    return () -> {
      try {
        Fresh fresh =
            own.upTo(
                limit::get,
                () -> {
                  var trips = new Trips(agents, style, own, numbers);
                  List<Track> tracks = new Prioritized(agents, trips, own).run();
                  return new Fresh(tracks, style.guided() ? trips : null, own.work());
                },
                new Fresh(List.of(), null, 0));
        if (fresh.tracks.isEmpty()) {
          return new Fresh(List.of(), null, own.work());
        }
        // A poor plan is no reason to give up on guides.
        if (style.guided() || !isPoor(fresh.tracks)) {
          limit.accumulateAndGet(style.guided() ? own.work() * 3 / 2 : own.work(), Math::min);
        }
        return fresh;
      } catch (SearchStopped stopped) {
        // The other thread may have a plan to hand in. The next step runs into the same limit.
        return new Fresh(List.of(), null, own.work());
      }
    };
  }
}
