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
import org.jspecify.annotations.Nullable;

/** Places, numbered from 0, and the lanes between them. */
public final class Roadmap {
  private final List<Point> places;
  private final List<Lane> lanes;
  private final @Nullable Grid grid;
  private final Map<Cell, Integer> placeOfCell;
  private final Set<Lane> closed;
  private final double spacing;
  private final double[] laneWidths;
  private final Map<MotionLayout.Key, MotionLayout> layouts = new ConcurrentHashMap<>();

  private Roadmap(
      List<Point> places, List<Lane> lanes, @Nullable Grid grid, Map<Cell, Integer> placeOfCell) {
    this.places = List.copyOf(places);
    this.lanes = List.copyOf(lanes);
    this.grid = grid;
    this.placeOfCell = placeOfCell;
    this.closed = Set.of();
    this.spacing = grid == null ? Spacing.of(places, lanes) : grid.cellSize();
    this.laneWidths = lanes.stream().mapToDouble(Lane::maxRadius).distinct().toArray();
  }

  private Roadmap(Roadmap whole, Set<Lane> closed) {
    this.places = whole.places;
    this.lanes = whole.lanes;
    this.grid = whole.grid;
    this.placeOfCell = whole.placeOfCell;
    this.closed = Set.copyOf(closed);
    this.spacing = whole.spacing;
    this.laneWidths = whole.laneWidths;
  }

  /** Any graph. Lanes that cross without a place at the crossing give it a spacing of 0. */
  public static Roadmap of(List<Point> places, List<Lane> lanes) {
    if (places.isEmpty()) {
      throw new BadInputException("a roadmap needs at least one place");
    }
    Set<List<Integer>> ends = new HashSet<>();
    for (Lane lane : lanes) {
      String name = "the lane from place " + lane.from() + " to place " + lane.to();
      if (Math.min(lane.from(), lane.to()) < 0
          || Math.max(lane.from(), lane.to()) >= places.size()) {
        throw new BadInputException(
            name + " leaves the roadmap, whose places are 0 to " + (places.size() - 1));
      }
      if (!ends.add(List.of(lane.from(), lane.to()))) {
        throw new BadInputException(name + " is given twice");
      }
    }
    return new Roadmap(places, lanes, null, Map.of());
  }

  /** A place at the centre of each free cell, joined to its four neighbours. */
  public static Roadmap of(Grid grid) {
    List<Point> places = new ArrayList<>();
    List<Lane> lanes = new ArrayList<>();
    Map<Cell, Integer> placeOfCell = new HashMap<>();
    for (int row = 0; row < grid.rows(); row++) {
      for (int column = 0; column < grid.columns(); column++) {
        Cell cell = new Cell(column, row);
        if (!grid.isFree(cell)) {
          continue;
        }
        int place = places.size();
        places.add(grid.centre(cell));
        placeOfCell.put(cell, place);
        for (Cell earlier : List.of(new Cell(column, row - 1), new Cell(column - 1, row))) {
          Integer neighbour = placeOfCell.get(earlier);
          if (neighbour != null) {
            lanes.add(new Lane(place, neighbour, grid.cellSize()));
            lanes.add(new Lane(neighbour, place, grid.cellSize()));
          }
        }
      }
    }
    return new Roadmap(places, lanes, grid, placeOfCell);
  }

  /** This roadmap with some lanes closed. A robot has the same states on both. */
  public Roadmap closing(Set<Lane> closedLanes) {
    return closedLanes.equals(closed) ? this : new Roadmap(this, closedLanes);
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

  public Optional<Grid> grid() {
    return Optional.ofNullable(grid);
  }

  /** The least distance between the centres of two robots that hold different places, in metres. */
  public double spacing() {
    return spacing;
  }

  public int nearestPlace(Point point) {
    Integer inCell = grid == null ? null : placeOfCell.get(grid.cellAt(point));
    if (inCell != null) {
      return inCell;
    }
    int nearest = 0;
    for (int place = 1; place < places.size(); place++) {
      if (point.distanceTo(places.get(place)) < point.distanceTo(places.get(nearest))) {
        nearest = place;
      }
    }
    return nearest;
  }

  /**
   * The place that a user means by a point.
   *
   * @param what names the point in the error, such as "the goal of r1"
   * @throws BadInputException if the point is in a wall or off the map
   */
  public int placeAt(Point point, String what) {
    if (!Double.isFinite(point.x() + point.y())) {
      throw new BadInputException(what + " " + point + " is not a position");
    }
    int place = nearestPlace(point);
    if (grid != null && !grid.isFree(grid.cellAt(point))) {
      String where = grid.contains(grid.cellAt(point)) ? "in a wall" : "off the map";
      throw new BadInputException(
          what + " " + point + " is " + where + "; the nearest place is " + position(place));
    }
    return place;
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
