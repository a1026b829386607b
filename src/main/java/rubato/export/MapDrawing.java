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
import rubato.model.Task;

/** Draws a map with its roadmap, starts and goals, as SVG whose units are metres. */
public final class MapDrawing {
  private MapDrawing() {}

  /** A drawing for a file of its own. */
  public static String of(Roadmap roadmap, List<Task> tasks) {
    Bounds view = view(roadmap);
    double scale = 1100 / Math.max(view.width(), view.height());
    var svg =
        new StringBuilder(
            "<svg xmlns='http://www.w3.org/2000/svg' width='"
                + Math.round(scale * view.width())
                + "' height='"
                + Math.round(scale * view.height())
                + "' viewBox='"
                + viewBox(view)
                + "' font-family='sans-serif'>\n"
                + background(roadmap));
    for (int robot = 0; robot < tasks.size(); robot++) {
      Task task = tasks.get(robot);
      String colour = Palette.hex(robot);
      svg.append(
          mark(
              roadmap.position(task.goal()),
              task,
              "fill='white' fill-opacity='.7' stroke='" + colour + "'",
              "goal",
              11 / scale));
      svg.append(
          mark(
              roadmap.position(task.startPlace()),
              task,
              "fill='" + colour + "'",
              "start",
              11 / scale));
    }
    return svg.append("</svg>\n").toString();
  }

  private static String mark(Point at, Task task, String paint, String what, double textSize) {
    double radius = task.robot().radius();
    String name = Xml.escape(task.robot().name());
    // Text is scaled down from a usual size, because browsers round tiny font sizes up.
    return "<g transform='translate("
        + xy(at)
        + ")'><circle r='"
        + Numbers.brief(radius)
        + "' stroke-width='"
        + Numbers.brief(radius / 4)
        + "' "
        + paint
        + "><title>"
        + what
        + " of "
        + name
        + "</title></circle><text transform='translate(0 "
        + Numbers.brief(what.equals("goal") ? 1.3 * radius + 0.8 * textSize : -1.3 * radius)
        + ") scale("
        + Numbers.rounded(textSize / 10, 6)
        + ")' font-size='10' text-anchor='middle' stroke='white' stroke-width='2'"
        + " paint-order='stroke'>"
        + (what.equals("goal") ? "&#8594;" : "")
        + name
        + "</text></g>\n";
  }

  static Bounds view(Roadmap roadmap) {
    return Bounds.ofPlaces(roadmap)
        .grownBy(
            roadmap
                .grid()
                .map(grid -> grid.cellSize() * (roadmap.walls().equals(roadmap.grid()) ? 0.9 : 2))
                .orElse(1.0));
  }

  static String viewBox(Bounds view) {
    return xy(new Point(view.left(), view.top()))
        + " "
        + Numbers.brief(view.width())
        + " "
        + Numbers.brief(view.height());
  }

  /** Walls, lanes and places. One-way lanes get an arrow head. */
  static String background(Roadmap roadmap) {
    Bounds view = view(roadmap);
    var svg =
        new StringBuilder(
            "<rect x='"
                + Numbers.brief(view.left())
                + "' y='"
                + Numbers.brief(-view.top())
                + "' width='100%' height='100%' fill='"
                + (roadmap.walls().isPresent() ? "#64748b" : "#f8fafc")
                + "'/>\n");
    roadmap
        .walls()
        .ifPresent(
            walls -> {
              svg.append("<path fill='#f8fafc' d='")
                  .append(outline(walls, new Grid.Block(0, 0, walls.columns(), walls.rows())))
                  .append("'/>\n<path fill='#64748b' d='");
              walls.walls().forEach(block -> svg.append(outline(walls, block)));
              svg.append("'/>\n");
            });
    double line = Math.max(view.width(), view.height()) / 1100;
    Set<List<Integer>> ends =
        roadmap.lanes().stream()
            .map(lane -> List.of(lane.from(), lane.to()))
            .collect(Collectors.toSet());
    svg.append("<path fill='none' stroke='#d5dce6' stroke-width='")
        .append(Numbers.rounded(line, 5))
        .append("' d='");
    for (Lane lane : roadmap.lanes()) {
      Point from = roadmap.position(lane.from());
      Point to = roadmap.position(lane.to());
      boolean oneWay = !ends.contains(List.of(lane.to(), lane.from()));
      if (oneWay || lane.from() < lane.to()) {
        svg.append('M')
            .append(xy(from))
            .append('L')
            .append(xy(to))
            .append(oneWay ? arrow(from.towards(to, 0.6), from.bearingTo(to), 10 * line) : "");
      }
    }
    svg.append("'/>\n<path stroke='#b6c1d1' stroke-linecap='round' stroke-width='")
        .append(Numbers.rounded(3.5 * line, 5))
        .append("' d='");
    IntStream.range(0, roadmap.placeCount())
        .forEach(place -> svg.append('M').append(xy(roadmap.position(place))).append("h0"));
    return svg.append("'/>\n").toString();
  }

  private static String arrow(Point tip, double bearing, double size) {
    return DoubleStream.of(bearing - 0.5, bearing + 0.5)
        .mapToObj(
            angle ->
                "M"
                    + xy(tip)
                    + "L"
                    + xy(
                        new Point(
                            tip.x() - size * Math.cos(angle), tip.y() - size * Math.sin(angle))))
        .collect(Collectors.joining());
  }

  private static String outline(Grid grid, Grid.Block block) {
    return Bounds.corners(grid, block).stream()
        .map(MapDrawing::xy)
        .collect(Collectors.joining("L", "M", "Z"));
  }

  /** SVG's y points down. */
  private static String xy(Point at) {
    return Numbers.brief(at.x()) + " " + Numbers.brief(-at.y());
  }
}
