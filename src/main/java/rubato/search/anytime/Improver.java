package rubato.search.anytime;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import rubato.search.core.Agent;
import rubato.search.core.Budget;
import rubato.search.core.SearchStopped;
import rubato.search.core.Track;

/** Makes a valid plan cheaper on two threads, until that stops paying or time is nearly up. */
final class Improver {
  /**
   * When to stop.
   *
   * @param goodEnough a cost at which to stop at once
   * @param attempts stop when this many neighbourhoods in a row have together gained ...
   * @param gain ... no more than this share of the cost
   * @param work also stop when so much work on one thread has not gained {@link #BRISK} ...
   * @param fair ... and the cost is no more than this
   * @param poor above this cost, a plan gets {@link #ATTEMPTS_PER_ROBOT}, as far as they are cheap
   */
  record Patience(long goodEnough, long attempts, double gain, long work, long fair, long poor) {}

  static final long ATTEMPTS_PER_ROBOT = 300;

  private static final long CHEAP = 1_000_000;

  private static final double BRISK = 0.02;

  /** The rest is left for validating the plan. */
  private static final double SHARE_OF_TIME = 0.95;

  private final List<Agent> agents;
  private final Patience patience;
  private final Budget budget;
  private final SplittableRandom random;
  private List<Track> best;

  private Improver(
      List<Agent> agents, List<Track> plan, Patience patience, Budget budget, long seed) {
    this.agents = agents;
    this.patience = patience;
    this.budget = budget;
    best = plan;
    random = new SplittableRandom(seed);
  }

  private NeighbourhoodSearch forOneThread(@Nullable Trips guided) {
    return new NeighbourhoodSearch(agents, guided, budget.forHalf(SHARE_OF_TIME), random.split());
  }

  static List<Track> improve(
      List<Agent> agents, List<Track> plan, Patience patience, Budget budget, long seed) {
    if (Track.cost(plan) <= patience.goodEnough()) {
      return plan;
    }
    var improver = new Improver(agents, plan, patience, budget, seed);
    try (var second = new SecondThread()) {
      FreshPlans.Fresh fresh =
          FreshPlans.beat(agents, plan, budget, SHARE_OF_TIME, improver.random.split(), second);
      improver.best = fresh.tracks();
      NeighbourhoodSearch mine = improver.forOneThread(fresh.guided());
      NeighbourhoodSearch theirs = improver.forOneThread(fresh.guided());
      try {
        improver.searchNeighbourhoods(second, mine, theirs);
      } finally {
        budget.count(mine.work());
        budget.countExpansions(mine.attempts() + theirs.attempts());
      }
    } catch (SearchStopped stopped) {
      if (stopped.why() == SearchStopped.Cause.CANCELLED) {
        throw stopped;
      }
    }

    return improver.best;
  }

  private void searchNeighbourhoods(
      SecondThread second, NeighbourhoodSearch mine, NeighbourhoodSearch theirs) {
    LongSupplier attempts = () -> mine.attempts() + theirs.attempts();
    long work = Math.min(100_000, 500L * agents.size());
    long markedAttempts = 0;
    long markedWork = 0;
    long markedCost = Track.cost(best);
    long briskCost = markedCost;
    long briskWork = mine.work();
    while (Track.cost(best) > patience.goodEnough()
        && isPatient(attempts.getAsLong() - markedAttempts, mine.work() - markedWork)
        && (mine.work() - briskWork < patience.work() || Track.cost(best) > patience.fair())) {
      List<Track> plan = best;
      var changes = second.both(() -> mine.improve(plan, work), () -> theirs.improve(plan, work));
      Schedule schedule = mine.schedule();
      for (List<Track> change : changes.get(1)) {
        long now = change.stream().mapToLong(track -> schedule.track(track.robot()).cost()).sum();
        if (Track.cost(change) < now) {
          schedule.tryReplace(change);
        }
      }
      List<Track> merged = schedule.tracks();
      List<Track> other = theirs.schedule().tracks();
      best = Track.cost(other) < Track.cost(merged) ? other : merged;
      if (Track.cost(best) < markedCost - (long) (patience.gain() * (double) markedCost)) {
        markedCost = Track.cost(best);
        markedAttempts = attempts.getAsLong();
        markedWork = mine.work();
      }
      if ((double) Track.cost(best) < (1 - BRISK) * (double) briskCost) {
        briskCost = Track.cost(best);
        briskWork = mine.work();
      }
    }
  }

  /** After so many attempts and so much work in vain. */
  private boolean isPatient(long attempts, long work) {
    return attempts < patience.attempts()
        || (Track.cost(best) > patience.poor()
            && attempts < ATTEMPTS_PER_ROBOT * agents.size()
            && work < CHEAP);
  }
}
