package rubato.execution.goals;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rubato.execution.Wait;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Vehicle;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.work.Load;

/**
 * One matching of robots with jobs. Rank by rank, from the highest down, the robots that are left
 * get the jobs for which the sum of their times to the first stops is least.
 */
final class Matching {
  /**
   * Each second that a job has waited counts as so much less of a way to it. So none is passed over
   * for ever.
   */
  private static final double PER_SECOND_WAITED = 0.1;

  /** Seconds that another match must save, for a robot to give up the job that it is bound for. */
  static final double LOYALTY = 3;

  /** Seconds from one robot's leaving a stop until the next is there. */
  static final double CHANGING_OVER = 4;

  /** The most seconds that a stay counts as. */
  private static final double LONGEST_USE = 30;

  /**
   * Of equal sums the one with even times is best: the front robot of a row then takes the furthest
   * stop. So a time counts up to this share more, and half of that at a long way, in seconds.
   */
  private static final double SPREAD = 0.05;

  private static final double LONG_WAY = 100;

  /** Seconds that are held against a robot each time that it has got stuck with the job. */
  private static final double TRIED = 600;

  /** The same against one that would have to break off charging. */
  private static final double UNPLUGGING = 30;

  /**
   * Where a robot will be free, in how many seconds, and what it will carry then.
   *
   * @param idle whether it has no goal that it may not give up
   * @param committed whether it is to charge first
   */
  record Bid(
      Vehicle vehicle,
      Ways.Start start,
      double seconds,
      boolean idle,
      Load load,
      boolean committed) {
    double charge() {
      return vehicle.gauge().map(one -> one.charge() - one.rates().driving() * seconds).orElse(1.0);
    }
  }

  /** Robots for which a job's ways are the same. */
  private record Sort(Travel travel, Optional<List<String>> chargers) {}

  /** A job's ways for such a robot, and the metres from its end to a charger. */
  private record Trip(@Nullable Tour tour, double home) {}

  /** The robot that is least short of the charge for a job. */
  private record Want(Vehicle vehicle, double need, double shortfall) {}

  private final Conditions conditions;
  private final OpenJobs jobs;
  private final Ways ways;
  private final Energy energy;
  private final Map<Sort, Map<OpenJob, Trip>> trips = new HashMap<>();
  private final Map<Point, Double> queues = new HashMap<>();
  private final Map<OpenJob, Want> wants = new HashMap<>();
  private final Set<OpenJob> afforded = new HashSet<>();
  private final Map<Vehicle, Double> leastNeeds = new HashMap<>();

  /** What has come of it. */
  final Map<OpenJob, Bid> matches = new LinkedHashMap<>();

  final List<Bid> left;

  Matching(
      Conditions conditions,
      OpenJobs jobs,
      Ways ways,
      Energy energy,
      List<Bid> bids,
      List<OpenJob> listed) {
    this.conditions = conditions;
    this.jobs = jobs;
    this.ways = ways;
    this.energy = energy;
    left = new ArrayList<>(bids);
    Map<Long, List<OpenJob>> ranks = new TreeMap<>(Comparator.reverseOrder());
    listed.forEach(
        job ->
            ranks
                .computeIfAbsent(
                    job.hasBegun() ? Long.MAX_VALUE : job.rank(), any -> new ArrayList<>())
                .add(job));
    for (List<OpenJob> rank : ranks.values()) {
      if (left.stream().anyMatch(Bid::idle)) {
        match(rank);
      }
    }
    wants.keySet().removeAll(afforded);
  }

  private void match(List<OpenJob> rank) {
    double[] own = rank.stream().mapToDouble(this::ownCost).toArray();
    double[][] costs = new double[left.size()][rank.size()];
    for (int row = 0; row < costs.length; row++) {
      Bid bid = left.get(row);
      Map<OpenJob, Trip> known =
          trips.computeIfAbsent(
              new Sort(
                  ways.travel(bid.vehicle.robot(), bid.load),
                  bid.vehicle.gauge().map(gauge -> gauge.stated().chargers())),
              unused -> new HashMap<>());
      for (int column = 0; column < own.length; column++) {
        costs[row][column] = own[column] + cost(bid, rank.get(column), known);
      }
    }
    int[] chosen = Assignment.solve(costs, rank.size());
    List<Bid> bids = List.copyOf(left);
    left.clear();
    for (int row = 0; row < chosen.length; row++) {
      if (chosen[row] == Assignment.NONE) {
        left.add(bids.get(row));
      } else {
        matches.put(rank.get(chosen[row]), bids.get(row));
      }
    }
  }

  /**
   * What a job costs whoever takes it: the queue of earlier ones at its first stop, and the time
   * that it can spare if it is short of that, less what its age makes up for.
   */
  private double ownCost(OpenJob job) {
    double cost =
        job.isPressed()
            ? Micros.toSeconds(job.due() - conditions.timeOfDay())
            : -PER_SECOND_WAITED * Micros.toSeconds(conditions.now() - job.readyAt());
    if (!job.robot().isEmpty()) {
      return cost;
    }
    List<Spot> spots = job.choices.get(0);
    double use = (Math.min(LONGEST_USE, job.presentStop().stay()) + CHANGING_OVER) / spots.size();
    return cost + queues.merge(spots.get(0).position(), use, Double::sum) - use;
  }

  /** Seconds; infinite if the robot is not to do the job now. */
  private double cost(Bid bid, OpenJob job, Map<OpenJob, Trip> known) {
    Vehicle vehicle = bid.vehicle;
    boolean named = !job.robot().isEmpty();
    if (named
        ? !job.robot().equals(vehicle.name())
        : bid.load.isCarried()
            || !job.job().terms().admits(vehicle.kind())
            || ways.isLeftToOthers(job, vehicle)) {
      return Double.POSITIVE_INFINITY;
    }
    if (named && vehicle.gauge().isEmpty()) {
      return bid.seconds;
    }
    Trip trip = known.computeIfAbsent(job, unused -> trip(bid, job));
    Tour tour = trip.tour;
    if (tour == null) {
      return Double.POSITIVE_INFINITY;
    }
    int spot = tour.best(bid.start);
    double approach = tour.approach(spot, bid.start);
    boolean holds = job.stage() instanceof OpenJob.Going going && going.vehicle().equals(vehicle);
    if (Double.isInfinite(approach + tour.onward(spot))
        || !mayGo(bid, job, holds, approach + tour.onward(spot), trip.home)) {
      return Double.POSITIVE_INFINITY;
    }
    return named ? bid.seconds : time(bid, job, approach / vehicle.robot().speed(), holds);
  }

  private Trip trip(Bid bid, OpenJob job) {
    Robot robot = bid.vehicle.robot();
    return !job.robot().isEmpty() || ways.fits(job, robot)
        ? new Trip(
            ways.tour(job, job.stop(), robot, bid.load),
            energy.metresHome(bid.vehicle, bid.load, job))
        : new Trip(null, 0);
  }

  private double time(Bid bid, OpenJob job, double way, boolean holds) {
    double time = way + bid.seconds;
    return way
        + SPREAD * time / (1 + LONG_WAY / time)
        + (bid.seconds > 0 ? bid.seconds + Micros.toSeconds(job.overdue(conditions.now())) : 0)
        + TRIED * job.tries(bid.vehicle)
        + (holds ? -LOYALTY : bid.committed ? UNPLUGGING : 0);
  }

  /** As far as its battery goes. It takes note of what is lacking. */
  private boolean mayGo(Bid bid, OpenJob job, boolean holds, double metres, double home) {
    Vehicle vehicle = bid.vehicle;
    if (vehicle.gauge().isEmpty()) {
      afforded.add(job);
      return true;
    }
    Energy.Need need = energy.need(vehicle, job, metres, home);
    // What has been begun is gone on with, if need be from one full battery to the next.
    double wanted =
        job.hasBegun()
            ? Math.min(Energy.FULL, need.toBegin())
            : holds ? need.toFinish() : need.toBegin();
    double shortfall = wanted - bid.charge();
    if (shortfall <= 0 || mustUnload(bid)) {
      afforded.add(job);
      return holds || job.hasBegun() || !bid.committed || jobs.isUrgent(job);
    }
    Want best = wants.get(job);
    boolean possible = wanted <= Energy.FULL;
    if (best == null || (possible && shortfall < best.shortfall)) {
      wants.put(
          job,
          new Want(
              vehicle, possible ? wanted : 0, possible ? shortfall : Double.POSITIVE_INFINITY));
    }
    if (possible) {
      leastNeeds.merge(vehicle, wanted, Math::min);
    }
    return false;
  }

  /** A load that keeps a robot from all chargers has to be dropped, however low it is. */
  private boolean mustUnload(Bid bid) {
    return bid.idle && bid.load.isCarried() && energy.isCutOff(bid.vehicle);
  }

  /** By robot, the charge that it needs for any job, or for one that no robot has charge for. */
  Map<Vehicle, Double> chargesWanted() {
    Map<Vehicle, Double> charges = new HashMap<>();
    left.stream()
        .filter(bid -> bid.idle && !bid.committed && leastNeeds.containsKey(bid.vehicle))
        .forEach(bid -> charges.put(bid.vehicle, leastNeeds.getOrDefault(bid.vehicle, 0.0)));
    wants.values().forEach(want -> charges.merge(want.vehicle, want.need, Math::max));
    return charges;
  }

  /** What the jobs wait for that no robot has charge for. */
  Map<OpenJob, Wait> waitsForCharge() {
    Map<OpenJob, Wait> waits = new HashMap<>();
    wants.forEach(
        (job, want) ->
            waits.put(
                job,
                want.need > 0
                    ? Wait.Kind.CHARGE.of(want.vehicle.name())
                    : Wait.Kind.NO_BATTERY.of("")));
    return waits;
  }
}
