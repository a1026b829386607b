package rubato.execution.goals;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rubato.execution.JobReport;
import rubato.execution.Wait;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.model.Micros;
import rubato.model.geometry.Hold;
import rubato.model.work.Action;
import rubato.model.work.Names;
import rubato.model.work.Stop;

/** Says how far a job has got, and what it waits for. */
public final class JobReports {
  private final Roster roster;
  private final Conditions conditions;
  private final Intents intents;
  private final OpenJobs jobs;
  private final JobTimes times;
  private final Ways ways;
  private final Chargers chargers;
  private final Hindrances hindrances;
  private final Map<List<String>, List<Vehicle>> lately = new HashMap<>();
  private long latelyAt;
  private Map<OpenJob, Wait> fromMatching = Map.of();

  public JobReports(
      Roster roster,
      Conditions conditions,
      Intents intents,
      OpenJobs jobs,
      JobTimes times,
      Ways ways,
      Chargers chargers,
      Hindrances hindrances) {
    this.roster = roster;
    this.conditions = conditions;
    this.intents = intents;
    this.jobs = jobs;
    this.times = times;
    this.ways = ways;
    this.chargers = chargers;
    this.hindrances = hindrances;
  }

  /** Takes what the last matching has had jobs wait for. */
  void dispatched(Map<OpenJob, Wait> waits) {
    fromMatching = waits;
  }

  void tell(OpenJob job) {
    conditions.commands().jobChanged(of(job, new HashMap<>()));
  }

  /** Hundreds may be flagged in one tick, and they share the look at the robots. */
  void tell(OpenJob job, JobReport.Revision revision) {
    if (latelyAt != conditions.now()) {
      latelyAt = conditions.now();
      lately.clear();
    }
    conditions.commands().jobRevised(of(job, lately), revision);
  }

  void tellEnd(OpenJob job, JobReport.Stage stage, String reason) {
    boolean late = stage == JobReport.Stage.DONE && conditions.timeOfDay() > job.due();
    conditions
        .commands()
        .jobChanged(
            new JobReport(
                job.job(),
                stage,
                job.doer(),
                job.stop(),
                reason,
                0,
                Wait.NONE,
                0,
                late,
                Optional.empty()));
  }

  List<JobReport> of(Collection<OpenJob> some) {
    Map<List<String>, List<Vehicle>> byKinds = new HashMap<>();
    return some.stream().map(job -> of(job, byKinds)).toList();
  }

  /** The map keeps the robots of some kinds, for the next job that asks for those. */
  private JobReport of(OpenJob job, Map<List<String>, List<Vehicle>> byKinds) {
    OptionalDouble stayLeft = job.stayLeft(conditions.now());
    Optional<Vehicle> vehicle = job.vehicle();
    Hindrances.Hindrance hindrance =
        vehicle
            .map(hindrances::hindranceOf)
            .orElseGet(
                () -> {
                  Wait wait = waitOf(job, byKinds);
                  return new Hindrances.Hindrance(wait, wait.words());
                });
    return new JobReport(
        job.job(),
        stayLeft.isPresent()
            ? JobReport.Stage.STAYING
            : vehicle.isPresent() ? JobReport.Stage.GOING : JobReport.Stage.QUEUED,
        job.doer(),
        job.stop(),
        hindrance.words(),
        stayLeft.orElse(0),
        hindrance.awaited(),
        vehicle.map(one -> times.secondsToGo(job, one)).orElse(Double.NaN),
        job.isLate(),
        job.action());
  }

  /** The stop that a robot stays at, and for how long, in words. */
  public String stayOf(Vehicle vehicle) {
    OpenJob job = jobs.of(vehicle).orElseThrow();
    double left = job.stayLeft(conditions.now()).orElse(0);
    return "at "
        + job.presentStop().describe()
        + job.action()
            .filter(action -> !action.state().isOver())
            .map(JobReports::until)
            .orElse(
                left == Stop.UNTIL_TOLD
                    ? " until the job '" + job.id() + "' is told to proceed"
                    : " for " + (long) Math.ceil(left) + " s more")
        + (intents.of(vehicle) instanceof Intent.Staying staying && staying.isLeftBy(vehicle)
            ? ", but has been moved to " + vehicle.monitor().position()
            : "");
  }

  private static String until(Action action) {
    String name = "the action '" + action.name() + "'";
    return switch (action.state()) {
      case FAILED -> ", where " + name + " has failed; retry or skip it, or cancel the job";
      case UNSURE ->
          ", where " + name + " was asked before a restart; say how it went, or retry it";
      case CANCELLING -> " until " + name + " has ended, and then its job is cancelled";
      case ASKED, DONE, SKIPPED -> " until " + name + " has ended";
    };
  }

  /** For a job that no robot is at work on. */
  private Wait waitOf(OpenJob job, Map<List<String>, List<Vehicle>> byKinds) {
    if (job.readyAt() == Micros.FOREVER) {
      return Wait.Kind.NOT_YET.of("");
    }
    if (job.robot().isEmpty()) {
      if (!conditions.hasStarted()) {
        return Wait.Kind.START.about("every robot");
      }
      Wait matched = fromMatching.get(job);
      return matched != null
          ? matched
          : forAnyRobot(
              job,
              byKinds.computeIfAbsent(job.job().terms().kinds(), unused -> readiestFirst(job)));
    }
    return roster
        .find(job.robot())
        .map(vehicle -> forOwnRobot(job, vehicle))
        .orElseGet(() -> Wait.Kind.UNKNOWN_ROBOT.of(Names.clip(job.robot())));
  }

  private Wait forOwnRobot(OpenJob job, Vehicle vehicle) {
    Optional<OpenJob> other = jobs.of(vehicle);
    if (other.isPresent() && vehicle.isInService()) {
      return Wait.Kind.OTHER_JOB.of(vehicle.name(), other.get().id());
    }
    if (!vehicle.isAvailable()) {
      return forUnable(vehicle);
    }
    if (vehicle.load().isCarried() && !job.hasBegun() && !job.job().unloads()) {
      return Wait.Kind.LOADED.of(vehicle.name());
    }
    if (fromMatching.containsKey(job) || chargers.isCommitted(vehicle)) {
      return fromMatching.getOrDefault(job, Wait.Kind.CHARGE.of(vehicle.name()));
    }
    Optional<OpenJob> next = jobs.nextOwn(vehicle, vehicle.load()).filter(one -> !one.equals(job));
    if (next.isPresent() && isIdle(vehicle)) {
      return Wait.Kind.EARLIER_JOB.of(vehicle.name(), next.get().id());
    }
    // A robot with a battery sets out only on a way whose length is known.
    return vehicle
        .gauge()
        .flatMap(unused -> ways.closedWay(job, vehicle))
        .map(way -> hindrances.firstBarrier(vehicle, way))
        .orElse(isIdle(vehicle) ? Wait.NONE : Wait.Kind.BUSY_ROBOT.of(vehicle.name()));
  }

  private Wait forUnable(Vehicle vehicle) {
    if (!vehicle.isInService()) {
      return Wait.Kind.OUT_OF_SERVICE.of(vehicle.name());
    }
    return conditions.hasStarted()
        ? Wait.Kind.STUCK_ROBOT.of(vehicle.name())
        : Wait.Kind.START.about("every robot");
  }

  private boolean isIdle(Vehicle vehicle) {
    return intents.of(vehicle) instanceof Intent.Idle;
  }

  private boolean isLeftLoaded(Vehicle vehicle) {
    return vehicle.load().isCarried()
        && jobs.of(vehicle).isEmpty()
        && jobs.nextOwn(vehicle, vehicle.load()).isEmpty();
  }

  private boolean isReady(Vehicle vehicle) {
    return isIdle(vehicle) && !vehicle.load().isCarried() && !chargers.isCommitted(vehicle);
  }

  /** The robots of a job's kinds. */
  private List<Vehicle> readiestFirst(OpenJob job) {
    Map<Boolean, List<Vehicle>> byReadiness =
        roster
            .present()
            .filter(vehicle -> job.job().terms().admits(vehicle.kind()))
            .collect(Collectors.partitioningBy(this::isReady));
    return Stream.of(true, false)
        .flatMap(is -> requireNonNull(byReadiness.get(is)).stream())
        .toList();
  }

  private Wait forAnyRobot(OpenJob job, List<Vehicle> robots) {
    Wait barrier = null;
    Wait unable = null;
    for (Vehicle vehicle : robots) {
      if (!ways.suits(job, vehicle)) {
        continue;
      }
      if (!vehicle.canWork() || isLeftLoaded(vehicle)) {
        unable =
            unable != null
                ? unable
                : vehicle.canWork() ? Wait.Kind.LOADED.of(vehicle.name()) : forUnable(vehicle);
        continue;
      }
      Optional<List<Hold>> way = ways.closedWay(job, vehicle);
      if (way.isEmpty()) {
        // An idle one takes it in a moment, unless an earlier job comes first.
        return isReady(vehicle) ? Wait.NONE : Wait.Kind.ALL_BUSY.of("");
      }
      if (barrier == null && !way.get().isEmpty()) {
        barrier = hindrances.firstBarrier(vehicle, way.get());
      }
    }
    return barrier != null
        ? barrier
        : Objects.requireNonNullElse(
            unable,
            (robots.isEmpty() && !job.job().terms().kinds().isEmpty()
                    ? Wait.Kind.NO_KIND
                    : Wait.Kind.NO_ROBOT)
                .of(""));
  }
}
