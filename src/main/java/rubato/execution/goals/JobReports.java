package rubato.execution.goals;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import rubato.execution.JobReport;
import rubato.execution.Wait;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.model.geometry.Hold;
import rubato.model.work.Names;
import rubato.model.work.Stop;

/** Says how far a job has got, and what it waits for. */
public final class JobReports {
  private final Roster roster;
  private final Conditions conditions;
  private final Intents intents;
  private final Dispatcher dispatcher;
  private final Hindrances hindrances;

  public JobReports(
      Roster roster,
      Conditions conditions,
      Intents intents,
      Dispatcher dispatcher,
      Hindrances hindrances) {
    this.roster = roster;
    this.conditions = conditions;
    this.intents = intents;
    this.dispatcher = dispatcher;
    this.hindrances = hindrances;
  }

  /** Takes the running jobs, by robot. */
  JobReport of(OpenJob job, Map<Integer, OpenJob> running) {
    OptionalDouble stayLeft = job.stayLeft(conditions.now());
    Optional<Vehicle> vehicle = job.vehicle();
    Hindrances.Hindrance hindrance =
        vehicle
            .map(hindrances::hindranceOf)
            .orElseGet(
                () -> {
                  Wait wait = waitOf(job, running);
                  return new Hindrances.Hindrance(wait, wait.words());
                });
    return new JobReport(
        job.job,
        stayLeft.isPresent()
            ? JobReport.Stage.STAYING
            : vehicle.isPresent() ? JobReport.Stage.GOING : JobReport.Stage.QUEUED,
        job.doer(),
        job.stop(),
        hindrance.words(),
        stayLeft.orElse(0),
        hindrance.awaited(),
        vehicle.map(one -> dispatcher.secondsToGo(job, one)).orElse(Double.NaN));
  }

  String stayOf(OpenJob job, Vehicle vehicle) {
    double left = job.stayLeft(conditions.now()).orElse(0);
    return "at "
        + job.job.stops().get(job.stop()).describe()
        + (left == Stop.UNTIL_TOLD
            ? " until the job '" + job.job.id() + "' is told to proceed"
            : " for " + (long) Math.ceil(left) + " s more")
        + (intents.of(vehicle) instanceof Intent.Staying staying && staying.isLeftBy(vehicle)
            ? ", but has been moved to " + vehicle.monitor().position()
            : "");
  }

  /** For a job that no robot is at work on. */
  private Wait waitOf(OpenJob job, Map<Integer, OpenJob> running) {
    if (job.robot().isEmpty()) {
      return conditions.hasStarted() ? forAnyRobot(job) : Wait.Kind.START.about("every robot");
    }
    Vehicle vehicle = roster.find(job.robot()).orElse(null);
    if (vehicle == null) {
      return Wait.Kind.UNKNOWN_ROBOT.of(Names.clip(job.robot()));
    }
    OpenJob other = running.get(vehicle.id());
    if (other != null && vehicle.isInService()) {
      return Wait.Kind.OTHER_JOB.of(vehicle.name(), other.job.id());
    }
    if (!vehicle.isAvailable()) {
      return forUnable(vehicle);
    }
    return isIdle(vehicle) ? Wait.NONE : Wait.Kind.BUSY_ROBOT.of(vehicle.name());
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

  private Wait forAnyRobot(OpenJob job) {
    Optional<Vehicle> chosen = dispatcher.awaitedBy(job);
    if (chosen.isPresent()) {
      return (isIdle(chosen.get()) ? Wait.Kind.KEPT_GOAL : Wait.Kind.SOONER_ROBOT)
          .of(chosen.get().name());
    }
    Map<Boolean, List<Vehicle>> byDriving =
        roster
            .present()
            .filter(vehicle -> dispatcher.suits(job, vehicle))
            .collect(
                Collectors.partitioningBy(vehicle -> vehicle.isAvailable() && !vehicle.isSilent()));
    List<Vehicle> driving = requireNonNull(byDriving.get(true));
    List<Vehicle> open =
        driving.stream().filter(vehicle -> dispatcher.closedWay(job, vehicle).isEmpty()).toList();
    if (!open.isEmpty()) {
      // An idle one takes it in a moment, unless an earlier job comes first.
      return open.stream().anyMatch(this::isIdle) ? Wait.NONE : Wait.Kind.ALL_BUSY.of("");
    }
    for (Vehicle vehicle : driving) {
      List<Hold> way = dispatcher.closedWay(job, vehicle).orElseThrow();
      if (!way.isEmpty()) {
        return hindrances.firstBarrier(vehicle, way);
      }
    }
    return requireNonNull(byDriving.get(false)).stream()
        .findFirst()
        .map(this::forUnable)
        .orElse(Wait.Kind.NO_ROBOT.of(""));
  }
}
