package rubato.execution.goals;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.execution.Jobs;
import rubato.execution.Wait;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.model.BadInputException;
import rubato.model.Micros;
import rubato.model.Spot;
import rubato.model.berth.Berth;
import rubato.model.work.Job;
import rubato.model.work.Names;
import rubato.model.work.Refusal;
import rubato.model.work.Stop;
import rubato.model.work.Work;

/** Takes each job from the queue through its stops to its end. */
public final class JobBoard implements Jobs {

  private static final long DISPATCH_PERIOD = Micros.of(0.25);

  /** What the goal of a stop has for an id. */
  private static final long STOP_ID = -1;

  private static final String MADE_UP = "job-";

  private final Roster roster;
  private final Conditions conditions;
  private final Intents intents;
  private final GoalBook book;
  private final Turns turns;
  private final Places places;
  private final Dispatcher dispatcher;
  private final Map<String, Spot> stations;
  private final Unassigned unassigned;
  private final Hindrances hindrances;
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
      Turns turns,
      Places places,
      Dispatcher dispatcher,
      Unassigned unassigned,
      Map<String, Spot> stations,
      Hindrances hindrances) {
    this.roster = roster;
    this.conditions = conditions;
    this.intents = intents;
    this.book = book;
    this.turns = turns;
    this.places = places;
    this.dispatcher = dispatcher;
    this.stations = stations;
    this.unassigned = unassigned;
    this.hindrances = hindrances;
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
    return open.values().stream().map(this::report).toList();
  }

  public Optional<String> jobOf(Vehicle vehicle) {
    return Optional.ofNullable(byRobot.get(vehicle.id())).map(job -> job.job.id());
  }

  /** Microseconds that a robot is to stay once it is at its goal. */
  public long stayAhead(Vehicle vehicle) {
    OpenJob job = byRobot.get(vehicle.id());
    return job == null ? 0 : micros(job.job.stops().get(job.stop()).stay());
  }

  private static long micros(double stay) {
    return stay == Stop.UNTIL_TOLD ? Micros.FOREVER : Micros.of(stay);
  }

  /** Whether a robot is between the stops of a job, and so keeps its turn for that one. */
  private boolean isOwed(OpenJob job) {
    return job.stop() > 0;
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
      } else if (job.stage() instanceof OpenJob.Going going
          && job.robot().isEmpty()
          && turns.isStuck(going.vehicle())) {
        giveBack(job);
      }
    }
    if (conditions.now() >= dispatchAt && open.size() > byRobot.size()) {
      dispatchAt = conditions.now() + DISPATCH_PERIOD;
      dispatcher
          .match(
              open.values().stream()
                  .filter(job -> job.stage() instanceof OpenJob.Waiting)
                  .sorted(Comparator.comparing(job -> !isOwed(job)))
                  .toList(),
              byRobot)
          .forEach(this::go);
    }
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
    job.go(vehicle, conditions.now());
    if (!job.job.stops().get(job.stop()).station().isEmpty()) {
      places.keepClear(spot);
    }
    byRobot.put(vehicle.id(), job);
    try {
      if (!job.robot().isEmpty()) {
        dispatcher.requireWay(vehicle, job.job.stops().get(job.stop()), spot);
      }
      Berth berth = book.berthFor(vehicle.robot(), spot, job.job.stops().get(job.stop()).subject());
      book.give(
              vehicle,
              Wish.of(vehicle, new Goal(STOP_ID, spot), berth, job.wantedSince()),
              outcome -> goalEnded(job, vehicle, berth, outcome))
          .run();
      tell(job);
    } catch (BadInputException misfit) {
      end(job, JobReport.Stage.FAILED, String.valueOf(misfit.getMessage()));
    }
  }

  private void goalEnded(OpenJob job, Vehicle vehicle, Berth berth, Goal.Outcome outcome) {
    if (outcome.end() == Goal.End.REACHED) {
      stay(job, vehicle, berth, job.job.stops().get(job.stop()).stay());
    } else if (outcome.end() == Goal.End.REFUSED && job.robot().isEmpty() && job.isUntried()) {
      giveBack(job);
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

  private void stay(OpenJob job, Vehicle vehicle, Berth berth, double seconds) {
    long until = Math.min(Micros.FOREVER, conditions.now() + micros(seconds));
    job.stay(vehicle, until);
    byRobot.put(vehicle.id(), job);
    intents.set(vehicle, new Intent.Staying(berth, job.spots.get(job.stop()).yaw(), until));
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
    job.giveBack(conditions.now());
    tell(job);
  }

  private void end(OpenJob job, JobReport.Stage stage, String reason) {
    job.vehicle().ifPresent(this::free);
    open.remove(job.job.id());
    conditions
        .commands()
        .jobChanged(new JobReport(job.job, stage, robotOf(job), job.stop(), reason, 0, Wait.NONE));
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
    conditions.commands().jobChanged(report(job));
  }

  private static String robotOf(OpenJob job) {
    return job.vehicle().map(Vehicle::name).orElse(job.robot());
  }

  private JobReport report(OpenJob job) {
    OptionalDouble stayLeft = job.stayLeft(conditions.now());
    Optional<Vehicle> vehicle = job.vehicle();
    Hindrances.Hindrance hindrance =
        vehicle
            .map(hindrances::hindranceOf)
            .orElseGet(
                () -> {
                  Wait wait = unassigned.waitOf(job, byRobot);
                  return new Hindrances.Hindrance(wait, wait.words());
                });
    return new JobReport(
        job.job,
        stayLeft.isPresent()
            ? JobReport.Stage.STAYING
            : vehicle.isPresent() ? JobReport.Stage.GOING : JobReport.Stage.QUEUED,
        robotOf(job),
        job.stop(),
        hindrance.words(),
        stayLeft.orElse(0),
        hindrance.awaited());
  }

  /** The stop that a robot stays at, and for how long, in words. */
  public String stayOf(Vehicle vehicle) {
    OpenJob job = requireNonNull(byRobot.get(vehicle.id()));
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

  /**
   * Running jobs come first, and of those the ones that only one robot can do, to get theirs back.
   */
  List<Work.Open> saved() {
    return open.values().stream()
        .sorted(
            Comparator.comparingInt(
                job -> job.vehicle().isEmpty() ? 2 : job.robot().isEmpty() ? 1 : 0))
        .map(
            job -> {
              OptionalDouble left = job.stayLeft(conditions.now());
              return new Work.Open(
                  job.job,
                  job.robot(),
                  job.stop(),
                  left.isPresent() ? OptionalDouble.of(Math.ceil(left.getAsDouble())) : left,
                  Wish.savedAge(job.wantedSince(), conditions.now()));
            })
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
                new JobReport(
                    saved.job(),
                    JobReport.Stage.FAILED,
                    saved.robot(),
                    saved.stop(),
                    String.valueOf(misfit.getMessage()),
                    0,
                    Wait.NONE));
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
      Berth berth =
          book.berthFor(
              vehicle.get().robot(),
              spots.get(saved.stop()),
              saved.job().stops().get(saved.stop()).subject());
      stay(job, vehicle.get(), berth, saved.stayLeft().getAsDouble());
    }
  }
}
