package rubato.bench;

import java.util.Arrays;
import java.util.stream.IntStream;
import rubato.execution.Planning;
import rubato.format.Fleet;
import rubato.format.fleet.FleetRobot;
import rubato.model.BadInputException;
import rubato.model.Plan;
import rubato.model.Problem;
import rubato.model.motion.DrivenTimes;
import rubato.search.Limits;
import rubato.search.Planner;
import rubato.search.PlannerKind;
import rubato.search.PlannerOptions;
import rubato.search.Planners;
import rubato.sim.Faults;
import rubato.sim.Simulation;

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
    Simulation simulation =
        new Simulation(
            Fleet.of(
                fleet.file(),
                fleet.roadmap(),
                fleet.robots().stream().map(FleetRobot::of).toList(),
                fleet.tolerance(),
                fleet.model()),
            fleet.startPoses(),
            executor -> Planning.repeatable(planner, executor),
            Faults.NONE,
            seed);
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
}
