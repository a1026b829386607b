package rubato.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import rubato.format.Fleet;
import rubato.model.Micros;
import rubato.model.MotionModel;
import rubato.model.Numbers;
import rubato.model.Problem;
import rubato.model.motion.DrivenTimes;
import rubato.search.Limits;
import rubato.search.PlanResult;
import rubato.search.Planner;
import rubato.search.PlannerKind;
import rubato.search.PlannerOptions;
import rubato.search.Planners;
import rubato.trajectory.Trajectory;

/** The choice of planner, and running it. */
final class PlanningOptions {
  /** A plan with how it was found, and its driven times unless it is in the paper's model. */
  record Planned(PlanResult.Solved result, double seconds, Optional<DrivenTimes> driven) {
    List<Trajectory> trajectories(Problem problem) {
      return driven
          .map(
              times ->
                  IntStream.range(0, times.robots())
                      .mapToObj(
                          robot ->
                              Trajectory.of(times, robot, problem.tasks().get(robot).startPlace()))
                      .toList())
          .orElseGet(() -> Trajectory.of(problem, result.plan()));
    }

    String describe() {
      return "planned "
          + result.plan().routes().size()
          + " robots with "
          + result.planner()
          + " in "
          + Numbers.brief(seconds)
          + " s: cost "
          + Numbers.brief(Micros.toSeconds(result.plan().cost()))
          + " s, lower bound "
          + Numbers.brief(Micros.toSeconds(result.lowerBound()))
          + " s, "
          + (result.provenRatio() == 1
              ? "optimal"
              : "at most "
                  + Numbers.brief(Numbers.roundedUp(result.provenRatio(), 3))
                  + " times the optimum")
          + driven
              .map(
                  times ->
                      "; as driven, cost "
                          + Numbers.rounded(times.cost(), 1)
                          + " s and makespan "
                          + Numbers.rounded(times.makespan(), 1))
              .orElse("; makespan " + Numbers.brief(Micros.toSeconds(result.plan().makespan())))
          + " s";
    }
  }

  @Option(
      names = "--planner",
      paramLabel = "NAME",
      description =
          "auto (the default), ls-rmstar, ls-mstar, ls-astar, naive-astar, ccbs, ma-cbs or"
              + " anytime.")
  private String planner = "auto";

  @Option(
      names = "--inflation",
      paramLabel = "W",
      description = "Accept W times the optimum (default: 1.5 for auto, otherwise 1).")
  private @Nullable Double inflation;

  @Option(
      names = "--merge-threshold",
      paramLabel = "B",
      description = "For ma-cbs: a whole number, or inf (default: 100).")
  private String mergeThreshold = "100";

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "For planning (default: 10).")
  private double timeLimit = 10;

  @Option(names = "--seed", paramLabel = "N", description = "For all that is random (default: 0).")
  private long seed;

  long seed() {
    return seed;
  }

  Planner planner() {
    PlannerOptions options =
        PlannerOptions.of(PlannerKind.named(planner))
            .withSeed(seed)
            .withMergeThreshold(PlannerOptions.parseThreshold(mergeThreshold));
    return Planners.create(inflation == null ? options : options.withInflation(inflation));
  }

  Limits limits() {
    return Limits.seconds(timeLimit, System::nanoTime);
  }

  /** Plans a fleet's problem, and times it as it will be driven. */
  Planned plan(Fleet fleet, Problem problem, PrintWriter err) {
    long start = System.nanoTime();
    PlanResult.Solved solved = solve(problem, err);
    Optional<DrivenTimes> driven =
        fleet.model() == MotionModel.DRIVEN
            ? Optional.of(fleet.drivenTimes(problem, solved.plan()))
            : Optional.empty();
    return new Planned(solved, (System.nanoTime() - start) / 1e9, driven);
  }

  /** Plans, or leaves the command with the status that says why there is no plan. */
  PlanResult.Solved solve(Problem problem, PrintWriter err) {
    Limits limits = limits();
    PlanResult result;
    try (var bar = new ProgressBar(err, "planning")) {
      result =
          planner()
              .plan(
                  problem,
                  new Limits(
                      () -> {
                        double used = limits.timeUsed().getAsDouble();
                        bar.show(used);
                        return used;
                      },
                      limits.cancelled(),
                      limits.memoryBytes()));
    }
    if (result instanceof PlanResult.Solved solved) {
      return solved;
    }
    if (result instanceof PlanResult.NoSolution proof) {
      boolean fitted = problem.roadmap().grid().isEmpty() && !problem.roadmap().isGraph();
      throw new Exit(
          Exit.NO_SOLUTION,
          "there is no solution: "
              + proof.reason()
              + (fitted
                  ? "; that holds for the fitted lanes, which a smaller tolerance or margin changes"
                  : ""));
    }
    var stop = (PlanResult.LimitReached) result;
    throw new Exit(
        Exit.LIMIT_REACHED,
        "gave up, though there may be a plan: "
            + stop.reason()
            + (stop.limit() == PlanResult.Limit.TIME
                ? "; raise --time-limit, or try --planner auto"
                : "; allow more with RUBATO_JAVA_OPTIONS=-Xmx8g, or try --planner auto"));
  }
}
