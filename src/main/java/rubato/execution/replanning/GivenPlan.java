package rubato.execution.replanning;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import rubato.execution.Goal;
import rubato.execution.goals.GoalDesk;
import rubato.execution.goals.Intents;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Intake;
import rubato.execution.traffic.Routes;
import rubato.execution.traffic.Visit;
import rubato.model.MotionGraph;
import rubato.model.Plan;
import rubato.model.PlanValidator;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Spot;
import rubato.model.Task;

/** A finished plan that the fleet is to drive, in place of its first search. */
public final class GivenPlan {
  private final Roster roster;
  private final Routes routes;
  private final List<Progress> fleet = new ArrayList<>();
  private final List<Goal> ends = new ArrayList<>();

  /** Throws unless the plan is valid, also with this site's tolerances. */
  public GivenPlan(Roadmap roadmap, Roster roster, Routes routes, Problem problem, Plan plan) {
    PlanValidator.require(problem, plan);
    this.roster = roster;
    this.routes = routes;
    for (Vehicle vehicle : roster.all()) {
      Task task = problem.tasks().get(vehicle.id());
      Roadmap planned = task.graph().roadmap();
      Roadmap own =
          planned.isAsLaid()
              ? roadmap
              : planned.closing(Set.of()).withTolerance(roadmap.tolerance());
      List<Visit> visits = Visit.along(vehicle.id(), task.graph(), plan.routes().get(vehicle.id()));
      fleet.add(
          new Progress(Visit.movedTo(MotionGraph.driven(own, vehicle.robot()), visits), 0, 0, 0));
      ends.add(new Goal(0, new Spot(planned.position(task.goal()), task.goalYaw())));
    }
    List<Participant> all =
        fleet.stream().map(route -> new Participant(route, 0, false, List.of(), 0, 0, 0)).toList();
    SearchTimes.validated(all, SearchTimes.of(all).routes());
  }

  /** The goal of a robot's task. */
  public Goal goal(Vehicle vehicle) {
    return ends.get(vehicle.id());
  }

  /** Whether all robots rest at their starts, and still have the plan's goals. */
  public boolean stillFits(GoalDesk goals) {
    return roster.all().size() == fleet.size()
        && roster.all().stream()
            .allMatch(
                vehicle ->
                    goals.goalOf(vehicle).equals(Optional.of(goal(vehicle)))
                        && !vehicle.isSilent()
                        && vehicle
                                .monitor()
                                .position()
                                .distanceTo(fleet.get(vehicle.id()).visits().get(0).at())
                            <= vehicle.tolerance() * 0.75);
  }

  /** Puts the robots on the roadmap, with their routes. Returns them all. */
  public Set<Integer> apply(Intake intake, Intents intents) {
    Map<Integer, List<Visit>> given = new HashMap<>();
    for (Vehicle vehicle : roster.all()) {
      Progress route = fleet.get(vehicle.id());
      intake.enter(vehicle, route.graph(), route.place(0));

      List<Visit> visits = new ArrayList<>(route.visits());
      intents
          .calls(vehicle)
          .forEach(call -> visits.set(route.lanes(), visits.get(route.lanes()).making(call)));
      given.put(vehicle.id(), visits);
    }
    routes.order.adopt(given);
    return given.keySet();
  }
}
