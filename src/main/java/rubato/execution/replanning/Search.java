package rubato.execution.replanning;

import rubato.search.Limits;
import rubato.search.Planner;
import rubato.search.Repairer;

/** A search that runs beside the coordinator, on copies. */
interface Search {
  /** What sort of search it is. */
  enum Kind {
    /** New routes for the wanted robots, among the others' present ones. */
    REPAIR,
    /** The same for a robot that goes first, if it is on a detour that it no longer needs. */
    SHORTCUT,
    /** The planner, for the whole fleet or for a deadlock in a crowd. */
    JOINT,
    /** The same, but only worth having if it is clearly better than the present plan. */
    IMPROVE,
    /** The same, with all others making way for an old goal, if that gets there much sooner. */
    PRECEDENCE,
    /** The same routes, with another robot first at some spots. */
    REORDER,
    /** One window for a crowd. */
    WINDOW;

    boolean isForAll() {
      return this == JOINT || this == IMPROVE || this == PRECEDENCE;
    }
  }

  SearchResult run(Planner planner, Repairer repairer, Limits limits);
}
