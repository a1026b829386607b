package rubato.execution.goals;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Closures;
import rubato.execution.traffic.Forecasts;
import rubato.execution.traffic.Routes;
import rubato.execution.traffic.Visit;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.berth.Reach;
import rubato.model.geometry.Hold;
import rubato.model.work.Feasibility;
import rubato.model.work.Job;
import rubato.model.work.Stop;

/**
 * Matches robots with jobs, so that the sum of their times to the first stops is least. Busy robots
 * take part, from where and when they will be free, and so do those on their way to a first stop.
 */
public final class Dispatcher {
  /**
   * Each second that a job has waited counts as so much less of a way to it. So none is passed over
   * for ever.
   */
  private static final double PER_SECOND_WAITED = 0.1;

  /**
   * Seconds that another match must save, for a robot to give up the job that it is on its way to.
   */
  private static final double LOYALTY = 3;

  /**
   * Seconds from one robot's leaving a stop until the next is there, and the most that a stay
   * counts as.
   */
  private static final double CHANGING_OVER = 4;

  private static final double LONGEST_USE = 30;

  /**
   * Of equal sums the one with even times is best: the front robot of a row then takes the furthest
   * stop. So a time counts up to this share more, and half of that at a long way, in seconds.
   */
  private static final double SPREAD = 0.05;

  private static final double LONG_WAY = 100;

  /** Seconds that are held against a robot each time that it has got stuck with the job. */
  private static final double TRIED = 600;

  /** So many places are measured in one matching, which keeps it short. */
  private static final int PLACES_AT_ONCE = 200_000;

  /**
   * Where a robot will be free, and in how many seconds.
   *
   * @param places the laid ones that it can go on from
   * @param idle whether it has no goal but a job's first stop, which it may give up
   */
  private record Bid(Vehicle vehicle, Point at, int[] places, double seconds, boolean idle) {}

  /** Robots of one kind share their tables. Speed only scales those, unless lanes limit it. */
  private record Kind(double radius, double speed) {}

  private final Roadmap roadmap;
  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Intents intents;
  private final Closures closures;
  private final Forecasts forecasts;
  private final boolean hasSpeedLimits;
  private final Map<Kind, Travel> travels = new HashMap<>();
  // The robots that jobs were last matched with, and have not got yet.
  private final Map<OpenJob, Vehicle> awaited = new HashMap<>();

  public Dispatcher(
      Roadmap roadmap,
      Roster roster,
      Conditions conditions,
      Routes routes,
      Intents intents,
      Closures closures,
      Forecasts forecasts) {
    this.roadmap = roadmap;
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.intents = intents;
    this.closures = closures;
    this.forecasts = forecasts;
    hasSpeedLimits = roadmap.lanes().stream().anyMatch(lane -> Double.isFinite(lane.speedLimit()));
  }

  /**
   * The robots that some jobs are to have now. Each of the jobs waits, or may still pass to another
   * robot, and no two are for the same one.
   */
  Map<OpenJob, Vehicle> match(List<OpenJob> jobs, Map<Integer, OpenJob> running) {
    awaited.clear();
    List<Bid> bids =
        roster.all().stream()
            .filter(vehicle -> vehicle.isAvailable() && !vehicle.isSilent())
            .map(vehicle -> bid(vehicle, running.get(vehicle.id()), jobs))
            .filter(bid -> Double.isFinite(bid.seconds))
            .toList();
    Map<OpenJob, Vehicle> matches = new LinkedHashMap<>();
    if (bids.stream().noneMatch(Bid::idle)) {
      return matches;
    }
    measure(jobs, bids);
    double[] own = ownCosts(jobs);
    double[][] costs =
        bids.stream()
            .map(
                bid ->
                    IntStream.range(0, own.length)
                        .mapToDouble(job -> own[job] + cost(bid, jobs.get(job)))
                        .toArray())
            .toArray(double[][]::new);
    int[] chosen = Assignment.solve(costs, jobs.size());
    for (int row = 0; row < chosen.length; row++) {
      if (chosen[row] != Assignment.NONE) {
        Bid bid = bids.get(row);
        OpenJob job = jobs.get(chosen[row]);
        if (bid.idle && (bid.seconds == 0 || !job.robot().isEmpty())) {
          matches.put(job, bid.vehicle);
        } else {
          job.promise(conditions.now() + Micros.of(bid.seconds));
          awaited.put(job, bid.vehicle);
        }
      }
    }
    return matches;
  }

  private Bid bid(Vehicle vehicle, @Nullable OpenJob job, List<OpenJob> jobs) {
    Intent intent = intents.of(vehicle);
    Travel travel = travel(vehicle.robot());
    if (intent instanceof Intent.Idle || (job != null && jobs.contains(job))) {
      Visit last = routes.order.lastReleased(vehicle.id());
      // One that has just reached a goal is left to whoever sent it there.
      double kept =
          conditions.settings().keepGoal()
              - Micros.toSeconds(conditions.now() - intent.reachedAt());
      return new Bid(
          vehicle,
          last.at(),
          roadmap.isLaid(last.place) ? new int[] {last.place} : travel.exits(last.at()),
          Math.max(0, kept),
          true);
    }
    Point end =
        job == null
            ? requireNonNull(intent.target()).at()
            : job.spots.get(job.spots.size() - 1).position();
    double seconds =
        job == null
            ? secondsThrough(vehicle) + conditions.settings().keepGoal()
            : secondsToGo(job, vehicle);
    return new Bid(vehicle, end, travel.exits(end), seconds, false);
  }

  private double secondsThrough(Vehicle vehicle) {
    return intents.hasWayToTarget(vehicle) ? forecasts.secondsThrough(vehicle) : Double.NaN;
  }

  /** Until a running job is done; NaN if it has no way on, or a stay with no set end. */
  double secondsToGo(OpenJob job, Vehicle vehicle) {
    List<Stop> stops = job.job.stops();
    if (stops.subList(job.stop(), stops.size()).stream()
        .anyMatch(stop -> stop.stay() == Stop.UNTIL_TOLD)) {
      return Double.NaN;
    }
    double seconds = secondsThrough(vehicle);
    for (int stop = job.stop() + Math.max(1, intents.calls(vehicle).size());
        stop < stops.size();
        stop++) {
      seconds +=
          job.spots.get(stop - 1).position().distanceTo(job.spots.get(stop).position())
                  / vehicle.robot().speed()
              + stops.get(stop).stay();
    }
    return seconds;
  }

  /**
   * Works out the ways to the jobs' stops: first those that are unknown, then those that lanes have
   * closed or opened for.
   */
  private void measure(List<OpenJob> jobs, List<Bid> bids) {
    List<Travel> kinds = bids.stream().map(bid -> travel(bid.vehicle.robot())).distinct().toList();
    Set<Point> wanted =
        jobs.stream()
            .flatMap(job -> job.spots.stream())
            .map(Spot::position)
            .collect(Collectors.toSet());
    travels.values().forEach(travel -> travel.forgetBeyond(wanted));
    int left = PLACES_AT_ONCE;
    for (boolean again : new boolean[] {false, true}) {
      for (OpenJob job : jobs) {
        for (Spot spot : job.robot().isEmpty() ? job.spots : List.<Spot>of()) {
          for (Travel travel : kinds) {
            left -=
                left > 0
                        && !(again
                            ? travel.isCurrent(spot.position())
                            : travel.knows(spot.position()))
                    ? travel.measure(spot.position())
                    : 0;
          }
        }
      }
    }
  }

  /**
   * What each job costs whoever takes it: the queue of earlier ones at its first stop, less what
   * its age makes up for.
   */
  private double[] ownCosts(List<OpenJob> jobs) {
    double[] costs = new double[jobs.size()];
    Map<Point, Double> queues = new HashMap<>();
    for (int i :
        IntStream.range(0, costs.length)
            .boxed()
            .sorted(Comparator.comparing(one -> !jobs.get(one).isLoose()))
            .toList()) {
      OpenJob job = jobs.get(i);
      costs[i] = -PER_SECOND_WAITED * Micros.toSeconds(conditions.now() - job.submittedAt);
      if (job.robot().isEmpty()) {
        double use = Math.min(LONGEST_USE, job.job.stops().get(0).stay()) + CHANGING_OVER;
        costs[i] += queues.merge(job.spots.get(0).position(), use, Double::sum) - use;
      }
    }
    return costs;
  }

  /** Seconds; infinite if the robot cannot do the job. */
  private double cost(Bid bid, OpenJob job) {
    Vehicle vehicle = bid.vehicle;

    if (!job.robot().isEmpty()) {
      // A robot that is between a job's stops may be loaded.
      return job.robot().equals(vehicle.name())
          ? bid.seconds - (job.stop() > 0 ? 1e7 : 0)
          : Double.POSITIVE_INFINITY;
    }
    if (!suits(job, vehicle) || firstCutOff(job, vehicle, 1).isPresent()) {
      return Double.POSITIVE_INFINITY;
    }
    double way =
        travel(vehicle.robot())
            .seconds(bid.at, bid.places, job.spots.get(0).position(), vehicle.robot().speed());
    double time = way + bid.seconds;
    return way
        + SPREAD * time / (1 + LONG_WAY / time)
        + (bid.seconds > 0 ? bid.seconds + Micros.toSeconds(job.overdue(conditions.now())) : 0)
        + TRIED * job.tries(vehicle)
        - (job.stage() instanceof OpenJob.Going going && going.vehicle().equals(vehicle)
            ? LOYALTY
            : 0);
  }

  private Travel travel(Robot robot) {
    return travels.computeIfAbsent(
        new Kind(robot.radius(), hasSpeedLimits ? robot.speed() : 0),
        unused -> new Travel(roadmap, robot, closures));
  }

  /**
   * Whether a job may go to a robot. One that is proven unable to finish it is tried again only
   * when no other is left, so that the job can fail.
   */
  boolean suits(OpenJob job, Vehicle vehicle) {
    return fits(job, vehicle)
        && (!job.isBeyond(vehicle)
            || roster
                .present()
                .noneMatch(
                    other ->
                        !job.isBeyond(other)
                            && fits(job, other)
                            && (!other.isAvailable()
                                || closedWay(job, other).filter(List::isEmpty).isEmpty())));
  }

  /** Whether a robot can stand at all of a job's stops, and lanes lead from each to the next. */
  private boolean fits(OpenJob job, Vehicle vehicle) {
    return job.fits(
        vehicle.robot().radius(),
        () -> {
          Reach reach = travel(vehicle.robot()).reach;
          List<Point> stops = job.spots.stream().map(Spot::position).toList();
          return stops.stream().allMatch(reach::admits) && reach.firstGap(stops) < 0;
        });
  }

  /**
   * The first stop, from an index on, to which no open lanes lead from the one before, or from the
   * robot.
   */
  private OptionalInt firstCutOff(OpenJob job, Vehicle vehicle, int first) {
    Travel travel = travel(vehicle.robot());
    for (int stop = first; stop < job.spots.size(); stop++) {
      Point from = before(job, vehicle, stop);
      Point to = job.spots.get(stop).position();
      if (travel.knows(to) && Double.isInfinite(travel.seconds(from, travel.exits(from), to, 1))) {
        return OptionalInt.of(stop);
      }
    }
    return OptionalInt.empty();
  }

  private Point before(OpenJob job, Vehicle vehicle, int stop) {
    return stop == 0
        ? routes.order.lastReleased(vehicle.id()).at()
        : job.spots.get(stop - 1).position();
  }

  /**
   * For a robot that was last found to be cut off from a stop, its way there if all lanes were
   * open. That has no lanes if there is none even then.
   */
  Optional<List<Hold>> closedWay(OpenJob job, Vehicle vehicle) {
    return firstCutOff(job, vehicle, 0).stream()
        .mapToObj(
            stop ->
                travel(vehicle.robot())
                    .wayIfOpen(before(job, vehicle, stop), job.spots.get(stop).position()))
        .findFirst();
  }

  /**
   * Throws unless some robot could do a job once all lanes are open, with the complaint of the
   * smallest. A fleet with no robots may get some.
   */
  void requireDoable(Job job, List<Spot> spots) {
    List<Vehicle> able =
        job.robot().isEmpty() ? roster.present().toList() : List.of(roster.require(job.robot()));
    Feasibility.requireDoable(
        roadmap,
        job,
        spots,
        able.stream()
            .map(vehicle -> new Feasibility.Doer(vehicle.robot(), whence(vehicle)))
            .toList(),
        robot -> travel(robot).reach);
  }

  /** The same for one robot, from where it is to one stop. */
  void requireWay(Vehicle vehicle, Stop stop, Spot spot) {
    requireDoable(Job.of(stop).by(vehicle.name()), List.of(spot));
  }

  /** A robot that is not on the roadmap may yet be carried anywhere. */
  private Optional<Point> whence(Vehicle vehicle) {
    return vehicle.isAvailable() ? Optional.of(routes.position(vehicle, 0)) : Optional.empty();
  }

  Optional<Vehicle> awaitedBy(OpenJob job) {
    return Optional.ofNullable(awaited.get(job));
  }
}
