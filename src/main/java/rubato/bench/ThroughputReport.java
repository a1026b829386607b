package rubato.bench;

import java.nio.file.Path;

/** The runs of a benchmark with endless goals, as a table, a CSV file and a plot. */
public final class ThroughputReport {
  private final Table table =
      new Table(
          "throughput",
          "Goals a minute",
          "map",
          "robots",
          "free flow",
          "guided PIBT",
          "Rubato",
          "longest standstill, s",
          "path, 95%, ms",
          "groups settled by LS-rM*",
          "contacts");

  public void add(Workload workload, double baseline, Throughput run) {
    int robots = workload.robots().size();
    double freeFlow = workload.freeFlow();
    table.plot.add(workload.name(), "Rubato", robots, run.goalsPerMinute());
    table.plot.add(workload.name(), "guided PIBT", robots, baseline);
    table.plot.add(workload.name(), "free flow", robots, freeFlow);
    table.add(
        workload.name(),
        String.valueOf(robots),
        Table.cell(freeFlow, 1),
        Table.cell(baseline, 1),
        Table.cell(run.goalsPerMinute(), 1),
        Table.cell(run.longestStandstill(), 0),
        Table.cell(1000 * run.secondsToPath().upTo(0.95), 0),
        Table.cell(run.conflicts()),
        String.valueOf(run.contacts().size()));
  }

  /** Writes its files, and returns the table. */
  public String writeTo(Path folder) {
    return table.writeTo(folder);
  }
}
