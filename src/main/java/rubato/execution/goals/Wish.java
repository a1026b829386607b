package rubato.execution.goals;

import rubato.execution.Goal;
import rubato.model.Berth;

/**
 * An open goal.
 *
 * @param since when it was given; an older goal has more weight
 * @param dueAt when it should have been reached, with a fair allowance for traffic
 * @param turn of robots that want one spot, the one with the lowest gets it
 */
public record Wish(Goal goal, Berth berth, long since, long dueAt, long turn) {
  Wish withGoal(Goal other) {
    return new Wish(other, berth, since, dueAt, turn);
  }

  Wish withTurn(long other) {
    return new Wish(goal, berth, since, dueAt, other);
  }
}
