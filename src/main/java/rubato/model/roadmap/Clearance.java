package rubato.model.roadmap;

import java.util.List;
import java.util.stream.Collectors;
import rubato.model.BadInputException;
import rubato.model.Numbers;
import rubato.model.Roadmap;
import rubato.model.Robot;

/** The tolerance that suits a roadmap, and whether its places alone keep robots apart. */
public final class Clearance {
  /** Metres, where no grid or graph suggests another. */
  public static final double USUAL_TOLERANCE = 0.15;

  /** The least that a fleet file may ask for. */
  public static final double FINEST_TOLERANCE = 0.001;

  private static final double LEAST_TOLERANCE = 0.01;
  private static final double MOST_TOLERANCE = 0.3;

  private Clearance() {}

  private static double widest(List<Robot> robots) {
    return robots.stream().mapToDouble(Robot::radius).max().orElse(0);
  }

  /**
   * The most that these robots can stray while any two on different places stay apart, kept from
   * 0.01 to 0.3 m.
   */
  public static double toleranceFor(Roadmap roadmap, List<Robot> robots) {
    return Math.max(
        LEAST_TOLERANCE, Math.min(MOST_TOLERANCE, roadmap.spacing() / 2 - widest(robots)));
  }

  /**
   * The tolerance for robots that have none of their own. It leaves neighbouring places of a grid,
   * or of most of a graph, to different robots. A few tight spots do not lower it: robots take
   * turns there.
   */
  public static double defaultTolerance(Roadmap roadmap, List<Robot> robots) {
    double widest = widest(robots);
    double spacing =
        roadmap.grid().isPresent()
            ? roadmap.spacing()
            : Spacing.typical(roadmap.ground(), 2 * (widest + USUAL_TOLERANCE));
    double room = spacing / 2 - widest;
    return room < LEAST_TOLERANCE - 1e-9
        ? USUAL_TOLERANCE
        : Math.max(toleranceFor(roadmap, robots), Math.min(USUAL_TOLERANCE, room));
  }

  /**
   * Refuses a fleet in which two robots on different places, each up to {@code tolerance} metres
   * off its lane, could touch each other. Planners and the coordinator do not need this.
   */
  public static void require(Roadmap roadmap, List<Robot> robots, double tolerance) {
    requireTolerance(tolerance);
    List<Robot> tooWide =
        robots.stream()
            .filter(robot -> 2 * (robot.radius() + tolerance) > roadmap.spacing() + 1e-9)
            .toList();
    if (!tooWide.isEmpty()) {
      throw new BadInputException(
          "the radius of "
              + tooWide.stream().map(Robot::name).collect(Collectors.joining(", "))
              + " is too large for places "
              + Numbers.brief(roadmap.spacing())
              + " m apart: a radius of "
              + Numbers.brief(widest(tooWide))
              + " m and a tolerance of "
              + Numbers.brief(tolerance)
              + " m need a spacing of at least "
              + Numbers.brief(2 * (widest(tooWide) + tolerance))
              + " m");
    }
  }

  /** Refuses robots that a grid made without regard to size would lead into its walls. */
  public static void requireRoomAtWalls(Roadmap roadmap, List<Robot> robots, double tolerance) {
    requireTolerance(tolerance);
    if (roadmap.grid().isPresent()
        && roadmap.lanes().stream().anyMatch(lane -> Double.isInfinite(lane.maxRadius()))) {
      require(roadmap, robots, Math.min(tolerance, FINEST_TOLERANCE));
    }
  }

  private static void requireTolerance(double tolerance) {
    if (!(tolerance > 0) || Double.isInfinite(tolerance)) {
      throw new BadInputException(
          "tolerance must be a number above 0, not " + Numbers.brief(tolerance));
    }
  }
}
