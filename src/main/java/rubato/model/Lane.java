package rubato.model;

/**
 * A straight, one-way lane between two places. A two-way lane is two of these.
 *
 * @param length metres
 * @param speedLimit metres per second; infinite for none
 * @param maxRadius the largest robot that fits through, in metres; infinite for any
 */
public record Lane(int from, int to, double length, double speedLimit, double maxRadius) {
  public Lane {
    if (from == to || !(length > 0) || !(speedLimit > 0)) {
      throw new BadInputException(
          "the lane from place "
              + from
              + " to place "
              + to
              + " needs two different places, and a length and a speed limit above 0");
    }
  }

  public Lane(int from, int to, double length) {
    this(from, to, length, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
  }
}
