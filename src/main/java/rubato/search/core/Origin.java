package rubato.search.core;

import rubato.model.MotionGraph;
import rubato.model.Route;
import rubato.model.Task;

/**
 * Where a search takes a robot over.
 *
 * @param driven the moves that it has already made or begun
 * @param ready when it can begin its next move
 * @param finished whether it stays where it is for good
 */
public record Origin(Route driven, long ready, boolean finished) {
  public static Origin startOf(Task task) {
    return new Origin(Route.from(task.start()).build(), 0, false);
  }

  /** When the robot began to hold the place that it has been driven to. */
  public long heldSince(MotionGraph graph) {
    for (int k = driven.moveCount() - 1; k >= 0; k--) {
      if (graph.place(driven.state(k)) != graph.place(driven.state(k + 1))) {
        return driven.departure(k);
      }
    }
    return 0;
  }
}
