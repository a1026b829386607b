package rubato.execution.goals;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rubato.execution.JobReport;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.model.Micros;
import rubato.model.Point;

/**
 * Forecasts when the jobs that are due will be done. One that is short of time goes before others
 * of its priority, and one that will be late all the same is flagged.
 */
public final class Deadlines {
  /** A forecast is made so often, and more seldom by so much for each open job. */
  private static final long PERIOD = Micros.of(0.5);

  private static final long PER_JOB = 250;

  /**
   * A job is short of time if it would be late by taking this share longer, and so many seconds.
   */
  private static final double LONGER = 0.5;

  private static final double MARGIN = 60;

  /** A flag is lowered once a job has this share of its time to spare, and so many seconds. */
  private static final double SPARE = 0.2;

  private static final double LEAST_SPARE = 5;

  /** A forecast goes through so many of the waiting jobs in each tick. */
  private static final int AT_ONCE = 250;

  /** When a robot will be free, in seconds from the start of the forecast, and where. */
  private static final class Turn {
    final Vehicle vehicle;
    double freeIn;
    @Nullable Point at;

    Turn(Vehicle vehicle) {
      this.vehicle = vehicle;
    }
  }

  private final Roster roster;
  private final Conditions conditions;
  private final OpenJobs jobs;
  private final JobTimes times;
  private final Ways ways;
  private final ChargeRuns errands;
  private final JobReports reports;
  // Of the forecast that is under way: the robots, the job that is next, and when it began.
  private final Map<String, Turn> byName = new HashMap<>();
  private final Map<String, Queue<Turn>> byKind = new TreeMap<>();
  private @Nullable OpenJob next;
  private long begunAt;
  private boolean anyDue;
  private long dueAt;

  public Deadlines(
      Roster roster,
      Conditions conditions,
      OpenJobs jobs,
      JobTimes times,
      Ways ways,
      ChargeRuns errands,
      JobReports reports) {
    this.roster = roster;
    this.conditions = conditions;
    this.jobs = jobs;
    this.times = times;
    this.ways = ways;
    this.errands = errands;
    this.reports = reports;
  }

  /** For a job that has come. In a short queue it is looked at before it is matched. */
  void watch(OpenJob job) {
    if (job.due() != Micros.FOREVER) {
      anyDue = true;
      dueAt = jobs.all().size() <= Shortlist.LONGEST ? 0 : dueAt;
    }
  }

  public void update() {
    if (next == null) {
      if (!anyDue || conditions.now() < dueAt) {
        return;
      }
      begin();
    }
    List<OpenJob> some = jobs.waiting(next, AT_ONCE + 1);
    next = some.size() > AT_ONCE ? some.get(AT_ONCE) : null;
    some.stream().limit(AT_ONCE).forEach(job -> forecast(job, byName.get(job.robot())));
    dueAt = conditions.now() + PERIOD + PER_JOB * jobs.all().size();
  }

  private void begin() {
    anyDue = false;
    begunAt = conditions.timeOfDay();
    byName.clear();
    byKind.clear();
    for (Vehicle vehicle : roster.all()) {
      Turn turn = turnOf(vehicle);
      if (vehicle.canWork() && (!vehicle.load().isCarried() || jobs.of(vehicle).isPresent())) {
        byKind
            .computeIfAbsent(
                vehicle.kind(),
                unused -> new PriorityQueue<>(Comparator.comparingDouble(one -> one.freeIn)))
            .add(turn);
      }
      byName.put(vehicle.name(), turn);
    }
  }

  /** It also judges the robot's job. */
  private Turn turnOf(Vehicle vehicle) {
    var turn = new Turn(vehicle);
    turn.at = vehicle.monitor().hasPose() ? vehicle.monitor().position() : null;
    OpenJob job = jobs.of(vehicle).orElse(null);
    double seconds =
        errands
            .of(vehicle)
            .filter(run -> run.hasSetOut() && job == null)
            .map(run -> Math.max(0, run.target - run.gauge.charge()) / run.gauge.rates().charging())
            .orElseGet(() -> times.secondsUntilFree(vehicle));
    if (job != null) {
      double least =
          job.stayLeft(conditions.now()).isPresent()
              ? job.secondsAtStops(job.stop() + 1, 0)
                  + job.leastMetres(job.stop()) / vehicle.robot().speed()
              : seconds(job, turn) / ways.pace();
      seconds = seconds >= least ? seconds : least;
      judge(job, seconds);
      turn.at = job.end();
    }
    turn.freeIn = Double.isNaN(seconds) ? 0 : seconds;
    return turn;
  }

  /** Gives a job to the robot that is free first. */
  private void forecast(OpenJob job, @Nullable Turn own) {
    Queue<Turn> first = null;
    for (Map.Entry<String, Queue<Turn>> kind : byKind.entrySet()) {
      if (job.robot().isEmpty()
          && job.job().terms().admits(kind.getKey())
          && (first == null || kind.getValue().element().freeIn < first.element().freeIn)) {
        first = kind.getValue();
      }
    }
    Turn turn = first == null ? own : first.remove();
    double begins = Micros.toSeconds(Math.max(0, job.notBefore() - begunAt));
    if (turn == null) {
      judge(job, begins + job.secondsAtStops(job.stop(), 0));
      return;
    }
    double ends = Math.max(begins, turn.freeIn) + seconds(job, turn);
    turn.freeIn = ends;
    turn.at = job.end();
    if (first != null) {
      first.add(turn);
    }
    judge(job, ends);
  }

  /** From where a robot will be until it has done a job. */
  private double seconds(OpenJob job, Turn turn) {
    double metres =
        job.leastMetres(job.stop())
            + (turn.at == null ? 0 : turn.at.distanceTo(job.spot(job.stop()).position()));
    return ways.pace() * metres / turn.vehicle.robot().speed() + job.secondsAtStops(job.stop(), 0);
  }

  /** Takes the seconds until it is done. */
  private void judge(OpenJob job, double seconds) {
    if (job.due() == Micros.FOREVER) {
      return;
    }
    anyDue = true;
    double spare = Micros.toSeconds(job.due() - begunAt) - seconds;

    if (!job.isPressed() && spare < LONGER * seconds + MARGIN) {
      jobs.change(job, job::press);
      if (job.vehicle().isEmpty() && spare + seconds > 0) {
        // It may be in time from its new place in the queue.
        return;
      }
    }
    if (job.isLate() ? spare > SPARE * seconds + LEAST_SPARE : spare < 0) {
      job.setLate(!job.isLate());
      reports.tell(job, job.isLate() ? JobReport.Revision.LATE : JobReport.Revision.ON_TIME);
    }
  }
}
