package rubato.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import rubato.bench.Benchmark;
import rubato.bench.Contender;
import rubato.bench.DataFolder;
import rubato.bench.Instance;
import rubato.bench.Lsrp;
import rubato.bench.OwnPlanner;
import rubato.bench.Reference;
import rubato.bench.Report;
import rubato.bench.Run;
import rubato.format.text.OutputFile;
import rubato.model.BadInputException;

@Command(
    name = "bench",
    subcommands = {DrivingBenchCommand.class, JobsBenchCommand.class, ThroughputCommand.class},
    description =
        "Run planners over MovingAI maps and fleet sizes, and write CSV, tables and plots.")
final class BenchCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "DATA",
      description =
          "Folder with NAME.map, NAME-random-S.scen and, optionally, kK-S.txt with durations.")
  private Path data = Path.of(".");

  @Option(names = "--maps", split = ",", paramLabel = "NAME", description = "Maps, without .map.")
  private List<String> maps = new ArrayList<>();

  @Option(
      names = "--agents",
      split = ",",
      paramLabel = "N",
      description = "Fleet sizes (default: 2,4,8,12,16,20).")
  private List<Integer> agents = new ArrayList<>();

  @Option(
      names = "--k",
      split = ",",
      paramLabel = "K",
      description = "Robots take 1 to K seconds per lane (default: 100).")
  private List<Integer> ks = new ArrayList<>();

  @Option(
      names = "--scenarios",
      paramLabel = "N",
      description = "Use scenarios 1 to N (default: 25).")
  private int scenarios = 25;

  @Option(
      names = "--planners",
      split = ",",
      paramLabel = "NAME",
      defaultValue = "auto",
      description = "Such as ccbs, ls-rmstar:w=1.5 or ma-cbs:B=inf (default: auto).")
  private List<String> planners = new ArrayList<>();

  @Option(
      names = "--reference",
      paramLabel = "CSV",
      description =
          "Run the rows of this file, and report its costs too. --maps, --agents and --k then pick"
              + " rows.")
  private @Nullable Path referenceFile;

  @Option(names = "--lsrp", paramLabel = "BINARY", description = "Also time this LSRP program.")
  private @Nullable Path lsrp;

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "For each run (default: 3).")
  private double timeLimit = 3;

  @Option(
      names = "--run-all",
      description = "Try larger fleets even on a scenario where a smaller one failed.")
  private boolean runAll;

  @Option(names = "--jobs", paramLabel = "N", description = "Runs at once (default: 1).")
  private int jobs = 1;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "For planners, and for durations that have no file.")
  private long seed;

  @Option(names = "--out", paramLabel = "FOLDER", description = "Default: bench-results.")
  private Path out = Path.of("bench-results");

  @Override
  public Integer call() {
    if (Stream.of(agents, ks, List.of(scenarios, jobs))
        .flatMap(List::stream)
        .anyMatch(n -> n < 1 || n > 100_000)) {
      throw new BadInputException(
          "--agents, --k, --scenarios and --jobs take numbers from 1 to 100000");
    }
    List<Contender> contenders = new ArrayList<>();
    planners.stream().distinct().forEach(name -> contenders.add(OwnPlanner.parse(name, seed)));
    if (lsrp != null) {
      contenders.add(new Lsrp(lsrp));
    }
    Reference reference = referenceFile == null ? null : Reference.read(referenceFile);
    List<Instance> instances =
        reference == null
            ? grid()
            : reference.costs().keySet().stream().filter(this::isPicked).toList();
    if (instances.isEmpty()) {
      throw new BadInputException(
          "there is nothing to run; name maps with --maps, or rows with --reference");
    }
    var benchmark = new Benchmark(new DataFolder(data, seed), instances, contenders, timeLimit);
    OutputFile.makeFolder(out);
    List<Run> runs = new ArrayList<>();
    try (var bar = new ProgressBar(spec.commandLine().getErr(), "bench")) {
      runs.addAll(
          benchmark.run(
              jobs,
              !runAll,
              done -> bar.show((double) done / instances.size() / contenders.size())));
    }
    if (reference != null) {
      runs.addAll(reference.asRuns(runs));
    }
    spec.commandLine().getOut().print(new Report(runs).writeTo(out));
    return Exit.DONE;
  }

  private boolean isPicked(Instance row) {
    return (maps.isEmpty() || maps.contains(row.map()))
        && (agents.isEmpty() || agents.contains(row.agents()))
        && (ks.isEmpty() || ks.contains(row.k()))
        && row.scenario() <= scenarios;
  }

  private List<Instance> grid() {
    Set<Instance> instances = new LinkedHashSet<>();
    for (String map : maps) {
      for (int k : ks.isEmpty() ? List.of(100) : ks) {
        for (int size : agents.isEmpty() ? List.of(2, 4, 8, 12, 16, 20) : agents) {
          IntStream.rangeClosed(1, scenarios)
              .forEach(scenario -> instances.add(new Instance(map, scenario, size, k)));
        }
      }
    }
    return List.copyOf(instances);
  }
}
