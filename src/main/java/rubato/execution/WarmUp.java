package rubato.execution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Route;
import rubato.model.Task;
import rubato.search.Limits;
import rubato.search.Planner;
import rubato.search.PlannerOptions;
import rubato.search.WorkClock;
import rubato.search.rolling.RollingPlanner;
import rubato.search.rolling.Traveller;

/** Plans made-up trips, so that the first real goals find compiled code. */
final class WarmUp {
  private static final int ROBOTS = 8;
  private static final int PLANS = 20;
  private static final int WINDOWS = 300;

  /** Of a search's time limit. */
  private static final double SHARE = 0.25;

  private final Roadmap roadmap;
  private final List<Robot> robots;
  private final Limits limits;
  private final SplittableRandom random = new SplittableRandom(0);

  WarmUp(Roadmap roadmap, List<Robot> robots, Limits whole) {
    this.roadmap = roadmap;
    this.robots = robots;
    limits = new Limits(WorkClock.fork(whole, SHARE), whole.cancelled(), whole.memoryBytes());
  }

  void plan(Planner planner) {
    for (int plan = 0; plan < PLANS && hasTime(); plan++) {
      List<Task> trips = trips(ROBOTS);
      if (!trips.isEmpty()) {
        planner.plan(new Problem(trips), limits);
      }
    }
  }

  void planWindows(PlannerOptions options) {
    List<Task> trips = trips(2 * ROBOTS);
    int[] states = trips.stream().mapToInt(Task::start).toArray();
    var planner = new RollingPlanner(options);
    for (int window = 0; window < WINDOWS && !trips.isEmpty() && hasTime(); window++) {
      // Each time all go on to another's goal.
      int shift = window;
      List<Traveller> fleet =
          IntStream.range(0, states.length)
              .mapToObj(
                  i ->
                      new Traveller(
                          i,
                          trips.get(i).graph(),
                          Route.from(states[i]).build(),
                          0,
                          0,
                          true,
                          List.of(
                              new Traveller.Stop(
                                  shift,
                                  trips.get((i + shift) % states.length).goal(),
                                  Micros.of(1))),
                          0,
                          1,
                          place -> false))
              .toList();
      List<RollingPlanner.Outlook> outlooks =
          planner
              .plan(
                  fleet,
                  new RollingPlanner.Occasion(0, Micros.of(window), true, 0, Set.of()),
                  limits)
              .outlooks();
      Arrays.setAll(states, i -> outlooks.get(i).route().lastState());
    }
  }

  private boolean hasTime() {
    return limits.timeUsed().getAsDouble() < 1 && !limits.cancelled().getAsBoolean();
  }

  private List<Task> trips(int most) {
    int count = Math.min(Math.min(robots.size(), most), roadmap.placeCount());
    List<Task> trips = new ArrayList<>();
    for (int tries = 0; tries < 10 * count && trips.size() < count; tries++) {
      MotionGraph graph = MotionGraph.driven(roadmap, robots.get(trips.size()));
      int from = random.nextInt(roadmap.placeCount());
      int to = random.nextInt(roadmap.placeCount());
      trips.add(new Task(graph, graph.firstState(from), to, OptionalDouble.empty()));
      if (!graph.reachableFrom(from).get(to) || !Problem.findClashes(trips).isEmpty()) {
        trips.remove(trips.size() - 1);
      }
    }
    return trips;
  }
}
