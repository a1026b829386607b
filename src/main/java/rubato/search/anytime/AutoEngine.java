package rubato.search.anytime;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rubato.search.PlannerKind;
import rubato.search.core.Agent;
import rubato.search.core.Budget;
import rubato.search.core.Engine;
import rubato.search.core.Inflation;
import rubato.search.core.SearchStopped;
import rubato.search.core.Solution;
import rubato.search.core.Track;
import rubato.search.loose.LooseEngine;

/**
 * Races inflated LS-rM* against the anytime planner's first plan, and polishes the winner.
 *
 * <p>The race is decided by counted work and not by time, so that it ends the same way in every
 * run. LS-rM* has a head start, because its plan comes with a bound.
 */
public final class AutoEngine implements Engine {
  private static final long HEAD_START = 1_000_000;

  /** Polishing ends this close to the proven bound, or when it gains less than this in a while. */
  private static final double NOT_WORTH_IT = 0.002;

  /**
   * On a floor, routes are so many and so alike that slight gains never end. There a plan within
   * the inflation is polished only while this much work, divided by the robots, still gains
   * briskly. Large fleets so get their plan soon, and small ones, for which it is cheap, a better
   * one.
   */
  private static final long POLISH_ON_FLOOR = 3_000_000;

  private static final long LEAST_POLISH = 50_000;

  /**
   * What came of one runner. With neither a solution nor a stop, it proved that there is no plan.
   */
  private record Finish(@Nullable Solution solution, @Nullable SearchStopped stop, long work) {}

  private final Inflation inflation;
  private final long seed;

  public AutoEngine(Inflation inflation, long seed) {
    this.inflation = inflation;
    this.seed = seed;
  }

  @Override
  public @Nullable Solution solve(List<Agent> agents, Budget budget) {
    var jointLimit = new AtomicLong(Long.MAX_VALUE);
    var fallbackLimit = new AtomicLong(Long.MAX_VALUE);
    Budget jointBudget = budget.forHalf(1);
    Budget fallbackBudget = budget.forHalf(1);
    List<Finish> finishes;
    try (var second = new SecondThread()) {
      finishes =
          second.both(
              () ->
                  run(
                      () -> LooseEngine.rmStar(inflation).solve(agents, jointBudget),
                      jointBudget,
                      jointLimit,
                      fallbackLimit,
                      -HEAD_START),
              () ->
                  run(
                      () -> AnytimeEngine.firstPlan(agents, fallbackBudget, seed),
                      fallbackBudget,
                      fallbackLimit,
                      jointLimit,
                      HEAD_START));
    }
    Finish joint = finishes.get(0);
    Finish fallback = finishes.get(1);
    boolean jointWins =
        joint.stop == null && (fallback.stop != null || joint.work <= fallback.work + HEAD_START);
    Finish winner = jointWins ? joint : fallback;
    budget.count(jointWins ? joint.work : fallback.work + (fallback.stop == null ? HEAD_START : 0));
    budget.countExpansions((jointWins ? jointBudget : fallbackBudget).expanded());
    if (winner.stop != null) {
      throw winner.stop;
    }
    Solution found = winner.solution;
    if (found == null) {
      return null;
    }
    var patience =
        new Improver.Patience(
            new Inflation(1 + NOT_WORTH_IT).inflate(found.bound()),
            20 + 4L * agents.size(),
            NOT_WORTH_IT,
            agents.get(0).byPlace()
                ? Long.MAX_VALUE
                : Math.max(LEAST_POLISH, POLISH_ON_FLOOR / agents.size()),
            inflation.inflate(found.bound()),
            jointWins ? Long.MAX_VALUE : inflation.inflate(found.bound()));
    List<Track> polished = Improver.improve(agents, found.tracks(), patience, budget, seed);
    return new Solution(
        polished, found.bound(), jointWins ? PlannerKind.LS_RMSTAR : PlannerKind.ANYTIME);
  }

  /** Runs a search, and then lets its rival go on only for as long as that could still win. */
  private static Finish run(
      Supplier<@Nullable Solution> search,
      Budget budget,
      AtomicLong limit,
      AtomicLong rivalLimit,
      long rivalsLead) {
    var outrun = new Finish(null, new SearchStopped(SearchStopped.Cause.WORK, "outrun"), 0);
    try {
      Finish finish =
          budget.upTo(limit::get, () -> new Finish(search.get(), null, budget.work()), outrun);
      if (finish.stop == null) {
        rivalLimit.set(finish.solution == null ? -1 : finish.work + rivalsLead);
      }
      return finish;
    } catch (SearchStopped stopped) {
      return new Finish(null, stopped, budget.work());
    } catch (OutOfMemoryError error) {
      return new Finish(null, SearchStopped.outOfMemory(), budget.work());
    }
  }
}
