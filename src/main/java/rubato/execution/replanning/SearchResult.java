package rubato.execution.replanning;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import rubato.execution.traffic.Visit;
import rubato.model.Micros;
import rubato.model.Route;
import rubato.model.geometry.Hold;
import rubato.search.crowd.Crowd;

/**
 * What came of a search.
 *
 * @param routes for all participants, from where they were; none if nothing is to change
 * @param rerouted the robots whose routes are new
 * @param cutOff robots to whose target no open lanes lead
 * @param planner what made the new routes
 * @param outlooks by robot, from a window for a crowd
 */
record SearchResult(
    Map<Integer, List<Visit>> routes,
    Set<Integer> rerouted,
    Map<Integer, CutOff> cutOff,
    Failure failure,
    String planner,
    String summary,
    Map<Integer, Crowd.Outlook> outlooks) {
  static SearchResult none(Map<Integer, CutOff> cutOff, Failure failure, String why) {
    return new SearchResult(Map.of(), Set.of(), cutOff, failure, "", why, Map.of());
  }

  /** The result of routes for all participants. Throws unless they are valid. */
  static SearchResult of(
      List<Participant> fleet,
      List<Route> routes,
      Set<Integer> rerouted,
      Map<Integer, CutOff> cutOff,
      String planner,
      String summary) {
    SearchTimes.requireValid(fleet.stream().map(Participant::progress).toList(), routes);
    Map<Integer, List<Visit>> visits = new HashMap<>();
    for (int i = 0; i < fleet.size(); i++) {
      Progress progress = fleet.get(i).progress();
      visits.put(progress.robot(), Visit.along(progress.robot(), progress.graph(), routes.get(i)));
    }
    return new SearchResult(visits, rerouted, cutOff, Failure.NONE, planner, summary, Map.of());
  }

  SearchResult with(Map<Integer, Crowd.Outlook> byRobot) {
    return new SearchResult(routes, rerouted, cutOff, failure, planner, summary, byRobot);
  }

  /** Why there are no new routes. */
  enum Failure {
    /** No reason that says anything about the goal. */
    NONE,
    NOT_ITS_TURN,
    LIMIT,
    /** A brief search could not tell whether there is a plan. */
    UNDECIDED,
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
