package rubato.cli;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.execution.JobReport;
import rubato.execution.RobotReport;
import rubato.format.Fleet;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.work.Stop;
import rubato.sim.Simulation;
import rubato.sim.Workday;
import rubato.site.SiteService;

/** Shows the share of a simulated run that is over, by an estimate of the time that is left. */
final class RunProgress implements Simulation.Observer {
  /** Estimates are a simulated second apart, and one more for each so many jobs that they cover. */
  private static final int JOBS_PER_SECOND = 20;

  private final Fleet fleet;
  private final double planned;
  private final DoubleConsumer bar;
  private double nextAt;
  private double allWork;
  private double shown;

  /** So many seconds are planned for the goals. */
  RunProgress(Fleet fleet, double planned, DoubleConsumer bar) {
    this.fleet = fleet;
    this.planned = fleet.jobs().stream().mapToDouble(Workday::arrival).reduce(planned, Math::max);
    this.bar = bar;
  }

  @Override
  public void stepped(Simulation simulation) {
    if (simulation.seconds() >= nextAt) {
      SiteService service = simulation.service();
      int period = 1 + service.openJobCount() / JOBS_PER_SECOND;
      nextAt += period;
      bar.accept(share(simulation.seconds(), service.openJobs(), service.robots()));
    }
  }

  /** It never falls. */
  private double share(double now, List<JobReport> jobs, List<RobotReport> robots) {
    Map<String, RobotReport> byName =
        robots.stream().collect(Collectors.toMap(RobotReport::name, robot -> robot));
    // One robot does its own jobs one after the other, however many others are idle.
    Map<String, Double> queues = new HashMap<>();
    for (JobReport job : jobs) {
      queues.merge(
          job.robot().isEmpty() ? "job " + job.job().id() : job.robot(),
          secondsLeft(job, byName.get(job.robot())),
          Double::sum);
    }
    double work = queues.values().stream().mapToDouble(seconds -> seconds).sum();
    allWork = Math.max(allWork, work);
    // Detours, queues and idle robots show in the pace so far.
    double pace = allWork > work ? Math.min(robots.size(), (allWork - work) / now) : robots.size();
    double left =
        Stream.concat(queues.values().stream(), Stream.of(work / pace, planned - now))
            .reduce(0.0, Math::max);
    double forecast =
        robots.stream()
            .mapToDouble(RobotReport::secondsToGo)
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    shown = Math.max(shown, now / Math.max(Simulation.STEP, now + Math.max(left, forecast)));
    return shown;
  }

  /** In straight lines, at its robot's speed or the fleet's mean. */
  private double secondsLeft(JobReport job, @Nullable RobotReport robot) {
    double speed =
        fleet.robots().stream()
            .filter(one -> job.robot().isEmpty() || one.name().equals(job.robot()))
            .mapToDouble(Robot::speed)
            .average()
            .orElse(1);
    List<Stop> stops = job.job().stops();
    Point at =
        robot == null || job.stage() == JobReport.Stage.QUEUED
            ? null
            : robot.pose().map(Pose::position).orElse(null);
    double seconds =
        job.stage() == JobReport.Stage.STAYING ? job.stayLeft() - stops.get(job.stop()).stay() : 0;
    for (Stop stop : stops.subList(job.stop(), stops.size())) {
      Point next = fleet.stations().spotsOf(stop).get(0).position();
      seconds += (at == null ? 0 : at.distanceTo(next) / speed) + stop.stay();
      at = next;
    }
    return seconds;
  }
}
