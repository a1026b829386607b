package rubato.model.fit;

import com.carrotsearch.hppc.IntArrayList;
import java.util.BitSet;
import java.util.stream.IntStream;
import rubato.model.BadInputException;
import rubato.model.Grid;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.raster.Cell;

/** The distance to all that is blocked, at samples a few centimetres apart. */
final class RoomField {
  /** Metres between samples. The middle of a door is missed by at most half of this. */
  private static final double COARSEST = 0.05;

  private static final double FINEST = 0.025;
  private static final long MOST_SAMPLES = 120_000_000;

  final int columns;
  final int rows;
  final double step;

  /** The offsets of a sample's eight neighbours, going round. Even ones share a row or a column. */
  final int[] around;

  private final Grid grid;
  private final float[] room;

  RoomField(Grid grid) {
    this.grid = grid;
    double pixel = grid.cellSize();
    step = stepFor(pixel);
    double scale = pixel / step;
    if (!canCover(grid)) {
      throw new BadInputException(
          "this map is "
              + Numbers.brief(grid.columns() * pixel)
              + " by "
              + Numbers.brief(grid.rows() * pixel)
              + " m, too large to fit lanes to; check its resolution, crop it, or give a 'cell'");
    }
    columns = (int) Math.round(grid.columns() * scale) + 1;
    rows = (int) Math.round(grid.rows() * scale) + 1;
    around =
        new int[] {1, 1 - columns, -columns, -1 - columns, -1, columns - 1, columns, columns + 1};
    // The samples lie on the pixels' corners, so the nearest point of a wall is a sample too.
    var blocked = new BitSet();
    for (int row = 0; row < grid.rows(); row++) {
      for (int column = 0; column < grid.columns(); column++) {
        int first = column;
        while (column < grid.columns() && !grid.isFree(new Cell(column, row))) {
          column++;
        }
        for (int y = (int) Math.round(row * scale);
            column > first && y <= Math.round((row + 1) * scale);
            y++) {
          blocked.set(
              y * columns + (int) Math.round(first * scale),
              y * columns + (int) Math.round(column * scale) + 1);
        }
      }
    }
    for (int y = 0; y < rows; y++) {
      blocked.set(y * columns, y == 0 || y == rows - 1 ? (y + 1) * columns : y * columns + 1);
      blocked.set((y + 1) * columns - 1);
    }
    room = distancesTo(blocked);
  }

  private static double stepFor(double pixel) {
    return pixel > FINEST
        ? pixel / Math.ceil(pixel / COARSEST - 1e-6)
        : pixel * Math.floor(FINEST / pixel + 1e-6);
  }

  static boolean canCover(Grid grid) {
    double scale = grid.cellSize() / stepFor(grid.cellSize());
    return (grid.columns() * scale + 1) * (grid.rows() * scale + 1) <= MOST_SAMPLES;
  }

  /** Metres from each sample to the nearest of some (Felzenszwalb and Huttenlocher, 2012). */
  float[] distancesTo(BitSet sources) {
    float[] distance = new float[columns * rows];
    for (int sample = 0; sample < distance.length; sample++) {
      float above = sample < columns ? columns + rows : distance[sample - columns];
      distance[sample] = sources.get(sample) ? 0 : above + 1;
    }
    for (int sample = distance.length - columns - 1; sample >= 0; sample--) {
      distance[sample] = Math.min(distance[sample], distance[sample + columns] + 1);
    }
    int[] apex = new int[columns];
    double[] height = new double[columns];
    double[] begins = new double[columns];
    for (int first = 0; first < distance.length; first += columns) {
      int top = -1;
      for (int x = 0; x < columns; x++) {
        double own = (double) distance[first + x] * distance[first + x] + (double) x * x;
        while (top > 0 && (own - height[top]) / (2.0 * (x - apex[top])) <= begins[top]) {
          top--;
        }
        begins[top + 1] = top < 0 ? -1 : (own - height[top]) / (2.0 * (x - apex[top]));
        apex[++top] = x;
        height[top] = own;
      }
      for (int x = columns - 1; x >= 0; x--) {
        while (top > 0 && begins[top] > x) {
          top--;
        }
        distance[first + x] =
            (float) (step * Math.sqrt(height[top] + (double) x * (x - 2 * apex[top])));
      }
    }
    return distance;
  }

  int size() {
    return room.length;
  }

  /** Metres. It is 0 all along the edge, so a sample with room has all of its neighbours. */
  double at(int sample) {
    return room[sample];
  }

  /** At the sample nearest to a point. */
  double at(Point point) {
    return room[sampleAt(point)];
  }

  int sampleAt(Point point) {
    Point at = grid.toGrid(point);
    double scale = grid.cellSize() / step;
    return (int) Math.max(0, Math.min(rows - 1, Math.round(at.y() * scale))) * columns
        + (int) Math.max(0, Math.min(columns - 1, Math.round(at.x() * scale)));
  }

  Point position(int sample) {
    double scale = step / grid.cellSize();
    return grid.toMap((sample % columns) * scale, Math.floorDiv(sample, columns) * scale);
  }

  /** The exact metres from a straight drive to all that is blocked, or {@code atMost}. */
  double clearance(Point from, Point to, double atMost) {
    boolean surely = (at(from) + at(to) - from.distanceTo(to)) / 2 - 2 * step >= atMost;
    return surely ? atMost : grid.wallDistance(from, to, atMost);
  }

  /** The samples with at least so much room, the tightest first, to the millimetre. */
  int[] byRoom(double least) {
    int levels = 1 + (int) (1000 * step * Math.min(columns, rows));
    int[] next = new int[levels + 1];
    for (float metres : room) {
      next[(int) (1000 * metres) + 1] += metres >= least ? 1 : 0;
    }
    for (int level = 0; level < levels; level++) {
      next[level + 1] += next[level];
    }
    int[] sorted = new int[next[levels]];
    for (int sample = 0; sample < room.length; sample++) {
      if (room[sample] >= least) {
        sorted[next[(int) (1000 * room[sample])]++] = sample;
      }
    }
    return sorted;
  }

  /**
   * The samples within so many steps of some, over floor with enough room.
   *
   * @param goal a sample at which to stop early, or -1
   */
  BitSet spread(IntStream from, double least, int steps, int goal) {
    var reached = new BitSet();
    var queue = IntArrayList.from(from.filter(sample -> room[sample] > 0).toArray());
    IntStream.of(queue.toArray()).forEach(reached::set);
    int head = 0;
    for (int left = steps;
        left > 0 && head < queue.size() && (goal < 0 || !reached.get(goal));
        left--) {
      for (int end = queue.size(); head < end; head++) {
        for (int offset : around) {
          int next = queue.get(head) + offset;
          if (room[next] >= least && !reached.get(next)) {
            reached.set(next);
            queue.add(next);
          }
        }
      }
    }
    return reached;
  }

  /** The direction in the map frame, give or take right angles, in which most walls run. */
  double wallDirection() {
    double cos = 0;
    double sin = 0;
    int reach = (int) Math.ceil(0.15 / step);
    for (int sample = 0; sample < room.length; sample += 3) {
      // Close to a wall its pixels show, and far from it the other walls do.
      if (room[sample] > 0.3 && room[sample] < 1.5) {
        double dx = room[sample + reach] - room[sample - reach];
        double dy = room[sample - reach * columns] - room[sample + reach * columns];
        double real = dx * dx - dy * dy;
        double imaginary = 2 * dx * dy;
        cos += real * real - imaginary * imaginary;
        sin += 2 * real * imaginary;
      }
    }
    double angle = Math.atan2(sin, cos) / 4;
    return grid.yaw() + (Math.abs(angle) < Math.toRadians(1) ? 0 : angle);
  }
}
