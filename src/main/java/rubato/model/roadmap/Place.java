package rubato.model.roadmap;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import rubato.model.Point;

/**
 * A point where a robot may stand, and for whom it is.
 *
 * @param minRadius a robot must be larger than this, since smaller ones have places of their own
 * @param groups its mutex groups
 * @param tolerance here and on the lanes from here, no robot may stray further than this
 * @param berth for a place that was added to reach a berth, where that is
 */
public record Place(
    Point at,
    double minRadius,
    double maxRadius,
    Set<String> groups,
    double tolerance,
    @Nullable Point berth) {
  public Place(Point at, double minRadius, double maxRadius, Set<String> groups) {
    this(at, minRadius, maxRadius, groups, Double.POSITIVE_INFINITY, null);
  }

  public boolean fits(double radius) {
    return minRadius < radius && radius <= maxRadius;
  }

  public Place withTolerance(double metres) {
    return new Place(at, minRadius, maxRadius, groups, metres, berth);
  }
}
