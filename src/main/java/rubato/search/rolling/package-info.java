/**
 * Plans a running fleet, again and again. docs/planning.md explains it.
 *
 * <dl>
 *   <dt>window
 *   <dd>One planning of all robots. It takes over their routes, extends them to the
 *       <em>horizon</em>, and improves them for a while. Every route ends where its robot can stay,
 *       so there is a valid plan at each moment.
 *   <dt>agenda
 *   <dd>A robot's next stops with their stays, and what a route through them costs. Beyond the
 *       horizon a robot is taken to follow its {@linkplain rubato.search.guide guides}.
 *   <dt>loss
 *   <dd>A route's cost above the least that it could have, times its robot's weight.
 *   <dt>group
 *   <dd>A robot and some whose routes are in its way, which are planned again together.
 *   <dt>blocked
 *   <dd>A robot whose route ends well before its horizon, and short of its stops.
 * </dl>
 */
package rubato.search.rolling;
