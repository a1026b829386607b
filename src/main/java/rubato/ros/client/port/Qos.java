package rubato.ros.client.port;

/**
 * A topic's quality of service.
 *
 * @param latched whether it is transient local
 */
public record Qos(boolean reliable, boolean latched, int depth) {
  public static final Qos RELIABLE = new Qos(true, false, 10);
  public static final Qos LATCHED = new Qos(true, true, 1);

  /** Matches every publisher, and keeps only the newest message, so a flood cannot queue up. */
  public static final Qos NEWEST = new Qos(false, false, 1);
}
