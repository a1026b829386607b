package rubato.execution;

/**
 * Something that has happened to a robot at a charger.
 *
 * @param charge the share of its battery then
 */
public record Charging(String robot, String charger, Change change, double charge) {
  /** What has happened. */
  public enum Change {
    STARTED,
    ENDED,
    /** It has gained nothing. */
    FAILED,
    /** It has gained at a charger that had failed. */
    WORKS
  }
}
