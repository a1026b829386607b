package rubato.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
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
import rubato.model.BadInputException;
import rubato.model.Numbers;
import rubato.model.Plan;
import rubato.model.Problem;
import rubato.sim.Faults;

@Command(name = "simulate", description = "Plan, and drive the plan with simulated robots.")
final class SimulateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ProblemOptions input;
  @Mixin private PlanningOptions planning;
  @Mixin private JobOptions jobs;
  @Mixin private FaultOptions faults;

  @Option(names = "--plan", paramLabel = "plan.json", description = "Drive this saved plan.")
  private @Nullable Path planFile;

  @Option(
      names = "--endless",
      paramLabel = "SECONDS",
      description = "Give each robot a new goal whenever it arrives, for so long.")
  private double endless;

  @Option(
      names = "--trace",
      paramLabel = "trace.csv",
      description = "Write every true pose at every step.")
  private @Nullable Path trace;

  @Option(
      names = "--replay",
      paramLabel = "replay.html",
      description = "Write a page that plays the run.")
  private @Nullable Path replay;

  @Override
  public Integer call() {
    if (!(endless >= 0 && endless <= 1e6)) {
      throw new BadInputException(
          "--endless must be from 0 to 1000000 s, not " + Numbers.brief(endless));
    }
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    Faults chosen = faults.faults();

    Fleet fleet = jobs.addTo(input.read(err), err);
    if (endless > 0 && !fleet.jobs().isEmpty()) {
      throw new BadInputException(
          fleet.file() + ": this file has jobs, which --endless would leave no robot for");
    }
    Problem problem = fleet.problem();
    try (OutputFile traceFile = trace == null ? null : new OutputFile(trace);
        OutputFile replayFile = replay == null ? null : new OutputFile(replay)) {
      Plan plan = planFile == null ? null : PlanFile.inspect(planFile, problem).plan().orElse(null);
      if (plan == null) {
        if (planFile != null) {
          err.println(
              "warning: " + planFile + ": " + PlanFile.Stored.OUTDATED + "; planning again");
        }
        PlanningOptions.Planned planned = planning.plan(fleet, problem, err);
        if (!fleet.hasOnlyJobs()) {
          out.println(planned.describe());
        }
        plan = planned.result().plan();
      }
      new SimulatedRun(fleet, problem, plan, planning.planner(), chosen, planning.seed())
          .run(endless, traceFile, replayFile, out, err);
    }
    return Exit.DONE;
  }
}
