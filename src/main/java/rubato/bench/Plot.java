package rubato.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import rubato.export.Xml;
import rubato.model.Numbers;

/** Panels of lines over the number of robots, as SVG, which needs no fonts or display to write. */
public final class Plot {
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999");
  private static final int PANELS_PER_ROW = 3;
  private static final int WIDTH = 290;
  private static final int HEIGHT = 220;

  private final String title;
  private final Map<String, Map<String, Map<Integer, Double>>> panels = new LinkedHashMap<>();
  private final List<String> lines = new ArrayList<>();
  private final StringBuilder svg = new StringBuilder();

  public Plot(String title) {
    this.title = title;
  }

  public void add(String panel, String line, int robots, double value) {
    if (Double.isNaN(value)) {
      return;
    }
    if (!lines.contains(line)) {
      lines.add(line);
    }
    panels
        .computeIfAbsent(panel, unused -> new LinkedHashMap<>())
        .computeIfAbsent(line, unused -> new TreeMap<>())
        .put(robots, value);
  }

  public String toSvg() {
    int top = 40 + 18 * ((lines.size() + 3) / 4);
    int width = PANELS_PER_ROW * WIDTH;
    int height = top + HEIGHT * ((panels.size() + PANELS_PER_ROW - 1) / PANELS_PER_ROW);
    svg.setLength(0);
    draw(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif'"
            + " font-size='12'>",
        width, height);
    draw(
        "<rect width='100%%' height='100%%' fill='white'/><text x='12' y='22' font-size='15'"
            + " font-weight='bold'>%s</text>",
        Xml.escape(title));
    for (int i = 0; i < lines.size(); i++) {
      draw(
          "<text x='%d' y='%d' fill='%s'>&#9679; %s</text>",
          12 + 200 * (i % 4), 44 + 18 * (i / 4), colour(lines.get(i)), Xml.escape(lines.get(i)));
    }
    int index = 0;
    for (var panel : panels.entrySet()) {
      draw(
          "<g transform='translate(%d %d)'>",
          WIDTH * (index % PANELS_PER_ROW), top + HEIGHT * (index / PANELS_PER_ROW));
      drawPanel(panel.getKey(), panel.getValue());
      draw("%s", "</g>");
      index++;
    }
    return svg.append("</svg>\n").toString();
  }

  private void drawPanel(String name, Map<String, Map<Integer, Double>> data) {
    List<Integer> sizes =
        data.values().stream().flatMap(line -> line.keySet().stream()).distinct().sorted().toList();
    double largest =
        data.values().stream()
            .flatMap(line -> line.values().stream())
            .mapToDouble(value -> value)
            .max()
            .orElse(1);
    double decade = Math.pow(10, Math.floor(Math.log10(Math.max(largest, 1e-3) / 4)));
    double step =
        DoubleStream.of(1, 2, 2.5, 5, 10)
            .map(n -> n * decade)
            .filter(n -> 4 * n >= largest)
            .findFirst()
            .orElse(decade);
    ToDoubleFunction<Integer> x =
        size -> 65 + 200.0 * sizes.indexOf(size) / Math.max(1, sizes.size() - 1);
    draw(
        "<text x='165' y='18' text-anchor='middle' font-weight='bold'>%s</text><text x='165'"
            + " y='208' text-anchor='middle'>robots</text>",
        Xml.escape(name));
    for (int i = 0; i <= 4; i++) {
      draw(
          "<path d='M55 %dH275' stroke='#ddd'/><text x='50' y='%d' text-anchor='end'>%s</text>",
          175 - 36 * i, 179 - 36 * i, Numbers.rounded(step * i, 4));
    }
    sizes.forEach(
        size ->
            draw(
                "<text x='%.1f' y='192' text-anchor='middle'>%d</text>",
                x.applyAsDouble(size), size));
    data.forEach(
        (line, points) -> {
          var path = new StringJoiner(" ");
          points.forEach(
              (size, value) -> {
                double y = 175 - 36 * value / step;
                path.add(Numbers.rounded(x.applyAsDouble(size), 1) + "," + Numbers.rounded(y, 1));
                draw(
                    "<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/>",
                    x.applyAsDouble(size), y, colour(line));
              });
          draw(
              "<polyline points='%s' fill='none' stroke='%s' stroke-width='1.8'/>",
              path, colour(line));
        });
  }

  private String colour(String line) {
    return COLOURS.get(lines.indexOf(line) % COLOURS.size());
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void draw(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
