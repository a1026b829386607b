package rubato.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import rubato.export.MapDrawing;
import rubato.format.FleetFile;
import rubato.format.OutputFile;
import rubato.format.PlanFile;
import rubato.model.BadInputException;
import rubato.model.Micros;
import rubato.model.Numbers;
import rubato.model.Plan;
import rubato.model.Task;
import rubato.search.Repairer;

@Command(
    name = "check",
    description =
        "Report all that is wrong with a fleet file, and draw its map, roadmap, starts and goals.")
final class CheckCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ProblemOptions input;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "PLAN",
      description = "A plan file to validate.")
  private @Nullable Path planArgument;

  @Option(names = "--plan", paramLabel = "PLAN", description = "The same, as an option.")
  private @Nullable Path planOption;

  @Option(
      names = "--out",
      paramLabel = "map.svg",
      description = "Where to draw (default: roadmap.svg).")
  private Path drawing = Path.of("roadmap.svg");

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    FleetFile.Findings findings = input.inspect();
    findings
        .warnings()
        .forEach(warning -> spec.commandLine().getErr().println("warning: " + warning));
    List<String> problems = new ArrayList<>(findings.problems());
    findings
        .fleet()
        .ifPresent(
            fleet -> {
              List<Task> tasks = fleet.tasks(problems::add);
              var distances = new Repairer();
              tasks.stream()
                  .filter(task -> distances.soloTime(task) >= Micros.FOREVER)
                  .forEach(
                      task ->
                          problems.add(
                              fleet.file()
                                  + ": no lanes lead from the start to the goal of "
                                  + task.robot().name()));
              OutputFile.write(drawing, MapDrawing.of(fleet.roadmap(), tasks));
              out.println(
                  fleet.entries().size()
                      + " robots, "
                      + fleet.roadmap().placeCount()
                      + " places and "
                      + fleet.roadmap().lanes().size()
                      + " one-way lanes, with "
                      + Numbers.brief(fleet.tolerance())
                      + " m of tolerance; drawn in "
                      + drawing);
            });
    if (!problems.isEmpty()) {
      throw new BadInputException(
          problems.size()
              + (problems.size() == 1 ? " problem\n" : " problems\n")
              + String.join("\n", problems));
    }
    Path planFile = planOption == null ? planArgument : planOption;
    if (planFile != null) {
      Plan plan = PlanFile.read(planFile, findings.orThrow().problem());
      out.println(
          "the plan is valid, and costs " + Numbers.brief(Micros.toSeconds(plan.cost())) + " s");
    }
    out.println("no problems");
    return Exit.DONE;
  }
}
