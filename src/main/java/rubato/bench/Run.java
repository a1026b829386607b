package rubato.bench;

/**
 * What one contender did on one instance. Times are in seconds.
 *
 * @param cost NaN if there is no plan, or if its cost is not known
 */
public record Run(
    Instance instance,
    String contender,
    Status status,
    double seconds,
    double cost,
    double lowerBound,
    long expanded) {
  /** How a run ended. */
  public enum Status {
    SOLVED,
    NO_SOLUTION,
    LIMIT_REACHED,
    /** Not run, because the same scenario was not solved with fewer robots. */
    SKIPPED
  }

  static Run without(Instance instance, String contender, Status status, double seconds) {
    return new Run(instance, contender, status, seconds, Double.NaN, Double.NaN, 0);
  }

  boolean solved() {
    return status == Status.SOLVED;
  }
}
