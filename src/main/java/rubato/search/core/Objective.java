package rubato.search.core;

import rubato.model.Micros;
import rubato.model.Route;

/**
 * What a route costs one robot. As it stands, this is the paper's problem: the time at which the
 * robot is at its goal for good. The rolling planner adds stops, tolls and a weight.
 *
 * <p>A robot's <em>stage</em> is the number of stays that it has made. A stay is a move from a
 * state to itself. Costs are microseconds, before the weight.
 */
public interface Objective {
  /** What {@link #stay} says where there is no stop. */
  long NO_STAY = -1;

  /** No more than it costs to go on from a state; FOREVER if the goal cannot be reached. */
  long left(int stage, int state);

  /** Whether this is the paper's problem, in which it does not matter what the time is. */
  default boolean isOneTrip() {
    return true;
  }

  default long weight() {
    return 1;
  }

  /** Whether time costs anything. */
  default boolean isOnClock(int stage) {
    return true;
  }

  /** How long the robot stands at a state to get to its next stage. */
  default long stay(int stage, int state) {
    return NO_STAY;
  }

  /** What a move between two places costs besides its time. */
  default long toll(int stage, int from, int to, long duration) {
    return 0;
  }

  /** What is added if the route ends at a state, at a time; FOREVER if it may not. */
  default long ending(int stage, int state, long time) {
    return left(stage, state) == 0 ? 0 : Micros.FOREVER;
  }

  default int stageAfter(Route route) {
    return 0;
  }

  /** What a route has cost so far, besides the time that is still running. */
  default long paid(Route route) {
    return 0;
  }

  /** Of a route that is complete. */
  default long cost(Route route) {
    return route.finish();
  }
}
