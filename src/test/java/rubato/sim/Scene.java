package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.execution.Coordinator;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.execution.LiveOrder;
import rubato.execution.Note;
import rubato.execution.Planning;
import rubato.execution.RobotReport;
import rubato.execution.Site;
import rubato.model.Grid;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.raster.Cell;
import rubato.model.work.Area;
import rubato.model.work.Job;
import rubato.model.work.Stop;
import rubato.search.PlannerKind;
import rubato.search.Planners;
import rubato.site.Request;
import rubato.site.Store;
import rubato.store.Database;

/**
 * A drawn site with simulated robots. Robot {@code a} starts at its letter, and a capital is a
 * station. Cells are 0.6 m.
 */
final class Scene implements Watcher {
  static final double CELL = 0.6;

  final Simulation simulation;
  Coordinator coordinator;
  final List<String> notes = new ArrayList<>();
  final Map<String, JobReport> jobs = new HashMap<>();
  private final LiveOrder order = new LiveOrder();
  private final Grid grid;
  private long goals;

  Scene(String drawing, double... speeds) {
    this(drawing, Faults.NONE, Map.of(), speeds);
  }

  Scene(String drawing, Faults faults, Map<Character, Pose> poses, double... speeds) {
    this(drawing, faults, poses, UnaryOperator.identity(), speeds);
  }

  Scene(String drawing, UnaryOperator<Site.Entry> entries, double... speeds) {
    this(drawing, Faults.NONE, Map.of(), entries, speeds);
  }

  Scene(
      String drawing,
      Faults faults,
      Map<Character, Pose> poses,
      UnaryOperator<Site.Entry> entries,
      double... speeds) {
    List<String> rows = drawing.lines().toList();
    grid = new Grid(rows.stream().map(row -> row.replaceAll("[a-zA-Z]", ".")).toList(), CELL);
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
    Map<String, Spot> stations = new TreeMap<>();
    String cells = String.join("", rows);
    IntStream.range(0, cells.length())
        .filter(i -> Character.isUpperCase(cells.charAt(i)))
        .forEach(
            i -> stations.put("" + cells.charAt(i), spot(i % grid.columns(), i / grid.columns())));
    simulation =
        Simulations.of(
            new Site(
                Roadmap.of(grid),
                0.15,
                robots.stream()
                    .map(robot -> new Site.Entry(robot, true, Optional.empty()))
                    .map(entries)
                    .toList(),
                stations),
            starts,
            executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
            faults,
            1);
    coordinator = Simulations.coordinator(simulation);
    simulation.observe(this);
  }

  @Override
  public void note(Note note) {
    notes.add(Numbers.brief(simulation.seconds()) + " " + note.text());
  }

  @Override
  public void jobChanged(JobReport job) {
    jobs.put(job.job().id(), job);
  }

  @Override
  public void stepped(Simulation running) {
    order.check(coordinator);
  }

  /** Takes the robot, or "" for any, and stops such as "A 10" or "A told". */
  String job(String robot, String... stops) {
    return coordinator
        .jobs()
        .submit(
            new Job(
                "",
                robot,
                Stream.of(stops)
                    .map(
                        stop ->
                            Stop.at(
                                stop.substring(0, 1),
                                stop.length() == 1
                                    ? 0
                                    : stop.endsWith("told")
                                        ? Stop.UNTIL_TOLD
                                        : Double.parseDouble(stop.substring(2))))
                    .toList()));
  }

  /** Its stage, robot, stop and detail. */
  String state(String id) {
    JobReport job =
        coordinator.jobs().open().stream()
            .filter(one -> one.job().id().equals(id))
            .findFirst()
            .orElse(jobs.get(id));
    return (job.stage().label() + " " + job.robot() + " " + job.stop() + " " + job.detail())
        .strip()
        .replace("  ", " ");
  }

  void runUntil(String job, String state) {
    runUntil(() -> state(job).startsWith(state));
  }

  void keepState() {
    keepIn(Database.inMemory());
  }

  void keepIn(Store store) {
    simulation.keepIn(store, Optional.empty());
    coordinator = Simulations.coordinator(simulation);
  }

  /** A person resumes the fleet at once. */
  void restart(double secondsDown) {
    simulation.restart(secondsDown);
    simulation.ask(new Request.Resume());
    coordinator = Simulations.coordinator(simulation);
  }

  /** Covers the cells from one to another. */
  Area area(String name, int left, int top, int right, int bottom) {
    return new Area(
        name,
        List.of(
            at(left, bottom).moved(1.25 * Math.PI, 0.4),
            at(right, top).moved(0.25 * Math.PI, 0.4)));
  }

  Spot spot(int column, int row) {
    return new Spot(at(column, row), OptionalDouble.empty());
  }

  double metresTo(char robot, int column, int row) {
    return body(robot).pose().position().distanceTo(at(column, row));
  }

  Point at(int column, int row) {
    return grid.centre(new Cell(column, row));
  }

  Goal send(char robot, int column, int row) {
    return send(robot, spot(column, row));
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
