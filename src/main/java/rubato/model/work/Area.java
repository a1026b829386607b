package rubato.model.work;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.SimplePointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import rubato.model.BadInputException;
import rubato.model.Grid;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.berth.Berth;
import rubato.model.geometry.Hold;
import rubato.model.geometry.Segments;

/** A named piece of floor: a polygon whose sides do not cross. It is immutable. */
public final class Area {
  public static final int MOST_CORNERS = 200;

  private static final double FURTHEST = 1e7;
  private static final GeometryFactory SHAPES = new GeometryFactory();

  private final String name;
  private final List<Point> corners;
  private final Polygon polygon;

  /** Two corners are the opposite ones of a rectangle along the map's axes. */
  public Area(String name, List<Point> corners) {
    this.name = Names.require(name, "an area");
    if (corners.size() < 2 || corners.size() > MOST_CORNERS) {
      throw new BadInputException(
          "an area has from 2 to " + MOST_CORNERS + " corners, not " + corners.size());
    }
    if (!corners.stream().allMatch(at -> Math.hypot(at.x(), at.y()) < FURTHEST)) {
      throw new BadInputException("a corner of the area is not a number, or far off any map");
    }
    Point a = corners.get(0);
    Point b = corners.get(1);
    this.corners =
        corners.size() == 2
            ? List.of(a, new Point(b.x(), a.y()), b, new Point(a.x(), b.y()))
            : List.copyOf(corners);
    polygon = polygon(this.corners);
    if (!polygon.isValid()) {
      throw new BadInputException(
          "the area's sides cross, or enclose nothing; list its corners in order round it");
    }
  }

  private static Coordinate coordinate(Point at) {
    return new Coordinate(at.x(), at.y());
  }

  public String name() {
    return name;
  }

  public List<Point> corners() {
    return corners;
  }

  /** Metres to a straight line; 0 if any of that is inside. */
  public double distanceTo(Point from, Point to) {
    return SimplePointInAreaLocator.isContained(coordinate(from), polygon)
        ? 0
        : IntStream.range(0, corners.size())
            .mapToDouble(
                i ->
                    Segments.distance(
                        corners.get(i), corners.get((i + 1) % corners.size()), from, to))
            .min()
            .orElseThrow();
  }

  /** Throws if it lies where none of these robots could ever be, as after a slip of the pen. */
  public void requireOn(Roadmap roadmap, List<Robot> robots) {
    double reach =
        robots.stream()
            .mapToDouble(robot -> Berth.usualReach(roadmap, robot) + robot.radius())
            .max()
            .orElse(FURTHEST);
    boolean onIt =
        roadmap
            .walls()
            .map(this::overlaps)
            .orElseGet(
                () ->
                    roadmap.lanes().stream()
                        .anyMatch(
                            lane ->
                                distanceTo(
                                        roadmap.position(lane.from()), roadmap.position(lane.to()))
                                    <= reach));
    if (!onIt) {
      Point nearest = roadmap.position(roadmap.nearestPlace(corners.get(0)));
      throw new BadInputException(
          "the area '"
              + name
              + "' lies off the map, whose nearest place is "
              + nearest
              + "; give its corners in metres, in the map's frame");
    }
  }

  private boolean overlaps(Grid map) {
    Polygon outline =
        polygon(
            List.of(
                map.toMap(0, 0),
                map.toMap(map.columns(), 0),
                map.toMap(map.columns(), map.rows()),
                map.toMap(0, map.rows())));
    return outline.intersects(polygon) && !outline.touches(polygon);
  }

  private static Polygon polygon(List<Point> corners) {
    return SHAPES.createPolygon(
        Stream.concat(corners.stream(), Stream.of(corners.get(0)))
            .map(Area::coordinate)
            .toArray(Coordinate[]::new));
  }

  /** A disc that covers it. */
  public Hold bounds() {
    Point middle =
        new Point(
            polygon.getEnvelopeInternal().centre().x, polygon.getEnvelopeInternal().centre().y);
    return Hold.disc(middle, corners.stream().mapToDouble(middle::distanceTo).max().orElseThrow());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Area area && name.equals(area.name) && corners.equals(area.corners);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, corners);
  }
}
