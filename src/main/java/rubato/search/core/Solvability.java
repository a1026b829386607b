package rubato.search.core;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import rubato.model.MotionGraph;
import rubato.model.geometry.Hold;

/**
 * Proves for a small problem that it has no plan. Any plan can be driven one move at a time, so
 * durations do not matter, and it is enough to visit every arrangement of the robots.
 */
public final class Solvability {
  private static final int MAX_ARRANGEMENTS = 50_000;

  private Solvability() {}

  /** False if there is a plan, and also if there are too many arrangements to tell. */
  public static boolean isRefuted(List<Agent> agents, Budget budget) {
    var start =
        IntArrayList.from(agents.stream().mapToInt(agent -> agent.task().startPlace()).toArray());
    var goal = IntArrayList.from(agents.stream().mapToInt(agent -> agent.task().goal()).toArray());
    Set<IntArrayList> seen = new HashSet<>(Set.of(start));
    Deque<IntArrayList> open = new ArrayDeque<>(seen);
    long limit = Math.min(MAX_ARRANGEMENTS, budget.freeBytes() / (120 + 4L * agents.size()));
    while (!open.isEmpty() && !seen.contains(goal) && seen.size() < limit) {
      IntArrayList places = open.remove();
      for (int robot = 0; robot < agents.size(); robot++) {
        budget.spend(agents.size());
        MotionGraph graph = agents.get(robot).graph();
        int place = places.get(robot);
        for (int move = graph.firstMove(graph.firstState(place));
            move < graph.firstMove(graph.firstState(place + 1));
            move++) {
          int there = graph.place(graph.target(move));
          if (there != place && isFree(agents, places, robot, there)) {
            IntArrayList next = places.clone();
            next.set(robot, there);
            if (seen.add(next)) {
              open.add(next);
            }
          }
        }
      }
    }
    return open.isEmpty() && !seen.contains(goal);
  }

  private static boolean isFree(List<Agent> agents, IntArrayList places, int robot, int there) {
    if (agents.get(robot).byPlace()) {
      return !places.contains(there);
    }
    Hold lane = agents.get(robot).graph().hold(places.get(robot), there);
    return agents.stream()
        .noneMatch(
            other ->
                other.index() != robot && other.hold(places.get(other.index())).overlaps(lane));
  }
}
