package rubato.model;

/**
 * A straight, one-way lane between two places. A two-way lane is two of these.
 *
 * @param length metres
 * @param speedLimit metres per second; infinite for none
 * @param speedShare the share of its own speed that a robot may drive at, up to 1
 * @param maxRadius the largest robot that fits through, in metres; infinite for any
 */
public record Lane(
    int from, int to, double length, double speedLimit, double speedShare, double maxRadius) {
  public Lane {
    if (from == to || !(length > 0) || !(speedLimit > 0) || !(speedShare > 0 && speedShare <= 1)) {
      throw new BadInputException(
          "the lane from place "
              + from
              + " to place "
              + to
              + " needs two different places, and a length and a speed limit above 0");
    }
  }

  public Lane(int from, int to, double length) {
    this(from, to, length, Double.POSITIVE_INFINITY, 1, Double.POSITIVE_INFINITY);
  }

  /** Metres per second. */
  public double speedOf(Robot robot) {
    return Math.min(robot.speed(), limitFor(robot));
  }

  /** The same for a robot that may be faster than it is said to be; infinite for no limit. */
  public double limitFor(Robot robot) {
    return speedShare < 1 ? Math.min(speedLimit, speedShare * robot.speed()) : speedLimit;
  }
}
