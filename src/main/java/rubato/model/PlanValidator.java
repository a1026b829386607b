package rubato.model;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import rubato.model.timing.Encounters;

/** Checks a plan against its problem and the holding rule. It shares no logic with any planner. */
public final class PlanValidator {

  private PlanValidator() {}

  /** The first thing that is wrong with the plan, or nothing if it is valid. */
  public static Optional<String> findFault(Problem problem, Plan plan) {
    return findFault(problem, plan, PlanValidator::routeFault);
  }

  /** The same for routes in driven time, whose lanes may take longer and whose turns need none. */
  public static Optional<String> findFaultAtAnyPace(Problem problem, Plan plan) {
    return findFault(problem, plan, PlanValidator::placesFault);
  }

  private static Optional<String> findFault(
      Problem problem, Plan plan, BiFunction<Task, Route, Optional<String>> check) {
    List<Task> tasks = problem.tasks();
    if (plan.routes().size() != tasks.size()) {
      return Optional.of(
          "the plan has " + plan.routes().size() + " routes for " + tasks.size() + " robots");
    }

    for (int i = 0; i < tasks.size(); i++) {
      Task task = tasks.get(i);
      Optional<String> fault = check.apply(task, plan.routes().get(i));
      if (fault.isPresent()) {
        return fault.map(text -> task.robot().name() + " " + text);
      }
    }
    return new Encounters(tasks, plan.routes()).firstOverlap();
  }

  /** Throws if the plan is not valid, which is a defect in whatever made it. */
  public static void require(Problem problem, Plan plan) {
    findFault(problem, plan)
        .ifPresent(
            fault -> {
              throw new IllegalStateException("invalid plan: " + fault);
            });
  }

  private static Optional<String> routeFault(Task task, Route route) {
    if (route.state(0) != task.start()) {
      return Optional.of("does not begin at its start");
    }
    long free = 0;
    for (int k = 0; k < route.moveCount(); k++) {
      long departure = route.departure(k);
      if (departure < free || departure >= Micros.FOREVER) {
        return Optional.of(
            "leaves at " + seconds(departure) + " but is only there at " + seconds(free));
      }
      int move = task.graph().moveBetween(route.state(k), route.state(k + 1));
      if (move < 0) {
        return Optional.of("makes a move that it does not have at " + seconds(departure));
      }
      free = route.arrival(k);
      if (free - departure != task.graph().duration(move)) {
        return Optional.of(
            "takes "
                + seconds(free - departure)
                + " for a move of "
                + seconds(task.graph().duration(move)));
      }
    }
    return task.isGoal(route.lastState())
        ? Optional.empty()
        : Optional.of("does not end at its goal");
  }

  private static Optional<String> placesFault(Task task, Route route) {
    MotionGraph graph = task.graph();
    if (graph.place(route.state(0)) != task.startPlace()) {
      return Optional.of("does not begin at its start");
    }
    for (int k = 0; k < route.moveCount(); k++) {
      int from = graph.place(route.state(k));
      int to = graph.place(route.state(k + 1));
      int lane = graph.lane(from, to);
      long taken = route.arrival(k) - route.departure(k);
      if (from != to && lane < 0) {
        return Optional.of("makes a move that it does not have at " + seconds(route.departure(k)));
      }
      // Both of its times were rounded.
      if (from != to && taken < graph.duration(lane) - 2) {
        return Optional.of(
            "takes " + seconds(taken) + " for a move of " + seconds(graph.duration(lane)));
      }
    }
    return graph.place(route.lastState()) == task.goal()
        ? Optional.empty()
        : Optional.of("does not end at its goal");
  }

  public static String seconds(long micros) {
    return Numbers.rounded(Micros.toSeconds(micros), 6) + " s";
  }
}
