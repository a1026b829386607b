package rubato.model.geometry;

import rubato.model.Point;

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

  /** From a segment to the upright square of side 1 about a centre, or less if that is given. */
  public static double distanceToSquare(Point a, Point b, double x, double y, double atMost) {
    if (new Point(x, y).distanceToSegment(a, b) - Math.sqrt(0.5) >= atMost) {
      return atMost;
    }
    double dx = b.x() - a.x();
    double dy = b.y() - a.y();
    if (Math.abs(a.x() + b.x() - 2 * x) <= Math.abs(dx) + 1
        && Math.abs(a.y() + b.y() - 2 * y) <= Math.abs(dy) + 1
        && 2 * Math.abs(dx * (y - a.y()) - dy * (x - a.x())) <= Math.abs(dx) + Math.abs(dy)) {
      return 0;
    }
    double least = Math.min(atMost, Math.min(toSquare(a, x, y), toSquare(b, x, y)));
    for (int corner = 0; corner < 4; corner++) {
      var at = new Point(x - 0.5 + (corner & 1), y - 0.5 + (corner >> 1));
      least = Math.min(least, at.distanceToSegment(a, b));
    }
    return least;
  }

  private static double toSquare(Point point, double x, double y) {
    double dx = Math.max(0, Math.abs(point.x() - x) - 0.5);
    double dy = Math.max(0, Math.abs(point.y() - y) - 0.5);
    return Math.sqrt(dx * dx + dy * dy);
  }

  private static double side(Point from, Point to, Point point) {
    double cross =
        (to.x() - from.x()) * (point.y() - from.y()) - (to.y() - from.y()) * (point.x() - from.x());
    // Rounding must not make segments on one line seem to cross.
    return Math.abs(cross) < 1e-12 ? 0 : cross;
  }
}
