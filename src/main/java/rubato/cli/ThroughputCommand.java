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
import rubato.format.text.OutputFile;

@Command(
    name = "throughput",
    description =
        "Measure goals a minute with endless random goals, against guided PIBT and free flow.")
final class ThroughputCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "A MovingAI .map, for equal robots, or a fleet file, whose robots are repeated.")
  private List<Path> files = new ArrayList<>();

  @Mixin private RunOptions runs;

  @Option(
      names = "--real-time",
      description = "Run by the wall clock. Otherwise searches are charged for their counted work.")
  private boolean realTime;

  @Option(
      names = "--no-store",
      description =
          "In real time, save nothing. Otherwise each run has a state in a temporary folder.")
  private boolean noStore;

  @Override
  public Integer call() {
    List<Integer> sizes = runs.sizes();
    double seconds = runs.seconds;
    long seed = runs.seed;
    List<Workload> workloads =
        files.stream().flatMap(file -> Workload.of(file, sizes, seed).stream()).toList();
    OutputFile.makeFolder(runs.out);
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
                ? Throughput.inRealTime(workload, !noStore, seconds, seed, bar::show)
                : Throughput.repeatable(workload, seconds, seed, bar::show);
        report.add(workload, GuidedPibt.goalsPerMinute(workload, seconds, seed), run);
        contacts.addAll(run.contacts());
      }
      table = report.writeTo(runs.out);
    }
    spec.commandLine().getOut().print(table);
    Exit.requireNoContact(contacts);
    return Exit.DONE;
  }
}
