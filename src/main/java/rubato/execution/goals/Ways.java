package rubato.execution.goals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Closures;
import rubato.execution.traffic.Routes;
import rubato.execution.traffic.Visit;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.berth.Berth;
import rubato.model.berth.Reach;
import rubato.model.geometry.Hold;
import rubato.model.roadmap.LoadRules;
import rubato.model.work.Feasibility;
import rubato.model.work.Job;
import rubato.model.work.Load;

/** Which robots can get where, how far that is, and how long it has taken them lately. */
public final class Ways {
  /** A point, and the laid places that a robot there can go on from. */
  static final class Start {
    private final Point at;
    private final int[] exits;

    Start(Point at, int[] exits) {
      this.at = at;
      this.exits = exits;
    }

    Point at() {
      return at;
    }

    int[] exits() {
      return exits;
    }
  }

  /** Robots share their tables. Speed only scales those, unless lanes limit it. */
  private record Sharing(double radius, double speed, Load load) {}

  /** A job's stops are measured until they have so many spots. */
  private static final int MOST_MEASURED = 48;

  /** A way that is not measured is taken to be so many times as long as the straight line. */
  static final double WINDING = 1.4;

  /** What a trip counts for after the next, and the most that it counts as taking. */
  private static final double FADING = 0.98;

  private static final double SLOWEST = 4;

  private static final long TIDY_PERIOD = Micros.of(60);

  private final Feasibility feasibility;
  private final Roadmap roadmap;
  private final LoadRules rules;
  private final Roster roster;
  private final Routes routes;
  private final Closures closures;
  private final boolean hasSpeedLimits;
  private final Map<Sharing, Travel> travels = new HashMap<>();
  private final Travel.Allowance allowance = new Travel.Allowance();
  private long tidyAt;
  // Faded sums of the seconds that trips took, and would have at full speed. They begin as a guess.
  private double taken = 90;
  private double reckoned = 60;

  public Ways(Roadmap roadmap, Roster roster, Routes routes, Closures closures) {
    this.roadmap = roadmap;
    this.roster = roster;
    this.routes = routes;
    this.closures = closures;
    feasibility = new Feasibility(roadmap);
    rules = roadmap.ground().restrictions.loads;
    hasSpeedLimits = roadmap.lanes().stream().anyMatch(lane -> Double.isFinite(lane.speedLimit()));
  }

  /** Only so much is measured in a tick, which keeps it short. */
  public void beginTick(long now) {
    allowance.renew(now);
    if (now >= tidyAt) {
      tidyAt = now + TIDY_PERIOD;
      travels.values().forEach(Travel::forgetUnused);
    }
  }

  /** Builds now what would hold up the tick in which a robot of its size first gets a job. */
  public void prepare(Vehicle vehicle) {
    travel(vehicle.robot(), Load.NONE);
  }

  /** It rises with each way that was asked for, and is not measured yet. */
  long refusals() {
    return allowance.refusals();
  }

  /** For how many points ways can be known at a time. */
  int capacity() {
    return Travel.capacity(roadmap);
  }

  Travel travel(Robot robot, Load load) {
    return travels.computeIfAbsent(
        new Sharing(robot.radius(), hasSpeedLimits ? robot.speed() : 0, rules.classOf(load)),
        key ->
            new Travel(
                roadmap, robot, key.load, feasibility.reach(robot, key.load), closures, allowance));
  }

  /** How many times as long as at full speed trips take, with their turns and their waits. */
  double pace() {
    return Math.max(1, taken / reckoned);
  }

  /** Takes the seconds of a trip at full speed, and what it took. */
  void learn(double fullSpeed, double real) {
    if (fullSpeed > 0 && Double.isFinite(fullSpeed)) {
      reckoned = FADING * reckoned + fullSpeed;
      taken = FADING * taken + Math.min(real, SLOWEST * fullSpeed);
    }
  }

  /** Where a robot that is on the roadmap can next turn off. */
  Start start(Vehicle vehicle) {
    Visit last = routes.order.lastReleased(vehicle.id());
    return roadmap.isLaid(last.place)
        ? new Start(last.at(), new int[] {last.place})
        : start(vehicle.robot(), vehicle.load(), last.at());
  }

  Start start(Robot robot, Load load, Point at) {
    return new Start(at, travel(robot, load).exits(at));
  }

  /** At full speed. Infinite if there is no open way; NaN if that is not known yet. */
  double seconds(Vehicle vehicle, Point to) {
    Start start = start(vehicle);
    return travel(vehicle.robot(), vehicle.load()).metres(start.at, start.exits, to)
        / vehicle.robot().speed();
  }

  boolean isReleasedTo(Vehicle vehicle, Berth berth) {
    return routes.order.lastReleased(vehicle.id()).isAt(berth);
  }

  /** Metres that a robot must drive to be back, once it has left the end of what is released. */
  double metresRound(Vehicle vehicle) {
    Visit last = routes.order.lastReleased(vehicle.id());
    Travel travel = travel(vehicle.robot(), vehicle.load());
    return last.graph
        .neighbours(last.place)
        .mapToObj(last.graph.roadmap()::position)
        .mapToDouble(next -> travel.metres(next, travel.exits(next), last.at()))
        .filter(Double::isFinite)
        .min()
        .orElse(0);
  }

  boolean canStand(Robot robot, Spot spot) {
    return feasibility.canStand(robot, spot);
  }

  /** With all lanes open. From a point that is off the lanes, anything may be. */
  boolean mayLead(Robot robot, Load load, Point from, Point to) {
    Reach reach = feasibility.reach(robot, load);
    return !reach.joins(from) || reach.leads(from, to);
  }

  /** What a robot carries to each of a job's stops from one on, as far as lanes care. */
  IntFunction<Load> loads(OpenJob job, int first, Load load) {
    if (rules.isEmpty()) {
      return stop -> Load.NONE;
    }
    List<Load> loads = job.job().loadsFrom(first, load);
    return stop -> loads.get(stop - first);
  }

  /** The spots of a job that are measured. */
  static Stream<Point> measured(OpenJob job) {
    return job.choices.subList(job.stop(), measuredUntil(job, job.stop())).stream()
        .flatMap(List::stream)
        .map(Spot::position);
  }

  private static int measuredUntil(OpenJob job, int first) {
    int end = first + 1;
    for (int spots = job.choices.get(first).size();
        end < job.choices.size() && spots + job.choices.get(end).size() <= MOST_MEASURED;
        end++) {
      spots += job.choices.get(end).size();
    }
    return end;
  }

  /** For a robot that sets out for a stop with some load. Null if it is not measured yet. */
  @Nullable Tour tour(OpenJob job, int first, Robot robot, Load load) {
    IntFunction<Load> loads = loads(job, first, load);
    long refusals = refusals();
    int last = measuredUntil(job, first) - 1;
    double[] onward = new double[job.choices.get(last).size()];
    Arrays.fill(onward, WINDING * job.leastMetres(last));
    for (int stop = last; ; stop--) {
      Travel travel = travel(robot, loads.apply(stop));
      List<Travel.@Nullable Table> tables = new ArrayList<>();
      for (Spot spot : job.choices.get(stop)) {
        tables.add(canStand(robot, spot) ? travel.table(spot.position()) : null);
      }
      var tour = new Tour(tables, onward);
      if (stop == first) {
        return refusals() == refusals ? tour : null;
      }
      List<Spot> before = job.choices.get(stop - 1);
      onward = new double[before.size()];
      for (int spot = 0; spot < onward.length; spot++) {
        Point at = before.get(spot).position();
        var start = new Start(at, travel.exits(at));
        onward[spot] = tour.through(tour.best(start), start);
      }
    }
  }

  /**
   * Whether a job may go to a robot. One that is proven unable to finish it is tried again only
   * when no other is left, so that the job can fail.
   */
  boolean suits(OpenJob job, Vehicle vehicle) {
    return fits(job, vehicle) && !isLeftToOthers(job, vehicle);
  }

  boolean isLeftToOthers(OpenJob job, Vehicle vehicle) {
    return job.isBeyond(vehicle)
        && roster
            .present()
            .anyMatch(
                other ->
                    !job.isBeyond(other)
                        && fits(job, other)
                        && (!other.isAvailable()
                            || closedWay(job, other).filter(List::isEmpty).isEmpty()));
  }

  private boolean fits(OpenJob job, Vehicle vehicle) {
    return job.job().terms().admits(vehicle.kind()) && fits(job, vehicle.robot());
  }

  /** Whether a robot can stand at all of a job's stops, and lanes lead from each to the next. */
  boolean fits(OpenJob job, Robot robot) {
    return job.fits(
        robot.radius(),
        () -> feasibility.faultOfStops(job.job(), job.choices, robot, Load.NONE).isEmpty());
  }

  /**
   * For a robot that was last found to be cut off from a stop, its way there if all lanes were
   * open. That has no lanes if there is none even then.
   */
  Optional<List<Hold>> closedWay(OpenJob job, Vehicle vehicle) {
    IntFunction<Load> loads =
        loads(job, job.stop(), job.robot().isEmpty() ? Load.NONE : vehicle.load());
    List<Point> froms = List.of(routes.order.lastReleased(vehicle.id()).at());
    for (int stop = job.stop(); stop < measuredUntil(job, job.stop()); stop++) {
      Travel travel = travel(vehicle.robot(), loads.apply(stop));
      List<Point> before = froms;
      List<Point> all =
          job.choices.get(stop).stream()
              .filter(spot -> canStand(vehicle.robot(), spot))
              .map(Spot::position)
              .toList();
      froms =
          all.stream()
              .filter(to -> before.stream().anyMatch(from -> !travel.isCutOff(from, to)))
              .toList();
      if (froms.isEmpty()) {
        return Optional.of(
            all.stream()
                .map(to -> travel.wayIfOpen(before.get(0), to))
                .filter(way -> !way.isEmpty())
                .findFirst()
                .orElse(List.of()));
      }
    }
    return Optional.empty();
  }

  /** Throws unless some robot could do a job once all lanes are open. */
  void requireDoable(Job job, List<List<Spot>> choices) {
    Stream<Vehicle> fleet =
        job.robot().isEmpty() ? roster.present() : Stream.of(roster.require(job.robot()));
    boolean unloads = !job.robot().isEmpty() && job.unloads();
    feasibility.requireDoable(
        job, choices, fleet.map(one -> doer(one, unloads ? one.load() : Load.NONE)).toList());
  }

  /** The same for one robot, from where it is to a job's present stop. */
  void requireWay(Vehicle vehicle, OpenJob job) {
    feasibility.requireDoable(
        Job.of(job.presentStop()),
        List.of(job.choices.get(job.stop())),
        List.of(doer(vehicle, vehicle.load())));
  }

  /** A robot that is not on the roadmap may yet be carried anywhere. */
  private Feasibility.Doer doer(Vehicle vehicle, Load load) {
    return new Feasibility.Doer(
        vehicle.robot(),
        vehicle.entry().role(),
        vehicle.isAvailable() ? Optional.of(routes.position(vehicle, 0)) : Optional.empty(),
        load);
  }
}
