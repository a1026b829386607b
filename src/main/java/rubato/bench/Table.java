package rubato.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import rubato.format.text.Csv;
import rubato.format.text.OutputFile;
import rubato.model.Numbers;
import rubato.search.Conflicts;

/** Rows of results, which are written as a CSV file and a plot, and shown as Markdown. */
final class Table {
  final Plot plot;
  private final String name;
  private final List<String> columns;
  private final List<List<String>> rows = new ArrayList<>();

  Table(String name, String plotted, String... columns) {
    this.name = name;
    this.columns = List.of(columns);
    plot = new Plot(plotted);
  }

  void add(String... cells) {
    rows.add(List.of(cells));
  }

  /** A cell that is empty for NaN, and says so for infinity. */
  static String cell(double value, int decimals) {
    return Double.isNaN(value)
        ? ""
        : Double.isInfinite(value) ? "never" : Numbers.rounded(value, decimals);
  }

  static String cell(Conflicts conflicts) {
    return conflicts.groups() == 0
        ? ""
        : cell(100 * conflicts.share(), 0) + "% of " + conflicts.groups();
  }

  /** Writes its files, and returns the table. */
  String writeTo(Path folder) {
    var table =
        new StringBuilder(line(columns)).append(line(Collections.nCopies(columns.size(), "---")));
    var csv = new StringBuilder(Csv.row(columns.toArray()));
    for (List<String> row : rows) {
      table.append(line(row));
      csv.append(Csv.row(row.toArray()));
    }
    OutputFile.write(folder.resolve(name + ".csv"), csv.toString());
    OutputFile.write(folder.resolve(name + ".svg"), plot.toSvg());
    return table.toString();
  }

  private static String line(List<String> cells) {
    return cells.stream()
        .map(cell -> cell.replace("|", "\\|"))
        .collect(Collectors.joining(" | ", "| ", " |\n"));
  }
}
