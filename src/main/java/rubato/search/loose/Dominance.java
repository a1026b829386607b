package rubato.search.loose;

/**
 * When one joint state makes another needless. This is the second repair to the paper, whose rule
 * compares timestamps alone and so forgets the places that moving robots still hold, and the cost
 * already spent.
 *
 * <p>State A dominates B if all robots have the same states in both, and A, after waiting for some
 * time, is nowhere later than B, holds no floor that B does not, and has cost no more. Times count
 * from each state's own instant, which keeps the number of states finite.
 *
 * @param timed whether timetables apply, so that it matters what the time is
 * @param onlyEqual Naive-A* merges equal states and prunes nothing else
 */
record Dominance(boolean timed, boolean onlyEqual) {
  /**
   * Whether {@code a} dominates {@code b}.
   *
   * @param mayWait whether {@code a} may first wait. It may not if {@code b} is itself the result
   *     of nothing but waiting, or a state would prune the very wait that it needs.
   */
  boolean holds(JointState a, JointState b, boolean mayWait) {
    long wait = 0;
    for (int robot = 0; robot < a.size(); robot++) {
      if (!isAsFar(a, b, robot)) {
        return false;
      }
      if (a.isFinished(robot)) {
        continue;
      }
      long leftInA = a.arrival[robot] - a.now;
      long leftInB = b.arrival[robot] - b.now;
      boolean sameHolds = a.source[robot] == b.source[robot];
      if (onlyEqual && (leftInA != leftInB || !sameHolds)) {
        return false;
      }
      wait = Math.max(wait, sameHolds ? leftInA - leftInB : leftInA);
    }
    if (timed) {
      return a.paid <= b.paid && a.now + wait <= b.now && (mayWait || a.now == b.now);
    }
    return (mayWait || wait == 0) && a.spent() + wait * a.rate() <= b.spent();
  }

  private static boolean isAsFar(JointState a, JointState b, int robot) {
    return a.state[robot] == b.state[robot]
        && a.stage[robot] == b.stage[robot]
        && a.isFinished(robot) == b.isFinished(robot)
        && a.deadline[robot] >= b.deadline[robot];
  }
}
