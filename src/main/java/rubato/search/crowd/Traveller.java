package rubato.search.crowd;

import rubato.model.MotionGraph;
import rubato.model.Route;

/**
 * A robot as a window gets it.
 *
 * @param id the same in every window
 * @param graph with only the lanes that are open
 * @param kept the moves that stay as they are. Together, all robots' do not collide.
 * @param released how many of them it may already be driving
 * @param goal a place; any if it is {@link Errand#NONE} or {@link Errand#STAY}
 * @param dwell microseconds for which it stands at the goal of a call, or goes on with its stay
 */
public record Traveller(
    int id, MotionGraph graph, Route kept, int released, Errand errand, int goal, long dwell) {
  /** What a robot is after. */
  public enum Errand {
    /** To stand at its goal for a time. Where it goes from there is not yet known. */
    CALL,
    /** To end up at its goal, when it is in nobody's way. */
    PARK,
    /** Nothing. It moves only to make way. */
    NONE,
    /** Not to be moved. */
    STAY
  }

  Traveller keeping(Route longer) {
    return new Traveller(id, graph, longer, released, errand, goal, dwell);
  }

  boolean hasGoal() {
    return errand == Errand.CALL || errand == Errand.PARK;
  }

  int keptPlace() {
    return graph.place(kept.lastState());
  }
}
