package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import rubato.execution.Coordinator;
import rubato.execution.Goal;
import rubato.execution.Note;
import rubato.execution.Planning;
import rubato.execution.RobotReport;
import rubato.execution.Site;
import rubato.model.Cell;
import rubato.model.Grid;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.search.PlannerKind;
import rubato.search.Planners;

/** A drawn site with simulated robots. Robot {@code a} starts at its letter; cells are 0.6 m. */
final class Scene implements Simulation.Observer {
  static final double CELL = 0.6;

  final Simulation simulation;
  final Coordinator coordinator;
  final List<String> notes = new ArrayList<>();
  private final Grid grid;
  private long goals;

  Scene(String drawing, double... speeds) {
    this(drawing, Faults.NONE, Map.of(), speeds);
  }

  Scene(String drawing, Faults faults, Map<Character, Pose> poses, double... speeds) {
    List<String> rows = drawing.lines().toList();
    grid = new Grid(rows.stream().map(row -> row.replaceAll("[a-z]", ".")).toList(), CELL);
    List<Robot> robots = new ArrayList<>();
    List<Pose> starts = new ArrayList<>();
    for (int i = 0; i < speeds.length; i++) {
      char name = (char) ('a' + i);
      robots.add(new Robot("" + name, 0.15, speeds[i], 2));
      int index = String.join("", rows).indexOf(name);
      starts.add(
          poses.containsKey(name)
              ? poses.get(name)
              : new Pose(at(index % grid.columns(), index / grid.columns()), 0));
    }
    simulation =
        new Simulation(
            Site.of(Roadmap.of(grid), 0.15, robots),
            starts,
            executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
            faults,
            1);
    coordinator = simulation.coordinator();
    simulation.observe(this);
  }

  @Override
  public void note(Note note) {
    notes.add(Numbers.brief(simulation.seconds()) + " " + note.text());
  }

  Point at(int column, int row) {
    return grid.centre(new Cell(column, row));
  }

  Goal send(char robot, int column, int row) {
    return send(robot, new Spot(at(column, row), OptionalDouble.empty()));
  }

  Goal send(char robot, Spot spot) {
    var goal = new Goal(++goals, spot);
    coordinator.goal(robot - 'a', goal);
    return goal;
  }

  Body body(char robot) {
    return simulation.bodies().get(robot - 'a');
  }

  RobotReport report(char robot) {
    return coordinator.reports().get(robot - 'a');
  }

  /** How the goal ended, and why; "open" if it has not. */
  String outcome(Goal goal) {
    return simulation.tally().endings().stream()
        .filter(ending -> ending.goal().equals(goal))
        .map(ending -> (ending.end() + " " + ending.reason()).strip())
        .findFirst()
        .orElse("open");
  }

  void run(double seconds) {
    simulation.runFor(seconds);
    assertThat(simulation.contacts().found()).isEmpty();
  }

  void runUntil(BooleanSupplier condition) {
    assertThat(simulation.runUntil(condition, 300))
        .as(() -> notes + "\n" + coordinator.reports())
        .isTrue();
    assertThat(simulation.contacts().found()).isEmpty();
  }

  void finish() {
    assertThat(simulation.runToRest(400)).as(() -> notes + "\n" + coordinator.reports()).isTrue();
    assertThat(simulation.contacts().found()).isEmpty();
  }

  void assertAt(char robot, int column, int row) {
    assertThat(body(robot).pose().position().distanceTo(at(column, row)))
        .as("%s from its place", robot)
        .isLessThan(0.06);
  }
}
