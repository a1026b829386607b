/**
 * The planners. Get one from {@link rubato.search.Planners}; the sub-packages are not for callers.
 *
 * <p>{@code core} has what all planners share. {@code loose} is the paper's family of joint
 * searches, {@code conflict} the conflict-based ones, and {@code anytime} the planner for large
 * fleets. None of them reads a clock: a search is handed its deadline.
 */
package rubato.search;
