package rubato.execution.replanning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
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
 * Routes in search time, with their stays, for a search to plan among.
 *
 * @param now the present, on the routes' clock; it is not 0, because lanes have been begun before
 *     it
 */
record SearchTimes(long now, List<Route> routes) {
  /** A robot that has come this far along a lane is facing along it. */
  private static final double UNDER_WAY = 0.1;

  private record Step(long rank, int robot, int visit) {}

  /** Times routes that wait for none but each other. */
  static SearchTimes of(List<Participant> fleet) {
    long now = 1 + fleet.stream().mapToLong(one -> timeOnLane(one.progress())).max().orElse(0);
    var timing = new Timing(fleet.get(0).progress().graph().roadmap());
    List<Timing.Driver> drivers = new ArrayList<>();
    List<Step> steps = new ArrayList<>();
    for (Participant one : fleet) {
      Progress progress = one.progress();
      MotionGraph graph = progress.graph();
      Point here = graph.roadmap().position(progress.place(0));
      double yaw =
          progress.along() > UNDER_WAY
              ? here.bearingTo(graph.roadmap().position(progress.place(1)))
              : progress.yaw();
      for (int visit = 1; visit <= progress.lanes(); visit++) {
        steps.add(new Step(progress.visits().get(visit).rank, drivers.size(), visit));
      }
      drivers.add(
          timing.add(graph, graph.stateAt(progress.place(0), yaw), now - timeOnLane(progress)));
      stay(one, 0, drivers.get(drivers.size() - 1));
    }
    steps.sort(Comparator.comparingLong(Step::rank));
    for (Step step : steps) {
      drivers.get(step.robot).driveTo(fleet.get(step.robot).progress().place(step.visit));
      stay(fleet.get(step.robot), step.visit, drivers.get(step.robot));
    }
    return new SearchTimes(now, drivers.stream().map(Timing.Driver::route).toList());
  }

  private static void stay(Participant one, int visit, Timing.Driver driver) {
    for (Participant.Target target : one.targets()) {
      if (target.visit() == visit) {
        driver.stay(target.stay());
      }
    }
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

  /**
   * By robot, the visits of these routes, one for each of a fleet. Throws unless they keep the
   * holding rule.
   */
  static Map<Integer, List<Visit>> validated(List<Participant> fleet, List<Route> routes) {
    List<Task> tasks = new ArrayList<>();
    Map<Integer, List<Visit>> visits = new HashMap<>();
    for (Participant one : fleet) {
      MotionGraph graph = one.progress().graph();
      Route route = routes.get(tasks.size());
      tasks.add(
          new Task(graph, route.state(0), graph.place(route.lastState()), OptionalDouble.empty()));
      visits.put(one.robot(), Visit.along(one.robot(), graph, route, one.calls()));
    }
    PlanValidator.require(
        new Problem(tasks), new Plan(routes.stream().map(Route::withoutStays).toList()));
    return visits;
  }
}
