package rubato.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import rubato.format.text.Csv;
import rubato.format.text.OutputFile;
import rubato.model.Numbers;

/** The runs of a throughput benchmark, as a table, a CSV file and a plot. */
public final class ThroughputReport {
  private static final List<String> COLUMNS =
      List.of(
          "map",
          "robots",
          "free flow",
          "guided PIBT",
          "Rubato",
          "longest standstill, s",
          "path, 95%, ms",
          "contacts");

  private final List<List<String>> rows = new ArrayList<>();
  private final Plot plot = new Plot("Goals a minute");

  public void add(Workload workload, double baseline, Throughput run) {
    int robots = workload.robots().size();
    double freeFlow = workload.freeFlow();
    plot.add(workload.name(), "Rubato", robots, run.goalsPerMinute());
    plot.add(workload.name(), "guided PIBT", robots, baseline);
    plot.add(workload.name(), "free flow", robots, freeFlow);
    double path = run.secondsToPath(0.95);
    rows.add(
        List.of(
            workload.name(),
            String.valueOf(robots),
            Numbers.rounded(freeFlow, 1),
            Numbers.rounded(baseline, 1),
            Numbers.rounded(run.goalsPerMinute(), 1),
            Numbers.rounded(run.longestStandstill(), 0),
            Double.isNaN(path)
                ? ""
                : Double.isInfinite(path) ? "never" : Numbers.rounded(1000 * path, 0),
            String.valueOf(run.contacts().size())));
  }

  /** Writes its files, and returns the table. */
  public String writeTo(Path folder) {
    var table =
        new StringBuilder(line(COLUMNS)).append(line(Collections.nCopies(COLUMNS.size(), "---")));
    var csv = new StringBuilder(Csv.row(COLUMNS.toArray()));
    for (List<String> row : rows) {
      table.append(line(row));
      csv.append(Csv.row(row.toArray()));
    }
    OutputFile.write(folder.resolve("throughput.csv"), csv.toString());
    OutputFile.write(folder.resolve("throughput.svg"), plot.toSvg());
    return table.toString();
  }

  private static String line(List<String> cells) {
    return cells.stream()
        .map(cell -> cell.replace("|", "\\|"))
        .collect(Collectors.joining(" | ", "| ", " |\n"));
  }
}
