package rubato.execution.goals;

import rubato.execution.Goal;
import rubato.model.Micros;

/**
 * An open goal.
 *
 * @param since when it was given; an older goal has more weight
 */
public record Wish(Goal goal, long since) {
  /** Seconds. */
  private static final double AGE_STEP = 5;

  /** Seconds, in steps, so that what is saved seldom changes. */
  static double savedAge(long since, long now) {
    return AGE_STEP * Math.floor(Micros.toSeconds(Math.max(0, now - since)) / AGE_STEP);
  }
}
