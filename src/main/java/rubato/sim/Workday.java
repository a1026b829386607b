package rubato.sim;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import rubato.execution.RobotReport;
import rubato.model.Micros;
import rubato.model.work.Job;
import rubato.model.work.When;

/** Gives a simulation its jobs as they arrive, and runs it until they are through. */
public final class Workday implements Simulation.Observer {
  /** Longer than the coordinator waits before it tries something else, or refuses a goal. */
  private static final double SECONDS_OF_STANDSTILL = 300;

  private static final Set<RobotReport.Status> LIVELY =
      EnumSet.of(
          RobotReport.Status.DRIVING, RobotReport.Status.JOINING, RobotReport.Status.STAYING);

  private final Simulation simulation;
  private final Queue<Job> coming;

  /**
   * A job arrives at its {@code not_before}.
   *
   * @param jobs whose times are all seconds from the start
   */
  public Workday(Simulation simulation, List<Job> jobs) {
    this.simulation = simulation;
    coming =
        simulation.service().identified(jobs).stream()
            .map(job -> job.on(job.terms().fixedAt(0)))
            .sorted(Comparator.comparingDouble(Workday::arrival))
            .collect(Collectors.toCollection(ArrayDeque::new));
    simulation.observe(this);
  }

  /** In seconds from the start. */
  public static double arrival(Job job) {
    return Micros.toSeconds(job.terms().notBefore().map(When::micros).orElse(0L));
  }

  /**
   * The same jobs with times that are seconds from the start. That is the earliest date at which
   * one arrives, or else now.
   */
  public static List<Job> fromStart(List<Job> jobs, long now) {
    long start =
        jobs.stream()
            .flatMap(job -> job.terms().notBefore().stream())
            .filter(when -> !when.isRelative())
            .mapToLong(When::micros)
            .min()
            .orElse(now);
    UnaryOperator<When> shift =
        when -> when.isRelative() ? when : new When(Math.max(0, when.micros() - start), true);
    return jobs.stream()
        .map(
            job ->
                job.on(
                    job.terms()
                        .between(job.terms().notBefore().map(shift), job.terms().due().map(shift))))
        .toList();
  }

  /** Those that have not arrived, or that the site has no room for yet. */
  public int toCome() {
    return coming.size();
  }

  @Override
  public void stepped(Simulation running) {
    while (!coming.isEmpty()
        && arrival(coming.element()) <= running.seconds()
        && running.service().openJobCount() < Job.MOST_OPEN) {
      running.service().sendJobs(List.of(coming.remove()));
    }
  }

  /**
   * Runs until all have ended and the robots are at rest. It gives up at a time, or when nothing
   * has been going on for long, and then returns false.
   */
  public boolean finish(double until) {
    for (double lively = simulation.seconds();
        simulation.seconds() < Math.min(until, lively + SECONDS_OF_STANDSTILL); ) {
      if (!coming.isEmpty() && arrival(coming.element()) > simulation.seconds()) {
        simulation.runFor(1);
        lively = simulation.seconds();
      } else if (simulation.runToRest(1) && coming.isEmpty()) {
        return true;
      } else if (simulation.service().robots().stream().anyMatch(Workday::isLively)) {
        lively = simulation.seconds();
      }
    }
    return false;
  }

  private static boolean isLively(RobotReport robot) {
    return LIVELY.contains(robot.status())
        || (robot.status() == RobotReport.Status.CHARGING
            && robot.battery().orElseThrow().charge() < 1);
  }
}
