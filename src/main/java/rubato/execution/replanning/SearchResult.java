package rubato.execution.replanning;

import java.util.List;
import java.util.Map;
import java.util.Set;
import rubato.execution.traffic.Visit;
import rubato.model.geometry.Hold;
import rubato.search.Conflicts;
import rubato.search.PlanResult;
import rubato.search.rolling.RollingPlanner;

/** What has come of a search. Routes are by robot, for all participants, from where they were. */
sealed interface SearchResult {
  /**
   * Of a window.
   *
   * @param cutOff the robots to whose next target no open lanes lead, with the ways that they would
   *     take if all were open. There is none for a robot that has no way even then.
   */
  record Window(
      Map<Integer, List<Visit>> routes,
      Map<Integer, RollingPlanner.Outlook> outlooks,
      Map<Integer, List<Hold>> cutOff,
      Conflicts conflicts,
      long lasts)
      implements SearchResult {}

  /** Of the planner. */
  record Planned(Map<Integer, List<Visit>> routes, Set<Integer> rerouted, PlanResult.Solved solved)
      implements SearchResult {}

  /** There are no routes. */
  record None(String why, Proof proof) implements SearchResult {
    None(String why) {
      this(why, Proof.NONE);
    }
  }

  /** What a search without routes has shown. */
  enum Proof {
    NONE,
    /** There is no plan while some of the floor is closed. */
    FOR_NOW,
    /** There is none even with all lanes open. */
    FOR_GOOD
  }
}
