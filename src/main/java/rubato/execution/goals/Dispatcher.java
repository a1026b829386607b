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
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rubato.execution.goals.Intent.Bound;
import rubato.execution.goals.Intent.Idle;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.ClosedFloor;
import rubato.execution.traffic.Closures;
import rubato.execution.traffic.Forecasts;
import rubato.execution.traffic.Routes;
import rubato.execution.traffic.Visit;
import rubato.model.Lane;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.berth.Berth;
import rubato.model.berth.Reach;
import rubato.model.geometry.Hold;
import rubato.model.work.Feasibility;
import rubato.model.work.Job;
import rubato.model.work.Stop;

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
  private record Table(
      int from,
      ClosedFloor closed,
      long madeAt,
      float[] metres,
      Map<Integer, List<Hold>> closedWays) {}

  /** Where a robot will be done with what it has, and in how many seconds. */
  private record Outlook(Point at, double seconds) {}

  private final Roadmap roadmap;
  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Intents intents;
  private final Closures closures;
  private final Forecasts forecasts;
  private final Map<Vehicle, Table> tables = new HashMap<>();
  // For each waiting job and each radius, the places of its stops; none if it cannot make them.
  private final Map<OpenJob, Map<Double, List<int[]>>> places = new HashMap<>();
  private final Map<Double, Reach> reaches = new HashMap<>();
  // The robots that jobs have chosen in the last matching, and have not got yet.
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
  }

  Map<OpenJob, Vehicle> match(List<OpenJob> waiting, Map<Integer, OpenJob> running) {
    places.keySet().retainAll(new HashSet<>(waiting));
    awaited.clear();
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
            } else {
              awaited.put(job, vehicle);
            }
          });
    }
    return matches;
  }

  /** Seconds for which a robot that has just reached a goal is left to whoever sent it there. */
  private double keepsGoalFor(Vehicle vehicle) {
    return Math.max(
        0,
        conditions.settings().keepGoal()
            - Micros.toSeconds(conditions.now() - intents.of(vehicle).reachedAt()));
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
      int from = startOf(vehicle, ways.placesAt(requireNonNull(outlooks.get(vehicle)).at));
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
        tables.put(
            vehicle, new Table(from, closures.closed(), conditions.now(), metres, new HashMap<>()));
        budget -= metres.length;
      }
    }
    return true;
  }

  /** Where lanes only cross, a robot goes on along that of its route. */
  private int startOf(Vehicle vehicle, int[] places) {
    if (places.length == 1 || !vehicle.isOnRoadmap()) {
      return places[0];
    }
    Visit last = routes.order.lastVisit(vehicle.id());
    return IntStream.concat(
            IntStream.of(last.place),
            IntStream.concat(last.graph.neighbours(last.place), last.graph.sources(last.place)))
        .filter(own -> Arrays.stream(places).anyMatch(place -> place == own))
        .findFirst()
        .orElse(places[0]);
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

    for (Map.Entry<Vehicle, Outlook> entry : outlooks.entrySet()) {
      Vehicle vehicle = entry.getKey();
      float[] metres = requireNonNull(tables.get(vehicle)).metres;
      double[] stops =
          placesOf(job, vehicle.robot()).stream()
              .mapToDouble(
                  stop ->
                      Arrays.stream(stop).mapToDouble(place -> metres[place]).min().orElseThrow())
              .toArray();
      if (stops.length > 0 && Arrays.stream(stops).allMatch(Double::isFinite)) {

        double busy = entry.getValue().seconds;
        double seconds =
            stops[0] / vehicle.robot().speed()
                + (busy > 0 ? busy + waited : 0)
                + TRIED * job.tries(vehicle);
        best = seconds < least ? vehicle : best;
        least = Math.min(least, seconds);
      }
    }

    return Optional.ofNullable(best);
  }

  private List<int[]> placesOf(OpenJob job, Robot robot) {
    return places
        .computeIfAbsent(job, unused -> new HashMap<>())
        .computeIfAbsent(robot.radius(), unused -> placesOf(job.spotsLeft(), robot));
  }

  private List<int[]> placesOf(List<Spot> stops, Robot robot) {
    if (!stops.stream().allMatch(spot -> Berth.canBeGoal(roadmap, robot, spot.position()))) {
      return List.of();
    }
    var ways = new Ways(roadmap, robot);
    return reach(robot).firstGap(stops.stream().map(Spot::position).toList()) < 0
        ? stops.stream().map(spot -> ways.placesAt(spot.position())).toList()
        : List.of();
  }

  private Reach reach(Robot robot) {
    return reaches.computeIfAbsent(robot.radius(), unused -> new Reach(roadmap, robot));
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
        this::reach);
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

  boolean fits(OpenJob job, Vehicle vehicle) {
    return !placesOf(job, vehicle.robot()).isEmpty();
  }

  /**
   * The first place of a job's stops to which a robot that fits was last found to have no open way.
   */
  OptionalInt firstCutOff(OpenJob job, Vehicle vehicle) {
    Table table = tables.get(vehicle);
    return placesOf(job, vehicle.robot()).stream()
        .filter(
            stop ->
                table != null
                    && Arrays.stream(stop).noneMatch(place -> Float.isFinite(table.metres[place])))
        .mapToInt(stop -> stop[0])
        .findFirst();
  }

  /**
   * A robot's shortest way to a place that it is cut off from, from where it can get no further. It
   * is empty if there is none even with all lanes open.
   */
  List<Hold> closedWay(Vehicle vehicle, int place) {
    Table table = requireNonNull(tables.get(vehicle));
    return table.closedWays.computeIfAbsent(
        place,
        unused -> {
          var ways = new Ways(roadmap, vehicle.robot());
          List<Integer> way = ways.way(table.from, place);
          int open =
              IntStream.range(0, way.size())
                  .filter(i -> Float.isFinite(table.metres[way.get(i)]))
                  .max()
                  .orElse(0);
          return IntStream.range(open + 1, way.size())
              .mapToObj(i -> ways.graph().hold(way.get(i - 1), way.get(i)))
              .toList();
        });
  }
}
