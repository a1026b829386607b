package rubato.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import rubato.model.BadInputException;
import rubato.model.Clearance;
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

  /** The one-shot problem. A robot without a goal steps aside where it must, and returns. */
  public Problem problem() {
    try {
      List<Task> tasks = new ArrayList<>();
      for (FleetRobot entry : entries) {
        Spot start =
            entry
                .start()
                .orElseThrow(
                    () ->
                        new BadInputException(
                            "robot "
                                + entry.robot().name()
                                + " has no start; only the node can do without"));
        tasks.add(
            Task.of(
                roadmap,
                entry.robot(),
                start,
                entry.goal().orElse(new Spot(start.position(), OptionalDouble.empty()))));
      }
      return new Problem(tasks);
    } catch (BadInputException complaint) {
      throw new BadInputException(file + ": " + complaint.getMessage(), complaint);
    }
  }
}
