package rubato.model.roadmap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import rubato.model.Grid;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Terrain;
import rubato.model.raster.Cell;

/** Makes the roadmap of a grid. */
public final class GridLanes {
  /** Metres that lanes keep from the walls of a drawn map. */
  static final double MARGIN = 0.01;

  private GridLanes() {}

  /** A drawn map as its own walls. */
  public static Terrain drawn(Grid grid) {
    return new Terrain(grid, grid, MARGIN, Terrain.LEAST_GAP);
  }

  /**
   * A place in each free cell, and lanes to its four neighbours.
   *
   * @param maxRadius the largest radius that can drive from one point to another; 0 for none
   */
  public static Roadmap lay(
      Grid grid, Terrain terrain, ToDoubleBiFunction<Point, Point> maxRadius) {
    List<Place> places = new ArrayList<>();
    List<Lane> lanes = new ArrayList<>();
    Map<Cell, Integer> placeOfCell = new HashMap<>();
    for (int index = 0; index < grid.rows() * grid.columns(); index++) {
      var cell = new Cell(index % grid.columns(), index / grid.columns());
      if (!grid.isFree(cell)) {
        continue;
      }
      int place = places.size();
      Point at = grid.centre(cell);
      places.add(new Place(at, 0, maxRadius.applyAsDouble(at, at), Set.of()));
      placeOfCell.put(cell, place);
      for (Cell earlier :
          List.of(
              new Cell(cell.column(), cell.row() - 1), new Cell(cell.column() - 1, cell.row()))) {
        int neighbour = placeOfCell.getOrDefault(earlier, -1);
        double widest = neighbour < 0 ? 0 : maxRadius.applyAsDouble(at, places.get(neighbour).at());
        if (widest > 0) {
          lanes.add(
              new Lane(place, neighbour, grid.cellSize(), Double.POSITIVE_INFINITY, 1, widest));
          lanes.add(
              new Lane(neighbour, place, grid.cellSize(), Double.POSITIVE_INFINITY, 1, widest));
        }
      }
    }
    return new Roadmap(
        new Ground(
            new Network(places, lanes, Map.of()),
            new Ground.Cells(grid, placeOfCell),
            terrain,
            false,
            null));
  }
}
