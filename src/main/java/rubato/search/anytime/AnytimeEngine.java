package rubato.search.anytime;

import java.util.List;
import org.jspecify.annotations.Nullable;
import rubato.search.core.Agent;
import rubato.search.core.Budget;
import rubato.search.core.Engine;
import rubato.search.core.Inflation;
import rubato.search.core.Solution;

/**
 * Finds a plan whenever there is one, given time, and then improves it. It stops early when the
 * plan is within the inflation of the lower bound, or after a long run of attempts that gained
 * nothing.
 */
public final class AnytimeEngine implements Engine {
  private final Inflation inflation;
  private final long seed;

  public AnytimeEngine(Inflation inflation, long seed) {
    this.inflation = inflation;
    this.seed = seed;
  }

  @Override
  public @Nullable Solution solve(List<Agent> agents, Budget budget) {
    Solution first = firstPlan(agents, budget, seed);
    if (first == null) {
      return null;
    }
    var patience =
        new Improver.Patience(
            inflation.inflate(first.bound()),
            Improver.ATTEMPTS_PER_ROBOT * agents.size(),
            0,
            Long.MAX_VALUE,
            0,
            0);
    return new Solution(
        Improver.improve(agents, first.tracks(), patience, budget, seed), first.bound());
  }

  static @Nullable Solution firstPlan(List<Agent> agents, Budget budget, long seed) {
    List<int[]> steps = new ArrangementSearch(agents, budget, seed).run();
    return steps == null
        ? null
        : new Solution(Retiming.of(agents, steps), Agent.lowerBound(agents));
  }
}
