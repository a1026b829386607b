package rubato.model;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;

/** Robots on one roadmap, each with a start and a goal of its own. */
public record Problem(List<Task> tasks) {
  public Problem {
    tasks = List.copyOf(tasks);
    if (tasks.stream().map(task -> task.graph().roadmap().ground()).distinct().count() != 1) {
      throw new BadInputException(
          "a problem needs at least one robot, and all on the same roadmap");
    }
    List<String> clashes = findClashes(tasks);
    if (!clashes.isEmpty()) {
      throw new BadInputException(String.join("\n", clashes));
    }
  }

  /**
   * The problem of driving between exact points. Its roadmap has a berth for each, and a start
   * without a yaw faces along x.
   *
   * @throws BadInputException if a robot cannot stand at its start or its goal, or two overlap
   *     there
   */
  public static Problem between(Roadmap roadmap, List<Trip> trips) {
    List<String> complaints = new ArrayList<>();
    List<Task> tasks = Trip.tasks(roadmap, trips, MotionModel.PAPER, complaints::add);
    if (!complaints.isEmpty()) {
      throw new BadInputException(String.join("\n", complaints));
    }
    return new Problem(tasks);
  }

  /**
   * A complaint for each name that two tasks share, and for starts or goals whose holds overlap.
   */
  public static List<String> findClashes(List<Task> tasks) {
    List<String> clashes = new ArrayList<>();
    Set<String> names = new HashSet<>();
    var starts = new HoldIndex<String>();
    var goals = new HoldIndex<String>();
    for (Task task : tasks) {
      String name = task.robot().name();
      if (!names.add(name)) {
        clashes.add("two robots are named " + name);
      }
      claim(starts, task, task.startPlace(), "start").ifPresent(clashes::add);
      claim(goals, task, task.goal(), "goal").ifPresent(clashes::add);
    }
    return clashes;
  }

  private static Optional<String> claim(
      HoldIndex<String> taken, Task task, int place, String what) {
    Hold hold = task.graph().hold(place, place);
    String name = task.robot().name();
    Optional<HoldIndex.Entry<String>> other = taken.overlapping(hold).stream().findFirst();
    taken.add(hold, name);
    return other.map(entry -> entry.owner() + " and " + name + clash(entry.hold(), hold, what));
  }

  private static String clash(Hold one, Hold other, String what) {
    if (one.from().equals(other.from())) {
      return " share the " + what + " " + one.from() + "; give each a place of its own";
    }
    return " have the "
        + what
        + "s "
        + one.from()
        + " and "
        + other.from()
        + (one.sharesGroupWith(other)
            ? ", which are in one mutex group; only one robot at a time may be in it"
            : ", where their holds overlap; move them "
                + Numbers.brief(-one.gapTo(other))
                + " m further apart");
  }

  /** That of the first task. The others may have other berths on it, or other lanes closed. */
  public Roadmap roadmap() {
    return tasks.get(0).graph().roadmap();
  }
}
