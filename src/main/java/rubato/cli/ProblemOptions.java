package rubato.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import rubato.format.Fleet;
import rubato.format.FleetFile;
import rubato.format.map.MovingAi;
import rubato.model.BadInputException;
import rubato.model.Roadmap;

/** The two ways to name a problem. */
final class ProblemOptions {
  @Parameters(index = "0", arity = "0..1", paramLabel = "FLEET", description = "A fleet file.")
  private @Nullable Path fleetFile;

  @Option(names = "--map", paramLabel = "X.map", description = "Or a MovingAI map, ...")
  private @Nullable Path map;

  @Option(names = "--scen", paramLabel = "X.scen", description = "... a scenario, ...")
  private @Nullable Path scenario;

  @Option(names = "--agents", paramLabel = "N", description = "... how many of its robots, ...")
  private @Nullable Integer agents;

  @Option(
      names = "--durations",
      paramLabel = "FILE",
      description = "... and their seconds per lane, one on each line (default: 1).")
  private @Nullable Path durations;

  FleetFile.Findings inspect() {
    if (fleetFile != null
        && Stream.of(map, scenario, agents, durations).allMatch(Objects::isNull)) {
      return FleetFile.inspect(fleetFile, null);
    }
    if (fleetFile != null || map == null || scenario == null || agents == null) {
      throw new BadInputException("give either a fleet file, or --map, --scen and --agents");
    }
    if (agents < 1 || agents > FleetFile.MAX_ROBOTS) {
      throw new BadInputException(
          "--agents must be from 1 to " + FleetFile.MAX_ROBOTS + ", not " + agents);
    }
    Roadmap roadmap = Roadmap.of(MovingAi.readMap(map, 1));
    Fleet fleet =
        MovingAi.readScenario(
            scenario,
            roadmap,
            durations == null
                ? Collections.nCopies(agents, 1.0)
                : MovingAi.readDurations(durations, agents));
    return new FleetFile.Findings(Optional.of(fleet), List.of(), List.of());
  }

  Fleet read(PrintWriter err) {
    FleetFile.Findings findings = inspect();
    findings.warnings().forEach(warning -> err.println("warning: " + warning));
    return findings.orThrow();
  }
}
