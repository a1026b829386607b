package rubato.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import rubato.execution.JobReport;
import rubato.model.Numbers;
import rubato.sim.Simulation;
import rubato.site.Event;

/** Follows the jobs of a simulated run, and says how they went. */
final class JobsReport implements Simulation.Observer {
  private static final int JOBS_LISTED = 50;

  private final Simulation simulation;
  private final List<String> lines = new ArrayList<>();
  private int done;
  private double lastAt;

  JobsReport(Simulation simulation) {
    this.simulation = simulation;
    simulation.observe(this);
  }

  @Override
  public void happened(Event event) {
    if (event.what() instanceof Event.JobChanged changed) {
      follow(changed.job());
    }
  }

  private void follow(JobReport job) {
    if (!job.stage().isOpen()) {
      done += job.stage() == JobReport.Stage.DONE ? 1 : 0;
      lastAt = simulation.seconds();
      lines.add(
          job.job().id()
              + ": "
              + job.stage().label()
              + (job.detail().isEmpty() ? " by " + job.robot() : "")
              + " after "
              + Numbers.rounded(lastAt, 1)
              + " s"
              + (job.detail().isEmpty() ? "" : ": " + job.detail()));
    }
  }

  private List<JobReport> open() {
    return simulation.service().openJobs();
  }

  int ended() {
    return lines.size();
  }

  int failed() {
    return lines.size() - done;
  }

  void print(PrintWriter out) {
    Stream.concat(
            lines.stream(),
            open().stream().map(job -> job.job().id() + ": still open: " + job.detail()))
        .limit(JOBS_LISTED)
        .forEach(out::println);
  }

  String summary() {
    return done
        + " of "
        + (lines.size() + open().size())
        + " jobs done in "
        + Numbers.rounded(lastAt, 1)
        + " s";
  }
}
