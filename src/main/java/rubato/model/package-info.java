/**
 * What a problem and a plan are. Metres and radians in the map frame; time in whole microseconds.
 *
 * <dl>
 *   <dt>place, lane
 *   <dd>A point where a robot may stand, and a directed straight way between two of them.
 *   <dt>state, move
 *   <dd>A vertex and an edge of one robot's motion graph. A move drives a lane or turns at a place.
 *   <dt>hold
 *   <dd>A robot holds a place from when it starts towards it until it has arrived at the next one.
 *       No place is held by two robots at once.
 *   <dt>route
 *   <dd>One robot's timed moves. A plan is a route for each robot.
 *   <dt>cost
 *   <dd>The sum of each robot's last arrival at its goal.
 * </dl>
 */
package rubato.model;
