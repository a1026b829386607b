package rubato.export;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import rubato.model.Grid;
import rubato.model.Lane;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Roadmap;

/** Draws walls and lanes, as SVG elements whose units are metres. */
final class FloorDrawing {
  /** A drawing is about so many pixels wide or high. */
  static final double PIXELS = 1100;

  private FloorDrawing() {}

  static String viewBox(Bounds view) {
    return xy(new Point(view.left(), view.top()))
        + " "
        + Numbers.brief(view.width())
        + " "
        + Numbers.brief(view.height());
  }

  /** The floor, with its walls and keep-out areas. */
  static String floor(Roadmap roadmap, Bounds view) {
    var svg =
        new StringBuilder(
            "<rect x='"
                + Numbers.brief(view.left())
                + "' y='"
                + Numbers.brief(-view.top())
                + "' width='"
                + Numbers.brief(view.width())
                + "' height='"
                + Numbers.brief(view.height())
                + "' fill='"
                + (roadmap.walls().isPresent() ? "#64748b" : "#f8fafc")
                + "'/>\n");
    roadmap
        .terrain()
        .ifPresent(
            terrain -> {
              Grid walls = terrain.walls();
              List<Grid.Block> whole = List.of(new Grid.Block(0, 0, walls.columns(), walls.rows()));
              svg.append(blocks(walls, whole, "#f8fafc"));
              if (!terrain.allowed().equals(walls)) {
                svg.append(blocks(walls, terrain.allowed().walls(), "#fecaca"));
              }
              svg.append(blocks(walls, walls.walls(), "#64748b"));
              // Without this, the floor shows through along the edge of the walls that cover it.
              svg.append(
                      "<g stroke='#64748b' stroke-width='"
                          + Numbers.rounded(view.width() / PIXELS * 2, 5)
                          + "'>")
                  .append(blocks(walls, whole, "none"))
                  .append("</g>\n");
            });
    return svg.toString();
  }

  private static String blocks(Grid grid, List<Grid.Block> blocks, String colour) {
    return blocks.stream()
        .map(
            block ->
                Bounds.corners(grid, block).stream()
                    .map(FloorDrawing::xy)
                    .collect(Collectors.joining("L", "M", "Z")))
        .collect(Collectors.joining("", "<path fill='" + colour + "' d='", "'/>\n"));
  }

  /**
   * Some lanes and their places. One-way lanes get an arrow head.
   *
   * @param line the width of a lane, in metres
   */
  static String lanes(Roadmap roadmap, List<Lane> lanes, String colour, double line) {
    Set<List<Integer>> ends =
        lanes.stream().map(lane -> List.of(lane.from(), lane.to())).collect(Collectors.toSet());
    var svg =
        new StringBuilder(
            "<path fill='none' stroke='"
                + colour
                + "' stroke-width='"
                + Numbers.rounded(line, 5)
                + "' d='");
    for (Lane lane : lanes) {
      Point from = roadmap.position(lane.from());
      Point to = roadmap.position(lane.to());
      boolean oneWay = !ends.contains(List.of(lane.to(), lane.from()));
      if (oneWay || lane.from() < lane.to()) {
        svg.append('M')
            .append(xy(from))
            .append('L')
            .append(xy(to))
            .append(oneWay ? arrow(from.towards(to, 0.6), from.bearingTo(to), 7 * line) : "");
      }
    }
    svg.append("'/>\n<path stroke='")
        .append(colour)
        .append("' stroke-linecap='round' stroke-width='")
        .append(Numbers.rounded(3.5 * line, 5))
        .append("' d='");
    lanes.stream()
        .flatMapToInt(lane -> IntStream.of(lane.from(), lane.to()))
        .distinct()
        .forEach(place -> svg.append('M').append(xy(roadmap.position(place))).append("h0"));
    return svg.append("'/>\n").toString();
  }

  private static String arrow(Point tip, double bearing, double size) {
    return DoubleStream.of(bearing - 0.5, bearing + 0.5)
        .mapToObj(angle -> "M" + xy(tip) + "L" + xy(tip.moved(angle, -size)))
        .collect(Collectors.joining());
  }

  /** SVG's y points down. */
  static String xy(Point at) {
    return Numbers.brief(at.x()) + " " + Numbers.brief(-at.y());
  }
}
