package rubato.export;

import java.util.stream.IntStream;
import rubato.model.BadInputException;
import rubato.model.Lane;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.RoadmapBuilder;

/** Where a map lies in the Robotarium's arena, and how much it is scaled. */
record Arena(Point centre, double scale) {
  /** The arena is 3.2 by 2 m. Robots are set down to within 5 cm, and must be inside even then. */
  static final double HALF_WIDTH = 1.55;

  static final double HALF_HEIGHT = 0.95;

  /** Facing neighbours need more than 0.185 m, and each is given 17 mm of error. */
  static final double LEAST_SPACING = 0.22;

  /** Metres that a robot may stray, so that two holds touch at the least spacing. */
  static final double TOLERANCE = 0.0175;

  /** Centres the map. It keeps its scale, unless that will not do and it may be fitted. */
  static Arena of(Roadmap roadmap, boolean fit) {
    Bounds places = Bounds.ofPlaces(roadmap);
    double largestScale =
        Math.min(2 * HALF_WIDTH / places.width(), 2 * HALF_HEIGHT / places.height());
    boolean fits = largestScale >= 1 - 1e-9;
    boolean roomy = roadmap.spacing() >= LEAST_SPACING - 1e-9;
    boolean canBeFitted = roadmap.spacing() * largestScale >= LEAST_SPACING - 1e-9;
    // Only a grid must have its places apart. Elsewhere, robots take turns where lanes are close.
    boolean mayBeTight = roadmap.grid().isEmpty();
    if (fits && (roomy || (mayBeTight && !(fit && canBeFitted)))) {
      return roadmap
          .walls()
          .map(walls -> new Arena(walls.toMap(walls.columns() / 2.0, walls.rows() / 2.0), 1))
          .filter(
              arena ->
                  IntStream.range(0, roadmap.placeCount())
                      .allMatch(place -> holds(arena.place(roadmap.position(place)))))
          .orElse(new Arena(places.centre(), 1));
    }
    if (fit && (canBeFitted || mayBeTight)) {
      return new Arena(
          places.centre(), fits ? Math.min(largestScale, 0.25 / roadmap.spacing()) : largestScale);
    }
    String fault =
        fits
            ? "the grid is too fine for the Robotarium: places are "
                + Numbers.brief(roadmap.spacing())
                + " m apart, and its robots need "
                + LEAST_SPACING
                + " m"
            : "the map is too large for the Robotarium: its places span "
                + Numbers.brief(places.width())
                + " by "
                + Numbers.brief(places.height())
                + " m, and there is room for 3.1 by 1.9 m";
    throw new BadInputException(
        fault
            + (canBeFitted || mayBeTight
                ? "; the option 'fit' would rescale it"
                : "; scaled to the arena its places would be "
                    + Numbers.brief(roadmap.spacing() * largestScale)
                    + " m apart, less than the "
                    + LEAST_SPACING
                    + " m needed, so use a map of at most 15 by 9 cells"));
  }

  static boolean holds(Point inArena) {
    return Math.abs(inArena.x()) <= HALF_WIDTH + 1e-9
        && Math.abs(inArena.y()) <= HALF_HEIGHT + 1e-9;
  }

  Point place(Point onMap) {
    return new Point((onMap.x() - centre.x()) * scale, (onMap.y() - centre.y()) * scale);
  }

  /** The same places and lanes, in the arena's frame. */
  Roadmap place(Roadmap roadmap) {
    var builder = new RoadmapBuilder();
    IntStream.range(0, roadmap.placeCount())
        .forEach(
            place -> builder.place(place(roadmap.position(place)), roadmap.groups(place, place)));
    for (Lane lane : roadmap.lanes()) {
      builder.lane(
          new Lane(
              lane.from(),
              lane.to(),
              lane.length() * scale,
              lane.speedLimit(),
              lane.speedShare(),
              Double.POSITIVE_INFINITY),
          roadmap.groups(lane.from(), lane.to()));
    }
    return builder.graph().withTolerance(TOLERANCE);
  }
}
