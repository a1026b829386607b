package rubato.execution.goals;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import rubato.execution.JobReport;
import rubato.execution.Jobs;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.model.BadInputException;
import rubato.model.Micros;
import rubato.model.Spot;
import rubato.model.work.Action;
import rubato.model.work.Job;
import rubato.model.work.Load;
import rubato.model.work.Refusal;
import rubato.model.work.Stations;
import rubato.model.work.Terms;
import rubato.model.work.Work;

/** Takes the requests about jobs, and saves and restores those that are open. */
public final class JobBoard implements Jobs {
  private static final String MADE_UP = "job-";
  private static final Pattern LOOKS_MADE_UP = Pattern.compile(MADE_UP + "\\d{1,15}");

  /** So many of the jobs that came before the start are checked in a tick. */
  private static final int CHECKED_AT_ONCE = 20;

  private final Roster roster;
  private final Conditions conditions;
  private final Stations stations;
  private final OpenJobs jobs;
  private final Ways ways;
  private final JobRuns runs;
  private final StopActions actions;
  private final Deadlines deadlines;
  private final ParkingSpots parking;
  private final JobReports reports;
  // Those that came before it was known where the robots are.
  private final Queue<OpenJob> early = new ArrayDeque<>();
  private long named;
  private long serial;

  public JobBoard(
      Roster roster,
      Conditions conditions,
      Stations stations,
      OpenJobs jobs,
      Ways ways,
      JobRuns runs,
      StopActions actions,
      Deadlines deadlines,
      ParkingSpots parking,
      JobReports reports) {
    this.roster = roster;
    this.conditions = conditions;
    this.stations = stations;
    this.jobs = jobs;
    this.ways = ways;
    this.runs = runs;
    this.actions = actions;
    this.deadlines = deadlines;
    this.parking = parking;
    this.reports = reports;
  }

  @Override
  public String submit(Job job) {
    if (isOpen(job.id())) {
      throw Refusal.Code.CONFLICT.because("the job '" + job.id() + "' is open already");
    }
    if (count() >= Job.MOST_OPEN) {
      throw Refusal.Code.LIMIT.because(Job.MOST_OPEN + " jobs are open, which is the limit");
    }
    Job fixed = fixed(job);
    List<List<Spot>> choices = stations.spotsOf(job);
    ways.requireDoable(job, choices);
    var queued = new OpenJob(identify(fixed), choices, job.robot(), 0, serial++);
    open(queued);
    if (!conditions.hasStarted()) {
      early.add(queued);
    }
    reports.tell(queued);
    return queued.id();
  }

  private Job fixed(Job job) {
    return job.on(job.terms().fixedAt(conditions.timeOfDay()));
  }

  private void open(OpenJob job) {
    jobs.add(job);
    deadlines.watch(job);
    parking.noteWork(job.job());
  }

  @Override
  public Job identify(Job job) {
    if (LOOKS_MADE_UP.matcher(job.id()).matches()) {
      named = Math.max(named, Long.parseLong(job.id().substring(MADE_UP.length())));
    }
    return job.id().isEmpty() ? job.named(MADE_UP + ++named) : job;
  }

  @Override
  public void cancel(String id) {
    OpenJob job = jobs.require(id);
    if (!actions.defersCancel(job)) {
      runs.end(job, JobReport.Stage.CANCELLED, "");
    }
  }

  @Override
  public void proceed(String id) {
    runs.proceed(jobs.require(id));
  }

  @Override
  public void setPriority(String id, int priority) {
    OpenJob job = jobs.require(id);
    Terms terms = job.job().terms();
    if (!terms.withPriority(priority).equals(terms)) {
      jobs.change(job, () -> job.prioritise(priority));
      reports.tell(job, JobReport.Revision.PRIORITY);
    }
  }

  @Override
  public void answer(String id, long action, Action.Answer answer, String message) {
    OpenJob job = jobs.require(id);
    Action open = actions.require(job, action, answer);
    if (answer == Action.Answer.RETRY) {
      runs.retry(job);
      return;
    }
    actions.end(job, open, answer, message);
    if (open.state() == Action.State.CANCELLING) {
      runs.end(job, JobReport.Stage.CANCELLED, "");
    }
  }

  @Override
  public boolean isOpen(String id) {
    return jobs.find(id).isPresent();
  }

  @Override
  public int count() {
    return jobs.all().size();
  }

  @Override
  public List<JobReport> open() {
    return reports.of(jobs.all());
  }

  @Override
  public List<JobReport> foremost(int queued) {
    return count() <= queued
        ? open()
        : reports.of(
            Stream.concat(jobs.running().stream(), jobs.waiting(null, queued).stream())
                .sorted(Comparator.comparingLong(job -> job.serial))
                .toList());
  }

  public void update() {
    for (int checked = 0; checked < CHECKED_AT_ONCE && !early.isEmpty(); checked++) {
      OpenJob job = early.remove();
      try {
        if (jobs.has(job) && !job.hasBegun()) {
          ways.requireDoable(job.job(), job.choices);
        }
      } catch (BadInputException refusal) {
        runs.end(job, JobReport.Stage.FAILED, String.valueOf(refusal.getMessage()));
      }
    }
    jobs.ripen();
  }

  List<Work.Open> saved() {
    return jobs.all().stream().map(job -> job.saved(conditions.now())).toList();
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
        jobs.find(saved.job().id()).ifPresent(jobs::remove);
        if (saved.action().filter(one -> one.state().mayBeRunning()).isPresent()
            && saved.job().stops().get(saved.stop()).picks()) {
          roster.find(saved.robot()).ifPresent(vehicle -> vehicle.carry(Load.UNNAMED));
        }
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
    Job fixed = fixed(saved.job());
    var job = new OpenJob(fixed, stations.spotsOf(fixed), saved.robot(), saved.stop(), serial++);
    if (saved.waited() > 0) {
      job.want(conditions.now() - Micros.of(saved.waited()));
    }
    saved.action().ifPresent(job::setAction);
    open(job);
    Optional<Vehicle> vehicle = roster.find(saved.robot()).filter(one -> jobs.of(one).isEmpty());
    if (vehicle.isPresent() && saved.stayLeft().isPresent()) {
      runs.stayOn(job, vehicle.get(), saved.stayLeft().getAsDouble());
    }
    actions.doubt(job);
  }
}
