/**
 * Loosely Synchronized Search (Ren, Rathinam and Choset, arXiv 2103.04516) and its relatives.
 *
 * <p>All four planners are one best-first search, {@code LooseSearch}, over joint states in which
 * only the robots that have just arrived, or are waiting, choose what to do. They differ in which
 * robots try every move ({@code Style}). docs/planners.md has the proofs in short.
 */
package rubato.search.loose;
