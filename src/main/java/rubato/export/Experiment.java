package rubato.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import rubato.model.BadInputException;
import rubato.model.Grid;
import rubato.model.MotionGraph;
import rubato.model.Numbers;
import rubato.model.Plan;
import rubato.model.PlanValidator;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Task;
import rubato.model.timing.Timing;

/** A problem made fit for the Robotarium: placed in its arena, and planned for its robots. */
public final class Experiment {
  /** The wheels allow 0.2 m/s; the rest is left for steering. */
  static final double TOP_SPEED = 0.18;

  static final double TOP_TURN_RATE = 2;

  /** Half of the 0.185 m that two facing robots need. */
  private static final double RADIUS = 0.0925;

  private static final int MAX_ROBOTS = 20;
  private static final int MAX_SECONDS = 900;

  /** The languages that the Robotarium takes. */
  public enum Language {
    PYTHON,
    MATLAB
  }

  private final Problem original;
  private final Arena arena;
  private final Problem placed;
  private final List<String> changes = new ArrayList<>();
  private final List<Phase> phases = new ArrayList<>();

  private Experiment(Problem original, Arena arena) {
    this.original = original;
    this.arena = arena;
    Roadmap roadmap = arena.place(original.roadmap());
    if (arena.scale() != 1) {
      changes.add(
          "the map is scaled by "
              + Numbers.brief(arena.scale())
              + original
                  .roadmap()
                  .grid()
                  .map(
                      grid ->
                          ", so places are "
                              + Numbers.brief(grid.cellSize() * arena.scale())
                              + " m apart")
                  .orElse(""));
    }
    double slowing =
        Math.min(
            1,
            TOP_SPEED
                / original.tasks().stream()
                    .mapToDouble(task -> task.robot().speed())
                    .max()
                    .orElseThrow());
    if (slowing < 1) {
      changes.add(
          "all speeds are multiplied by "
              + Numbers.brief(slowing)
              + ", so that the fastest is "
              + TOP_SPEED
              + " m/s");
    }
    noteIfAny(
        robot -> robot.turnRate() > TOP_TURN_RATE,
        "the turn rate is " + Numbers.brief(TOP_TURN_RATE) + " rad/s for ");
    noteIfAny(
        robot -> Math.abs(robot.radius() - RADIUS) > 0.005,
        "the radius is the Robotarium's " + RADIUS + " m of clearance for ");
    List<Task> tasks =
        original.tasks().stream()
            .map(
                task -> {
                  Robot robot = task.robot();
                  MotionGraph graph =
                      MotionGraph.of(
                          roadmap,
                          new Robot(
                              robot.name(),
                              RADIUS,
                              robot.speed() * slowing,
                              Math.min(robot.turnRate(), TOP_TURN_RATE)));
                  return new Task(
                      graph,
                      graph.stateAt(
                          task.startPlace(),
                          robot.turnsTakeTime() ? task.graph().heading(task.start()) : 0),
                      task.goal(),
                      task.goalYaw());
                })
            .toList();
    this.placed = withRoom(tasks);
  }

  private static Problem withRoom(List<Task> tasks) {
    List<String> clashes = Problem.findClashes(tasks);
    if (!clashes.isEmpty()) {
      throw new BadInputException(
          "in the Robotarium's arena, robots need "
              + Arena.LEAST_SPACING
              + " m between their centres: "
              + String.join("; ", clashes));
    }
    return new Problem(tasks);
  }

  /**
   * Prepares an experiment.
   *
   * @param saved a plan for the problem whose paths and passing order are to be kept
   * @param planner returns a valid plan, or throws
   * @param attempt returns a valid plan if it finds one
   * @param fit whether the map may be rescaled
   */
  public static Experiment of(
      Problem problem,
      Optional<Plan> saved,
      Function<Problem, Plan> planner,
      Function<Problem, Optional<Plan>> attempt,
      boolean fit) {
    if (problem.tasks().size() > MAX_ROBOTS) {
      throw new BadInputException(
          "the Robotarium has "
              + MAX_ROBOTS
              + " robots, and this fleet has "
              + problem.tasks().size()
              + "; leave some out");
    }
    Arena arena = Arena.of(problem.roadmap(), fit);
    // On a grid of 0.25 m, every other place is far enough apart, which stages the most robots.
    double tight = 0.25 / problem.roadmap().spacing();
    boolean canTighten = tight < arena.scale() && problem.roadmap().grid().isPresent();
    Experiment experiment =
        Stream.concat(
                Stream.of(arena),
                Stream.of(new Arena(arena.centre(), tight)).filter(unused -> fit && canTighten))
            .map(option -> new Experiment(problem, option))
            .filter(option -> option.stage(attempt))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the Robotarium sets robots down 0.5 m apart, and this grid has no room to"
                            + " stage "
                            + problem.tasks().size()
                            + " so; "
                            + (canTighten && !fit
                                ? "the option 'fit' would rescale it"
                                : "use fewer robots, or a grid of 0.25 m")));
    Plan plan = saved.map(experiment::retimed).orElseGet(() -> planner.apply(experiment.placed));
    experiment.addPhase("experiment", experiment.placed, plan);
    if (experiment.expectedSeconds() > MAX_SECONDS) {
      throw new BadInputException(
          "the experiment would take about "
              + experiment.expectedSeconds()
              + " s, and the Robotarium allows "
              + MAX_SECONDS
              + " s; make the slowest robots faster, or their trips shorter");
    }
    return experiment;
  }

  private void noteIfAny(Predicate<Robot> changed, String text) {
    List<String> names =
        original.tasks().stream().map(Task::robot).filter(changed).map(Robot::name).toList();
    if (!names.isEmpty()) {
      changes.add(
          text
              + (names.size() == original.tasks().size()
                  ? "all robots"
                  : String.join(", ", names)));
    }
  }

  private void addPhase(String name, Problem problem, Plan plan) {
    PlanValidator.require(problem, plan);
    phases.add(Phase.of(name, problem, plan));
  }

  /** Returns whether the robots can be brought to their starts. */
  private boolean stage(Function<Problem, Optional<Plan>> attempt) {
    if (!Staging.isNeeded(placed)) {
      return true;
    }
    Optional<Grid> grid = original.roadmap().grid();
    var lattice = new Pose(placed.roadmap().position(0), grid.map(Grid::yaw).orElse(0.0));
    double step = grid.map(cells -> cells.cellSize() * arena.scale()).orElse(0.25);
    for (Problem staging : Staging.options(placed, lattice, step).toList()) {
      Optional<Plan> plan = attempt.apply(staging);
      if (plan.isPresent()) {
        addPhase("staging", staging, plan.get());
        changes.add(
            "some starts are less than 0.5 m apart, so the robots are set down further apart and"
                + " drive to their starts first");
        return true;
      }
    }
    return false;
  }

  /** The same lanes in the same passing order, at the Robotarium's pace. */
  private Plan retimed(Plan saved) {
    Plan plan = Timing.retimed(original, saved.routes(), placed);
    PlanValidator.findFault(placed, plan)
        .ifPresent(
            fault -> {
              throw new BadInputException(
                  "the saved plan has no room for the Robotarium's robots: "
                      + fault
                      + "; export without it");
            });
    return plan;
  }

  /** What differs from what the user asked for. */
  public List<String> changes() {
    return List.copyOf(changes);
  }

  public int robotCount() {
    return placed.tasks().size();
  }

  public int expectedSeconds() {
    return (int) Math.ceil(phases.stream().mapToDouble(phase -> 1.05 * phase.seconds() + 2).sum());
  }

  /** The duration to ask for. It is enough even if a robot runs at half its speed. */
  public int secondsToBook() {
    return Math.min(MAX_SECONDS, 2 * expectedSeconds() + 15);
  }

  public String script(Language language) {
    List<List<Point>> obstacles =
        original.roadmap().walls().stream()
            .flatMap(
                walls ->
                    walls.walls().stream()
                        .map(
                            block ->
                                Bounds.corners(walls, block).stream().map(arena::place).toList()))
            .toList();
    var script = new RobotariumScript(placed.tasks(), phases, obstacles, secondsToBook());
    return language == Language.PYTHON ? script.python() : script.matlab();
  }
}
