package rubato.model;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import rubato.model.geometry.Segments;
import rubato.model.raster.Cell;

/** A rectangle of free and blocked square cells. All beyond its edges counts as blocked. */
public final class Grid {
  private static final String FREE = ".GS";
  private static final String BLOCKED = "@#OTW";

  private final int columns;
  private final int rows;
  private final double cellSize;
  private final Pose origin;
  private final double cos;
  private final double sin;
  private final BitSet free;

  /**
   * Takes a raster.
   *
   * @param origin of its lower-left corner
   * @param free by {@code row * columns + column}, with row 0 on top
   */
  public Grid(int columns, int rows, double cellSize, Pose origin, BitSet free) {
    requireCellSize(cellSize);
    this.columns = columns;
    this.rows = rows;
    this.cellSize = cellSize;
    this.origin = origin;
    this.cos = Math.cos(origin.yaw());
    this.sin = Math.sin(origin.yaw());
    this.free = (BitSet) free.clone();
  }

  public static void requireCellSize(double metres) {
    if (!(metres >= 1e-3 && metres <= 1e3)) {
      throw new BadInputException(
          "a cell must be from 0.001 to 1000 m wide, not " + Numbers.brief(metres));
    }
  }

  /**
   * Reads a drawing, top row first, in MovingAI's marks; {@code #} is a wall too. Its lower-left
   * corner is at (0, 0).
   *
   * @param cellSize metres
   */
  public Grid(List<String> drawing, double cellSize) {
    this(
        drawing.isEmpty() ? 0 : drawing.get(0).length(),
        drawing.size(),
        cellSize,
        new Pose(0, 0, 0),
        new BitSet());
    for (int row = 0; row < rows; row++) {
      readRow(drawing.get(row), row);
    }
    if (free.isEmpty()) {
      throw new BadInputException("the map has no free cell; draw free cells as '.'");
    }
  }

  private void readRow(String marks, int row) {
    if (marks.length() != columns) {
      throw new BadInputException(
          "map row "
              + (row + 1)
              + " has "
              + marks.length()
              + " cells, but the first has "
              + columns);
    }
    for (int column = 0; column < columns; column++) {
      char mark = marks.charAt(column);
      if (FREE.indexOf(mark) >= 0) {
        free.set(row * columns + column);
      } else if (BLOCKED.indexOf(mark) < 0) {
        throw new BadInputException(
            "map row "
                + (row + 1)
                + " has the unknown mark '"
                + mark
                + "'; use '.' for a free cell and '@' for a wall");
      }
    }
  }

  public int columns() {
    return columns;
  }

  public int rows() {
    return rows;
  }

  public double cellSize() {
    return cellSize;
  }

  public boolean contains(Cell cell) {
    return cell.column() >= 0 && cell.column() < columns && cell.row() >= 0 && cell.row() < rows;
  }

  public boolean isFree(Cell cell) {
    return contains(cell) && free.get(cell.row() * columns + cell.column());
  }

  public Point centre(Cell cell) {
    return toMap(cell.column() + 0.5, cell.row() + 0.5);
  }

  /** The point so many cells to the right of, and below, the grid's upper-left corner. */
  public Point toMap(double column, double row) {
    double x = column * cellSize;
    double y = (rows - row) * cellSize;
    return new Point(
        origin.position().x() + x * cos - y * sin, origin.position().y() + x * sin + y * cos);
  }

  /** The opposite of {@link #toMap}: x is the column and y the row, with fractions. */
  public Point toGrid(Point point) {
    double x = point.x() - origin.position().x();
    double y = point.y() - origin.position().y();
    return new Point((x * cos + y * sin) / cellSize, rows - (y * cos - x * sin) / cellSize);
  }

  /** Radians by which the grid is turned in the map frame. */
  public double yaw() {
    return origin.yaw();
  }

  /** The cell that covers a point. It may lie outside the grid. */
  public Cell cellAt(Point point) {
    Point at = toGrid(point);
    return new Cell((int) Math.floor(at.x()), (int) Math.ceil(at.y() - 1));
  }

  /**
   * Metres from a point to the nearest wall or edge of the map, or {@code atMost} if that is less.
   */
  public double wallDistance(Point point, double atMost) {
    Cell middle = cellAt(point);
    if (!isFree(middle)) {
      return 0;
    }
    Point at = toGrid(point);
    double nearest = atMost;
    int reach = (int) Math.ceil(atMost / cellSize);
    for (int row = Math.max(-1, middle.row() - reach);
        row <= Math.min(rows, middle.row() + reach);
        row++) {
      for (int column = Math.max(-1, middle.column() - reach);
          column <= Math.min(columns, middle.column() + reach);
          column++) {
        if (!isFree(new Cell(column, row))) {
          double dx = Math.max(0, Math.abs(at.x() - column - 0.5) - 0.5);
          double dy = Math.max(0, Math.abs(at.y() - row - 0.5) - 0.5);
          nearest = Math.min(nearest, cellSize * Math.sqrt(dx * dx + dy * dy));
        }
      }
    }
    return nearest;
  }

  /** The same for the nearest point of a straight drive. */
  public double wallDistance(Point from, Point to, double atMost) {
    if (!isFree(cellAt(from)) || !isFree(cellAt(to))) {
      return 0;
    }
    Point a = toGrid(from);
    Point b = toGrid(to);
    double nearest = atMost / cellSize;
    // In pieces, so that a long diagonal does not look at its whole bounding box.
    int pieces = 1 + (int) (a.distanceTo(b) / (4 * nearest + 4));
    for (int piece = 0; piece < pieces; piece++) {
      nearest =
          cellsToWall(
              a.towards(b, (double) piece / pieces), a.towards(b, (piece + 1.0) / pieces), nearest);
    }
    return nearest < atMost / cellSize ? nearest * cellSize : atMost;
  }

  private double cellsToWall(Point a, Point b, double atMost) {
    double left = Math.min(a.x(), b.x());
    double right = Math.max(a.x(), b.x());
    double top = Math.min(a.y(), b.y());
    double bottom = Math.max(a.y(), b.y());
    double toEdge = Math.min(Math.min(left, columns - right), Math.min(top, rows - bottom));
    double nearest = Math.max(0, Math.min(atMost, toEdge));
    for (int row = (int) (top - nearest); row < Math.min(rows, bottom + nearest); row++) {
      for (int column = (int) (left - nearest);
          column < Math.min(columns, right + nearest);
          column++) {
        if (!free.get(row * columns + column)) {
          nearest = Segments.distanceToSquare(a, b, column + 0.5, row + 0.5, nearest);
        }
      }
    }
    return nearest;
  }

  /** A rectangle of cells, by its upper-left one. */
  public record Block(int column, int row, int columns, int rows) {}

  /** The blocked cells, merged into few rectangles. */
  public List<Block> walls() {
    var done = (BitSet) free.clone();
    List<Block> blocks = new ArrayList<>();
    for (int first = done.nextClearBit(0);
        first < rows * columns;
        first = done.nextClearBit(first)) {
      int width = 1;
      while ((first + width) % columns != 0 && !done.get(first + width)) {
        width++;
      }
      int height = 0;
      for (int at = first;
          at < rows * columns && done.get(at, at + width).isEmpty();
          at += columns) {
        done.set(at, at + width);
        height++;
      }
      blocks.add(new Block(first % columns, first / columns, width, height));
    }
    return blocks;
  }

  /** The walls, and a frame of one cell round the whole grid. */
  public List<Block> wallsAndBorder() {
    List<Block> blocks = new ArrayList<>(walls());
    blocks.addAll(
        List.of(
            new Block(-1, -1, columns + 2, 1),
            new Block(-1, rows, columns + 2, 1),
            new Block(-1, 0, 1, rows),
            new Block(columns, 0, 1, rows)));
    return blocks;
  }
}
