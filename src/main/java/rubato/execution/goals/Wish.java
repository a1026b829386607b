package rubato.execution.goals;

import rubato.execution.Goal;
import rubato.execution.robots.Vehicle;
import rubato.model.Berth;

/**
 * An open goal.
 *
 * @param since when it was given; an older goal has more weight
 * @param turn of robots that want one spot, the one with the lowest gets it
 * @param yields how often it has had to let others go first
 */
public record Wish(Goal goal, Berth berth, long since, long turn, int yields) {
  /** In a straight line; 0 if it is not known where the robot is. */
  static double secondsTo(Berth berth, Vehicle vehicle) {
    return vehicle.monitor().hasPose()
        ? vehicle.monitor().position().distanceTo(berth.at()) / vehicle.robot().speed()
        : 0;
  }

  Wish withGoal(Goal other) {
    return new Wish(other, berth, since, turn, yields);
  }

  Wish yieldingUntil(long later) {
    return new Wish(goal, berth, since, later, yields + 1);
  }
}
