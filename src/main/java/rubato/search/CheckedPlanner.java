package rubato.search;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import rubato.model.Micros;
import rubato.model.Plan;
import rubato.model.PlanValidator;
import rubato.model.Problem;
import rubato.search.core.Agent;
import rubato.search.core.Budget;
import rubato.search.core.DistanceCache;
import rubato.search.core.Engine;
import rubato.search.core.SearchStopped;
import rubato.search.core.Solution;
import rubato.search.core.Track;

/** Runs an engine within its limits, and validates what it returns. */
final class CheckedPlanner implements Planner {
  private final Engine engine;
  private final PlannerOptions options;
  private final DistanceCache distances;

  CheckedPlanner(Engine engine, PlannerOptions options, DistanceCache distances) {
    this.engine = engine;
    this.options = options;
    this.distances = distances;
  }

  @Override
  public PlannerOptions options() {
    return options;
  }

  @Override
  public PlanResult plan(Problem problem, Limits limits) {
    var budget = new Budget(limits);
    try {
      return solve(problem, limits, budget);
    } catch (SearchStopped stopped) {
      return stopped.toResult(budget.expanded());
    } catch (OutOfMemoryError error) {
      // The budget counts the search's data, but not what else the process keeps on the heap.
      return SearchStopped.outOfMemory().toResult(budget.expanded());
    }
  }

  private PlanResult solve(Problem problem, Limits limits, Budget budget) {
    List<Agent> agents = distances.agentsFor(problem, budget);
    WorkClock.charge(limits, distances.takeWork());
    String cutOff =
        agents.stream()
            .filter(agent -> agent.soloTime() >= Micros.FOREVER)
            .map(agent -> agent.task().robot().name())
            .collect(Collectors.joining(", "));
    if (!cutOff.isEmpty()) {
      return new PlanResult.NoSolution("no lanes lead from the start to the goal of " + cutOff, 0);
    }
    Solution solution = engine.solve(agents, budget);
    if (solution == null) {
      return new PlanResult.NoSolution(
          "the robots cannot get past each other to their goals", budget.expanded());
    }
    var plan = new Plan(solution.tracks().stream().map(Track::route).toList());
    PlanValidator.require(problem, plan);
    long lowerBound = Agent.lowerBound(agents);
    PlannerKind finder = Objects.requireNonNullElse(solution.finder(), options.kind());
    return new PlanResult.Solved(
        plan, finder, lowerBound, Math.max(lowerBound, solution.bound()), budget.expanded());
  }
}
