package rubato.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import rubato.model.BadInputException;
import rubato.model.Clearance;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.Task;

/**
 * A map and its robots, as a file describes them.
 *
 * @param tolerance metres that a robot may stray from its lane
 */
public record Fleet(Path file, Roadmap roadmap, List<FleetRobot> entries, double tolerance) {
  public Fleet {
    entries = List.copyOf(entries);
  }

  /** A fleet with as much tolerance as its roadmap leaves. */
  public Fleet(Path file, Roadmap roadmap, List<FleetRobot> entries) {
    this(
        file,
        roadmap,
        entries,
        Clearance.toleranceFor(roadmap, entries.stream().map(FleetRobot::robot).toList()));
  }

  public List<Robot> robots() {
    return entries.stream().map(FleetRobot::robot).toList();
  }

  public List<Pose> startPoses() {
    return IntStream.range(0, entries.size()).mapToObj(this::startPose).toList();
  }

  /** Where a simulated robot is set down: at the place of its start, facing as that says. */
  public Pose startPose(int robot) {
    FleetRobot entry = entries.get(robot);
    Spot start =
        entry
            .start()
            .orElseThrow(
                () -> new BadInputException(file + ": " + entry.robot().name() + " has no start"));
    return new Pose(
        roadmap.position(
            roadmap.placeAt(
                start.position(), entry.robot(), "the start of " + entry.robot().name())),
        start.yaw().orElse(0));
  }

  /** The one-shot problem. A robot without a goal steps aside where it must, and returns. */
  public Problem problem() {
    List<String> problems = new ArrayList<>();
    entries.stream()
        .filter(entry -> entry.start().isEmpty())
        .forEach(
            entry ->
                problems.add(
                    file
                        + ": "
                        + entry.robot().name()
                        + " has no start; only the node can do without"));
    List<Task> tasks = tasks(problems::add);
    if (!problems.isEmpty()) {
      throw new BadInputException(String.join("\n", problems));
    }
    return new Problem(tasks);
  }

  /** The tasks of the robots that have a start, and a complaint for each bad start or goal. */
  public List<Task> tasks(Consumer<String> problems) {
    Consumer<String> complain = text -> problems.accept(file + ": " + text);
    List<Task> tasks = new ArrayList<>();
    for (FleetRobot entry : entries) {
      boolean startIsGood = isGood(entry.start(), entry.robot(), "start", complain);
      if (isGood(entry.goal(), entry.robot(), "goal", complain)
          && startIsGood
          && entry.start().isPresent()) {
        Spot start = entry.start().get();
        tasks.add(
            Task.of(
                roadmap,
                entry.robot(),
                start,
                entry.goal().orElse(new Spot(start.position(), OptionalDouble.empty()))));
      }
    }
    Problem.findClashes(tasks).forEach(complain);
    return tasks;
  }

  private boolean isGood(Optional<Spot> spot, Robot robot, String what, Consumer<String> complain) {
    try {
      spot.ifPresent(
          given -> roadmap.placeAt(given.position(), robot, "the " + what + " of " + robot.name()));
      return true;
    } catch (BadInputException problem) {
      complain.accept(String.valueOf(problem.getMessage()));
      return false;
    }
  }
}
