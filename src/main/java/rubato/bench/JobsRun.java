package rubato.bench;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rubato.execution.JobReport;
import rubato.execution.Planning;
import rubato.format.Fleet;
import rubato.format.fleet.FleetRobot;
import rubato.model.BadInputException;
import rubato.model.Spot;
import rubato.model.work.Job;
import rubato.model.work.Stop;
import rubato.search.Conflicts;
import rubato.search.PlannerKind;
import rubato.search.Planners;
import rubato.sim.Faults;
import rubato.sim.Simulation;
import rubato.site.Event;
import rubato.site.Request;

/**
 * What simulated robots got done with a steady number of jobs open.
 *
 * @param leadTimes seconds from when each job came until it was done
 * @param errorsAtStart for each job, by what share the time to its end was forecast wrongly once
 *     its robot had set out
 * @param errorsAtFirstStop the same once that had got to the first stop
 */
public record JobsRun(
    int done,
    int failed,
    double seconds,
    Sample leadTimes,
    Sample errorsAtStart,
    Sample errorsAtFirstStop,
    Conflicts conflicts,
    List<String> contacts) {

  /**
   * The first robots of a fleet file. If it has too few they are repeated, at random places.
   *
   * @throws BadInputException if its jobs cannot be run with them
   */
  public static Fleet withRobots(Fleet fleet, int size, long seed) {
    if (fleet.jobs().isEmpty()) {
      throw new BadInputException(
          fleet.file() + " has no jobs; 'rubato bench throughput' needs none");
    }
    if (fleet.jobs().stream()
        .flatMap(job -> job.stops().stream())
        .anyMatch(stop -> stop.stay() == Stop.UNTIL_TOLD)) {
      throw new BadInputException(
          fleet.file()
              + ": a job stays until_told, and in a benchmark nobody tells it; give seconds");
    }
    List<FleetRobot> entries = fleet.entries().stream().limit(size).toList();
    if (size > entries.size()) {
      Workload drawn = Workload.of(fleet, size, seed);
      entries =
          IntStream.range(0, size)
              .mapToObj(
                  robot -> {
                    var start =
                        new Spot(
                            drawn.roadmap().position(drawn.starts()[robot]),
                            OptionalDouble.empty());
                    return FleetRobot.of(drawn.robots().get(robot)).between(start, start);
                  })
              .toList();
    }
    Set<String> names =
        size > fleet.entries().size()
            ? Set.of()
            : entries.stream().map(entry -> entry.robot().name()).collect(Collectors.toSet());
    for (Job job : fleet.jobs()) {
      if (!job.robot().isEmpty() && !names.contains(job.robot())) {
        throw new BadInputException(
            fleet.file()
                + ": a job is for "
                + job.robot()
                + ", which a fleet of "
                + size
                + " does not have; leave --robots out");
      }
    }
    return fleet.withEntries(entries);
  }

  /**
   * In simulated time. The file's jobs come again and again: with seed 0 in their order, and else
   * at random.
   */
  public static JobsRun of(
      Fleet fleet, int open, double seconds, long seed, DoubleConsumer progress) {
    var simulation =
        new Simulation(
            fleet,
            fleet.startPoses(),
            executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
            Faults.NONE,
            seed);
    var watch = new Watch(simulation, fleet.jobs(), open, seed);
    simulation.observe(watch);
    simulation.runUntil(
        () -> {
          progress.accept(simulation.seconds() / seconds);
          return false;
        },
        seconds);
    return new JobsRun(
        watch.leadTimes.size(),
        watch.failed,
        seconds,
        Sample.of(watch.leadTimes),
        Sample.of(watch.errors.get(0)),
        Sample.of(watch.errors.get(1)),
        simulation.service().conflicts(),
        simulation.contacts().found());
  }

  public double jobsPerHour() {
    return 3600 * done / seconds;
  }

  private static final class Watch implements Simulation.Observer {
    /** A forecast is read so many seconds after a job has got to a stage. */
    private static final double READ_AFTER = 1;

    private record Forecast(double madeAt, double end) {}

    private static final class Followed {
      double cameAt;
      double readAt = Double.POSITIVE_INFINITY;
      int phase;
      final @Nullable Forecast[] forecasts = new Forecast[2];
    }

    private final Simulation simulation;
    private final List<Job> jobs;
    private final int wanted;
    private final IntSupplier next;
    private final Map<String, Followed> open = new HashMap<>();
    private final List<Double> leadTimes = new ArrayList<>();
    private final List<List<Double>> errors = List.of(new ArrayList<>(), new ArrayList<>());
    private int given;
    private int failed;

    Watch(Simulation simulation, List<Job> jobs, int wanted, long seed) {
      this.simulation = simulation;
      this.jobs = jobs;
      this.wanted = wanted;
      var random = new SplittableRandom(seed);
      next = () -> seed == 0 ? given % jobs.size() : random.nextInt(jobs.size());
    }

    @Override
    public void stepped(Simulation running) {
      double now = running.seconds();
      while (open.size() < wanted) {
        Job job = jobs.get(next.getAsInt()).named("job-" + ++given);
        open.computeIfAbsent(job.id(), id -> new Followed()).cameAt = now;
        running.ask(new Request.SubmitJob(job));
      }
      if (open.values().stream().anyMatch(job -> job.readAt <= now)) {
        for (JobReport report : running.service().openJobs()) {
          Followed job = open.get(report.job().id());
          if (job != null && job.readAt <= now) {
            job.forecasts[job.phase] = new Forecast(now, now + report.secondsToGo());
            job.readAt = Double.POSITIVE_INFINITY;
          }
        }
        open.values()
            .forEach(job -> job.readAt = job.readAt <= now ? Double.POSITIVE_INFINITY : job.readAt);
      }
    }

    @Override
    public void happened(Event event) {
      if (event.what() instanceof Event.JobChanged changed) {
        follow(changed.job(), requireNonNull(open.get(changed.job().job().id())));
      }
    }

    private void follow(JobReport report, Followed job) {
      double now = simulation.seconds();
      if (report.stage() == JobReport.Stage.DONE) {
        leadTimes.add(now - job.cameAt);
        for (int phase = 0; phase < job.forecasts.length; phase++) {
          Forecast forecast = job.forecasts[phase];
          if (forecast != null) {
            errors
                .get(phase)
                .add(
                    Double.isNaN(forecast.end)
                        ? Double.POSITIVE_INFINITY
                        : Math.abs(forecast.end - now) / (now - forecast.madeAt));
          }
        }
      } else if (report.stop() == 0 && report.stage() != JobReport.Stage.QUEUED) {
        job.phase = report.stage() == JobReport.Stage.STAYING ? 1 : 0;
        job.forecasts[job.phase] = null;
        job.readAt = now + READ_AFTER;
      }
      if (!report.stage().isOpen()) {
        failed += report.stage() == JobReport.Stage.DONE ? 0 : 1;
        open.remove(report.job().id());
      }
    }
  }
}
