package rubato.execution.goals;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rubato.execution.goals.Intent.Bound;
import rubato.execution.goals.Intent.Idle;
import rubato.execution.goals.Intent.Parked;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.ClosedFloor;
import rubato.execution.traffic.Closures;
import rubato.execution.traffic.Forecasts;
import rubato.model.Lane;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.berth.Berth;
import rubato.model.work.Names;

/**
 * Says which robot takes which waiting job. Jobs choose in their order, each the robot that fits
 * and will get to it soonest. That may be one that is busy, but less so the longer the job has
 * waited.
 */
public final class Dispatcher {
  /**
   * A robot's distances may be this old, so that one that drives does not need them all the time.
   */
  private static final long FRESH = Micros.of(2);

  /** So many places are measured in one round, which keeps a round short. */
  private static final int PLACES_PER_ROUND = 60_000;

  /** Seconds that are held against a robot each time that it has had to give the job back. */
  private static final double TRIED = 600;

  /** Metres by place, over open lanes. */
  private record Table(int from, ClosedFloor closed, long madeAt, float[] metres) {}

  /** Where a robot will be done with what it has, and in how many seconds. */
  private record Outlook(Point at, double seconds) {}

  private final Roadmap roadmap;
  private final Roster roster;
  private final Conditions conditions;
  private final Intents intents;
  private final Closures closures;
  private final Forecasts forecasts;
  private final Map<Vehicle, Table> tables = new HashMap<>();
  // For each waiting job and each radius, the places of its stops; none if it cannot make them.
  private final Map<OpenJob, Map<Double, int[]>> places = new HashMap<>();
  private final Connections connections = new Connections();
  private final Set<OpenJob> outOfReach = new HashSet<>();

  public Dispatcher(
      Roadmap roadmap,
      Roster roster,
      Conditions conditions,
      Intents intents,
      Closures closures,
      Forecasts forecasts) {
    this.roadmap = roadmap;
    this.roster = roster;
    this.conditions = conditions;
    this.intents = intents;
    this.closures = closures;
    this.forecasts = forecasts;
  }

  Map<OpenJob, Vehicle> match(List<OpenJob> waiting, Map<Integer, OpenJob> running) {
    places.keySet().retainAll(new HashSet<>(waiting));
    outOfReach.retainAll(places.keySet());
    tables.keySet().removeIf(vehicle -> !vehicle.isPresent());
    Map<Vehicle, Outlook> outlooks = new LinkedHashMap<>();
    Set<Vehicle> free = new HashSet<>();
    for (Vehicle vehicle : roster.all()) {
      if (vehicle.isAvailable() && !vehicle.isSilent()) {
        outlooks.put(vehicle, outlook(vehicle, running.get(vehicle.id())));
        if (intents.of(vehicle) instanceof Idle) {
          free.add(vehicle);
        }
      }
    }
    Map<OpenJob, Vehicle> matches = new LinkedHashMap<>();
    boolean measured =
        !free.isEmpty()
            && waiting.stream().anyMatch(job -> job.robot().isEmpty())
            && measure(outlooks);
    for (OpenJob job : waiting) {
      Optional<Vehicle> chosen =
          job.robot().isEmpty()
              ? (measured && !free.isEmpty() ? soonest(job, outlooks) : Optional.empty())
              : roster.find(job.robot());
      chosen.ifPresent(
          vehicle -> {
            outlooks.remove(vehicle);
            if (free.remove(vehicle) && !(job.robot().isEmpty() && keepsGoalFor(vehicle) > 0)) {
              matches.put(job, vehicle);
            }
          });
    }
    return matches;
  }

  /** Seconds for which a robot that has just reached a goal is left to whoever sent it there. */
  private double keepsGoalFor(Vehicle vehicle) {
    return intents.of(vehicle) instanceof Parked parked
        ? Math.max(
            0,
            conditions.settings().keepGoal() - Micros.toSeconds(conditions.now() - parked.since()))
        : 0;
  }

  private Outlook outlook(Vehicle vehicle, @Nullable OpenJob job) {
    Optional<Wish> wish = intents.wish(vehicle);
    Point at = wish.map(one -> one.berth().at()).orElse(vehicle.monitor().position());
    double seconds =
        wish.isEmpty()
            ? keepsGoalFor(vehicle)
            : intents.of(vehicle) instanceof Bound && intents.hasWayToTarget(vehicle)
                ? forecasts.secondsToGo(vehicle)
                : Double.POSITIVE_INFINITY;
    if (job == null) {
      return new Outlook(at, seconds + (wish.isPresent() ? conditions.settings().keepGoal() : 0));
    }
    seconds += job.stayLeft(conditions.now()).orElse(job.job.stops().get(job.stop()).stay());
    for (int stop = job.stop() + 1; stop < job.spots.size(); stop++) {
      Point next = job.spots.get(stop).position();
      seconds += at.distanceTo(next) / vehicle.robot().speed() + job.job.stops().get(stop).stay();
      at = next;
    }
    return new Outlook(at, seconds);
  }

  /** Brings the tables up to date, the oldest first. Returns whether all robots have one. */
  private boolean measure(Map<Vehicle, Outlook> outlooks) {
    int budget = PLACES_PER_ROUND;
    List<Vehicle> byAge =
        outlooks.keySet().stream()
            .sorted(
                Comparator.comparingLong(
                    one -> tables.containsKey(one) ? tables.get(one).madeAt : Long.MIN_VALUE))
            .toList();
    for (Vehicle vehicle : byAge) {
      Table old = tables.get(vehicle);
      if (budget <= 0) {
        return old != null;
      }
      var ways = new Ways(roadmap, vehicle.robot());
      int from = ways.placeAt(requireNonNull(outlooks.get(vehicle)).at);
      if (old == null || isStale(old, from)) {
        float[] metres = new float[roadmap.placeCount()];
        Arrays.fill(metres, Float.POSITIVE_INFINITY);
        // A robot next to one that cannot move can still leave by its own lanes.
        ways.without(
                closures.closed().lanesOf(ways.graph()).stream()
                    .filter(lane -> lane.from() != from || isInArea(lane, ways.graph()))
                    .toList())
            .walk(from, true)
            .forEach(step -> metres[step.place()] = (float) step.metres());
        tables.put(vehicle, new Table(from, closures.closed(), conditions.now(), metres));
        budget -= metres.length;
      }
    }
    return true;
  }

  private boolean isInArea(Lane lane, MotionGraph graph) {
    return closures.areaBarring(graph.robot(), graph.hold(lane.from(), lane.to())).isPresent();
  }

  private boolean isStale(Table table, int from) {
    return conditions.now() - table.madeAt >= FRESH
        ? table.from != from || !table.closed.equals(closures.closed())
        : table.metres[from] > 2;
  }

  private Optional<Vehicle> soonest(OpenJob job, Map<Vehicle, Outlook> outlooks) {
    double waited = Micros.toSeconds(conditions.now() - ((OpenJob.Waiting) job.stage()).since());
    Vehicle best = null;
    double least = Double.POSITIVE_INFINITY;
    boolean inReach = false;
    for (Map.Entry<Vehicle, Outlook> entry : outlooks.entrySet()) {
      Vehicle vehicle = entry.getKey();
      float[] metres = requireNonNull(tables.get(vehicle)).metres;
      int[] stops = placesOf(job, vehicle.robot());
      if (stops.length > 0
          && Arrays.stream(stops).allMatch(place -> Float.isFinite(metres[place]))) {
        inReach = true;
        double busy = entry.getValue().seconds;
        double seconds =
            metres[stops[0]] / vehicle.robot().speed()
                + (busy > 0 ? busy + waited : 0)
                + TRIED * job.tries(vehicle);
        best = seconds < least ? vehicle : best;
        least = Math.min(least, seconds);
      }
    }
    if (inReach) {
      outOfReach.remove(job);
    } else {
      outOfReach.add(job);
    }
    return Optional.ofNullable(best);
  }

  private int[] placesOf(OpenJob job, Robot robot) {
    return places
        .computeIfAbsent(job, unused -> new HashMap<>())
        .computeIfAbsent(robot.radius(), unused -> placesOf(job.spotsLeft(), robot));
  }

  private int[] placesOf(List<Spot> stops, Robot robot) {
    if (!stops.stream().allMatch(spot -> Berth.canBeGoal(roadmap, robot, spot.position()))) {
      return new int[0];
    }
    var ways = new Ways(roadmap, robot);
    int[] found = stops.stream().mapToInt(spot -> ways.placeAt(spot.position())).toArray();
    return connections.leadThrough(ways, found) ? found : new int[0];
  }

  /** What a job without a robot waits for, and what a person can do. */
  String whyWaiting(OpenJob job, Map<Integer, OpenJob> running) {
    if (job.robot().isEmpty()) {
      if (roster.all().stream().noneMatch(Vehicle::isAvailable)) {
        return "no robot can drive; see to the robots, or add one";
      }
      return outOfReach.contains(job)
          ? "no free robot has an open way to all of its stops; clear or reopen the way, add a"
              + " robot that fits, or cancel it"
          : "it waits for a robot to be free";
    }
    String name = Names.clip(job.robot());
    Vehicle vehicle = roster.find(job.robot()).orElse(null);
    if (vehicle == null) {
      return name + " is not in the fleet; add it, or cancel the job";
    }
    if (!vehicle.isInService()) {
      return name + " is out of service; return it to service, or cancel the job";
    }
    OpenJob other = running.get(vehicle.id());
    if (other != null) {
      return name + " is doing the job '" + other.job.id() + "'";
    }
    return vehicle.isAvailable()
        ? "it waits for " + name + " to be free"
        : name + " cannot drive; see to it, or cancel the job";
  }
}
