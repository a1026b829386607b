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
import rubato.format.Fleet;
import rubato.format.FleetFile;
import rubato.format.plan.PlanFile;
import rubato.format.text.OutputFile;
import rubato.model.BadInputException;
import rubato.model.Micros;
import rubato.model.Numbers;
import rubato.model.Roadmap;
import rubato.model.Task;
import rubato.model.fit.Door;
import rubato.model.fit.Survey;
import rubato.search.Distances;

@Command(
    name = "check",
    description =
        "Report all that is wrong with a fleet file, say what each size of robot can reach, and"
            + " draw it.")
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
    PrintWriter err = spec.commandLine().getErr();
    FleetFile.Findings findings = input.inspect();
    findings.warnings().forEach(warning -> err.println("warning: " + warning));
    List<String> problems = new ArrayList<>(findings.problems());
    findings.fleet().ifPresent(fleet -> survey(fleet, problems, out));
    if (!problems.isEmpty()) {

      throw new BadInputException(
          problems.size()
              + (problems.size() == 1 ? " problem\n" : " problems\n")
              + String.join("\n", problems));
    }
    Path planFile = planOption == null ? planArgument : planOption;
    if (planFile != null) {
      PlanFile.Stored stored = PlanFile.inspect(planFile, findings.orThrow().problem());
      out.println(
          "the plan is valid, and costs " + Numbers.brief(Micros.toSeconds(stored.cost())) + " s");
      if (stored.plan().isEmpty()) {
        err.println("warning: " + planFile + ": " + PlanFile.Stored.OUTDATED + "; plan again");
      }
    }
    out.println("no problems");
    return Exit.DONE;
  }

  private void survey(Fleet fleet, List<String> problems, PrintWriter out) {
    Roadmap roadmap = fleet.roadmap().withTolerance(fleet.tolerance());
    List<Task> tasks = fleet.tasks(problems::add);
    var distances = new Distances();
    tasks.stream()
        .filter(task -> distances.soloTime(task) >= Micros.FOREVER)
        .forEach(
            task ->
                problems.add(
                    fleet.file()
                        + ": no lanes lead from the start to the goal of "
                        + task.robot().name()));
    problems.addAll(WorkCheck.problemsOf(fleet));
    List<Survey> sizes = Survey.of(roadmap, fleet.robots(), tasks);
    OutputFile.write(drawing, MapDrawing.of(roadmap, fleet.stations(), tasks, sizes));
    out.println(
        fleet.entries().size()
            + " robots, "
            + roadmap.placeCount()
            + " places and "
            + roadmap.lanes().size()
            + " one-way lanes, with "
            + Numbers.brief(fleet.tolerance())
            + " m of tolerance; drawn in "
            + drawing);
    if (!fleet.stations().chargers().isEmpty()) {
      out.println("chargers: " + String.join(", ", fleet.stations().chargers()));
    }
    if (!fleet.stations().parking().isEmpty()) {
      out.println("parking for any robot: " + String.join(", ", fleet.stations().parking()));
    }
    for (Survey size : sizes) {
      out.println(size.summary());

      for (Door door : size.doors()) {
        out.println(
            "  cannot pass at "
                + door.at()
                + ": "
                + Numbers.rounded(door.width(), 2)
                + " m wide, "
                + (door.width() >= door.needed()
                    ? "but the grid has no lane there; leave out 'cell'"
                    : "and needs " + Numbers.rounded(door.needed(), 2) + " m"));
      }
    }
  }
}
