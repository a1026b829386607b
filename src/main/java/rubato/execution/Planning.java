package rubato.execution;

import java.util.concurrent.atomic.AtomicLong;

import java.util.concurrent.Executor;
import rubato.search.Limits;
import rubato.search.Planner;
import java.util.function.Supplier;

/**
 * How the coordinator gets its plans.
 *
 * @param limits asked once for each search
 * @param executor runs searches beside the coordinator, one at a time
 */
public record Planning(Planner planner, Supplier<Limits> limits, Executor executor) {
  /** About two seconds' worth of a search asking whether its time is up. */
  private static final double POLLS = 40_000;

  /** Planning with a limit that counts work, not time, so that a slow machine changes no result. */
  public static Planning repeatable(Planner planner, Executor executor) {
    return new Planning(planner, () -> {
      var polls = new AtomicLong();
      return new Limits(() -> (double) polls.incrementAndGet() / POLLS, () -> false, Limits.none().memoryBytes());
    }, executor);
  }
}
