package rubato.cli;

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
import rubato.bench.JobsRun;
import rubato.bench.JobsRuns;
import rubato.format.Fleet;
import rubato.format.FleetFile;
import rubato.format.text.OutputFile;
import rubato.model.BadInputException;
import rubato.model.work.Job;

@Command(
    name = "jobs",
    description = "Measure jobs an hour, with a steady number of a fleet file's jobs open.")
final class JobsBenchCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private RunOptions runs;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "A fleet file with jobs, which come again and again.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--open",
      paramLabel = "N",
      description = "Jobs that are open at a time (default: two for each robot).")
  private @Nullable Integer open;

  @Override
  public Integer call() {
    List<Integer> sizes = runs.sizes();
    if (open != null && (open < 1 || open > Job.MOST_OPEN)) {
      throw new BadInputException("--open takes a number from 1 to " + Job.MOST_OPEN);
    }
    List<Fleet> fleets = new ArrayList<>();
    for (Path file : files) {
      Fleet fleet = FleetFile.read(file);
      (sizes.isEmpty() ? List.of(fleet.entries().size()) : sizes)
          .forEach(size -> fleets.add(JobsRun.withRobots(fleet, size, runs.seed)));
    }
    OutputFile.makeFolder(runs.out);
    var report = new JobsRuns();
    String table = "";
    List<String> contacts = new ArrayList<>();
    for (Fleet fleet : fleets) {
      int robots = fleet.entries().size();
      int jobs = open == null ? Math.min(Job.MOST_OPEN, 2 * robots) : open;
      try (var bar =
          new ProgressBar(
              spec.commandLine().getErr(),
              fleet.file().getFileName() + ", " + robots + " robots")) {
        JobsRun run = JobsRun.of(fleet, jobs, runs.seconds, runs.seed, bar::show);
        report.add(fleet, jobs, run);
        contacts.addAll(run.contacts());
      }
      table = report.writeTo(runs.out);
    }
    spec.commandLine().getOut().print(table);
    Exit.requireNoContact(contacts);
    return Exit.DONE;
  }
}
