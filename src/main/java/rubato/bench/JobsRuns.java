package rubato.bench;

import java.nio.file.Path;
import rubato.format.Fleet;

/** The runs of a benchmark with jobs, as a table, a CSV file and a plot. */
public final class JobsRuns {
  private final Table table =
      new Table(
          "jobs",
          "Jobs an hour",
          "site",
          "robots",
          "open",
          "done",
          "failed",
          "jobs an hour",
          "lead time, median, s",
          "longest, s",
          "forecast error, median, %",
          "95%, %",
          "95% from the first stop, %",
          "groups settled by LS-rM*",
          "contacts");

  public void add(Fleet fleet, int open, JobsRun run) {
    String name = String.valueOf(fleet.file().getFileName());
    table.plot.add(name, "Rubato", fleet.entries().size(), run.jobsPerHour());
    table.add(
        name,
        String.valueOf(fleet.entries().size()),
        String.valueOf(open),
        String.valueOf(run.done()),
        String.valueOf(run.failed()),
        Table.cell(run.jobsPerHour(), 0),
        Table.cell(run.leadTimes().upTo(0.5), 0),
        Table.cell(run.leadTimes().upTo(1), 0),
        Table.cell(100 * run.errorsAtStart().upTo(0.5), 1),
        Table.cell(100 * run.errorsAtStart().upTo(0.95), 1),
        Table.cell(100 * run.errorsAtFirstStop().upTo(0.95), 1),
        Table.cell(run.conflicts()),
        String.valueOf(run.contacts().size()));
  }

  /** Writes its files, and returns the table. */
  public String writeTo(Path folder) {
    return table.writeTo(folder);
  }
}
