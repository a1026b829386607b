package rubato.execution.goals;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rubato.execution.Wait;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.work.Load;

/**
 * Gives jobs to robots. Busy robots take part, from where and when they will be free, and so do
 * those on their way to a first stop. In a large fleet they take turns at that, so that no matching
 * is long.
 */
public final class Dispatcher {
  private static final long WHILE_IDLE = Micros.of(0.25);

  /** Jobs that have robots are matched again so often. */
  private static final long REMATCH_PERIOD = Micros.of(1);

  /** A matching waits so long at most for its ways to be measured. */
  private static final long MEASURING = Micros.of(0.5);

  /** So many robots take part, and more idle ones as long as that makes no more pairs. */
  private static final int MOST_BIDS = 60;

  private static final int MOST_PAIRS = 6000;

  /** Of those, so many are not idle, if there are as many. */
  private static final int LEAST_BUSY = 20;

  /** After a matching, a change waits so many microseconds for each pair that it had. */
  private static final long REST_PER_PAIR = 8;

  /** So many robots set out in one tick. */
  private static final int MOST_STARTS = 25;

  private final Roster roster;
  private final Conditions conditions;
  private final Intents intents;
  private final OpenJobs jobs;
  private final JobTimes times;
  private final Ways ways;
  private final Energy energy;
  private final Chargers chargers;
  private final ChargeRuns errands;
  private final JobReports reports;
  private final JobRuns runs;
  private final Shortlist shortlist;
  // By robot, the count of the matching in which it last took part.
  private final Map<Integer, Long> turns = new HashMap<>();
  private long matchings;
  private long dueAt;
  private long restUntil;
  private long changesSeen;
  private long measuringSince = Micros.FOREVER;

  public Dispatcher(
      Roster roster,
      Conditions conditions,
      Intents intents,
      OpenJobs jobs,
      JobTimes times,
      Ways ways,
      Energy energy,
      Chargers chargers,
      ChargeRuns errands,
      JobReports reports,
      JobRuns runs) {
    this.roster = roster;
    this.conditions = conditions;
    this.intents = intents;
    this.jobs = jobs;
    this.times = times;
    this.ways = ways;
    this.energy = energy;
    this.chargers = chargers;
    this.errands = errands;
    this.reports = reports;
    this.runs = runs;
    shortlist = new Shortlist(jobs, ways);
  }

  public void update() {
    if (conditions.now() < (changesSeen == jobs.changes() ? dueAt : Math.min(dueAt, restUntil))) {
      return;
    }
    boolean finished = dispatch();
    boolean idle =
        roster.all().stream()
            .anyMatch(one -> one.isAvailable() && isIdle(one) && !chargers.isCommitted(one));
    dueAt = finished ? conditions.now() + (idle ? WHILE_IDLE : REMATCH_PERIOD) : 0;
    changesSeen = jobs.changes();
  }

  private boolean isIdle(Vehicle vehicle) {
    return intents.of(vehicle) instanceof Intent.Idle || errands.isOnErrand(vehicle);
  }

  /** A robot's job, if that may still pass to another. */
  private Optional<OpenJob> looseJob(Vehicle vehicle) {
    return jobs.of(vehicle).filter(job -> job.isLoose() && times.canGetOn(vehicle));
  }

  /** Returns whether nothing is left for the next tick. */
  private boolean dispatch() {
    if (!jobs.anyWaits()) {
      chargers.wantNothing();
      if (jobs.running().stream().noneMatch(OpenJob::isLoose)) {
        return true;
      }
    }
    List<OpenJob> waiting = shortlist.pick();
    List<Matching.Bid> bids =
        bidders(waiting.size()).stream()
            .map(this::bid)
            .filter(bid -> Double.isFinite(bid.seconds()))
            .toList();
    List<OpenJob> loose = bids.stream().flatMap(bid -> looseJob(bid.vehicle()).stream()).toList();
    List<OpenJob> listed = new ArrayList<>(loose);
    bids.forEach(bid -> jobs.nextOwn(bid.vehicle(), bid.load()).ifPresent(listed::add));
    listed.addAll(waiting);
    restUntil = conditions.now() + REST_PER_PAIR * bids.size() * listed.size();
    long refusals = ways.refusals();
    var matching = new Matching(conditions, jobs, ways, energy, bids, listed);
    boolean measured = ways.refusals() == refusals;
    measuringSince = measured ? Micros.FOREVER : Math.min(measuringSince, conditions.now());
    if (!measured && conditions.now() - measuringSince < MEASURING) {
      return false;
    }
    matchings++;
    Map<Vehicle, Double> wanted = matching.chargesWanted();
    for (Matching.Bid bid : bids) {
      turns.put(bid.vehicle().id(), matchings);
      chargers.want(bid.vehicle(), wanted.getOrDefault(bid.vehicle(), 0.0));
    }
    if (measured) {
      shortlist.lookFurther(
          matching.left.stream()
              .filter(bid -> bid.idle() && !bid.committed() && !bid.load().isCarried())
              .filter(bid -> !wanted.containsKey(bid.vehicle()))
              .map(bid -> bid.vehicle().kind())
              .collect(Collectors.toSet()));
    }
    return apply(matching, loose, measured);
  }

  private boolean apply(Matching matching, List<OpenJob> loose, boolean measured) {
    Map<OpenJob, Wait> waits = matching.waitsForCharge();
    Map<OpenJob, Vehicle> starts = new LinkedHashMap<>();
    matching.matches.forEach(
        (job, bid) -> {
          if (bid.idle() && (bid.seconds() == 0 || !job.robot().isEmpty())) {
            starts.put(job, bid.vehicle());
          } else if (job.robot().isEmpty()) {
            job.promise(conditions.now() + Micros.of(bid.seconds()));
            waits.put(
                job,
                (bid.idle() ? Wait.Kind.KEPT_GOAL : Wait.Kind.SOONER_ROBOT)
                    .of(bid.vehicle().name()));
          }
        });
    reports.dispatched(waits);
    for (OpenJob job : loose) {
      Vehicle holder = job.vehicle().orElseThrow();
      // One whose ways are not measured has only seemed to suit nobody.
      boolean stays =
          holder.equals(starts.get(job))
              || (!measured && !matching.matches.containsKey(job) && !starts.containsValue(holder));
      if (stays) {
        starts.remove(job);
      } else {
        runs.giveBack(job);
      }
    }
    starts.entrySet().stream()
        .limit(MOST_STARTS)
        .forEach(start -> runs.go(start.getKey(), start.getValue()));
    return measured && starts.size() <= MOST_STARTS;
  }

  /** In the order of their numbers. Where they cannot all, those that have longest had no turn. */
  private List<Vehicle> bidders(int waiting) {
    List<Vehicle> all = roster.all().stream().filter(Vehicle::canWork).toList();
    if (all.size() <= MOST_BIDS) {
      return all;
    }
    Map<Boolean, List<Vehicle>> byIdleness =
        all.stream()
            .sorted(Comparator.comparingLong(one -> turns.getOrDefault(one.id(), 0L)))
            .collect(Collectors.partitioningBy(one -> isIdle(one) && !chargers.isCommitted(one)));
    List<Vehicle> idle =
        requireNonNull(byIdleness.get(true)).stream()
            .limit(Math.max(MOST_BIDS - LEAST_BUSY, MOST_PAIRS / (waiting + LEAST_BUSY)))
            .toList();
    return Stream.concat(
            idle.stream(),
            requireNonNull(byIdleness.get(false)).stream()
                .limit(Math.max(LEAST_BUSY, MOST_BIDS - idle.size())))
        .sorted(Comparator.comparingInt(Vehicle::id))
        .toList();
  }

  private Matching.Bid bid(Vehicle vehicle) {
    boolean committed = chargers.isCommitted(vehicle);
    if (isIdle(vehicle) || looseJob(vehicle).isPresent()) {
      return new Matching.Bid(
          vehicle,
          ways.start(vehicle),
          times.secondsKept(vehicle),
          true,
          vehicle.load(),
          committed);
    }
    OpenJob job = jobs.of(vehicle).orElse(null);
    Point end = job == null ? requireNonNull(intents.of(vehicle).target()).at() : job.end();
    Load load = job == null ? vehicle.load() : job.loadAtEnd(vehicle.load());
    return new Matching.Bid(
        vehicle,
        ways.start(vehicle.robot(), load, end),
        times.secondsUntilFree(vehicle),
        false,
        load,
        committed);
  }
}
