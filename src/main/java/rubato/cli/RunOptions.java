package rubato.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import rubato.format.FleetFile;
import rubato.model.BadInputException;
import rubato.model.Numbers;

/** What the benchmarks of a running fleet share. */
final class RunOptions {
  @Option(
      names = "--robots",
      split = ",",
      paramLabel = "N",
      description = "Fleet sizes (default: that of the fleet file).")
  private List<Integer> sizes = new ArrayList<>();

  @Option(names = "--seconds", paramLabel = "S", description = "For each run (default: 600).")
  double seconds = 600;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "For starts, goals and the order of jobs.")
  long seed;

  @Option(names = "--out", paramLabel = "FOLDER", description = "Default: bench-results.")
  Path out = Path.of("bench-results");

  /** Empty for the fleet file's. Throws if any option is out of range. */
  List<Integer> sizes() {
    if (sizes.stream().anyMatch(size -> size < 1 || size > FleetFile.MAX_ROBOTS)) {
      throw new BadInputException("--robots takes numbers from 1 to " + FleetFile.MAX_ROBOTS);
    }
    if (!(seconds >= 1 && seconds <= 1e6)) {
      throw new BadInputException(
          "--seconds must be from 1 to 1000000, not " + Numbers.brief(seconds));
    }
    return sizes;
  }
}
