package rubato.model;

import java.util.List;
import java.util.stream.Collectors;

/** The geometry behind the holding rule: robots on different places must be unable to touch. */
public final class Clearance {
  private static final double LEAST_TOLERANCE = 0.01;
  private static final double MOST_TOLERANCE = 0.3;

  private Clearance() {}

  private static String names(List<Robot> robots) {
    return robots.stream().map(Robot::name).collect(Collectors.joining(", "));
  }

  /** Metres that the roadmap lets these robots stray from their lanes, kept from 0.01 to 0.3. */
  public static double toleranceFor(Roadmap roadmap, List<Robot> robots) {
    double widest = robots.stream().mapToDouble(Robot::radius).max().orElse(0);
    return Math.max(LEAST_TOLERANCE, Math.min(MOST_TOLERANCE, roadmap.spacing() / 2 - widest));
  }

  /**
   * Refuses a fleet in which two robots, each up to {@code tolerance} metres off its lane, could
   * touch each other, or on a grid one could touch a wall.
   */
  public static void require(Roadmap roadmap, List<Robot> robots, double tolerance) {
    if (!(tolerance > 0) || Double.isInfinite(tolerance)) {
      throw new BadInputException(
          "tolerance must be a number above 0, not " + Numbers.brief(tolerance));
    }
    List<Robot> tooWide =
        robots.stream()
            .filter(robot -> 2 * (robot.radius() + tolerance) > roadmap.spacing() + 1e-9)
            .toList();
    if (!tooWide.isEmpty() && roadmap.grid().isEmpty()) {
      throw new BadInputException(
          roadmap.narrowestPoint()
              + ", so robots could touch there; add a place where they meet, move them at least "
              + Numbers.brief(
                  2 * (tooWide.stream().mapToDouble(Robot::radius).max().orElseThrow() + tolerance))
              + " m apart, or reduce the radius of "
              + names(tooWide));
    }
    if (!tooWide.isEmpty()) {
      double widest = tooWide.stream().mapToDouble(Robot::radius).max().orElseThrow();
      throw new BadInputException(
          "the radius of "
              + names(tooWide)
              + " is too large for places "
              + Numbers.brief(roadmap.spacing())
              + " m apart: a radius of "
              + Numbers.brief(widest)
              + " m and a tolerance of "
              + Numbers.brief(tolerance)
              + " m need a cell of at least "
              + Numbers.brief(2 * (widest + tolerance))
              + " m");
    }
  }
}
