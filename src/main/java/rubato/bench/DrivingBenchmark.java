package rubato.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import rubato.execution.Goal;
import rubato.execution.Planning;
import rubato.execution.Site;
import rubato.format.Fleet;
import rubato.model.BadInputException;
import rubato.model.Plan;
import rubato.model.Point;
import rubato.model.Problem;
import rubato.model.motion.DrivenTimes;
import rubato.search.Limits;
import rubato.search.Planner;
import rubato.search.PlannerKind;
import rubato.search.PlannerOptions;
import rubato.search.Planners;
import rubato.sim.EndlessGoals;
import rubato.sim.Faults;
import rubato.sim.Simulation;
import rubato.trajectory.Trajectory;

/** Measures execution, in the embedded simulator. */
public record DrivingBenchmark(Fleet fleet) {
  /** For each robot with a way to go, its driven time over its planned one, with no faults. */
  public double[] drivenOverPlanned(long seed) {
    Problem problem = fleet.problem();
    Planner planner = Planners.create(PlannerOptions.of(PlannerKind.AUTO).withSeed(seed));
    Plan plan =
        planner
            .plan(problem, Limits.seconds(10, System::nanoTime))
            .found()
            .orElseThrow(() -> new BadInputException("there is no plan for " + fleet.file()));
    DrivenTimes planned = fleet.drivenTimes(problem, plan);
    Simulation simulation = simulation(executor -> Planning.repeatable(planner, executor), seed);
    double[] lastMoved = new double[planned.robots()];
    simulation.observe(
        Simulation.Observer.ofSteps(
            () ->
                Arrays.setAll(
                    lastMoved,
                    robot ->
                        simulation.bodies().get(robot).velocity().isStop()
                            ? lastMoved[robot]
                            : simulation.seconds())));
    simulation.begin(problem, plan);
    boolean finished =
        simulation.runToRest(600 + 10 * planned.makespan())
            && simulation.contacts().found().isEmpty();
    return IntStream.range(0, lastMoved.length)
        .filter(robot -> planned.finish(robot) > 0)
        .mapToDouble(
            robot -> finished ? lastMoved[robot] / planned.finish(robot) : Double.POSITIVE_INFINITY)
        .toArray();
  }

  /**
   * Gives endless goals in real time, with planning on a thread of its own as in the node.
   *
   * @return for each goal after a robot's first, the seconds until it had a path there, sorted
   */
  public double[] secondsToPath(double seconds, long seed, DoubleConsumer progress) {
    ExecutorService thread = Executors.newSingleThreadExecutor();
    try {
      var planning =
          new Planning(
              Planners.create(PlannerKind.AUTO), () -> Limits.seconds(2, System::nanoTime), thread);
      planning.warmUp(fleet.roadmap(), fleet.robots());
      Simulation simulation = simulation(unused -> planning, seed);
      var stopwatch = new Stopwatch();
      simulation.observe(stopwatch);
      simulation.observe(new EndlessGoals(seed, seconds));
      long start = System.nanoTime();
      // The last goals get five seconds more, and count as never served if that is not enough.
      simulation.runUntil(
          () -> {
            LockSupport.parkNanos(start + (long) (simulation.seconds() * 1e9) - System.nanoTime());
            progress.accept(simulation.seconds() / seconds);
            return false;
          },
          seconds + 5);
      return DoubleStream.concat(
              stopwatch.times.stream().mapToDouble(time -> time),
              stopwatch.waiting.keySet().stream().mapToDouble(robot -> Double.POSITIVE_INFINITY))
          .sorted()
          .toArray();
    } finally {
      thread.shutdown();
    }
  }

  private Simulation simulation(Function<Executor, Planning> planning, long seed) {
    return new Simulation(
        Site.of(fleet.roadmap(), fleet.tolerance(), fleet.robots()),
        fleet.startPoses(),
        planning,
        Faults.NONE,
        seed);
  }

  private static final class Stopwatch implements Simulation.Observer {
    private record Given(Point goal, long nanos) {}

    final List<Double> times = new ArrayList<>();
    final Map<Integer, Given> waiting = new HashMap<>();
    private final Set<Integer> started = new HashSet<>();

    @Override
    public void goalAccepted(int robot, Goal goal) {
      // The first goals come all at once, before the robots have been seen.
      if (!started.add(robot)) {
        waiting.put(robot, new Given(goal.spot().position(), System.nanoTime()));
      }
    }

    @Override
    public void forecast(int robot, Trajectory trajectory) {
      Given given = waiting.get(robot);
      if (given != null && trajectory.last().pose().position().equals(given.goal)) {
        waiting.remove(robot);
        times.add((System.nanoTime() - given.nanos) / 1e9);
      }
    }
  }
}
