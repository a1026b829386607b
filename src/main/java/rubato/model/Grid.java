package rubato.model;

import java.util.BitSet;
import java.util.List;

/** A rectangle of free and blocked square cells, with its lower-left corner at (0, 0). */
public final class Grid {
  private static final String FREE = ".GS";
  private static final String BLOCKED = "@#OTW";

  private final int columns;
  private final int rows;
  private final double cellSize;
  private final BitSet free = new BitSet();

  /**
   * Reads a drawing, top row first, in MovingAI's marks; {@code #} is a wall too.
   *
   * @param cellSize metres
   */
  public Grid(List<String> drawing, double cellSize) {
    if (!(cellSize >= 1e-3 && cellSize <= 1e3)) {
      throw new BadInputException(
          "cell must be from 0.001 to 1000 m, not " + Numbers.brief(cellSize));
    }
    this.rows = drawing.size();
    this.columns = drawing.isEmpty() ? 0 : drawing.get(0).length();
    this.cellSize = cellSize;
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
    return new Point((cell.column() + 0.5) * cellSize, (rows - cell.row() - 0.5) * cellSize);
  }

  /** The cell that covers a point. It may lie outside the grid. */
  public Cell cellAt(Point point) {
    return new Cell(
        (int) Math.floor(point.x() / cellSize),
        (int) (rows - 1 - Math.floor(point.y() / cellSize)));
  }

  /** Metres from a point to the nearest wall or edge of the map, looking one cell around it. */
  public double clearance(Point point) {
    Cell middle = cellAt(point);
    double nearest = cellSize;
    for (int i = 0; i < 9; i++) {
      Cell cell = new Cell(middle.column() + i % 3 - 1, middle.row() + i / 3 - 1);
      if (!isFree(cell)) {
        Point centre = centre(cell);
        double dx = Math.max(0, Math.abs(point.x() - centre.x()) - cellSize / 2);
        double dy = Math.max(0, Math.abs(point.y() - centre.y()) - cellSize / 2);
        nearest = Math.min(nearest, Math.sqrt(dx * dx + dy * dy));
      }
    }
    return nearest;
  }
}
