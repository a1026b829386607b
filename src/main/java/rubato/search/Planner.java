package rubato.search;

import rubato.model.Problem;

/**
 * Finds collision-free plans. A planner may be used for many problems, also from several threads.
 */
public interface Planner {
  /** Plans within the limits. A plan that is returned has passed the validator. */
  PlanResult plan(Problem problem, Limits limits);

  /** How it was made. A running fleet's groups are planned with the same inflation. */
  default PlannerOptions options() {
    return PlannerOptions.of(PlannerKind.AUTO);
  }
}
