package rubato.model;

/** Geometry of straight line segments. */
public final class Segments {
  private Segments() {}

  /** The least distance between the segment from a to b and the one from c to d. */
  public static double distance(Point a, Point b, Point c, Point d) {
    if (side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0) {
      return 0;
    }
    return Math.min(
        Math.min(a.distanceToSegment(c, d), b.distanceToSegment(c, d)),
        Math.min(c.distanceToSegment(a, b), d.distanceToSegment(a, b)));
  }

  private static double side(Point from, Point to, Point point) {
    double cross =
        (to.x() - from.x()) * (point.y() - from.y()) - (to.y() - from.y()) * (point.x() - from.x());
    // Rounding must not make segments on one line seem to cross.
    return Math.abs(cross) < 1e-12 ? 0 : cross;
  }
}
