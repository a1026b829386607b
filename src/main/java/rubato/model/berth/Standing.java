package rubato.model.berth;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.model.BadInputException;
import rubato.model.Grid;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Terrain;
import rubato.model.raster.Cell;

/** Says whether a robot can stand at a point, and if not, why and where else. */
public final class Standing {
  /** Without a grid to go by, a point must be within so many metres of a place to mean it. */
  private static final double SNAP_DISTANCE = 1.5;

  private static final int RINGS = 40;

  /** Metres. Further out, distances lose their millimetres and at last overflow. */
  private static final double FURTHEST = 1e12;

  private Standing() {}

  private static boolean isPosition(Point point) {
    return Math.abs(point.x()) + Math.abs(point.y()) < FURTHEST;
  }

  private static void requirePosition(Point point, String what) {
    if (!isPosition(point)) {
      throw new BadInputException(what + " " + point + " is not a position");
    }
  }

  static Berth require(Roadmap roadmap, Robot robot, Point point, String what) {
    requirePosition(point, what);
    return berth(roadmap, robot, point)
        .orElseThrow(
            () -> {
              Point spot = nearestSpot(roadmap, robot, point);
              return new BadInputException(
                  what
                      + " "
                      + point
                      + " "
                      + fault(roadmap, robot, point).orElse(offTheRoadmap(roadmap, robot, point))
                      + "; the nearest spot where the robot can stand is "
                      + spot
                      + ", "
                      + Numbers.brief(point.distanceTo(spot))
                      + " m away");
            });
  }

  private static String offTheRoadmap(Roadmap roadmap, Robot robot, Point point) {
    Optional<String> rule = Berth.hindrance(roadmap, robot, point);
    if (rule.isPresent()) {
      return "is off the roadmap: " + rule.get();
    }
    boolean walledOff =
        roadmap.terrain().isPresent()
            && roadmap
                .lanesNear(point, point, Berth.usualReach(roadmap, robot))
                .anyMatch(lane -> roadmap.fits(robot, lane));
    return walledOff
        ? "is off the roadmap, with no clear way to the lanes nearby"
        : "is off the roadmap";
  }

  private static Optional<Berth> berth(Roadmap roadmap, Robot robot, Point point) {
    return hasRoom(roadmap, robot, point)
        ? Berth.find(roadmap, robot, point, Berth.usualReach(roadmap, robot))
        : Optional.empty();
  }

  static boolean hasRoom(Roadmap roadmap, Robot robot, Point point) {
    return isPosition(point)
        && (roadmap.placeOf(point, robot) >= 0 || fault(roadmap, robot, point).isEmpty());
  }

  private static Optional<String> fault(Roadmap roadmap, Robot robot, Point point) {
    return blocked(roadmap, point)
        .or(() -> roadmap.terrain().flatMap(terrain -> tooTight(terrain, robot, point)));
  }

  private static Optional<String> blocked(Roadmap roadmap, Point point) {
    Terrain terrain = roadmap.ground().terrain;
    if (terrain == null || terrain.allowed().isFree(terrain.allowed().cellAt(point))) {
      return Optional.empty();
    }
    Cell cell = terrain.walls().cellAt(point);
    if (!terrain.walls().contains(cell)) {
      return Optional.of("is off the map");
    }
    return Optional.of(terrain.walls().isFree(cell) ? "is in a keep-out area" : "is in a wall");
  }

  private static Optional<String> tooTight(Terrain terrain, Robot robot, Point point) {
    double needed = robot.radius() + terrain.standingGap();
    double metres = terrain.clearance(point, point, needed);
    if (metres >= needed - 1e-9) {
      return Optional.empty();
    }
    boolean wall = terrain.walls().wallDistance(point, needed) <= metres + 1e-9;
    return Optional.of(
        "is "
            + Numbers.brief(metres)
            + " m from "
            + (wall ? "a wall" : "a keep-out area")
            + ", and the robot needs "
            + Numbers.brief(needed)
            + " m");
  }

  private static Point nearestSpot(Roadmap roadmap, Robot robot, Point point) {
    Point nearest = roadmap.position(nearestFitting(roadmap, robot, point));
    double metres = point.distanceTo(nearest);
    if (roadmap.isGraph()) {
      return roadmap.lanes().stream()
          .filter(lane -> roadmap.fits(robot, lane))
          .map(lane -> point.nearestOn(roadmap.position(lane.from()), roadmap.position(lane.to())))
          .min(Comparator.comparingDouble(point::distanceTo))
          .orElse(nearest);
    }
    Point spot =
        IntStream.range(1, RINGS)
            .boxed()
            .flatMap(ring -> around(point, metres * ring / RINGS, 8 * ring))
            .filter(at -> berth(roadmap, robot, at).isPresent())
            .findFirst()
            .orElse(nearest);
    for (double step = metres / RINGS; step > 1e-3; ) {
      Point best = spot;
      Optional<Point> nearer =
          around(best, step, 16)
              .filter(
                  at ->
                      at.distanceTo(point) < best.distanceTo(point) - 2e-4
                          && berth(roadmap, robot, at).isPresent())
              .min(Comparator.comparingDouble(point::distanceTo));
      spot = nearer.orElse(best);
      step = nearer.isPresent() ? step : step / 2;
    }
    return spot;
  }

  /** Points on a circle, as they will be written, so that one is accepted when it is typed in. */
  private static Stream<Point> around(Point centre, double metres, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> centre.moved(2 * Math.PI * i / count, metres))
        .map(at -> new Point(Math.rint(at.x() * 1e3) / 1e3, Math.rint(at.y() * 1e3) / 1e3));
  }

  private static int nearestFitting(Roadmap roadmap, Robot robot, Point point) {
    int nearest = roadmap.nearestPlace(point, place -> roadmap.fits(robot, place));
    if (nearest < 0) {
      throw new BadInputException(
          robot.name()
              + " fits nowhere on this map, with a radius of "
              + Numbers.brief(robot.radius())
              + " m");
    }
    return nearest;
  }

  public static int nearestInSight(Roadmap roadmap, Point point, Robot robot, String what) {
    requirePosition(point, what);
    Point nearest = roadmap.position(nearestFitting(roadmap, robot, point));
    double reach = SNAP_DISTANCE * roadmap.grid().map(Grid::cellSize).orElse(1.0);
    Optional<String> blocked = blocked(roadmap, point);
    int place =
        blocked.isPresent()
            ? -1
            : roadmap.nearestPlace(
                point,
                one ->
                    roadmap.fits(robot, one)
                        && point.distanceTo(roadmap.position(one)) <= reach
                        && isInSight(roadmap, point, roadmap.position(one)));
    if (place < 0) {
      throw new BadInputException(
          what
              + " "
              + point
              + " "
              + blocked.orElse("is off the roadmap")
              + "; the nearest place is "
              + nearest
              + ", "
              + Numbers.brief(point.distanceTo(nearest))
              + " m away");
    }
    return place;
  }

  private static boolean isInSight(Roadmap roadmap, Point from, Point to) {
    Grid walls = roadmap.walls().orElse(null);
    int steps = walls == null ? 0 : (int) (4 * from.distanceTo(to) / walls.cellSize());
    return walls == null
        || IntStream.range(1, steps)
            .allMatch(step -> walls.isFree(walls.cellAt(from.towards(to, (double) step / steps))));
  }
}
