package rubato.model;

/** Time as whole microseconds in a {@code long}. */
public final class Micros {
  /** Later than any time in a plan, yet small enough that adding two such times cannot overflow. */
  public static final long FOREVER = Long.MAX_VALUE / 4;

  private Micros() {}

  public static long of(double seconds) {
    return Math.round(seconds * 1e6);
  }

  public static double toSeconds(long micros) {
    return micros / 1e6;
  }
}
