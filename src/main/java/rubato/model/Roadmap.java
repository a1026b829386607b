package rubato.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Places, numbered from 0, and the lanes between them. */
public final class Roadmap {
  /** Without walls to go by, a point must be within so many metres of a place to mean it. */
  private static final double SNAP_DISTANCE = 1.5;

  /** The grid whose cells the places are, and the walls that it was laid over, or itself. */
  private record Cells(Grid grid, Grid walls, Map<Cell, Integer> places, double[] maxRadius) {}

  private final List<Point> places;
  private final List<Lane> lanes;
  private final @Nullable Cells cells;
  private final Spacing spacing;
  private final Set<Lane> closed;
  private final double[] laneWidths;
  private final Map<MotionLayout.Key, MotionLayout> layouts = new ConcurrentHashMap<>();

  private Roadmap(
      List<Point> places,
      List<Lane> lanes,
      @Nullable Cells cells,
      Spacing spacing,
      Set<Lane> closed) {
    this.places = List.copyOf(places);
    this.lanes = List.copyOf(lanes);
    this.cells = cells;
    this.spacing = spacing;
    this.closed = Set.copyOf(closed);
    this.laneWidths = lanes.stream().mapToDouble(Lane::maxRadius).distinct().toArray();
  }

  /** Any graph. Lanes that cross without a place at the crossing give it a spacing of 0. */
  public static Roadmap of(List<Point> places, List<Lane> lanes) {
    return of(places, lanes, String::valueOf);
  }

  /** Any graph, whose places have other names than their numbers in error messages. */
  public static Roadmap of(List<Point> places, List<Lane> lanes, IntFunction<String> names) {
    if (places.isEmpty()) {
      throw new BadInputException("a roadmap needs at least one place");
    }
    Set<List<Integer>> ends = new HashSet<>();
    for (Lane lane : lanes) {
      if (Math.min(lane.from(), lane.to()) < 0
          || Math.max(lane.from(), lane.to()) >= places.size()) {
        throw new BadInputException(
            "the lane from "
                + lane.from()
                + " to "
                + lane.to()
                + " leaves the roadmap, whose places are 0 to "
                + (places.size() - 1));
      }
      if (!ends.add(List.of(lane.from(), lane.to()))) {
        throw new BadInputException(
            "the lane from "
                + names.apply(lane.from())
                + " to "
                + names.apply(lane.to())
                + " is given twice");
      }
    }
    return new Roadmap(places, lanes, null, Spacing.of(places, lanes, names), Set.of());
  }

  /** A place at the centre of each free cell, joined to its four neighbours. */
  public static Roadmap of(Grid grid) {
    return of(grid, grid, (from, to) -> Double.POSITIVE_INFINITY);
  }

  /** The same, with the largest radius that can drive from one point to another; 0 for none. */
  static Roadmap of(Grid grid, Grid walls, ToDoubleBiFunction<Point, Point> maxRadius) {
    List<Point> places = new ArrayList<>();
    List<Lane> lanes = new ArrayList<>();
    Map<Cell, Integer> placeOfCell = new HashMap<>();
    for (int index = 0; index < grid.rows() * grid.columns(); index++) {
      var cell = new Cell(index % grid.columns(), index / grid.columns());
      if (!grid.isFree(cell)) {
        continue;
      }
      int place = places.size();
      places.add(grid.centre(cell));
      placeOfCell.put(cell, place);
      for (Cell earlier :
          List.of(
              new Cell(cell.column(), cell.row() - 1), new Cell(cell.column() - 1, cell.row()))) {
        int neighbour = placeOfCell.getOrDefault(earlier, -1);
        double widest =
            neighbour < 0 ? 0 : maxRadius.applyAsDouble(places.get(place), places.get(neighbour));
        if (widest > 0) {
          lanes.add(
              new Lane(place, neighbour, grid.cellSize(), Double.POSITIVE_INFINITY, 1, widest));
          lanes.add(
              new Lane(neighbour, place, grid.cellSize(), Double.POSITIVE_INFINITY, 1, widest));
        }
      }
    }
    var cells =
        new Cells(
            grid,
            walls,
            placeOfCell,
            places.stream().mapToDouble(at -> maxRadius.applyAsDouble(at, at)).toArray());
    return new Roadmap(places, lanes, cells, new Spacing(grid.cellSize(), ""), Set.of());
  }

  /** This roadmap with some lanes closed. A robot has the same states on both. */
  public Roadmap closing(Set<Lane> closedLanes) {
    return closedLanes.equals(closed)
        ? this
        : new Roadmap(places, lanes, cells, spacing, closedLanes);
  }

  public boolean isClosed(Lane lane) {
    return !closed.isEmpty() && closed.contains(lane);
  }

  public int placeCount() {
    return places.size();
  }

  public Point position(int place) {
    return places.get(place);
  }

  public List<Lane> lanes() {
    return lanes;
  }

  /** The grid whose cells the places are, unless this is a general graph. */
  public Optional<Grid> grid() {
    return Optional.ofNullable(cells).map(Cells::grid);
  }

  /** The obstacles, where they are known: the grid itself, or the finer map under it. */
  public Optional<Grid> walls() {
    return Optional.ofNullable(cells).map(Cells::walls);
  }

  /** The least distance between the centres of two robots that hold different places, in metres. */
  public double spacing() {
    return spacing.metres();
  }

  String narrowestPoint() {
    return spacing.where();
  }

  public boolean fits(Robot robot, int place) {
    return cells == null || cells.maxRadius[place] >= robot.radius();
  }

  /** Metres from a point to the nearest known wall, or {@code atMost} if that is less. */
  public double wallDistance(Point point, double atMost) {
    return cells == null ? atMost : cells.walls.wallDistance(point, atMost);
  }

  /** Whether a straight drive stays so many metres from walls, or at least as far as its ends. */
  public boolean isClearOfWalls(Point from, Point to, double metres) {
    double needed =
        Math.max(1e-6, Math.min(wallDistance(from, metres), wallDistance(to, metres)) - 1e-6);
    int steps = (int) Math.ceil(from.distanceTo(to) / (metres / 8)) + 1;
    return IntStream.range(1, steps)
        .allMatch(step -> wallDistance(from.towards(to, (double) step / steps), metres) >= needed);
  }

  public int nearestPlace(Point point) {
    return nearestPlace(point, place -> true);
  }

  /** -1 if no place is wanted. */
  private int nearestPlace(Point point, IntPredicate wanted) {
    int nearest = cells == null ? -1 : cells.places.getOrDefault(cells.grid.cellAt(point), -1);
    if (nearest >= 0 && wanted.test(nearest)) {
      return nearest;
    }
    nearest = -1;
    for (int place = 0; place < places.size(); place++) {
      if ((nearest < 0
              || point.distanceTo(places.get(place)) < point.distanceTo(places.get(nearest)))
          && wanted.test(place)) {
        nearest = place;
      }
    }
    return nearest;
  }

  /**
   * The place that a user means by a point: the nearest that the robot fits, with no wall between.
   *
   * @param what names the point in the error, such as "the goal of r1"
   * @throws BadInputException if the point is in a wall, off the map or far from any place
   */
  public int placeAt(Point point, Robot robot, String what) {
    if (!Double.isFinite(point.x() + point.y())) {
      throw new BadInputException(what + " " + point + " is not a position");
    }
    int nearest = nearestPlace(point, place -> fits(robot, place));
    if (nearest < 0) {
      throw new BadInputException(robot.name() + " fits nowhere on this map");
    }
    String hint =
        "; the nearest place is "
            + position(nearest)
            + ", "
            + Numbers.brief(point.distanceTo(position(nearest)))
            + " m away";
    if (cells != null && !cells.walls.isFree(cells.walls.cellAt(point))) {
      throw new BadInputException(
          what
              + " "
              + point
              + (cells.walls.contains(cells.walls.cellAt(point))
                  ? " is in a wall"
                  : " is off the map")
              + hint);
    }
    double reach = cells == null ? SNAP_DISTANCE : SNAP_DISTANCE * spacing();
    int place =
        nearestPlace(
            point,
            one ->
                fits(robot, one)
                    && point.distanceTo(position(one)) <= reach
                    && isInSight(point, position(one)));
    if (place < 0) {
      throw new BadInputException(what + " " + point + " is off the roadmap" + hint);
    }
    return place;
  }

  private boolean isInSight(Point from, Point to) {
    Cells known = cells;
    int steps = known == null ? 0 : (int) (4 * from.distanceTo(to) / known.walls.cellSize());
    return known == null
        || IntStream.range(1, steps)
            .allMatch(
                step ->
                    known.walls.isFree(
                        known.walls.cellAt(from.towards(to, (double) step / steps))));
  }

  /** Robots that fit the same lanes share a layout, so a large fleet costs little memory. */
  MotionLayout layoutFor(Robot robot) {
    double narrowest =
        Arrays.stream(laneWidths)
            .filter(width -> width >= robot.radius())
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    return layouts.computeIfAbsent(
        new MotionLayout.Key(robot.turnsTakeTime(), narrowest),
        key -> new MotionLayout(this, key, false));
  }
}
