/**
 * Planning for fleets that joint search cannot reach: a first plan from a complete search that
 * ignores durations, then cheaper plans from prioritized planning and large-neighbourhood search.
 *
 * <p>Both threads count work and meet after fixed amounts of it, so the result depends on the input
 * and the seed alone, unless the deadline cuts it short.
 */
package rubato.search.anytime;
