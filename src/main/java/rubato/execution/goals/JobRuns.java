package rubato.execution.goals;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.execution.Note;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Call;
import rubato.model.BadInputException;
import rubato.model.Micros;
import rubato.model.Spot;
import rubato.model.work.Refusal;
import rubato.model.work.Stop;

/** Takes each job that has a robot through its stops to its end. */
public final class JobRuns {
  /** What the goal of a stop has for an id. */
  private static final long STOP_ID = -1;

  /** The planner is told of so many of a job's stops at a time. */
  private static final int STOPS_AHEAD = 20;

  /** So often, a robot's spot and its battery are looked at again. */
  private static final long REVIEW_PERIOD = Micros.of(1);

  /** An action that outlasts its stay by this is planned for as one with no set end. */
  private static final long OVERRUN = Micros.of(1);

  /** A robot's way to a stop: when it set out, and the seconds that it takes at full speed. */
  private record Leg(long since, double seconds) {}

  private final Conditions conditions;
  private final Intents intents;
  private final GoalBook book;
  private final OpenJobs jobs;
  private final JobTimes times;
  private final Ways ways;
  private final Energy energy;
  private final JobReports reports;
  private final StopActions actions;
  private final SpotChoice spots;
  private final Map<Integer, Leg> legs = new HashMap<>();
  private long updatedAt;

  public JobRuns(
      Conditions conditions,
      Intents intents,
      GoalBook book,
      OpenJobs jobs,
      JobTimes times,
      Ways ways,
      Energy energy,
      JobReports reports,
      StopActions actions) {
    this.conditions = conditions;
    this.intents = intents;
    this.book = book;
    this.jobs = jobs;
    this.times = times;
    this.ways = ways;
    this.energy = energy;
    this.reports = reports;
    this.actions = actions;
    spots = new SpotChoice(conditions, jobs, ways);
  }

  public Optional<String> jobOf(Vehicle vehicle) {
    return jobs.of(vehicle).map(OpenJob::id);
  }

  /** That of a robot's job; 0 if it has none. */
  public int priorityOf(Vehicle vehicle) {
    return jobs.of(vehicle).map(job -> job.job().terms().priority()).orElse(0);
  }

  public void update() {
    if (conditions.isPaused()) {
      legs.clear();
    }
    for (OpenJob job : jobs.running()) {
      Vehicle vehicle = job.vehicle().orElseThrow();
      if (job.stage() instanceof OpenJob.Staying staying) {
        watchStay(job, vehicle, staying.until());
      } else if (job.isLoose() && isStuck(job, vehicle)) {
        job.gotStuck(vehicle);
        giveBack(job);
      } else if (isReviewDue(vehicle) && vehicle.canWork()) {
        review(job, vehicle);
      }
    }
    updatedAt = conditions.now();
  }

  /** Robots have their turns at different times. */
  private boolean isReviewDue(Vehicle vehicle) {
    long offset = vehicle.id() * (REVIEW_PERIOD / 47);
    return Math.floorDiv(conditions.now() + offset, REVIEW_PERIOD)
        != Math.floorDiv(updatedAt + offset, REVIEW_PERIOD);
  }

  private void review(OpenJob job, Vehicle vehicle) {
    if (energy.isFlagging(vehicle, job)) {
      conditions.note(
          Note.Kind.FAULT, vehicle.name() + " breaks off the job '" + job.id() + "' to charge");
      giveBack(job);
    } else if (spots.choosePresent(job, vehicle, true)) {
      legs.remove(vehicle.id());
      head(job, vehicle, List.of());
    }
  }

  private void watchStay(OpenJob job, Vehicle vehicle, long until) {
    if (conditions.now() < until) {
      return;
    }
    if (!StopActions.holdsUp(job)) {
      if (vehicle.isInService()) {
        leaveStop(job, vehicle);
      }
    } else if (conditions.now() - until >= OVERRUN) {
      intents.calls(vehicle).get(0).begin(until, Micros.FOREVER);
    }
  }

  private boolean isStuck(OpenJob job, Vehicle vehicle) {
    return conditions.hasPassed(
        conditions.settings().claimTimeout(),
        job.ableAt(conditions.isPaused() || times.canGetOn(vehicle), conditions.now()));
  }

  /**
   * Whether a robot's job may still pass to another, and has not been found beyond this one before.
   */
  public boolean mayPassOn(Vehicle vehicle) {
    return jobs.of(vehicle).filter(job -> job.isLoose() && !job.isBeyond(vehicle)).isPresent();
  }

  /** For such a job, if the robot could not finish it. */
  public void passOn(Vehicle vehicle) {
    OpenJob job = jobs.of(vehicle).orElseThrow();
    job.proveBeyond(vehicle);
    giveBack(job);
  }

  /** Sends a robot to a job's present stop. */
  void go(OpenJob job, Vehicle vehicle) {
    List<Call> calls = intents.calls(vehicle);
    boolean goesOn = job.stage() instanceof OpenJob.Staying && calls.size() > 1;
    jobs.change(job, () -> job.go(vehicle, conditions.now()));
    boolean changed = spots.choosePresent(job, vehicle, goesOn);
    if (vehicle.isOnRoadmap()) {
      legs.put(
          vehicle.id(),
          new Leg(conditions.now(), ways.seconds(vehicle, job.spot(job.stop()).position())));
    }
    if (head(job, vehicle, goesOn && !changed ? calls.subList(1, calls.size()) : List.of())) {
      reports.tell(job);
    }
  }

  /** Takes the calls that are still good. Returns false if the job has failed. */
  private boolean head(OpenJob job, Vehicle vehicle, List<Call> known) {
    try {
      if (!job.robot().isEmpty()) {
        ways.requireWay(vehicle, job);
      }
      book.give(
              vehicle,
              calls(job, vehicle, known),
              new Wish(new Goal(STOP_ID, job.spot(job.stop())), job.wantedSince()),
              outcome -> goalEnded(job, vehicle, outcome))
          .run();
      return true;
    } catch (BadInputException misfit) {
      end(job, JobReport.Stage.FAILED, String.valueOf(misfit.getMessage()));
      return false;
    }
  }

  /** Those for a job's stops from the present one on, of which the first are known. */
  private List<Call> calls(OpenJob job, Vehicle vehicle, List<Call> known) {
    List<Call> calls = new ArrayList<>(known);
    for (int stop = job.stop() + calls.size();
        stop < Math.min(job.choices.size(), job.stop() + STOPS_AHEAD);
        stop++) {
      if (stop > job.stop()) {
        spots.chooseLater(job, stop, vehicle);
      }
      Stop planned = job.job().stops().get(stop);
      Spot spot = job.spot(stop);
      calls.add(
          new Call(
              book.berthFor(vehicle.robot(), spot, planned.subject()),
              spot.yaw(),
              OpenJob.micros(planned.stay())));
    }
    return calls;
  }

  private void goalEnded(OpenJob job, Vehicle vehicle, Goal.Outcome outcome) {
    if (outcome.end() == Goal.End.REACHED) {
      Optional.ofNullable(legs.remove(vehicle.id()))
          .ifPresent(
              leg -> ways.learn(leg.seconds, Micros.toSeconds(conditions.now() - leg.since)));
      if (!job.hasBegun()) {
        jobs.begin(job, vehicle);
      }
      stay(job, vehicle, intents.calls(vehicle), job.presentStop().stay());
    } else if (outcome.end() == Goal.End.REFUSED && mayPassOn(vehicle)) {
      passOn(vehicle);
    } else if (outcome.end() == Goal.End.REFUSED) {
      end(
          job,
          JobReport.Stage.FAILED,
          vehicle.name()
              + " cannot get to "
              + job.presentStop().describe()
              + ": "
              + outcome.reason());
    }
  }

  /** For a robot that was at a stop before a restart. */
  void stayOn(OpenJob job, Vehicle vehicle, double seconds) {
    vehicle.assumed().along().stream()
        .findFirst()
        .ifPresent(at -> job.choose(job.stop(), spots.nearest(job, job.stop(), vehicle, at)));
    stay(job, vehicle, calls(job, vehicle, List.of()), seconds);
  }

  private void stay(OpenJob job, Vehicle vehicle, List<Call> calls, double seconds) {
    long until = Math.min(Micros.FOREVER, conditions.now() + OpenJob.micros(seconds));
    jobs.change(job, () -> job.stay(vehicle, until));
    calls.get(0).begin(conditions.now(), until);
    intents.set(vehicle, new Intent.Staying(calls.get(0).berth), calls);
    reports.tell(job);
    actions.askOnce(job);
  }

  /** Ends a stay. The robot leaves once the stop's action has ended too. */
  void proceed(OpenJob job) {
    if (!(job.stage() instanceof OpenJob.Staying staying)) {
      throw Refusal.Code.CONFLICT.because(
          "the job '" + job.id() + "' is not at a stop; wait until it is staying");
    }
    if (!StopActions.holdsUp(job)) {
      leaveStop(job, staying.vehicle());
    } else if (staying.until() > conditions.now()) {
      jobs.change(job, () -> job.stay(staying.vehicle(), conditions.now()));
    } else {
      throw Refusal.Code.CONFLICT.because(
          "the job '" + job.id() + "' waits for its action; say how that went, or skip it");
    }
  }

  /** Has a job's action tried again, at the stop. */
  void retry(OpenJob job) {
    boolean isThere =
        job.vehicle()
            .filter(
                one -> intents.of(one) instanceof Intent.Staying staying && !staying.isLeftBy(one))
            .isPresent();
    jobs.change(job, job::forgetAction);
    if (isThere) {
      actions.askOnce(job);
    } else {
      giveBack(job);
    }
  }

  private void leaveStop(OpenJob job, Vehicle vehicle) {
    if (!job.nextStop()) {
      end(job, JobReport.Stage.DONE, "");
    } else if (vehicle.isInService()) {
      go(job, vehicle);
    } else {
      giveBack(job);
    }
  }

  private void free(Vehicle vehicle) {
    legs.remove(vehicle.id());
    if (intents.of(vehicle) instanceof Intent.Staying) {
      intents.set(vehicle, new Intent.Adrift(Intent.Cause.LET_GO, conditions.now()));
    }
    book.drop(vehicle, Goal.End.CANCELLED, "");
  }

  /** It waits again, for its robot if it has one of its own. */
  void giveBack(OpenJob job) {
    Optional<Vehicle> vehicle = job.vehicle();
    jobs.change(job, job::giveBack);
    vehicle.ifPresent(this::free);
    reports.tell(job);
  }

  void end(OpenJob job, JobReport.Stage stage, String reason) {
    jobs.remove(job);
    actions.abandon(job);
    job.vehicle().ifPresent(this::free);
    reports.tellEnd(job, stage, reason);
  }

  /**
   * For a robot that is out of service or removed. What another can take over is queued again. The
   * rest waits for its return, or fails.
   */
  public void withdraw(Vehicle vehicle) {
    for (OpenJob job : List.copyOf(jobs.all())) {
      if (!vehicle.isPresent() && job.robot().equals(vehicle.name())) {
        end(job, JobReport.Stage.FAILED, vehicle.name() + " was removed");
      } else if (job.stage().equals(new OpenJob.Going(vehicle))) {
        giveBack(job);
      }
    }
  }
}
