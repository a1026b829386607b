package rubato.search.loose;

import rubato.search.core.Inflation;

/**
 * What makes a joint search Naive-A*, LS-A*, LS-M* or LS-rM*.
 *
 * @param tick 0 to go from one arrival to the next; otherwise time advances by this many
 *     microseconds, whether or not anything happens
 */
record Style(Coupling coupling, long tick, Inflation inflation) {
  /** Which robots try every move, while the others follow their policies. */
  enum Coupling {
    /** A*: all of them. */
    ALL,
    /** M*: those that collide later on. */
    COLLIDING,
    /** rM*: all, once they all collide as one set. Until then each set has a search of its own. */
    RECURSIVE
  }
}
