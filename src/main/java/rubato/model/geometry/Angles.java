package rubato.model.geometry;

/** Arithmetic on radians. */
public final class Angles {
  private Angles() {}

  /** The same direction, from -π to π. */
  public static double wrap(double angle) {
    return Math.IEEEremainder(angle, 2 * Math.PI);
  }

  /** The shorter turn from one direction to another; positive is counter-clockwise. */
  public static double between(double from, double to) {
    return wrap(to - from);
  }
}
