package rubato.execution.goals;

import java.util.Optional;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Forecasts;
import rubato.model.Micros;
import rubato.model.work.Action;

/** Forecasts for the robots that are at work. */
public final class JobTimes {
  private final OpenJobs jobs;
  private final Conditions conditions;
  private final Intents intents;
  private final Forecasts forecasts;

  public JobTimes(OpenJobs jobs, Conditions conditions, Intents intents, Forecasts forecasts) {
    this.jobs = jobs;
    this.conditions = conditions;
    this.intents = intents;
    this.forecasts = forecasts;
  }

  /** Whether a robot has a way to its goal, or is about to get one. */
  boolean canGetOn(Vehicle vehicle) {
    return vehicle.canWork() && (intents.hasWayToTarget(vehicle) || intents.isOutdated(vehicle));
  }

  /** Seconds for which an idle robot is still left to whoever sent it to its goal. */
  double secondsKept(Vehicle vehicle) {
    return Math.max(
        0,
        conditions.settings().keepGoal()
            - Micros.toSeconds(conditions.now() - intents.of(vehicle).reachedAt()));
  }

  /** Until a robot may be given something else to do; NaN if that is not known. */
  double secondsUntilFree(Vehicle vehicle) {
    Optional<OpenJob> job = jobs.of(vehicle);
    if (job.isPresent()) {
      return secondsToGo(job.get(), vehicle);
    }
    return intents.of(vehicle) instanceof Intent.Idle
        ? secondsKept(vehicle)
        : secondsThrough(vehicle) + conditions.settings().keepGoal();
  }

  private double secondsThrough(Vehicle vehicle) {
    return intents.hasWayToTarget(vehicle) ? forecasts.secondsThrough(vehicle) : Double.NaN;
  }

  /** Until a running job is done; NaN if it has no way on, or waits for a person on the way. */
  double secondsToGo(OpenJob job, Vehicle vehicle) {
    if (Double.isNaN(job.secondsAtStops(job.stop(), Double.NaN))
        || job.action()
            .filter(action -> action.state() != Action.State.ASKED && !action.state().isOver())
            .isPresent()) {
      return Double.NaN;
    }
    int unplanned =
        Math.min(job.choices.size(), job.stop() + Math.max(1, intents.calls(vehicle).size()));
    return secondsThrough(vehicle)
        + job.leastMetres(unplanned - 1) / vehicle.robot().speed()
        + job.secondsAtStops(unplanned, 0);
  }
}
