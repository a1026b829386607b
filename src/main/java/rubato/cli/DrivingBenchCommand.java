package rubato.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import rubato.bench.DrivingBenchmark;
import rubato.bench.GeneratedWarehouse;
import rubato.bench.Throughput;
import rubato.bench.Workload;
import rubato.format.FleetFile;
import rubato.format.text.OutputFile;
import rubato.model.BadInputException;
import rubato.model.Numbers;

@Command(
    name = "driving",
    description =
        "Measure execution in generated warehouses: each robot's driven against its planned time,"
            + " and the time from a goal to its path.")
final class DrivingBenchCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(names = "--robots", paramLabel = "N", description = "Default: 50.")
  private int robots = 50;

  @Option(names = "--places-per-robot", paramLabel = "N", description = "Default: 15.")
  private int placesPerRobot = 15;

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Seeded warehouses for each kind of robot (default: 10).")
  private int runs = 10;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "Of endless goals, in real time (default: 300).")
  private double seconds = 300;

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "For the generated fleet.yaml (default: bench-results).")
  private Path folder = Path.of("bench-results");

  @Override
  public Integer call() {
    if (robots < 1
        || robots > FleetFile.MAX_ROBOTS
        || placesPerRobot < 2
        || (long) robots * placesPerRobot > 1_000_000
        || !(seconds >= 0)) {
      throw new BadInputException(
          "there must be from 1 to "
              + FleetFile.MAX_ROBOTS
              + " robots, at least 2 places for each and at most 1000000 in all, and no negative"
              + " seconds");
    }
    PrintWriter out = spec.commandLine().getOut();
    OutputFile.makeFolder(folder);
    for (GeneratedWarehouse.Kind kind : GeneratedWarehouse.Kind.values()) {
      double[] ratios =
          IntStream.rangeClosed(1, runs)
              .boxed()
              .flatMapToDouble(seed -> Arrays.stream(warehouse(kind, seed).drivenOverPlanned(seed)))
              .sorted()
              .toArray();
      if (ratios.length > 0) {
        out.println(
            "driven over planned time of "
                + ratios.length
                + " "
                + kind.name().toLowerCase(Locale.ROOT)
                + " robots: least "
                + Numbers.brief(ratios[0])
                + ", 5% "
                + percentile(ratios, 0.05)
                + ", median "
                + percentile(ratios, 0.5)
                + ", 95% "
                + percentile(ratios, 0.95)
                + ", most "
                + percentile(ratios, 1));
      }
    }
    DrivingBenchmark benchmark = warehouse(GeneratedWarehouse.Kind.SLOW, 0);
    out.println(
        "wrote "
            + benchmark.fleet().file()
            + ", with "
            + benchmark.fleet().roadmap().placeCount()
            + " places");
    if (seconds > 0) {
      timePaths(Workload.of(benchmark.fleet(), robots, 1), out);
    }
    return Exit.DONE;
  }

  private void timePaths(Workload workload, PrintWriter out) {
    double[] times;
    try (var bar = new ProgressBar(spec.commandLine().getErr(), "endless goals")) {
      times =
          Throughput.inRealTime(workload, true, seconds, 1, bar::show)
              .secondsToPath()
              .sorted()
              .stream()
              .mapToDouble(time -> time)
              .toArray();
    }
    if (times.length > 0) {
      out.println(
          "seconds from a goal to its path, over "
              + times.length
              + " goals: median "
              + percentile(times, 0.5)
              + ", 95% "
              + percentile(times, 0.95)
              + ", worst "
              + percentile(times, 1));
    }
  }

  private DrivingBenchmark warehouse(GeneratedWarehouse.Kind kind, long seed) {
    Path file = folder.resolve("fleet.yaml");
    OutputFile.write(file, GeneratedWarehouse.fleetFile(kind, robots, placesPerRobot, seed));
    return new DrivingBenchmark(FleetFile.read(file));
  }

  private static String percentile(double[] sorted, double share) {
    return Numbers.brief(sorted[(int) Math.ceil(share * sorted.length) - 1]);
  }
}
