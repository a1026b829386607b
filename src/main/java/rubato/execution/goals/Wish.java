package rubato.execution.goals;

import rubato.execution.Goal;
import rubato.execution.robots.Vehicle;
import rubato.model.Micros;
import rubato.model.berth.Berth;

/**
 * An open goal.
 *
 * @param since when it was given; an older goal has more weight
 * @param turn of robots that want one spot, the one with the lowest gets it
 * @param yields how often it has had to let others go first
 */
public record Wish(Goal goal, Berth berth, long since, long turn, int yields) {
  /** Seconds. */
  private static final double AGE_STEP = 5;

  /** Its turn is when it could be there, so that a robot far off keeps no near one waiting. */
  static Wish of(Vehicle vehicle, Goal goal, Berth berth, long since) {
    return new Wish(goal, berth, since, since + Micros.of(secondsTo(berth, vehicle)), 0);
  }

  /** Seconds, in steps, so that what is saved seldom changes. */
  static double savedAge(long since, long now) {
    return AGE_STEP * Math.floor(Micros.toSeconds(Math.max(0, now - since)) / AGE_STEP);
  }

  /** In a straight line; 0 if it is not known where the robot is. */
  static double secondsTo(Berth berth, Vehicle vehicle) {
    return vehicle.monitor().hasPose()
        ? vehicle.monitor().position().distanceTo(berth.at()) / vehicle.robot().speed()
        : 0;
  }

  Wish withGoal(Goal other) {
    return new Wish(other, berth, since, turn, yields);
  }

  /** As before it let anyone go first. */
  Wish unyielding(Vehicle vehicle) {
    return yields == 0 ? this : of(vehicle, goal, berth, since);
  }

  Wish yieldingUntil(long later) {
    return new Wish(goal, berth, since, later, yields + 1);
  }
}
