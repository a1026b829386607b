package rubato.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.format.text.TextFile;
import rubato.model.BadInputException;
import rubato.model.Numbers;

/**
 * An outside LSRP program (Zhou, Zhao and Ren, AAAI 2025), timed from start to exit, since the time
 * that it prints leaves out its preprocessing. The cost that it prints can leave out a robot, so
 * none is reported.
 */
public record Lsrp(Path binary) implements Contender {
  /** Its exit status is the same with and without a plan. */
  private static final String SUCCESS = "Solution found: true";

  public Lsrp {
    if (!Files.isRegularFile(binary) || !Files.isExecutable(binary)) {
      throw new BadInputException(binary + ": this is not a program");
    }
  }

  @Override
  public String name() {
    return "lsrp";
  }

  @Override
  public Run run(DataFolder data, Instance instance, double timeLimit) {
    try {
      Path folder = Files.createTempDirectory("rubato-lsrp");
      try {
        return runIn(folder, data, instance, timeLimit);
      } finally {
        try (Stream<Path> files = Files.walk(folder)) {
          files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
        }
      }
    } catch (IOException failure) {
      throw new BadInputException(binary + ": cannot run it: " + failure.getMessage(), failure);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      return Run.without(instance, name(), Run.Status.SKIPPED, 0);
    }
  }

  private Run runIn(Path folder, DataFolder data, Instance instance, double timeLimit)
      throws IOException, InterruptedException {
    List<Double> durations = data.durations(instance);
    Files.write(
        folder.resolve("durations.txt"),
        IntStream.range(0, durations.size())
            .mapToObj(i -> "agent" + (i + 1) + ": " + Numbers.rounded(durations.get(i), 6))
            .toList());
    Path log = folder.resolve("output.txt");
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(
                binary.toAbsolutePath().toString(),
                data.mapFile(instance).toAbsolutePath().toString(),
                data.scenarioFile(instance).toAbsolutePath().toString(),
                "durations.txt",
                Numbers.brief(timeLimit),
                "swap")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      boolean solved =
          process.waitFor((long) (2000 * timeLimit) + 5000, TimeUnit.MILLISECONDS)
              && TextFile.read(log).text().contains(SUCCESS);
      return Run.without(
          instance,
          name(),
          solved ? Run.Status.SOLVED : Run.Status.LIMIT_REACHED,
          (System.nanoTime() - start) / 1e9);
    } finally {
      process.destroyForcibly();
    }
  }
}
