/**
 * Drives plans on robots that are late, stall, fall silent and get pushed.
 *
 * <dl>
 *   <dt>visit, route
 *   <dd>One pass of a robot at a place, and all its visits from where it is to where it will park.
 *   <dt>passing order
 *   <dd>Of two visits whose holds overlap, the one that the plan has first goes first. This has no
 *       cycle, and nobody waits for floor on which a robot will park, so every route can be
 *       finished whatever the delays. In the literature it is an action dependency graph.
 *   <dt>release
 *   <dd>A visit that waits for no other may be released, and only then does its robot drive there.
 *       Times are a forecast; they grant nothing.
 *   <dt>cut
 *   <dd>To end a route early, and with it every route that would be stuck behind it.
 *   <dt>stray
 *   <dd>A robot that is not on the roadmap. The lanes that it could touch are closed.
 *   <dt>frozen
 *   <dd>A robot that is stalled, silent or halted. It keeps what is released, and gets no more.
 *   <dt>call
 *   <dd>A robot's stand at its goal or at a stop. No lane beyond it is released until it has ended.
 *   <dt>stay
 *   <dd>The time for which a robot is not moved from a stop of its job.
 *   <dt>home
 *   <dd>Where an idle robot returns to after making way.
 *   <dt>lease
 *   <dd>The lanes ahead of a robot that are in a saved snapshot, and so may be released.
 * </dl>
 *
 * <p>{@link rubato.execution.Coordinator} belongs to one thread, and is handed the time. Its parts
 * are the sub-packages robots, traffic, goals and replanning, each of which uses only those before
 * it.
 */
package rubato.execution;
