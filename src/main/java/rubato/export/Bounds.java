package rubato.export;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.model.Grid;
import rubato.model.Point;
import rubato.model.Roadmap;

/** An upright rectangle in the map frame. */
record Bounds(double left, double bottom, double right, double top) {
  static Bounds of(Stream<Point> points) {
    return points
        .map(at -> new Bounds(at.x(), at.y(), at.x(), at.y()))
        .reduce(
            (a, b) ->
                new Bounds(
                    Math.min(a.left, b.left),
                    Math.min(a.bottom, b.bottom),
                    Math.max(a.right, b.right),
                    Math.max(a.top, b.top)))
        .orElseThrow();
  }

  static Bounds ofPlaces(Roadmap roadmap) {
    return of(IntStream.range(0, roadmap.placeCount()).mapToObj(roadmap::position));
  }

  static List<Point> corners(Grid grid, Grid.Block block) {
    int right = block.column() + block.columns();
    int below = block.row() + block.rows();
    return List.of(
        grid.toMap(block.column(), block.row()),
        grid.toMap(right, block.row()),
        grid.toMap(right, below),
        grid.toMap(block.column(), below));
  }

  Bounds grownBy(double metres) {
    return new Bounds(left - metres, bottom - metres, right + metres, top + metres);
  }

  double width() {
    return right - left;
  }

  double height() {
    return top - bottom;
  }

  Point centre() {
    return new Point((left + right) / 2, (bottom + top) / 2);
  }
}
