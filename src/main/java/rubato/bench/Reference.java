package rubato.bench;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rubato.format.text.TextFile;
import rubato.format.text.Where;

/**
 * Known results from a CSV file with the columns map, scen, agents, durations (such as k100-3.txt)
 * and cost, which is empty for a failure. Its rows are the instances to run.
 */
public record Reference(String name, Map<Instance, Double> costs) {
  private static final List<String> COLUMNS = List.of("map", "scen", "agents", "durations", "cost");
  private static final Pattern DURATIONS = Pattern.compile("k([1-9]\\d{0,4})-\\d+\\.txt");

  public static Reference read(Path file) {
    List<TextFile.Line> lines = TextFile.read(file).lines();
    List<String> header = lines.isEmpty() ? List.of() : fields(lines.get(0));
    if (!header.containsAll(COLUMNS) || lines.size() < 2) {
      throw new Where(file, 1)
          .error("expected a header with " + String.join(",", COLUMNS) + ", and rows below it");
    }
    Map<Instance, Double> costs = new LinkedHashMap<>();
    for (TextFile.Line line : lines.subList(1, lines.size())) {
      List<String> row = fields(line);
      Where where = line.where();
      if (row.size() != header.size()) {
        throw where.error("there are " + row.size() + " fields for " + header.size() + " columns");
      }
      List<String> values =
          COLUMNS.stream().map(column -> row.get(header.indexOf(column))).toList();
      Matcher durations = DURATIONS.matcher(values.get(3));
      int agents = where.wholeNumber(values.get(2), "agents");
      if (!durations.matches() || agents < 1) {
        throw where.error("expected at least one agent, and durations such as k100-3.txt");
      }
      var instance =
          new Instance(
              values.get(0),
              where.wholeNumber(values.get(1), "scen"),
              agents,
              Integer.parseInt(durations.group(1)));
      costs.put(
          instance, values.get(4).isEmpty() ? Double.NaN : where.number(values.get(4), "cost"));
    }
    return new Reference(file.getFileName().toString().replaceFirst("\\.[^.]*$", ""), costs);
  }

  private static List<String> fields(TextFile.Line line) {
    return Arrays.stream(line.text().split(",", -1))
        .map(field -> field.strip().replace("\"", ""))
        .toList();
  }

  /** The known results as runs, with the lower bounds that other runs found. */
  public List<Run> asRuns(List<Run> others) {
    Map<Instance, Double> bounds = new HashMap<>();
    others.stream()
        .filter(run -> !Double.isNaN(run.lowerBound()))
        .forEach(run -> bounds.put(run.instance(), run.lowerBound()));
    return others.stream()
        .map(Run::instance)
        .distinct()
        .map(
            instance -> {
              double cost = costs.getOrDefault(instance, Double.NaN);
              return new Run(
                  instance,
                  name + ".csv",
                  Double.isNaN(cost) ? Run.Status.LIMIT_REACHED : Run.Status.SOLVED,
                  Double.NaN,
                  cost,
                  bounds.getOrDefault(instance, Double.NaN),
                  0);
            })
        .toList();
  }
}
