package rubato.search.core;

import java.util.List;
import rubato.model.MotionGraph;
import rubato.model.Task;
import rubato.model.geometry.Hold;

/**
 * A robot as a search sees it: its index in the problem, its task and its heuristic.
 *
 * <p>Its holds are numbered as <em>zones</em>: first one for each place, then one for each move.
 *
 * @param byPlace whether the robots of its problem meet only at places. Then lanes need no zones,
 *     and a zone overlaps none but itself.
 */
public record Agent(int index, Task task, ToGoal toGoal, boolean byPlace) {
  /** Asking the floor takes about so many times the work of asking a place. */
  private static final int FLOOR_EFFORT = 3;

  /** The work that one step of a search counts as. */
  public int effort() {
    return byPlace ? 1 : FLOOR_EFFORT;
  }

  public int zoneOfLane(int move) {
    return zoneOfLane(graph(), move);
  }

  static int zoneOfLane(MotionGraph graph, int move) {
    return graph.roadmap().placeCount() + move;
  }

  public Hold hold(int zone) {
    MotionGraph graph = graph();
    int move = zone - graph.roadmap().placeCount();
    return move < 0
        ? graph.hold(zone, zone)
        : graph.hold(graph.place(graph.origin(move)), graph.place(graph.target(move)));
  }

  public MotionGraph graph() {
    return task.graph();
  }

  public long soloTime() {
    return toGoal.from(task.start());
  }

  public static long lowerBound(List<Agent> agents) {
    return agents.stream().mapToLong(Agent::soloTime).sum();
  }
}
