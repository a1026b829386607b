package rubato.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import rubato.bench.GuidedPibt;
import rubato.bench.Throughput;
import rubato.bench.ThroughputReport;
import rubato.bench.Workload;
import rubato.execution.Settings;
import rubato.format.FleetFile;
import rubato.format.text.OutputFile;
import rubato.model.BadInputException;
import rubato.model.Numbers;

@Command(
    name = "throughput",
    description =
        "Measure goals a minute with endless random goals, against guided PIBT and free flow.")
final class ThroughputCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private CrowdOption crowd;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "A MovingAI .map, for equal robots, or a fleet file, whose robots are repeated.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--robots",
      split = ",",
      paramLabel = "N",
      description = "Fleet sizes (default: that of the fleet file).")
  private List<Integer> sizes = new ArrayList<>();

  @Option(names = "--seconds", paramLabel = "S", description = "For each run (default: 600).")
  private double seconds = 600;

  @Option(
      names = "--real-time",
      description = "Run by the wall clock. Otherwise searches are charged for their counted work.")
  private boolean realTime;

  @Option(
      names = "--no-store",
      description =
          "In real time, save nothing. Otherwise each run has a state in a temporary folder.")
  private boolean noStore;

  @Option(names = "--seed", paramLabel = "N", description = "For starts and goals.")
  private long seed;

  @Option(names = "--out", paramLabel = "FOLDER", description = "Default: bench-results.")
  private Path out = Path.of("bench-results");

  @Override
  public Integer call() {
    if (sizes.stream().anyMatch(size -> size < 1 || size > FleetFile.MAX_ROBOTS)) {
      throw new BadInputException("--robots takes numbers from 1 to " + FleetFile.MAX_ROBOTS);
    }
    if (!(seconds >= 1 && seconds <= 1e6)) {
      throw new BadInputException(
          "--seconds must be from 1 to 1000000, not " + Numbers.brief(seconds));
    }
    Settings settings = crowd.settings();
    List<Workload> workloads =
        files.stream().flatMap(file -> Workload.of(file, sizes, seed).stream()).toList();
    OutputFile.makeFolder(out);
    var report = new ThroughputReport();
    String table = "";
    List<String> contacts = new ArrayList<>();
    for (Workload workload : workloads) {
      try (var bar =
          new ProgressBar(
              spec.commandLine().getErr(),
              workload.name() + ", " + workload.robots().size() + " robots")) {
        Throughput run =
            realTime
                ? Throughput.inRealTime(workload, settings, !noStore, seconds, seed, bar::show)
                : Throughput.repeatable(workload, settings, seconds, seed, bar::show);
        report.add(workload, GuidedPibt.goalsPerMinute(workload, seconds, seed), run);
        contacts.addAll(run.contacts());
      }
      table = report.writeTo(out);
    }
    spec.commandLine().getOut().print(table);
    Exit.requireNoContact(contacts);
    return Exit.DONE;
  }
}
