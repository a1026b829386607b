package rubato.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import rubato.format.Fleet;
import rubato.format.plan.PlanFile;
import rubato.format.text.OutputFile;
import rubato.model.Problem;
import rubato.model.Waypoint;
import rubato.search.PlanResult;
import rubato.trajectory.Trajectory;

@Command(name = "plan", description = "Plan once, and write the plan as JSON.")
final class PlanCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ProblemOptions input;
  @Mixin private PlanningOptions planning;

  @Option(names = "--out", paramLabel = "plan.json", description = "Default: standard output.")
  private @Nullable Path out;

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    Fleet fleet = input.read(err);
    fleet.requireGoals();
    Problem problem = fleet.problem();
    try (OutputFile file = out == null ? null : new OutputFile(out)) {
      PlanningOptions.Planned planned = planning.plan(fleet, problem, err);
      PlanResult.Solved result = planned.result();
      var provenance =
          new PlanFile.Provenance(
              result.planner().toString(),
              result.lowerBound(),
              result.provenRatio(),
              planned.seconds(),
              result.expanded());
      List<List<Waypoint>> waypoints =
          planned.trajectories(problem).stream().map(Trajectory::waypoints).toList();
      PlanFile.write(
          problem,
          result.plan(),
          waypoints,
          fleet.model(),
          provenance,
          file == null ? spec.commandLine().getOut()::print : file::append);
      if (file != null) {
        file.commit();
      }
      (file == null ? err : spec.commandLine().getOut()).println(planned.describe());
    }
    return Exit.DONE;
  }
}
