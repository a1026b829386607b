package rubato.execution.goals;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.execution.Jobs;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Call;
import rubato.model.BadInputException;
import rubato.model.Micros;
import rubato.model.Spot;
import rubato.model.work.Job;
import rubato.model.work.Names;
import rubato.model.work.Refusal;
import rubato.model.work.Work;

/** Takes each job from the queue through its stops to its end. */
public final class JobBoard implements Jobs {

  private static final long DISPATCH_PERIOD = Micros.of(0.25);

  /** What the goal of a stop has for an id. */
  private static final long STOP_ID = -1;

  /** Jobs that have robots are matched again so often. */
  private static final long REMATCH_PERIOD = Micros.of(1);

  private static final String MADE_UP = "job-";

  private final Roster roster;
  private final Conditions conditions;
  private final Intents intents;
  private final GoalBook book;
  private final Dispatcher dispatcher;
  private final Map<String, Spot> stations;
  private final JobReports reports;
  private final Map<String, OpenJob> open = new LinkedHashMap<>();
  private final Map<Integer, OpenJob> byRobot = new TreeMap<>();
  // Those that came before it was known where the robots are.
  private final List<OpenJob> early = new ArrayList<>();
  private long named;
  private long dispatchAt;

  public JobBoard(
      Roster roster,
      Conditions conditions,
      Intents intents,
      GoalBook book,
      Dispatcher dispatcher,
      JobReports reports,
      Map<String, Spot> stations) {
    this.roster = roster;
    this.conditions = conditions;
    this.intents = intents;
    this.book = book;
    this.dispatcher = dispatcher;
    this.stations = stations;
    this.reports = reports;
  }

  @Override
  public String submit(Job job) {
    if (open.containsKey(job.id())) {
      throw Refusal.Code.CONFLICT.because("the job '" + job.id() + "' is open already");
    }
    if (open.size() >= Job.MOST_OPEN) {
      throw Refusal.Code.LIMIT.because(Job.MOST_OPEN + " jobs are open, which is the limit");
    }
    List<Spot> spots = job.stops().stream().map(stop -> stop.among(stations)).toList();
    dispatcher.requireDoable(job, spots);
    String id = identify(job).id();
    var queued = new OpenJob(job.named(id), spots, job.robot(), 0, conditions.now());
    open.put(id, queued);
    if (!conditions.hasStarted()) {
      early.add(queued);
    }
    dispatchAt = 0;
    tell(queued);
    return id;
  }

  @Override
  public Job identify(Job job) {
    if (job.id().matches(MADE_UP + "\\d{1,15}")) {
      named = Math.max(named, Long.parseLong(job.id().substring(MADE_UP.length())));
    }
    return job.id().isEmpty() ? job.named(MADE_UP + ++named) : job;
  }

  private OpenJob require(String id) {
    return Optional.ofNullable(open.get(id))
        .orElseThrow(
            () ->
                Refusal.Code.NOT_FOUND.because(
                    Names.noSuch("open job", id, "the fleet", open.keySet())));
  }

  @Override
  public void cancel(String id) {
    end(require(id), JobReport.Stage.CANCELLED, "");
  }

  @Override
  public void proceed(String id) {
    OpenJob job = require(id);
    if (!(job.stage() instanceof OpenJob.Staying staying)) {
      throw Refusal.Code.CONFLICT.because(
          "the job '" + id + "' is not at a stop; wait until it is staying");
    }
    leaveStop(job, staying.vehicle());
  }

  @Override
  public List<JobReport> open() {
    return open.values().stream().map(job -> reports.of(job, byRobot)).toList();
  }

  public Optional<String> jobOf(Vehicle vehicle) {
    return Optional.ofNullable(byRobot.get(vehicle.id())).map(job -> job.job.id());
  }

  public void update() {
    early.stream()
        .filter(job -> job.equals(open.get(job.job.id())))
        .forEach(this::failUnlessDoable);
    early.clear();
    for (OpenJob job : List.copyOf(byRobot.values())) {
      if (job.stage() instanceof OpenJob.Staying staying
          && conditions.now() >= staying.until()
          && staying.vehicle().isInService()) {
        leaveStop(job, staying.vehicle());
      } else if (job.isLoose() && isStuck(job)) {
        job.gotStuck(job.vehicle().orElseThrow());
        giveBack(job);
      }
    }
    if (conditions.now() >= dispatchAt) {
      dispatch();
      boolean idle =
          roster.all().stream()
              .anyMatch(
                  vehicle -> vehicle.isAvailable() && intents.of(vehicle) instanceof Intent.Idle);
      dispatchAt = conditions.now() + (idle ? DISPATCH_PERIOD : REMATCH_PERIOD);
    }
  }

  private boolean canGetOn(Vehicle vehicle) {
    return vehicle.isAvailable()
        && !vehicle.isSilent()
        && (intents.hasWayToTarget(vehicle) || intents.isOutdated(vehicle));
  }

  private boolean isStuck(OpenJob job) {
    return conditions.hasPassed(
        conditions.settings().claimTimeout(),
        job.ableAt(
            conditions.isPaused() || canGetOn(job.vehicle().orElseThrow()), conditions.now()));
  }

  private void dispatch() {
    // Of one robot's own jobs only the first takes part, and one that it has begun comes before
    // all.
    Set<String> owners = new HashSet<>();
    List<OpenJob> jobs =
        open.values().stream()
            .filter(
                job ->
                    job.stage() instanceof OpenJob.Waiting
                        || (job.isLoose() && canGetOn(job.vehicle().orElseThrow())))
            .sorted(Comparator.comparing(job -> job.stop() == 0))
            .filter(job -> job.robot().isEmpty() || owners.add(job.robot()))
            .toList();
    if (jobs.isEmpty()) {
      return;
    }
    Map<OpenJob, Vehicle> matches = dispatcher.match(jobs, byRobot);
    jobs.stream()
        .filter(job -> job.isLoose() && !job.vehicle().orElseThrow().equals(matches.get(job)))
        .forEach(this::giveBack);
    matches.forEach(
        (job, vehicle) -> {
          if (!job.isLoose()) {
            go(job, vehicle);
          }
        });
  }

  /**
   * Whether a robot's job may still pass to another, and has not been found beyond this one before.
   */
  public boolean mayPassOn(Vehicle vehicle) {
    OpenJob job = byRobot.get(vehicle.id());
    return job != null && job.isLoose() && !job.isBeyond(vehicle);
  }

  /** For such a job, if the robot could not finish it. */
  public void passOn(Vehicle vehicle) {
    OpenJob job = requireNonNull(byRobot.get(vehicle.id()));
    job.proveBeyond(vehicle);
    giveBack(job);
  }

  private void failUnlessDoable(OpenJob job) {
    try {
      dispatcher.requireDoable(job.job, job.spots);
    } catch (BadInputException refusal) {
      end(job, JobReport.Stage.FAILED, String.valueOf(refusal.getMessage()));
    }
  }

  private void go(OpenJob job, Vehicle vehicle) {
    Spot spot = job.spots.get(job.stop());
    boolean goesOn = job.stage() instanceof OpenJob.Staying;
    job.go(vehicle, conditions.now());

    byRobot.put(vehicle.id(), job);
    try {
      if (!job.robot().isEmpty()) {
        dispatcher.requireWay(vehicle, job.job.stops().get(job.stop()), spot);
      }
      List<Call> known = intents.calls(vehicle);
      book.give(
              vehicle,
              book.calls(job, vehicle, goesOn ? known.subList(1, known.size()) : List.of()),
              new Wish(new Goal(STOP_ID, spot), job.wantedSince()),
              outcome -> goalEnded(job, vehicle, outcome))
          .run();
      tell(job);
    } catch (BadInputException misfit) {
      end(job, JobReport.Stage.FAILED, String.valueOf(misfit.getMessage()));
    }
  }

  private void goalEnded(OpenJob job, Vehicle vehicle, Goal.Outcome outcome) {
    if (outcome.end() == Goal.End.REACHED) {
      stay(job, vehicle, intents.calls(vehicle), job.job.stops().get(job.stop()).stay());
    } else if (outcome.end() == Goal.End.REFUSED && mayPassOn(vehicle)) {
      passOn(vehicle);
    } else if (outcome.end() == Goal.End.REFUSED) {
      end(
          job,
          JobReport.Stage.FAILED,
          vehicle.name()
              + " cannot get to "
              + job.job.stops().get(job.stop()).describe()
              + ": "
              + outcome.reason());
    }
  }

  private void stay(OpenJob job, Vehicle vehicle, List<Call> calls, double seconds) {
    long until = Math.min(Micros.FOREVER, conditions.now() + OpenJob.micros(seconds));
    job.stay(vehicle, until);
    byRobot.put(vehicle.id(), job);
    calls.get(0).begin(conditions.now(), until);
    intents.set(vehicle, new Intent.Staying(calls.get(0).berth), calls);
    tell(job);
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
    byRobot.remove(vehicle.id());
    dispatchAt = 0;
    if (intents.of(vehicle) instanceof Intent.Staying) {
      intents.set(vehicle, new Intent.Adrift(Intent.Cause.LET_GO, conditions.now()));
    }
    book.drop(vehicle, Goal.End.CANCELLED, "");
  }

  private void giveBack(OpenJob job) {
    job.vehicle().ifPresent(this::free);
    job.giveBack();
    tell(job);
  }

  private void end(OpenJob job, JobReport.Stage stage, String reason) {
    job.vehicle().ifPresent(this::free);
    open.remove(job.job.id());
    conditions
        .commands()
        .jobChanged(JobReport.ended(job.job, stage, job.doer(), job.stop(), reason));
  }

  /**
   * For a robot that is out of service or removed. What another can take over is queued again. The
   * rest waits for its return, or fails.
   */
  public void withdraw(Vehicle vehicle) {
    for (OpenJob job : List.copyOf(open.values())) {
      if (!vehicle.isPresent() && job.robot().equals(vehicle.name())) {
        end(job, JobReport.Stage.FAILED, vehicle.name() + " was removed");
      } else if (job.stage().equals(new OpenJob.Going(vehicle))) {
        giveBack(job);
      }
    }
  }

  private void tell(OpenJob job) {
    conditions.commands().jobChanged(reports.of(job, byRobot));
  }

  /** The stop that a robot stays at, and for how long, in words. */
  public String stayOf(Vehicle vehicle) {
    return reports.stayOf(requireNonNull(byRobot.get(vehicle.id())), vehicle);
  }

  /**
   * Running jobs come first, and of those the ones that only one robot can do, to get theirs back.
   */
  List<Work.Open> saved() {
    return open.values().stream()
        .sorted(
            Comparator.comparingInt(
                job -> job.vehicle().isEmpty() ? 2 : job.robot().isEmpty() ? 1 : 0))
        .map(job -> job.saved(conditions.now()))
        .toList();
  }

  /** The highest number in an id that was made up, or looks so. */
  long named() {
    return named;
  }

  /** A job that no longer suits the site fails, and says why. */
  void restore(Work work) {
    named = work.jobsNamed();
    work.jobs().forEach(saved -> identify(saved.job()));
    for (Work.Open saved : work.jobs()) {
      try {
        restore(saved);
      } catch (BadInputException misfit) {
        open.remove(saved.job().id());
        conditions
            .commands()
            .jobChanged(
                JobReport.ended(
                    saved.job(),
                    JobReport.Stage.FAILED,
                    saved.robot(),
                    saved.stop(),
                    String.valueOf(misfit.getMessage())));
      }
    }
  }

  private void restore(Work.Open saved) {
    List<Spot> spots = saved.job().stops().stream().map(stop -> stop.among(stations)).toList();
    var job = new OpenJob(saved.job(), spots, saved.robot(), saved.stop(), conditions.now());
    if (saved.waited() > 0) {
      job.want(conditions.now() - Micros.of(saved.waited()));
    }
    open.put(job.job.id(), job);
    Optional<Vehicle> vehicle =
        roster.find(saved.robot()).filter(one -> !byRobot.containsKey(one.id()));
    if (vehicle.isPresent() && saved.stayLeft().isPresent()) {
      stay(
          job,
          vehicle.get(),
          book.calls(job, vehicle.get(), List.of()),
          saved.stayLeft().getAsDouble());
    }
  }
}
