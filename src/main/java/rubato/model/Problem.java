package rubato.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Robots on one roadmap, each with a start and a goal of its own. */
public record Problem(List<Task> tasks) {
  public Problem {
    tasks = List.copyOf(tasks);
    if (tasks.stream().map(task -> task.graph().roadmap()).distinct().count() != 1) {
      throw new BadInputException(
          "a problem needs at least one robot, and all on the same roadmap");
    }
    List<String> clashes = findClashes(tasks);
    if (!clashes.isEmpty()) {
      throw new BadInputException(String.join("\n", clashes));
    }
  }

  /** A complaint for each name, start or goal that two tasks share. */
  public static List<String> findClashes(List<Task> tasks) {
    List<String> clashes = new ArrayList<>();
    Set<String> names = new HashSet<>();
    Map<List<Object>, String> owners = new HashMap<>();
    for (Task task : tasks) {
      String name = task.robot().name();
      if (!names.add(name)) {
        clashes.add("two robots are named " + name);
      }
      for (String what : List.of("start", "goal")) {
        int place = what.equals("start") ? task.startPlace() : task.goal();
        String other = owners.put(List.of(what, place), name);
        if (other != null) {
          clashes.add(
              other
                  + " and "
                  + name
                  + " share the "
                  + what
                  + " "
                  + task.graph().roadmap().position(place)
                  + "; give each a place of its own");
        }
      }
    }
    return clashes;
  }

  public Roadmap roadmap() {
    return tasks.get(0).graph().roadmap();
  }
}
