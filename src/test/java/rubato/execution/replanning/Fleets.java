package rubato.execution.replanning;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import rubato.execution.traffic.Visit;
import rubato.model.Grid;
import rubato.model.MotionGraph;
import rubato.model.Plan;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Task;
import rubato.search.Limits;
import rubato.search.PlannerKind;
import rubato.search.Planners;

/** Seeded fleets with a plan. */
final class Fleets {
  private static final List<String> AISLES =
      List.of(".......", ".##.##.", ".......", ".#####.", ".......");
  private static final int ROBOTS = 7;

  private Fleets() {}

  static List<Progress> planned(long seed) {
    return planned(AISLES, seed);
  }

  static List<Progress> planned(List<String> rows, long seed) {
    Roadmap roadmap = Roadmap.of(new Grid(rows, 1)).withTolerance(0.2);
    var random = new SplittableRandom(seed);
    int[] starts = random.ints(0, roadmap.placeCount()).distinct().limit(ROBOTS).toArray();
    int[] goals = random.ints(0, roadmap.placeCount()).distinct().limit(ROBOTS).toArray();
    List<Task> tasks = new ArrayList<>();
    for (int robot = 0; robot < ROBOTS; robot++) {
      MotionGraph graph = MotionGraph.driven(roadmap, new Robot("r" + robot, 0.2, 1, 2));
      tasks.add(
          new Task(graph, graph.stateAt(starts[robot], 0), goals[robot], OptionalDouble.empty()));
    }
    Plan plan =
        Planners.create(PlannerKind.AUTO)
            .plan(new Problem(tasks), Limits.none())
            .found()
            .orElseThrow();
    return IntStream.range(0, ROBOTS)
        .mapToObj(
            robot ->
                new Progress(
                    Visit.along(robot, tasks.get(robot).graph(), plan.routes().get(robot)),
                    0,
                    0,
                    0))
        .toList();
  }
}
