package rubato.execution;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import rubato.model.MotionGraph;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Task;
import rubato.search.Limits;
import rubato.search.Planner;
import rubato.search.WorkClock;

/**
 * How the coordinator gets its plans.
 *
 * @param limits asked once for each search
 * @param executor runs searches beside the coordinator, one at a time
 * @param background runs the long searches for goals that may be impossible. The planner is then
 *     used by two threads at once.
 */
public record Planning(
    Planner planner, Supplier<Limits> limits, Executor executor, Executor background) {
  private static final double SECONDS = 2;

  private static final int WARM_UP_ROBOTS = 8;
  private static final int WARM_UP_ROUNDS = 20;

  /** With one executor for all, on which a long search keeps other goals waiting. */
  public Planning(Planner planner, Supplier<Limits> limits, Executor executor) {
    this(planner, limits, executor, executor);
  }

  /**
   * Plans a few made-up trips in the background, so that the first real goal finds compiled code.
   */
  public void warmUp(Roadmap roadmap, List<Robot> robots) {
    executor.execute(
        () -> {
          var random = new SplittableRandom(0);
          int count = Math.min(Math.min(robots.size(), WARM_UP_ROBOTS), roadmap.placeCount());
          Limits whole = limits.get();
          var brief =
              new Limits(WorkClock.fork(whole, 0.25), whole.cancelled(), whole.memoryBytes());
          for (int round = 0;
              round < WARM_UP_ROUNDS && brief.timeUsed().getAsDouble() < 1;
              round++) {
            List<Task> trips = new ArrayList<>();
            for (int tries = 0; tries < 10 * count && trips.size() < count; tries++) {
              MotionGraph graph = MotionGraph.driven(roadmap, robots.get(trips.size()));
              int from = random.nextInt(roadmap.placeCount());
              int to = random.nextInt(roadmap.placeCount());
              trips.add(new Task(graph, graph.firstState(from), to, OptionalDouble.empty()));
              if (!graph.reachableFrom(from).get(to) || !Problem.findClashes(trips).isEmpty()) {
                trips.remove(trips.size() - 1);
              }
            }
            if (!trips.isEmpty()) {
              planner.plan(new Problem(trips), brief);
            }
          }
        });
  }

  /**
   * Planning that counts work, not time, so that a slow machine changes no result. A search has two
   * seconds' worth, and its result is used only once the time that it is worth has passed.
   */
  public static Planning repeatable(Planner planner, Executor executor) {
    return new Planning(planner, () -> WorkClock.limits(SECONDS), executor);
  }
}
