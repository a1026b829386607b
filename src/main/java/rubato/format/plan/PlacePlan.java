package rubato.format.plan;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import rubato.model.BadInputException;
import rubato.model.MotionGraph;
import rubato.model.Plan;
import rubato.model.PlanValidator;
import rubato.model.Point;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Route;
import rubato.model.Spot;
import rubato.model.Task;
import rubato.model.geometry.Hold;
import rubato.model.timing.Timing;

/**
 * Plans of the first release, in which robots held places. They lead between the places nearest to
 * the starts and goals, along whole lanes. The fleets that it accepted had so much room between
 * places that two bodies overlap exactly when they share one, so a tolerance of 0 is its rule.
 */
final class PlacePlan {
  /** Metres from a start or a goal within which the way to its nearest place is sought. */
  private static final double NEAR = 4;

  private record Drive(long departure, int robot, int place) {}

  private final Problem exact;
  private final Problem snapped;

  PlacePlan(Problem exact) {
    this.exact = exact;
    Roadmap drawn = exact.roadmap().asDrawn();
    snapped =
        new Problem(
            exact.tasks().stream()
                .map(
                    task -> {
                      Roadmap roadmap = task.graph().roadmap();
                      return Task.of(
                          drawn,
                          task.robot().withTolerance(Robot.SITE_TOLERANCE),
                          new Spot(roadmap.position(task.startPlace()), OptionalDouble.empty()),
                          new Spot(roadmap.position(task.goal()), task.goalYaw()));
                    })
                .toList());
  }

  /** The problem that such a plan solves, but for the way that the robots face at first. */
  Problem problem() {
    return snapped;
  }

  /** The same, with robots that face as their routes say. They may have been rounded otherwise. */
  Problem facingAsIn(List<Route> routes) {
    List<Task> tasks = new ArrayList<>();
    for (Task task : snapped.tasks()) {
      int first = routes.get(tasks.size()).state(0);
      int start = task.graph().place(first) == task.startPlace() ? first : task.start();
      tasks.add(new Task(task.graph(), start, task.goal(), task.goalYaw()));
    }
    return new Problem(tasks);
  }

  /**
   * A plan for the exact problem: all robots drive to their first places, pass as the stored plan
   * has it, and then drive on to their goals.
   */
  Optional<Plan> carryOver(Plan stored) {
    var timing = new Timing(exact.roadmap());
    List<Timing.Driver> drivers =
        exact.tasks().stream().map(task -> timing.add(task.graph(), task.start(), 0)).toList();
    List<List<Integer>> waysIn = new ArrayList<>();
    List<List<Integer>> waysOut = new ArrayList<>();
    List<Drive> drives = new ArrayList<>();
    for (int robot = 0; robot < drivers.size(); robot++) {
      Task task = exact.tasks().get(robot);
      List<Drive> own = drives(robot, stored.routes().get(robot));
      // On a one-way lane, a start may lie beyond its nearest place, and a goal before it.
      while (!own.isEmpty() && way(task.graph(), task.startPlace(), own.get(0).place).isEmpty()) {
        own.remove(0);
      }
      while (!own.isEmpty()
          && way(task.graph(), own.get(own.size() - 1).place, task.goal()).isEmpty()) {
        own.remove(own.size() - 1);
      }
      if (own.isEmpty()) {
        own.add(new Drive(0, robot, task.startPlace()));
      }
      waysIn.add(way(task.graph(), task.startPlace(), own.get(0).place));
      waysOut.add(way(task.graph(), own.get(own.size() - 1).place, task.goal()));
      drives.addAll(own.subList(1, own.size()));
    }
    if (!driveInTurn(drivers, waysIn)) {
      return Optional.empty();
    }
    drives.sort(Comparator.comparingLong(Drive::departure));
    drives.forEach(drive -> drivers.get(drive.robot).driveTo(drive.place));
    if (!driveInTurn(drivers, waysOut)) {
      return Optional.empty();
    }
    IntStream.range(0, drivers.size())
        .forEach(robot -> drivers.get(robot).turnUntil(exact.tasks().get(robot)::isGoal));
    var plan = new Plan(drivers.stream().map(Timing.Driver::route).toList());
    return Optional.of(plan).filter(unused -> PlanValidator.findFault(exact, plan).isEmpty());
  }

  /** A route's first place and each one after it, with those that now divide its lanes. */
  private List<Drive> drives(int robot, Route route) {
    MotionGraph whole = snapped.tasks().get(robot).graph();
    MotionGraph graph = exact.tasks().get(robot).graph();
    Roadmap roadmap = graph.roadmap();
    int at = whole.place(route.state(0));
    List<Drive> drives = new ArrayList<>(List.of(new Drive(0, robot, at)));
    for (int k = 0; k < route.moveCount(); k++) {
      int end = whole.place(route.state(k + 1));
      Point to = roadmap.position(end);
      while (at != end) {
        Point from = roadmap.position(at);
        at =
            graph
                .neighbours(at)
                .filter(
                    place ->
                        roadmap.isLaid(place)
                            && roadmap.position(place).distanceToSegment(from, to) < 1e-6)
                .min()
                .orElseThrow(
                    () ->
                        new BadInputException(
                            "the plan takes a lane from "
                                + from
                                + " that "
                                + graph.robot().name()
                                + " does not fit"));
        drives.add(new Drive(route.departure(k), robot, at));
      }
    }
    return drives;
  }

  /** The places of a short way from one to another, with both; none if there is no such way. */
  private static List<Integer> way(MotionGraph graph, int from, int to) {
    Roadmap roadmap = graph.roadmap();
    Map<Integer, Integer> parents = new HashMap<>(Map.of(from, -1));
    Deque<Integer> open = new ArrayDeque<>(List.of(from));
    while (!open.isEmpty() && !parents.containsKey(to)) {
      int place = open.remove();
      graph
          .neighbours(place)
          .filter(next -> roadmap.position(next).distanceTo(roadmap.position(from)) <= NEAR)
          .filter(next -> parents.putIfAbsent(next, place) == null)
          .forEach(open::add);
    }
    List<Integer> way = new ArrayList<>();
    for (int place = to; parents.containsKey(place); place = parents.get(place)) {
      way.add(0, place);
    }
    return way;
  }

  /** Drives each robot's way as soon as no other stands on it. Returns whether all could. */
  private boolean driveInTurn(List<Timing.Driver> drivers, List<List<Integer>> ways) {
    List<Integer> waiting = new ArrayList<>(IntStream.range(0, drivers.size()).boxed().toList());
    for (boolean progress = true; progress; ) {
      progress = false;
      for (int robot : List.copyOf(waiting)) {
        List<Integer> way = ways.get(robot);
        if (!way.isEmpty() && isFree(drivers, robot, way)) {
          way.subList(1, way.size()).forEach(drivers.get(robot)::driveTo);
          progress = waiting.remove(Integer.valueOf(robot));
        }
      }
    }
    return waiting.isEmpty();
  }

  private boolean isFree(List<Timing.Driver> drivers, int robot, List<Integer> way) {
    for (int i = 1; i < way.size(); i++) {
      Hold lane = exact.tasks().get(robot).graph().hold(way.get(i - 1), way.get(i));
      for (int other = 0; other < drivers.size(); other++) {
        int place = drivers.get(other).place();
        if (other != robot && exact.tasks().get(other).graph().hold(place, place).overlaps(lane)) {
          return false;
        }
      }
    }
    return true;
  }
}
