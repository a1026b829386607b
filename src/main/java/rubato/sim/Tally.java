package rubato.sim;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import rubato.execution.Goal;
import rubato.model.Micros;
import rubato.model.Roadmap;
import rubato.site.Event;
import rubato.trajectory.Trajectory;

/** Counts how the goals of a simulation end. */
public final class Tally implements Simulation.Observer {
  /**
   * A goal that has ended. Times are seconds from the start of the simulation.
   *
   * @param forecast when its first plan had the robot arrive; NaN if it never had one
   */
  public record Ending(
      int robot, Goal goal, Goal.End end, String reason, double time, double forecast) {}

  private final Simulation simulation;
  private final Map<Integer, Goal> open = new HashMap<>();
  private final Map<Integer, Double> forecasts = new HashMap<>();
  private final List<Ending> endings = new ArrayList<>();

  Tally(Simulation simulation) {
    this.simulation = simulation;
  }

  @Override
  public void happened(Event event) {
    if (event.what() instanceof Event.GoalGiven given) {
      int robot = simulation.numberOf(given.robot());
      open.put(robot, given.goal());
      forecasts.remove(robot);
    } else if (event.what() instanceof Event.GoalEnded ended) {
      end(
          simulation.numberOf(ended.robot()),
          ended.goal(),
          ended.outcome().end(),
          ended.outcome().reason());
    }
  }

  @Override
  public void forecast(int robot, Trajectory trajectory) {
    Goal goal = open.get(robot);
    if (goal != null
        && trajectory.last().pose().position().distanceTo(goal.spot().position())
            <= Roadmap.SAME_SPOT) {
      forecasts.putIfAbsent(
          robot, simulation.seconds() + Micros.toSeconds(trajectory.last().time()));
    }
  }

  private void end(int robot, Goal goal, Goal.End end, String reason) {
    if (end != Goal.End.REPLACED) {
      open.remove(robot, goal);
    }
    endings.add(
        new Ending(
            robot,
            goal,
            end,
            reason,
            simulation.seconds(),
            forecasts.getOrDefault(robot, Double.NaN)));
  }

  void forgetEndings() {
    endings.clear();
  }

  public int openGoals() {
    return open.size();
  }

  public boolean hasGoal(int robot) {
    return open.containsKey(robot);
  }

  public List<Ending> endings() {
    return List.copyOf(endings);
  }

  public List<Ending> reached() {
    return endings.stream().filter(ending -> ending.end == Goal.End.REACHED).toList();
  }
}
