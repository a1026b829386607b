package rubato.export;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.model.Grid;
import rubato.model.Point;
import rubato.model.Roadmap;

/** An upright rectangle in the map frame. */
public record Bounds(double left, double bottom, double right, double top) {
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

  /** What a drawing of a roadmap shows. */
  public static Bounds view(Roadmap roadmap) {
    return ofPlaces(roadmap)
        .grownBy(
            roadmap
                .grid()
                .map(grid -> grid.cellSize() * (roadmap.walls().equals(roadmap.grid()) ? 0.9 : 2))
                .orElse(1.0));
  }

  public static List<Point> corners(Grid grid, Grid.Block block) {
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
