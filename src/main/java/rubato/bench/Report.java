package rubato.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import rubato.export.Xml;
import rubato.format.text.Csv;
import rubato.format.text.OutputFile;
import rubato.model.Numbers;

/** Writes a benchmark's runs as CSV, as Markdown tables and as plots. */
public final class Report {
  private record Series(String map, int k, String contender) {}

  private record Figure(String title, String file, ToDoubleFunction<List<Run>> value) {}

  private static final Figure SOLVED =
      new Figure(
          "Share solved",
          "solved",
          runs -> (double) runs.stream().filter(Run::solved).count() / runs.size());
  private static final Figure COST =
      new Figure(
          "Median cost over the lower bound",
          "cost",
          runs -> median(solved(runs, run -> run.cost() / run.lowerBound())));
  private static final List<Figure> FIGURES =
      List.of(
          SOLVED,
          COST,
          new Figure(
              "Median seconds, of the solved",
              "seconds",
              runs -> median(solved(runs, Run::seconds))),
          new Figure(
              "Mean expansions, of the solved",
              "expanded",
              runs -> solved(runs, run -> (double) run.expanded()).average().orElse(Double.NaN)));

  private final List<Run> runs;
  private final Map<Series, Map<Integer, List<Run>>> cells = new LinkedHashMap<>();

  public Report(List<Run> runs) {
    this.runs = runs;
    List<String> maps = runs.stream().map(run -> run.instance().map()).distinct().toList();
    runs.stream()
        .sorted(
            Comparator.<Run>comparingInt(run -> maps.indexOf(run.instance().map()))
                .thenComparingInt(run -> run.instance().k()))
        .forEach(
            run ->
                cells
                    .computeIfAbsent(
                        new Series(run.instance().map(), run.instance().k(), run.contender()),
                        unused -> new TreeMap<>())
                    .computeIfAbsent(run.instance().agents(), unused -> new ArrayList<>())
                    .add(run));
  }

  /** Writes runs.csv, summary.md and the plots, and returns the summary. */
  public String writeTo(Path folder) {
    var csv =
        new StringBuilder("map,scen,agents,k,planner,status,seconds,cost,lower_bound,expanded\n");
    for (Run run : runs) {
      Instance of = run.instance();
      csv.append(
          Csv.row(
              of.map(),
              of.scenario(),
              of.agents(),
              of.k(),
              run.contender(),
              run.status().name().toLowerCase(Locale.ROOT),
              known(run.seconds()),
              known(run.cost()),
              known(run.lowerBound()),
              run.expanded()));
    }
    OutputFile.write(folder.resolve("runs.csv"), csv.toString());
    for (Figure figure : FIGURES) {
      OutputFile.write(folder.resolve(figure.file + ".svg"), plot(figure));
    }
    String summary = FIGURES.stream().map(this::table).collect(Collectors.joining("\n"));
    OutputFile.write(folder.resolve("summary.md"), summary);
    return summary;
  }

  private String table(Figure figure) {
    List<Integer> sizes =
        runs.stream().map(run -> run.instance().agents()).distinct().sorted().toList();
    var text = new StringBuilder("## " + figure.title + "\n\n| Map | K | Planner |");
    sizes.forEach(size -> text.append(' ').append(size).append(" |"));
    text.append("\n|---|---|---|").append("---|".repeat(sizes.size())).append('\n');
    cells.forEach(
        (series, bySize) -> {
          text.append("| ")
              .append(markdown(series.map))
              .append(" | ")
              .append(series.k)
              .append(" | ")
              .append(markdown(series.contender))
              .append(" |");
          for (int size : sizes) {
            List<Run> cell = bySize.get(size);
            double value = cell == null ? Double.NaN : figure.value.applyAsDouble(cell);
            text.append(' ').append(Double.isNaN(value) ? "" : Numbers.brief(value)).append(" |");
          }
          text.append('\n');
        });
    return text.toString();
  }

  private String plot(Figure figure) {
    var plot = new Plot(figure.title);
    cells.forEach(
        (series, bySize) ->
            bySize.forEach(
                (size, cell) ->
                    plot.add(
                        series.map + ", K = " + series.k,
                        series.contender,
                        size,
                        figure.value.applyAsDouble(cell))));
    return plot.toSvg();
  }

  private static String markdown(String text) {
    return Xml.escape(text).replaceAll("[|*_`\\[\\]\\\\]", "\\\\$0");
  }

  private static @Nullable Double known(double value) {
    return Double.isNaN(value) ? null : value;
  }

  private static DoubleStream solved(List<Run> runs, ToDoubleFunction<Run> value) {
    return runs.stream().filter(Run::solved).mapToDouble(value).filter(Double::isFinite);
  }

  private static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted.length == 0
        ? Double.NaN
        : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
