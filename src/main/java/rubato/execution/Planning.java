package rubato.execution;

import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import rubato.model.Roadmap;
import rubato.model.Robot;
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

  /** With one executor for all, on which a long search keeps other goals waiting. */
  public Planning(Planner planner, Supplier<Limits> limits, Executor executor) {
    this(planner, limits, executor, executor);
  }

  /**
   * Plans a few made-up trips in the background, so that the first real goal finds compiled code.
   */
  public void warmUp(Roadmap roadmap, List<Robot> robots) {
    executor.execute(() -> new WarmUp(roadmap, robots, limits.get()).plan(planner));
    background.execute(
        () -> new WarmUp(roadmap, robots, limits.get()).planWindows(planner.options()));
  }

  /**
   * Planning that counts work, not time, so that a slow machine changes no result. A search has two
   * seconds' worth, and its result is used only once the time that it is worth has passed.
   */
  public static Planning repeatable(Planner planner, Executor executor) {
    return new Planning(planner, () -> WorkClock.limits(SECONDS), executor);
  }
}
