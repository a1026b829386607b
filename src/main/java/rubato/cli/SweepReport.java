package rubato.cli;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rubato.bench.Plot;
import rubato.format.text.Csv;
import rubato.view.ShiftFigures;
import rubato.view.Usage;

/** The runs of a sweep, as a table, a plot and an answer. */
final class SweepReport {
  /** A fleet will do if its lead time is at most so many times the best one's. */
  private static final double NEARLY = 1.25;

  /** It may have so many more of its jobs late. */
  private static final double BY_CHANCE = 0.01;

  private static final List<String> HEADINGS =
      List.of(
          "robots",
          "chargers",
          "done",
          "jobs an hour",
          "median lead s",
          "95% lead s",
          "late",
          "robots busy %",
          "chargers busy %",
          "lowest charge %",
          "bottleneck");

  /**
   * One size of fleet.
   *
   * @param whole whether it has done all jobs
   * @param lowest the least charge that a robot has had
   * @param drained whether one has run below its reserve
   */
  record Run(
      int robots,
      int chargers,
      ShiftFigures figures,
      boolean whole,
      double lowest,
      boolean drained,
      List<String> contacts) {
    double busy() {
      return 100
          * figures.share(Usage.Activity.DRIVING, Usage.Activity.STAYING, Usage.Activity.WAITING);
    }

    /** NaN unless all jobs are done, since the quick ones alone would flatter it. */
    double lead(double share) {
      return whole ? figures.leadTime(share) : Double.NaN;
    }

    double lead() {
      return lead(0.95);
    }

    String name() {
      return count(robots, "robot") + (chargers == 0 ? "" : " and " + count(chargers, "charger"));
    }
  }

  private final String title;
  private final List<Run> runs;

  /** The runs are in the order of their robots, and then of their chargers. */
  SweepReport(String title, List<Run> runs) {
    this.title = title;
    this.runs = runs;
  }

  private static String count(int number, String thing) {
    return number + " " + thing + (number == 1 ? "" : "s");
  }

  private static List<Object> cells(Run run) {
    ShiftFigures figures = run.figures;
    DoubleFunction<Object> whole =
        value -> !Double.isFinite(value) ? "" : (Object) Math.round(value);
    return List.of(
        run.robots,
        run.chargers,
        figures.done(),
        Math.rint(10 * figures.jobsPerHour()) / 10,
        whole.apply(run.lead(0.5)),
        whole.apply(run.lead()),
        figures.late(),
        whole.apply(run.busy()),
        whole.apply(100 * figures.chargerUse()),
        whole.apply(Math.floor(100 * run.lowest)),
        figures.bottleneck());
  }

  String csv() {
    return Csv.row(HEADINGS.toArray())
        + runs.stream().map(run -> Csv.row(cells(run).toArray())).collect(Collectors.joining());
  }

  String table() {
    var text = new StringBuilder(String.join("  ", HEADINGS)).append('\n');
    for (Run run : runs) {
      List<Object> cells = cells(run);
      for (int column = 0; column < cells.size() - 1; column++) {
        String cell = cells.get(column).toString();
        text.append(" ".repeat(Math.max(0, HEADINGS.get(column).length() - cell.length())))
            .append(cell)
            .append("  ");
      }
      text.append(cells.get(cells.size() - 1)).append('\n');
    }
    return text.toString();
  }

  String svg() {
    var plot = new Plot(title);
    for (Run run : runs) {
      String line = count(run.chargers, "charger");
      plot.add("jobs an hour", line, run.robots, run.figures.jobsPerHour());
      plot.add("lead time of 95%, in minutes", line, run.robots, run.lead() / 60);
      plot.add("late jobs", line, run.robots, run.figures.late());
      plot.add("robots busy, in %", line, run.robots, run.busy());
      plot.add(
          "robots waiting on the way, in %",
          line, run.robots, 100 * run.figures.share(Usage.Activity.WAITING));
      plot.add("chargers busy, in %", line, run.robots, 100 * run.figures.chargerUse());
    }
    return plot.toSvg();
  }

  /**
   * Names the smallest fleet that is nearly as good as the best, and what limits those beside it.
   */
  String answer() {
    List<Run> whole = runs.stream().filter(run -> run.whole && !run.drained).toList();
    int leastLate = whole.stream().mapToInt(run -> run.figures.late()).min().orElse(0);
    List<Run> timely =
        whole.stream()
            .filter(run -> run.figures.late() <= leastLate + BY_CHANCE * run.figures.done())
            .toList();
    double best = timely.stream().mapToDouble(Run::lead).min().orElse(0);
    Optional<Run> enough = timely.stream().filter(run -> run.lead() <= NEARLY * best).findFirst();
    Stream<Run> smaller =
        enough.stream().flatMap(run -> runs.subList(0, runs.indexOf(run)).stream());
    return enough
            .map(run -> "the smallest fleet that does nearly as well as any: " + run.name())
            .orElse("none of these fleets has done all jobs and kept its reserves")
        + Stream.concat(
                smaller.reduce((earlier, later) -> later).stream(),
                Stream.of(runs.get(runs.size() - 1)))
            .map(run -> "\nthe bottleneck with " + run.name() + ": " + run.figures.bottleneck())
            .collect(Collectors.joining());
  }
}
