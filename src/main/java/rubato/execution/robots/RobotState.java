package rubato.execution.robots;

import rubato.model.Point;
import rubato.model.work.Whereabouts;

/**
 * A robot's life. It is heard from, comes to rest, and is taken in; whatever then goes wrong leads
 * back the same way.
 *
 * <pre>
 * Unheard -> Stray -> OnRoute &lt;-> Frozen
 *              ^         |
 *              +-- Halted or OffLane
 *
 * any -> Withdrawing, if it is on the roadmap -> OutOfService -> Unheard or Stray
 * any -> Removed
 * </pre>
 */
public sealed interface RobotState {
  /** It has a route in the passing order, and holds all that is released to it. */
  sealed interface OnRoadmap extends RobotState {}

  /** It has been told to stop, and leaves the roadmap once it has been seen at rest since then. */
  sealed interface Stopping extends OnRoadmap {
    long since();
  }

  /** It has sent no pose that can be trusted. */
  record Unheard(Whereabouts lastKnown) implements RobotState {}

  /**
   * It is off the roadmap, and is taken in once it rests where there is room.
   *
   * @param earlier what an earlier run released to it, which it may still be driving
   * @param why it has not been taken in; empty if that has not been tried
   * @param wasStopped whether it was stopped for a fault, so that its return is news
   */
  record Stray(Point at, Whereabouts earlier, String why, boolean wasStopped)
      implements RobotState {}

  /** The one state in which lanes are released to it. */
  record OnRoute() implements OnRoadmap {}

  /** It is stalled or silent, and the others go round it until that is over. */
  record Frozen() implements OnRoadmap {}

  /** Something is in the way of what was released to it. */
  record Halted(long since, String why) implements Stopping {}

  /** It has left its lane, so its holds no longer cover it. */
  record OffLane(long since, Point at) implements Stopping {}

  /** A person has taken it out of service, and may move it at any time. */
  record Withdrawing(long since, Point at) implements Stopping {}

  /** It gets no commands, and the others keep clear of it. */
  record OutOfService(Whereabouts lastKnown) implements RobotState {}

  /** A person has said that it is gone. Its id stays its own. */
  record Removed() implements RobotState {}
}
