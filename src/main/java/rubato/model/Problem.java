package rubato.model;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Robots on one roadmap, each with a start and a goal of its own. */
public record Problem(List<Task> tasks) {
  public Problem {
    tasks = List.copyOf(tasks);
    if (tasks.isEmpty()) {
      throw new BadInputException("a problem needs at least one robot");
    }
    Roadmap roadmap = tasks.get(0).graph().roadmap();
    Set<String> names = new HashSet<>();
    Map<Integer, String> starts = new HashMap<>();
    Map<Integer, String> goals = new HashMap<>();
    for (Task task : tasks) {
      String name = task.robot().name();
      if (!task.graph().roadmap().equals(roadmap)) {
        throw new BadInputException(
            "robot " + name + " is on another roadmap than the first robot");
      }
      if (!names.add(name)) {
        throw new BadInputException("two robots are named " + name);
      }
      claim(starts, task.startPlace(), name, "start", roadmap);
      claim(goals, task.goal(), name, "goal", roadmap);
    }
  }

  private static void claim(
      Map<Integer, String> owners, int place, String name, String what, Roadmap roadmap) {
    String other = owners.put(place, name);
    if (other != null) {
      throw new BadInputException(
          other
              + " and "
              + name
              + " share the "
              + what
              + " "
              + roadmap.position(place)
              + "; give each a place of its own");
    }
  }

  public Roadmap roadmap() {
    return tasks.get(0).graph().roadmap();
  }
}
