package rubato.export;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import rubato.model.Lane;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Task;
import rubato.model.fit.Door;
import rubato.model.fit.Survey;
import rubato.model.work.Stations;

/** Draws a map once for each size of robot, with that size's lanes, doors, starts and goals. */
public final class MapDrawing {
  private static final int HEADING_PIXELS = 28;
  private static final String STATION = "fill='#0f766e' stroke='white'";
  private static final String TOO_NARROW =
      "fill='#dc2626' fill-opacity='.25' stroke='#dc2626' pathLength='16' stroke-dasharray='1'";

  private MapDrawing() {}

  /** A drawing for a file of its own, with a panel for each size. */
  public static String of(
      Roadmap roadmap, Stations stations, List<Task> tasks, List<Survey> sizes) {
    Bounds view = Bounds.view(roadmap);
    double scale = FloorDrawing.PIXELS / Math.max(view.width(), view.height());
    long width = Math.round(scale * view.width());
    long height = Math.round(scale * view.height());
    int panels = Math.max(1, sizes.size());
    var svg =
        new StringBuilder(
            "<svg xmlns='http://www.w3.org/2000/svg' width='"
                + Math.max(width, 700)
                + "' height='"
                + (panels * (height + HEADING_PIXELS) + HEADING_PIXELS)
                + "' font-family='sans-serif'>\n"
                + "<rect width='100%' height='100%' fill='white'/>\n"
                + "<defs><g id='floor'>\n"
                + FloorDrawing.floor(roadmap, view)
                + "</g></defs>\n");
    for (int panel = 0; panel < panels; panel++) {
      long top = panel * (height + HEADING_PIXELS) + HEADING_PIXELS;
      Survey size = sizes.isEmpty() ? null : sizes.get(panel);
      svg.append(
          "<text x='4' y='"
              + (top - 8)
              + "' font-size='15'>"
              + (size == null ? "" : Xml.escape(size.summary()))
              + "</text>\n");
      svg.append(
          "<svg y='"
              + top
              + "' width='"
              + width
              + "' height='"
              + height
              + "' viewBox='"
              + FloorDrawing.viewBox(view)
              + "'>\n<use href='#floor'/>\n");
      svg.append(
          size == null
              ? FloorDrawing.lanes(roadmap, roadmap.lanes(), "#3b82f6", 1 / scale)
              : panel(roadmap, tasks, size, 1 / scale));
      stations.forEach(
          (name, spot) ->
              svg.append(
                  mark(
                      spot.position(),
                      6 / scale,
                      STATION,
                      "station " + Xml.escape(name),
                      Xml.escape(name),
                      12 / scale)));
      svg.append("</svg>\n");
    }
    return svg.append(legend(panels * (height + HEADING_PIXELS) + HEADING_PIXELS / 2))
        .append("</svg>\n")
        .toString();
  }

  private static String legend(long y) {
    List<List<String>> keys =
        List.of(
            List.of("<path d='M-8 0h16' stroke='#3b82f6' stroke-width='2'/>", "lane"),
            List.of("<path d='M-8 0h16' stroke='#f59e0b' stroke-width='2'/>", "out of reach"),
            List.of("<circle r='6' " + STATION + "/>", "station"),
            List.of("<circle r='6' fill='#475569'/>", "start"),
            List.of("<circle r='6' fill='white' stroke='#475569'/>", "goal"),
            List.of("<circle r='6' " + TOO_NARROW + "/>", "too narrow"),
            List.of("<path d='M-6 -6h12v12h-12z' fill='#fecaca'/>", "keep out"));
    var svg = new StringBuilder();
    int x = 14;
    for (List<String> key : keys) {
      svg.append("<g transform='translate(" + x + " " + y + ")'>" + key.get(0))
          .append("<text x='12' y='4' font-size='13'>" + key.get(1) + "</text></g>\n");
      x += 40 + 7 * key.get(1).length();
    }
    return svg.toString();
  }

  /** Lanes within reach are blue, and the others orange. */
  private static String panel(Roadmap roadmap, List<Task> tasks, Survey size, double pixel) {
    Map<Boolean, List<Lane>> lanes =
        roadmap.lanes().stream()
            .filter(lane -> roadmap.fits(size.robots().get(0), lane))
            .collect(Collectors.partitioningBy(lane -> size.reached().get(lane.from())));
    var svg = new StringBuilder();
    lanes.forEach(
        (reached, some) ->
            svg.append(FloorDrawing.lanes(roadmap, some, reached ? "#3b82f6" : "#f59e0b", pixel)));
    for (Door door : size.doors()) {
      String width = Numbers.rounded(door.width(), 2) + " m";
      svg.append(
          mark(
              door.at(),
              Math.max(4 * pixel, door.width() / 2),
              TOO_NARROW,
              "cannot pass: " + width,
              width,
              -11 * pixel));
    }
    Set<Robot> robots = Set.copyOf(size.robots());
    for (int index = 0; index < tasks.size(); index++) {
      Task task = tasks.get(index);
      if (robots.contains(task.robot())) {
        Roadmap own = task.graph().roadmap();
        String name = Xml.escape(task.robot().name());
        String colour = Palette.hex(index);
        double radius = task.robot().radius();
        svg.append(
            mark(
                own.position(task.goal()),
                radius,
                "fill='white' fill-opacity='.7' stroke='" + colour + "'",
                "goal of " + name,
                "&#8594;" + name,
                -11 * pixel));
        svg.append(
            mark(
                own.position(task.startPlace()),
                radius,
                "fill='" + colour + "'",
                "start of " + name,
                name,
                11 * pixel));
      }
    }
    return svg.toString();
  }

  /** A circle with a label, which is below it for a negative text size. */
  private static String mark(
      Point at, double radius, String paint, String title, String label, double textSize) {
    double offset = textSize < 0 ? 1.3 * radius - 0.8 * textSize : -1.3 * radius;
    // Text is scaled down from a usual size, because browsers round tiny font sizes up.
    return "<g transform='translate("
        + FloorDrawing.xy(at)
        + ")'><circle r='"
        + Numbers.brief(radius)
        + "' stroke-width='"
        + Numbers.brief(radius / 4)
        + "' "
        + paint
        + "><title>"
        + title
        + "</title></circle><text transform='translate(0 "
        + Numbers.brief(offset)
        + ") scale("
        + Numbers.rounded(Math.abs(textSize) / 10, 6)
        + ")' font-size='10' text-anchor='middle' stroke='white' stroke-width='2'"
        + " paint-order='stroke'>"
        + label
        + "</text></g>\n";
  }
}
