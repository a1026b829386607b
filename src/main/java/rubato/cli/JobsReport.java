package rubato.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import rubato.execution.JobReport;
import rubato.model.Micros;
import rubato.model.Numbers;
import rubato.sim.Simulation;
import rubato.sim.Workday;
import rubato.site.Event;
import rubato.view.ShiftFigures;

/** Follows the jobs of a simulated run, and says how they went. */
final class JobsReport implements Simulation.Observer {
  private static final int JOBS_LISTED = 50;

  final ShiftFigures figures;

  private final Simulation simulation;
  private final Workday workday;
  private final List<String> done = new ArrayList<>();
  private final List<String> failed = new ArrayList<>();
  private int ended;
  private double lastAt;
  private long seconds;

  JobsReport(Simulation simulation, Workday workday) {
    this.simulation = simulation;
    this.workday = workday;
    figures = new ShiftFigures(simulation.site());
    simulation.observe(this);
  }

  @Override
  public void stepped(Simulation running) {
    if (running.seconds() >= (double) seconds) {
      seconds++;
      if (unfinished() > 0) {
        figures.count(running.service().moment(0));
      }
    }
  }

  @Override
  public void happened(Event event) {
    figures.hear(event);
    if (event.what() instanceof Event.JobChanged changed && !changed.job().stage().isOpen()) {
      JobReport job = changed.job();
      ended++;
      lastAt = simulation.seconds();
      List<String> lines = job.stage() == JobReport.Stage.DONE ? done : failed;
      if (lines.size() < JOBS_LISTED) {
        lines.add(
            job.job().id()
                + ": "
                + job.stage().label()
                + (job.detail().isEmpty() ? " by " + job.robot() : "")
                + " after "
                + Numbers.rounded(lastAt, 1)
                + " s"
                + (job.late() ? ", late" : "")
                + (job.detail().isEmpty() ? "" : ": " + job.detail()));
      }
    }
  }

  void close() {
    figures.close(Micros.of(simulation.seconds()));
  }

  int unfinished() {
    return simulation.service().openJobCount() + workday.toCome();
  }

  int ended() {
    return ended;
  }

  int failed() {
    return ended - figures.done();
  }

  /** Of many jobs it lists only those that went wrong. */
  void print(PrintWriter out) {
    Stream.of(
            done.stream().filter(line -> ended <= JOBS_LISTED),
            failed.stream(),
            simulation.service().foremostJobs(JOBS_LISTED).stream()
                .limit(JOBS_LISTED)
                .map(job -> job.job().id() + ": still open: " + job.detail()),
            figures.lines().stream())
        .flatMap(lines -> lines)
        .forEach(out::println);
    double lowest = simulation.batteries().lowest();
    if (Double.isFinite(lowest)) {
      out.println(
          "lowest charge: "
              + (long) (100 * lowest)
              + "%"
              + (simulation.batteries().hasUsedAReserve()
                  ? ", and a robot has run below its reserve"
                  : ""));
    }
  }

  String summary() {
    return figures.done()
        + " of "
        + (ended + unfinished())
        + " jobs done in "
        + Numbers.rounded(lastAt, 1)
        + " s";
  }
}
