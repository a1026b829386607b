package rubato.search.core;

import org.jspecify.annotations.Nullable;

/** A search for one robot's cheapest track among a timetable. */
public interface Solo {
  /**
   * A track within the inflation of the cheapest. It is null if none costs at most the limit, and
   * after too many expansions.
   *
   * @param traffic among equal tracks, one that meets little of this may be preferred
   */
  @Nullable Track plan(
      Member member,
      @Nullable Traffic traffic,
      long costLimit,
      Inflation inflation,
      int maxExpansions);

  default @Nullable Track plan(Member member, @Nullable Traffic traffic, long costLimit) {
    return plan(member, traffic, costLimit, Inflation.NONE, Integer.MAX_VALUE);
  }
}
