package rubato.format.map;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.function.Consumer;
import rubato.format.text.Where;
import rubato.format.tree.Documents;
import rubato.format.tree.Entry;
import rubato.model.Grid;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.raster.Cell;

/**
 * A mask of Nav2's keep-out filter. As there, only fully occupied pixels forbid the floor: unknown
 * ones, and all beyond the mask's edges, leave it as it is.
 */
public final class KeepoutMask {
  /** Pixels that overlap by less than this share of the smaller one only touch. */
  private static final double ROUNDING = 0.01;

  private final Where where;
  private final Nav2Image image;
  private final Consumer<String> warnings;

  private KeepoutMask(Where where, Nav2Image image, Consumer<String> warnings) {
    this.where = where;
    this.image = image;
    this.warnings = warnings;
  }

  public static KeepoutMask read(Path file, Consumer<String> warnings) {
    Entry root = Documents.readYaml(file);
    var image = new Nav2Image(root, warnings);
    if (image.origin().yaw() != 0) {
      warnings.accept(
          root.get("origin").where()
              + ": the origin has a yaw, which Rubato applies but Nav2's keep-out filter ignores");
    }
    return new KeepoutMask(root.get("image").where(), image, warnings);
  }

  /** The same raster, with each pixel blocked that a forbidden pixel of the mask overlaps. */
  public Grid over(Grid walls) {
    Pose origin = image.origin();
    double cos = Math.cos(origin.yaw()) / image.resolution();
    double sin = Math.sin(origin.yaw()) / image.resolution();
    double size = walls.cellSize() / image.resolution();
    double turn = walls.yaw() - origin.yaw();
    // Half the side of the box, along the mask's axes and in its pixels, around a pixel of the map.
    double reach =
        size * (Math.abs(Math.cos(turn)) + Math.abs(Math.sin(turn))) / 2
            - ROUNDING * Math.min(1, size);
    var free = new BitSet();
    int closed = 0;
    int unknown = 0;
    int costly = 0;
    for (int pixel = 0; pixel < walls.columns() * walls.rows(); pixel++) {
      var cell = new Cell(pixel % walls.columns(), pixel / walls.columns());
      if (walls.isFree(cell)) {
        Point centre = walls.centre(cell);
        double x = centre.x() - origin.position().x();
        double y = centre.y() - origin.position().y();
        int value = strictest(x * cos + y * sin, image.height() - (y * cos - x * sin), reach);
        free.set(pixel, value != Nav2Image.OCCUPIED);
        closed += value == Nav2Image.OCCUPIED ? 1 : 0;
        unknown += value == Nav2Image.UNKNOWN ? 1 : 0;
        costly += value > Nav2Image.FREE && value < Nav2Image.OCCUPIED ? 1 : 0;
      }
    }
    warnIf(closed == 0, "closes none of the map's free floor; check its origin and negate");
    warnIf(
        unknown > 0,
        "is unknown over "
            + unknown
            + " of the map's free pixels, which stay open, here as in Nav2; only occupied pixels"
            + " close the floor");
    warnIf(
        costly > 0,
        "is from 1 to 99 over "
            + costly
            + " of the map's free pixels, which Nav2 avoids where it can; Rubato drives there"
            + " freely, and keeps out only of 100");
    Point corner = walls.toMap(0, walls.rows());
    return new Grid(
        walls.columns(),
        walls.rows(),
        walls.cellSize(),
        new Pose(corner.x(), corner.y(), walls.yaw()),
        free);
  }

  private void warnIf(boolean condition, String fact) {
    if (condition) {
      warnings.accept(where + ": the mask " + fact);
    }
  }

  /** The highest value in a box of the mask; free if the box lies beyond its edges. */
  private int strictest(double column, double row, double reach) {
    int left = (int) Math.max(0, Math.floor(column - reach));
    int right = (int) Math.min(image.width() - 1, Math.floor(column + reach));
    int top = (int) Math.max(0, Math.floor(row - reach));
    int bottom = (int) Math.min(image.height() - 1, Math.floor(row + reach));
    int highest = left > right || top > bottom ? Nav2Image.FREE : Nav2Image.UNKNOWN;
    for (int y = top; y <= bottom; y++) {
      for (int x = left; x <= right; x++) {
        highest = Math.max(highest, image.value(y * image.width() + x));
      }
    }
    return highest;
  }
}
