package rubato.search.core;

import java.util.List;
import rubato.model.MotionGraph;
import rubato.model.Task;

/** A robot as a search sees it: its index in the problem, its task and its heuristic. */
public record Agent(int index, Task task, DistanceTable toGoal) {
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
