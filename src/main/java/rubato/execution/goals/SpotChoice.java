package rubato.execution.goals;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Vehicle;
import rubato.model.Point;
import rubato.model.Spot;
import rubato.model.work.Load;
import rubato.model.work.Stop;

/** Chooses among the spots of a station: that by which a robot is soonest through its job. */
final class SpotChoice {
  /** Seconds that a stay with no set end is taken to last. */
  private static final double UNTIL_TOLD = 120;

  /** When a robot will be at a spot, and for how many seconds. */
  private record Use(double arrival, double seconds) {}

  private final Conditions conditions;
  private final OpenJobs jobs;
  private final Ways ways;

  SpotChoice(Conditions conditions, OpenJobs jobs, Ways ways) {
    this.conditions = conditions;
    this.jobs = jobs;
    this.ways = ways;
  }

  /**
   * For a job's present stop. Returns whether that is another spot than before.
   *
   * @param loyal whether the robot is on its way to that one
   */
  boolean choosePresent(OpenJob job, Vehicle vehicle, boolean loyal) {
    Spot before = job.spot(job.stop());
    if (job.choices.get(job.stop()).size() > 1) {
      job.choose(
          job.stop(),
          vehicle.isOnRoadmap()
              ? best(job, job.stop(), vehicle, ways.start(vehicle), loyal)
              : nearest(job, job.stop(), vehicle, before.position()));
    }
    return !job.spot(job.stop()).equals(before);
  }

  /** For a later stop, which is chosen for again when its turn comes. */
  void chooseLater(OpenJob job, int stop, Vehicle vehicle) {
    if (job.choices.get(stop).size() > 1) {
      Point from = job.spot(stop - 1).position();
      Load load = ways.loads(job, job.stop(), vehicle.load()).apply(stop);
      job.choose(stop, best(job, stop, vehicle, ways.start(vehicle.robot(), load, from), false));
    }
  }

  private Spot best(OpenJob job, int stop, Vehicle vehicle, Ways.Start start, boolean loyal) {
    Load load = ways.loads(job, job.stop(), vehicle.load()).apply(stop);
    Tour tour = ways.tour(job, stop, vehicle.robot(), load);
    List<Spot> spots = job.choices.get(stop);
    Map<Point, List<Use>> uses = uses(job, spots);
    double speed = vehicle.robot().speed();
    Spot best = null;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; tour != null && i < spots.size(); i++) {
      Spot spot = spots.get(i);
      double arrival = tour.approach(i, start) / speed;
      double seconds =
          Math.max(arrival, freeIn(uses.getOrDefault(spot.position(), List.of()), arrival))
              + tour.onward(i) / speed
              - (loyal && spot.equals(job.spot(stop)) ? Matching.LOYALTY : 0);
      if (seconds < least) {
        least = seconds;
        best = spot;
      }
    }
    if (best != null) {
      return best;
    }
    return loyal
        ? job.spot(stop)
        : byDistance(job, stop, vehicle, start.at())
            .filter(spot -> ways.mayLead(vehicle.robot(), load, start.at(), spot.position()))
            .findFirst()
            .orElseGet(() -> nearest(job, stop, vehicle, start.at()));
  }

  private Stream<Spot> byDistance(OpenJob job, int stop, Vehicle vehicle, Point at) {
    return job.choices.get(stop).stream()
        .sorted(Comparator.comparingDouble(spot -> spot.position().distanceTo(at)))
        .filter(spot -> ways.canStand(vehicle.robot(), spot));
  }

  Spot nearest(OpenJob job, int stop, Vehicle vehicle, Point at) {
    return byDistance(job, stop, vehicle, at).findFirst().orElse(job.spot(stop));
  }

  /** Of the other robots that are at some spots, or bound for them. */
  private Map<Point, List<Use>> uses(OpenJob own, List<Spot> spots) {
    Map<Point, List<Use>> uses = new HashMap<>();
    spots.forEach(spot -> uses.put(spot.position(), new ArrayList<>()));
    for (OpenJob other : jobs.running()) {
      Point at = other.spot(other.stop()).position();
      List<Use> there = uses.get(at);
      Vehicle vehicle = other.vehicle().orElseThrow();
      if (there != null && !other.equals(own)) {
        OptionalDouble left = other.stayLeft(conditions.now());
        double arrival = left.isEmpty() && vehicle.isOnRoadmap() ? ways.seconds(vehicle, at) : 0;
        double stay = left.orElse(other.presentStop().stay());
        boolean isOverdue = left.isPresent() && stay == 0;
        if (Double.isFinite(arrival)) {
          there.add(new Use(arrival, stay == Stop.UNTIL_TOLD || isOverdue ? UNTIL_TOLD : stay));
        }
      }
    }
    return uses;
  }

  /** Seconds until those have left that get there before a robot. Later ones choose anew. */
  private static double freeIn(List<Use> uses, double arrival) {
    double free = 0;
    for (Use use : uses.stream().sorted(Comparator.comparingDouble(Use::arrival)).toList()) {
      if (use.arrival <= arrival + Matching.CHANGING_OVER) {
        free = Math.max(free, use.arrival) + use.seconds + Matching.CHANGING_OVER;
      }
    }
    return free;
  }
}
