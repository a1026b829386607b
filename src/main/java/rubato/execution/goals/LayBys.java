package rubato.execution.goals;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rubato.execution.goals.Intent.Bound;
import rubato.execution.goals.Intent.Idle;
import rubato.execution.goals.Intent.Queued;
import rubato.execution.goals.Intent.Resting;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Closures;
import rubato.execution.traffic.PassingOrder;
import rubato.model.Lane;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.berth.Berth;
import rubato.model.geometry.Hold;

/**
 * Finds places where a robot can stand in nobody's way: off all stations and parking spots, with
 * room to pass between it and other robots that stand, and where no way gets much longer for it.
 */
final class LayBys {
  /** In widths of a hold: how far a lay-by is from a goal, and from another robot's place. */
  private static final double FROM_GOALS = 1.4;

  private static final double APART = 1.99;

  /** In the same widths: how far from a goal all but the next in line wait. */
  private static final double BEHIND_THE_NEXT = 2.8;

  /** In the same widths: the longest way round a robot that still counts as passing it. */
  private static final double WAY_ROUND = 5;

  private static final double LONG_WAY_ROUND = 50;

  /** In the same widths: how far from a goal the next in line waits, if it can. */
  private static final double NEAR = 8;

  /** A search looks at so many places, and tests so many of them for a way round. */
  private static final int MOST_PLACES = 600;

  private static final int MOST_TESTS = 60;

  /** Seconds after a search in vain, or a place that could not be got to, until the next try. */
  private static final double AGAIN = 10;

  private record Ticket(Berth goal, boolean isNext) {}

  private final Roadmap roadmap;
  private final Roster roster;
  private final Conditions conditions;
  private final Intents intents;
  private final Closures closures;
  private final Set<Point> keptClear = new HashSet<>();
  private final Map<Integer, Long> sparedAt = new HashMap<>();
  // By robot, what its place in a queue was chosen for.
  private final Map<Integer, Ticket> tickets = new HashMap<>();
  private long searchedAt = -1;

  LayBys(
      Roadmap roadmap, Roster roster, Conditions conditions, Intents intents, Closures closures) {
    this.roadmap = roadmap;
    this.roster = roster;
    this.conditions = conditions;
    this.intents = intents;
    this.closures = closures;
  }

  void keepClear(Point spot) {
    keptClear.add(spot);
  }

  /** Sends a robot to no lay-by for a while. */
  void spare(Vehicle vehicle) {
    sparedAt.put(vehicle.id(), conditions.now());
    tickets.remove(vehicle.id());
  }

  boolean isSpared(Vehicle vehicle) {
    return !conditions.hasPassed(AGAIN, sparedAt.getOrDefault(vehicle.id(), -Micros.FOREVER));
  }

  /** A place near its goal for a robot that has begun to wait, or that is now the next in line. */
  Optional<Berth> inQueue(Vehicle vehicle, Queued queued, Predicate<Berth> free) {
    // One search in a tick is enough, and a robot that waits for an area has no queue to join.
    if (queued.behind() == PassingOrder.NOBODY
        || searchedAt == conditions.now()
        || isSpared(vehicle)) {
      return Optional.empty();
    }
    var ticket = new Ticket(queued.wish().berth(), isNext(queued));
    Ticket old = tickets.get(vehicle.id());
    if (queued.target() != null
        && old != null
        && old.goal.equals(ticket.goal)
        && (old.isNext || !ticket.isNext)) {
      return Optional.empty();
    }
    tickets.put(vehicle.id(), ticket);
    searchedAt = conditions.now();
    Berth goal = queued.wish().berth();
    double back = ticket.isNext ? 0 : BEHIND_THE_NEXT * 2 * goal.hold().radius();
    Predicate<Berth> suits =
        free.and(berth -> berth.at().distanceTo(goal.at()) >= back).and(needsNoLap(vehicle, goal));

    // To keep the goal in use, the next in line may stand where others must go round or ask it to
    // move.
    Optional<Berth> found =
        !ticket.isNext
            ? Optional.empty()
            : Stream.<BiPredicate<Robot, Hold>>of(
                    (robot, hold) -> canPass(robot, hold, vehicle, WAY_ROUND),
                    (robot, hold) -> canPass(robot, hold, vehicle, LONG_WAY_ROUND),
                    (robot, hold) -> canLeave(robot, goal.at(), hold))
                .flatMap(
                    test ->
                        find(
                            goal.at(), false, vehicle, suits, test, NEAR * 2 * goal.hold().radius())
                            .stream())
                .findFirst();
    return found.or(() -> findAnywhere(goal.at(), false, vehicle, suits));
  }

  /** On one-way lanes, a place close before the goal may be one that the robot has passed. */
  private Predicate<Berth> needsNoLap(Vehicle vehicle, Berth goal) {
    var ways = new Ways(roadmap, vehicle.robot());
    int from = ways.placeAt(vehicle.monitor().position());
    int to = ways.placeAt(goal.at());
    double direct = ways.metres(from, to);
    return berth -> {
      int place = ways.placeAt(berth.at());
      double on = ways.metres(place, to);
      return ways.metres(to, place) <= 2 * on || ways.metres(from, place) <= direct + on;
    };
  }

  /** It moves up once the robot before it has its route, so as not to get in the way of that. */
  private boolean isNext(Queued queued) {
    return intents.hasWayToTarget(roster.get(queued.behind()))
        && roster.all().stream()
            .noneMatch(
                other ->
                    intents.of(other) instanceof Queued rival
                        && rival.behind() == queued.behind()
                        && rival.wish().turn() < queued.wish().turn());
  }

  /** The nearest that a robot can drive to from a point. */
  Optional<Berth> near(Point at, Vehicle vehicle, Predicate<Berth> free) {
    return isSpared(vehicle) ? Optional.empty() : findAnywhere(at, true, vehicle, free);
  }

  private Optional<Berth> findAnywhere(
      Point at, boolean outwards, Vehicle vehicle, Predicate<Berth> free) {
    Optional<Berth> found =
        find(
            at,
            outwards,
            vehicle,
            free,
            (robot, hold) -> canPass(robot, hold, vehicle, WAY_ROUND),
            Double.POSITIVE_INFINITY);
    if (found.isEmpty()) {
      spare(vehicle);
    }
    return found;
  }

  private Optional<Berth> find(
      Point at,
      boolean outwards,
      Vehicle vehicle,
      Predicate<Berth> free,
      BiPredicate<Robot, Hold> spares,
      double metres) {
    Robot robot = vehicle.robot();
    Robot widest =
        roster
            .present()
            .map(Vehicle::robot)
            .max(Comparator.comparingDouble(this::reachOf))
            .orElseThrow();
    Ways ways = openWays(robot);
    return ways.walk(ways.placeAt(at), outwards)
        .limit(MOST_PLACES)
        .takeWhile(step -> step.metres() <= metres)
        .filter(step -> roadmap.groups(step.place(), step.place()).isEmpty())
        .map(step -> ways.graph().hold(step.place(), step.place()))
        .filter(hold -> hasRoom(hold, vehicle, widest))
        .flatMap(hold -> Berth.find(roadmap, robot, hold.to(), 0).stream())
        .filter(free)
        .limit(MOST_TESTS)
        .filter(
            berth ->
                Stream.of(robot, widest)
                    .distinct()
                    .allMatch(other -> spares.test(other, berth.hold())))
        .findFirst();
  }

  private double reachOf(Robot robot) {
    return robot.radius() + roadmap.tolerance(robot);
  }

  private Ways openWays(Robot robot) {
    var ways = new Ways(roadmap, robot);
    return ways.without(closures.closed().lanesOf(ways.graph()));
  }

  private boolean hasRoom(Hold hold, Vehicle vehicle, Robot widest) {
    double width = hold.radius() + reachOf(widest);
    Point at = hold.to();
    return keptClear.stream().allMatch(spot -> spot.distanceTo(at) >= FROM_GOALS * width)
        && roster.all().stream()
            .allMatch(
                other -> {
                  Intent intent = intents.of(other);
                  Berth place =
                      intent instanceof Bound || other.equals(vehicle) ? null : intent.target();
                  return intents.wish(other).stream()
                          .allMatch(wish -> wish.berth().at().distanceTo(at) >= FROM_GOALS * width)
                      && (place == null
                          || place.at().distanceTo(at)
                              >= (intent instanceof Queued || intent instanceof Resting
                                      ? APART
                                      : FROM_GOALS)
                                  * width);
                });
  }

  /**
   * Whether a robot that comes upon a hold finds a short way round it, also with others waiting.
   */
  private boolean canPass(Robot robot, Hold hold, Vehicle standing, double wayRound) {
    var ways = new Ways(roadmap, robot);
    double longest = wayRound * (hold.radius() + reachOf(robot));
    List<Hold> taken = new ArrayList<>(List.of(hold));
    for (Vehicle other : roster.all()) {
      Intent intent = intents.of(other);
      Berth place = intent instanceof Queued || intent instanceof Idle ? intent.target() : null;
      if (place != null && !other.equals(standing) && place.at().distanceTo(hold.to()) < longest) {
        taken.add(place.hold());
      }
    }
    taken.forEach(one -> ways.without(ways.over(one)));
    Predicate<Integer> isClear =
        place -> taken.stream().noneMatch(ways.graph().hold(place, place)::overlaps);
    List<Lane> lost = ways.over(hold);
    List<Integer> before = lost.stream().map(Lane::from).distinct().filter(isClear).toList();
    List<Integer> after = lost.stream().map(Lane::to).distinct().filter(isClear).toList();
    if (before.isEmpty() || after.isEmpty()) {
      return lost.isEmpty();
    }
    return within(ways, before.get(0), true, longest).containsAll(after)
        && within(ways, after.get(0), false, longest).containsAll(before);
  }

  /** Whether most of the floor can be got to from a goal, with a hold in the way. */
  private boolean canLeave(Robot robot, Point goal, Hold hold) {
    var ways = new Ways(roadmap, robot);
    int place = ways.placeAt(goal);
    long all = ways.walk(place, true).limit(MOST_PLACES).count();
    return 2 * ways.without(ways.over(hold)).walk(place, true).limit(MOST_PLACES).count() > all;
  }

  private static Set<Integer> within(Ways ways, int first, boolean outwards, double metres) {
    return ways.walk(first, outwards)
        .limit(MOST_PLACES)
        .takeWhile(step -> step.metres() <= metres)
        .map(Ways.Step::place)
        .collect(Collectors.toSet());
  }
}
