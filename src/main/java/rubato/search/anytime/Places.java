package rubato.search.anytime;

import com.carrotsearch.hppc.IntArrayList;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.search.core.Agent;

/** An agent's motion graph seen as places and lanes, without headings. */
final class Places {
  private Places() {}

  /**
   * Fills a list with the places that the agent can drive to from one, and still reach its goal.
   */
  static void neighbours(Agent agent, int place, IntArrayList into) {
    into.elementsCount = 0;
    MotionGraph graph = agent.graph();
    int end = graph.firstMove(graph.firstState(place + 1));
    for (int move = graph.firstMove(graph.firstState(place)); move < end; move++) {
      int there = graph.place(graph.target(move));
      if (there != place && agent.toGoal().from(graph.target(move)) < Micros.FOREVER) {
        into.add(there);
      }
    }
  }

  /** The time to the goal from a place, at the best heading. */
  static long toGoal(Agent agent, int place) {
    return agent.toGoal().from(agent.graph(), place);
  }
}
