package rubato.model.geometry;

import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rubato.model.Point;
import rubato.model.berth.Berth;

/**
 * The floor that a robot holds: a disc where it stands, or the strip that the disc sweeps along a
 * lane. This is the one relation by which search, forecast and execution keep robots apart.
 *
 * <p>The discs at the two ends differ where one of them is a tight {@link Berth}. The strip is then
 * as narrow as the smaller.
 */
public final class Hold {
  /**
   * Metres. The default tolerance on a grid makes neighbours touch, which rounding must not undo.
   */
  public static final double TOUCH = 1e-7;

  final double left;
  final double right;
  final double bottom;
  final double top;

  private final Point from;
  private final Point to;
  private final double fromRadius;
  private final double toRadius;
  private final Set<String> groups;

  public Hold(Point from, Point to, double fromRadius, double toRadius, Set<String> groups) {
    this.from = from;
    this.to = to;
    this.fromRadius = fromRadius;
    this.toRadius = toRadius;
    this.groups = groups;
    left = Math.min(from.x() - fromRadius, to.x() - toRadius);
    right = Math.max(from.x() + fromRadius, to.x() + toRadius);
    bottom = Math.min(from.y() - fromRadius, to.y() - toRadius);
    top = Math.max(from.y() + fromRadius, to.y() + toRadius);
  }

  public static Hold disc(Point centre, double radius) {
    return new Hold(centre, centre, radius, radius, Set.of());
  }

  public static Hold strip(Point from, Point to, double radius) {
    return new Hold(from, to, radius, radius, Set.of());
  }

  public Point from() {
    return from;
  }

  public Point to() {
    return to;
  }

  /** Metres, of the strip. */
  public double radius() {
    return Math.min(fromRadius, toRadius);
  }

  public double largestRadius() {
    return Math.max(fromRadius, toRadius);
  }

  public boolean isInGroup() {
    return !groups.isEmpty();
  }

  /** Whether both are in one mutex group, and so exclude each other however far apart they are. */
  public boolean sharesGroupWith(Hold other) {
    return isInGroup() && other.isInGroup() && !Collections.disjoint(groups, other.groups);
  }

  /** Whether two robots may not have these at once. Holds that only touch do not overlap. */
  public boolean overlaps(Hold other) {
    boolean near =
        left < other.right && other.left < right && bottom < other.top && other.bottom < top;
    return sharesGroupWith(other) || (near && gapTo(other) < -TOUCH);
  }

  /** The radius of the largest disc about a point that this holds; negative outside it. */
  public double radiusAbout(Point at) {
    return Math.max(
        radius() - at.distanceToSegment(from, to),
        Math.max(fromRadius - at.distanceTo(from), toRadius - at.distanceTo(to)));
  }

  /** Metres between the two; negative where they overlap. */
  public double gapTo(Hold other) {
    double gap = other.gapTo(from, to, radius());
    if (fromRadius != toRadius) {
      Point wider = fromRadius > toRadius ? from : to;
      gap = Math.min(gap, other.gapTo(wider, wider, Math.max(fromRadius, toRadius)));
    }
    return gap;
  }

  private double gapTo(Point a, Point b, double radius) {
    double gap = Segments.distance(from, to, a, b) - radius();
    if (fromRadius != toRadius) {
      Point wider = fromRadius > toRadius ? from : to;
      gap = Math.min(gap, wider.distanceToSegment(a, b) - Math.max(fromRadius, toRadius));
    }
    return gap - radius;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Hold hold
        && from.equals(hold.from)
        && to.equals(hold.to)
        && fromRadius == hold.fromRadius
        && toRadius == hold.toRadius
        && groups.equals(hold.groups);
  }

  @Override
  public int hashCode() {
    return Objects.hash(from, to, fromRadius, toRadius);
  }
}
