package rubato.model.raster;

import rubato.model.Grid;
import rubato.model.Point;

/** Answers quickly whether a circle clears the walls of a fine map. */
public final class WallField {
  private final Grid walls;
  private final double atMost;
  // Metres from each pixel's centre to the nearest wall.
  private final float[] distance;

  /** A field for circles of up to this radius. */
  public WallField(Grid walls, double largestRadius) {
    this.walls = walls;
    this.atMost = largestRadius + 2 * walls.cellSize();
    int columns = walls.columns();
    float[] inRow = new float[columns * walls.rows()];
    for (int row = 0; row < walls.rows(); row++) {
      for (int column = 0, wall = -1; column < columns; column++) {
        wall = walls.isFree(new Cell(column, row)) ? wall : column;
        inRow[row * columns + column] = Math.max(0, column - wall - 0.5f);
      }
      for (int column = columns - 1, wall = columns; column >= 0; column--) {
        wall = inRow[row * columns + column] > 0 ? wall : column;
        inRow[row * columns + column] =
            Math.min(inRow[row * columns + column], Math.max(0, wall - column - 0.5f));
      }
    }
    distance = new float[inRow.length];
    for (int pixel = 0; pixel < distance.length; pixel++) {
      distance[pixel] = (float) (walls.cellSize() * acrossRows(inRow, pixel));
    }
  }

  private double acrossRows(float[] inRow, int pixel) {
    double least = Math.min(inRow[pixel], atMost / walls.cellSize());
    for (int rows = 1; rows - 0.5 < least; rows++) {
      long above = pixel - (long) rows * walls.columns();
      long below = pixel + (long) rows * walls.columns();
      double sideways =
          above < 0 || below >= inRow.length ? 0 : Math.min(inRow[(int) above], inRow[(int) below]);
      least = Math.min(least, Math.sqrt(sideways * sideways + (rows - 0.5) * (rows - 0.5)));
    }
    return least;
  }

  public boolean clears(int pixel, double radius) {
    return distance[pixel] >= radius;
  }

  /** The pixel under a point, or -1. */
  public int pixelAt(Point point) {
    Cell cell = walls.cellAt(point);
    return walls.contains(cell) ? cell.row() * walls.columns() + cell.column() : -1;
  }

  /** Whether a circle can go straight from one point to another. */
  public boolean clears(Point from, Point to, double radius) {
    double metres = from.distanceTo(to);
    for (double along = 0; ; ) {
      Point at = metres == 0 ? from : from.towards(to, along / metres);
      int pixel = pixelAt(at);
      // The field is for the pixel's centre, which is less than this far off.
      double doubt = 0.71 * walls.cellSize();
      double room = pixel < 0 ? -1 : distance[pixel] - doubt - radius;
      if (room < -2 * doubt
          || pixel < 0
          || (room < 0 && walls.wallDistance(at, radius) < radius - 1e-9)) {
        return false;
      }
      if (along >= metres) {
        return true;
      }
      along = Math.min(metres, along + Math.max(room, walls.cellSize() / 2));
    }
  }
}
