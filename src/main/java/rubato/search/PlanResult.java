package rubato.search;

import java.util.Optional;
import rubato.model.Plan;

/** How a search ended. */
public sealed interface PlanResult {
  /** The states or tree nodes that the search expanded. */
  long expanded();

  /** The plan, if there is one. */
  default Optional<Plan> found() {
    return this instanceof Solved solved ? Optional.of(solved.plan()) : Optional.empty();
  }

  /**
   * A valid plan.
   *
   * @param planner the planner that found it
   * @param lowerBound the sum of the robots' solo times, in microseconds
   * @param provenBound no plan costs less than this; at least {@code lowerBound}
   */
  record Solved(Plan plan, PlannerKind planner, long lowerBound, long provenBound, long expanded)
      implements PlanResult {
    /** The plan costs at most this many times the optimum. */
    public double provenRatio() {
      return provenBound == 0 ? 1 : (double) plan.cost() / provenBound;
    }
  }

  /** It is proven that there is no plan. */
  record NoSolution(String reason, long expanded) implements PlanResult {}

  /** The search gave up. There may still be a plan. */
  record LimitReached(Limit limit, String reason, long expanded) implements PlanResult {}

  /** The caller stopped the search. */
  record Cancelled(long expanded) implements PlanResult {}

  /** What ran out. */
  enum Limit {
    TIME,
    MEMORY
  }
}
