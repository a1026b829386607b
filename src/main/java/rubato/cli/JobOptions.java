package rubato.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import rubato.format.Fleet;
import rubato.format.fleet.JobCsv;
import rubato.model.BadInputException;
import rubato.model.work.Job;
import rubato.model.work.Stop;
import rubato.sim.Workday;

/** Where a simulation gets its jobs from. */
final class JobOptions {
  private static final int LONGEST_DAYS = 62;

  @Option(
      names = "--jobs",
      paramLabel = "jobs.csv",
      description = "Take the jobs from this table, in place of the fleet file's.")
  private @Nullable Path table;

  @Option(
      names = "--stay",
      paramLabel = "SECONDS",
      description = "At each stop of the table that has no stay of its own (default: 0).")
  private double stay;

  /** A fleet with its jobs, whose times are all seconds from the start. */
  Fleet addTo(Fleet fleet, PrintWriter err) {
    if (!(stay >= 0 && stay <= Stop.LONGEST_STAY) || (table == null && stay != 0)) {
      throw new BadInputException("--stay takes seconds from 0 up, and goes with --jobs");
    }
    List<Job> jobs =
        table == null
            ? fleet.jobs()
            : JobCsv.read(table, fleet, stay, warning -> err.println("warning: " + warning));
    if (jobs.stream()
        .flatMap(job -> job.stops().stream())
        .anyMatch(stop -> stop.stay() == Stop.UNTIL_TOLD)) {
      throw new BadInputException(
          (table == null ? fleet.file() : table)
              + ": a job stays until_told, and in a simulation nobody tells it; give seconds");
    }
    List<Job> shifted = Workday.fromStart(jobs, 1000 * System.currentTimeMillis());
    double last = shifted.stream().mapToDouble(Workday::arrival).max().orElse(0);
    if (last > LONGEST_DAYS * 86_400) {
      throw new BadInputException(
          "the last job arrives after "
              + Math.round(last / 86_400)
              + " days, and a simulation lasts up to "
              + LONGEST_DAYS
              + "; look for a wrong date");
    }
    return fleet.withJobs(shifted);
  }
}
