package rubato.execution.replanning;

import java.util.List;
import java.util.Map;
import java.util.Set;
import rubato.execution.traffic.Visit;
import rubato.model.Hold;
import rubato.model.Micros;

/**
 * What came of a search.
 *
 * @param courses for all participants, from where they were; none if nothing is to change
 * @param rerouted the robots whose courses are new
 * @param cutOff robots to whose target no open lanes lead
 */
record SearchResult(
    Map<Integer, List<Visit>> courses,
    Set<Integer> rerouted,
    Map<Integer, CutOff> cutOff,
    Failure failure,
    String summary) {
  /** Why there are no new courses. */
  enum Failure {
    /** No reason that says anything about the goal. */
    NONE,
    NOT_ITS_TURN,
    LIMIT,
    /** The targets cannot all be got to, even with all lanes open and no robot staying. */
    IMPOSSIBLE
  }

  /**
   * No open lanes lead to a robot's target.
   *
   * @param forGood whether no lanes lead there at all
   * @param way the lanes that it would take if all were open
   * @param opensIn microseconds until the stays on that way are over; FOREVER if more is in the way
   */
  record CutOff(boolean forGood, List<Hold> way, long opensIn) {
    CutOff(boolean forGood, List<Hold> way) {
      this(forGood, way, Micros.FOREVER);
    }
  }
}
