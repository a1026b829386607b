package rubato.search;

import rubato.model.BadInputException;
import rubato.model.Numbers;

/**
 * Which planner to use, and how.
 *
 * @param inflation a plan may cost this many times the optimum
 * @param mergeThreshold MA-CBS merges robots after more conflicts than this; {@link #NEVER_MERGE}
 *     makes it CCBS
 * @param seed for the planners that draw random numbers
 */
public record PlannerOptions(PlannerKind kind, double inflation, int mergeThreshold, long seed) {
  public static final int NEVER_MERGE = Integer.MAX_VALUE;

  public PlannerOptions {
    if (!(inflation >= 1 && inflation <= 100)) {
      throw new BadInputException(
          "inflation must be from 1 to 100, not " + Numbers.brief(inflation));
    }
    if (mergeThreshold < 0) {
      throw new BadInputException("the merge threshold must be 0 or more, not " + mergeThreshold);
    }
  }

  /** The defaults: {@code auto} is inflated by 1.5, and every other planner is not inflated. */
  public static PlannerOptions of(PlannerKind kind) {
    return new PlannerOptions(kind, kind == PlannerKind.AUTO ? 1.5 : 1, 100, 0);
  }

  /** Reads a merge threshold: a whole number, or {@code inf}. */
  public static int parseThreshold(String text) {
    if (text.matches("(?i)inf(inity)?")) {
      return NEVER_MERGE;
    }
    if (!text.matches("\\d{1,18}")) {
      throw new BadInputException(
          "the merge threshold must be a whole number from 0 up, or inf, not '" + text + "'");
    }
    return (int) Math.min(NEVER_MERGE, Long.parseLong(text));
  }

  public PlannerOptions withInflation(double value) {
    return new PlannerOptions(kind, value, mergeThreshold, seed);
  }

  public PlannerOptions withMergeThreshold(int value) {
    return new PlannerOptions(kind, inflation, value, seed);
  }

  public PlannerOptions withSeed(long value) {
    return new PlannerOptions(kind, inflation, mergeThreshold, value);
  }
}
