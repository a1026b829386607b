package rubato.search.core;

import rubato.search.PlanResult;

/** Unwinds a search, however deeply nested, when its budget runs out. */
public final class SearchStopped extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Why a search stopped. */
  public enum Cause {
    TIME,
    MEMORY,
    CANCELLED,
    /** A share of work that a caller granted, and that it must catch the end of. */
    WORK
  }

  private final Cause why;

  public SearchStopped(Cause why, String reason) {
    super(reason, null, false, false);
    this.why = why;
  }

  public static SearchStopped outOfMemory() {
    return new SearchStopped(Cause.MEMORY, "the memory limit was reached");
  }

  public Cause why() {
    return why;
  }

  public PlanResult toResult(long expanded) {
    String reason = String.valueOf(getMessage());
    return switch (why) {
      case CANCELLED -> new PlanResult.Cancelled(expanded);
      case MEMORY -> new PlanResult.LimitReached(PlanResult.Limit.MEMORY, reason, expanded);
      case TIME, WORK -> new PlanResult.LimitReached(PlanResult.Limit.TIME, reason, expanded);
    };
  }
}
