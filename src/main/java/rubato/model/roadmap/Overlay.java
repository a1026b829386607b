package rubato.model.roadmap;

import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import rubato.model.BadInputException;
import rubato.model.Grid;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Terrain;
import rubato.model.raster.Cell;
import rubato.model.raster.Components;
import rubato.model.raster.WallField;

/**
 * Lays a grid of places over a fine occupancy map. A place or a lane exists for a robot only where
 * it clears the walls, and the grid is shifted so that doors stay open.
 */
public final class Overlay {
  private static final int MAX_OFFSETS_PER_SIDE = 12;
  private static final double MAX_CELLS_TRIED = 1.5e6;
  private static final int MAX_CELLS = 4_000_000;

  private final Terrain terrain;
  private final Grid walls;
  private final double cell;
  private final double margin;
  private final double[] radii;
  private final WallField field;

  /**
   * Prepares for a fleet.
   *
   * @param cell metres between places
   */
  public Overlay(Terrain terrain, double cell, List<Robot> robots) {
    Grid.requireCellSize(cell);
    this.terrain = terrain;
    this.walls = terrain.allowed();
    this.cell = cell;
    this.margin = terrain.margin();
    this.radii = robots.stream().mapToDouble(Robot::radius).distinct().sorted().toArray();
    if (cellsAcross(walls.columns()) * cellsAcross(walls.rows()) > MAX_CELLS) {
      throw new BadInputException(
          "a cell of "
              + Numbers.brief(cell)
              + " m gives this map more than "
              + MAX_CELLS
              + " cells; choose a larger one");
    }
    this.field = new WallField(walls, radii[radii.length - 1] + margin);
  }

  private long cellsAcross(int pixels) {
    return (long) (pixels * walls.cellSize() / cell) + 1;
  }

  /** The shift, in metres along the map's edges, that keeps the most of the floor connected. */
  public Point bestOffset() {
    double affordable =
        Math.sqrt(
            MAX_CELLS_TRIED / (double) (cellsAcross(walls.columns()) * cellsAcross(walls.rows())));
    int steps =
        (int)
            Math.max(
                1,
                Math.min(
                    Math.min(MAX_OFFSETS_PER_SIDE, affordable),
                    Math.rint(2 * cell / walls.cellSize())));
    Point best = new Point(0, 0);
    double bestScore = -1;
    for (int i = 0; i < steps * steps; i++) {
      var offset = new Point(cell * (i % steps) / steps, cell * Math.floorDiv(i, steps) / steps);
      Grid grid = gridAt(offset);
      double score =
          DoubleStream.of(radii[0], radii[radii.length - 1])
              .distinct()
              .map(radius -> connectedness(grid, radius))
              .sum();
      if (score > bestScore) {
        best = offset;
        bestScore = score;
      }
    }
    return best;
  }

  /** The size of the largest connected part. A place that is cut off counts heavily against it. */
  private double connectedness(Grid grid, double radius) {
    var parts = new Components(grid.columns() * grid.rows());
    var usable = new BitSet();
    for (int index = 0; index < grid.columns() * grid.rows(); index++) {
      var here = new Cell(index % grid.columns(), index / grid.columns());
      Point at = grid.centre(here);
      if (!grid.isFree(here) || !field.clears(at, at, radius + margin)) {
        continue;
      }
      usable.set(index);
      for (int other : new int[] {here.column() > 0 ? index - 1 : -1, index - grid.columns()}) {
        if (other >= 0
            && usable.get(other)
            && field.clears(
                at,
                grid.centre(new Cell(other % grid.columns(), other / grid.columns())),
                radius + margin)) {
          parts.join(index, other);
        }
      }
    }
    int largest = usable.stream().map(parts::sizeOf).max().orElse(0);
    long cutOff =
        usable.stream()
            .filter(index -> parts.sizeOf(index) < largest && parts.sizeOf(index) > 1)
            .count();
    return largest / (1.0 + 4.0 * (double) cutOff / Math.max(1, largest));
  }

  private Grid gridAt(Point offset) {
    int columns = (int) cellsAcross(walls.columns());
    int rows = (int) cellsAcross(walls.rows());
    var origin =
        new Pose(
            walls.toMap(
                (offset.x() - cell / 2) / walls.cellSize(),
                walls.rows() - (offset.y() - cell / 2) / walls.cellSize()),
            walls.yaw());
    var blank = new Grid(columns, rows, cell, origin, new BitSet());
    var free = new BitSet();
    for (int index = 0; index < columns * rows; index++) {
      Point at = blank.centre(new Cell(index % columns, index / columns));
      free.set(index, field.clears(at, at, radii[0] + margin));
    }
    return new Grid(columns, rows, cell, origin, free);
  }

  public Roadmap roadmapAt(Point offset) {
    Grid grid =
        gridAt(
            new Point(
                offset.x() - cell * Math.floor(offset.x() / cell),
                offset.y() - cell * Math.floor(offset.y() / cell)));
    Roadmap roadmap =
        GridLanes.lay(
            grid,
            terrain,
            (from, to) -> {
              int fitting = radii.length - 1;
              while (fitting >= 0 && !field.clears(from, to, radii[fitting] + margin)) {
                fitting--;
              }
              return fitting < 0 ? 0 : radii[fitting];
            });
    if (roadmap.placeCount() == 0) {
      throw new BadInputException(
          "no robot fits anywhere on this map; check its resolution and thresholds, and the radii");
    }
    return roadmap;
  }

  /** Says where the roadmap cuts apart what the map connects, for each size of robot. */
  public List<String> cuts(Roadmap roadmap) {
    return DoubleStream.of(radii[0], radii[radii.length - 1])
        .distinct()
        .mapToObj(radius -> cut(roadmap, radius))
        .flatMap(Optional::stream)
        .toList();
  }

  private Optional<String> cut(Roadmap roadmap, double radius) {
    var floor = new Components(walls.columns() * walls.rows());
    for (int pixel = 0; pixel < walls.columns() * walls.rows(); pixel++) {
      // Pixels at the edge never clear a robot, so rows do not wrap round.
      for (int other : new int[] {pixel - 1, pixel - walls.columns()}) {
        if (other >= 0
            && field.clears(pixel, radius + margin)
            && field.clears(other, radius + margin)) {
          floor.join(pixel, other);
        }
      }
    }
    var parts = new Components(roadmap.placeCount());
    roadmap.lanes().stream()
        .filter(lane -> lane.maxRadius() >= radius)
        .forEach(lane -> parts.join(lane.from(), lane.to()));
    Map<Integer, Integer> largestOnFloor = new HashMap<>();
    for (int place :
        IntStream.range(0, roadmap.placeCount())
            .filter(one -> parts.sizeOf(one) > 1)
            .boxed()
            .sorted(Comparator.comparingInt(one -> -parts.sizeOf(one)))
            .toList()) {
      Integer main =
          largestOnFloor.putIfAbsent(floor.rootOf(field.pixelAt(roadmap.position(place))), place);
      if (main != null && parts.rootOf(main) != parts.rootOf(place)) {
        return Optional.of(
            "for a radius of "
                + Numbers.brief(radius)
                + " m, the grid cuts off "
                + parts.sizeOf(place)
                + " places around "
                + roadmap.position(place)
                + " that the map connects with "
                + roadmap.position(main)
                + "; try a smaller cell, or another offset");
      }
    }
    return Optional.empty();
  }
}
