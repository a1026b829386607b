package rubato.execution.replanning;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import rubato.execution.traffic.Visit;
import rubato.model.MotionGraph;
import rubato.model.Plan;
import rubato.model.PlanValidator;
import rubato.model.Point;
import rubato.model.Problem;
import rubato.model.Route;
import rubato.model.Task;
import rubato.model.timing.Timing;

/**
 * Routes as routes in search time, from now on, for a search to plan among.
 *
 * @param now the present, on the routes' clock; it is not 0, because lanes have been begun before
 *     it
 */
record SearchTimes(long now, List<Route> routes) {
  /** A robot that has come this far along a lane is facing along it. */
  private static final double UNDER_WAY = 0.1;

  /** Times routes that wait for none but each other. */
  static SearchTimes of(List<Progress> fleet) {
    if (fleet.isEmpty()) {
      return new SearchTimes(0, List.of());
    }
    long now = 1 + fleet.stream().mapToLong(SearchTimes::timeOnLane).max().orElse(0);
    var timing = new Timing(fleet.get(0).graph().roadmap());
    Map<Integer, Timing.Driver> drivers = new LinkedHashMap<>();
    List<Visit> ahead = new ArrayList<>();
    for (Progress progress : fleet) {
      MotionGraph graph = progress.graph();
      Point here = graph.roadmap().position(progress.place(0));
      double yaw =
          progress.along() > UNDER_WAY
              ? here.bearingTo(graph.roadmap().position(progress.place(1)))
              : progress.yaw();
      drivers.put(
          progress.robot(),
          timing.add(graph, graph.stateAt(progress.place(0), yaw), now - timeOnLane(progress)));
      ahead.addAll(progress.visits().subList(1, progress.visits().size()));
    }
    ahead.sort(Comparator.comparingLong(visit -> visit.rank));
    ahead.forEach(visit -> requireNonNull(drivers.get(visit.robot)).driveTo(visit.place));
    return new SearchTimes(now, drivers.values().stream().map(Timing.Driver::route).toList());
  }

  private static long timeOnLane(Progress progress) {
    if (progress.along() <= UNDER_WAY) {
      return 0;
    }
    MotionGraph graph = progress.graph();
    return (long)
        (Math.min(progress.along(), 0.99)
            * (double) graph.duration(graph.lane(progress.place(0), progress.place(1))));
  }

  /** Microseconds until a robot, by its index among these, has parked. */
  long timeToGo(int index) {
    return Math.max(0, routes.get(index).finish() - now);
  }

  long totalTimeToGo() {
    return IntStream.range(0, routes.size()).mapToLong(this::timeToGo).sum();
  }

  /** Throws unless these routes, one for each route, keep the holding rule. */
  static void requireValid(List<Progress> fleet, List<Route> routes) {
    List<Task> tasks = new ArrayList<>();
    for (int i = 0; i < fleet.size(); i++) {
      MotionGraph graph = fleet.get(i).graph();
      Route route = routes.get(i);
      tasks.add(
          new Task(graph, route.state(0), graph.place(route.lastState()), OptionalDouble.empty()));
    }
    PlanValidator.require(new Problem(tasks), new Plan(routes));
  }
}
