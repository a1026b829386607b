package rubato.cli;

import rubato.model.BadInputException;
import java.util.Collections;
import rubato.format.Fleet;
import rubato.format.FleetFile;
import java.util.List;
import rubato.format.MovingAi;
import org.jspecify.annotations.Nullable;
import java.util.Objects;
import picocli.CommandLine.Option;
import java.util.Optional;
import picocli.CommandLine.Parameters;
import java.nio.file.Path;
import java.io.PrintWriter;
import rubato.model.Roadmap;
import java.util.stream.Stream;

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

  @Option(names = "--durations", paramLabel = "FILE", description = "... and their seconds per lane, one on each line (default: 1).")
  private @Nullable Path durations;

  FleetFile.Findings inspect() {
    if (fleetFile != null && Stream.of(map, scenario, agents, durations).allMatch(Objects::isNull)) {
      return FleetFile.inspect(fleetFile, null);
    }
    if (fleetFile != null || map == null || scenario == null || agents == null) {
      throw new BadInputException("give either a fleet file, or --map, --scen and --agents");
    }
    if (agents < 1 || agents > FleetFile.MAX_ROBOTS) {
      throw new BadInputException("--agents must be from 1 to " + FleetFile.MAX_ROBOTS + ", not " + agents);
    }
    Roadmap roadmap = Roadmap.of(MovingAi.readMap(map, 1));
    Fleet fleet = MovingAi.readScenario(scenario, roadmap, durations == null ? Collections.nCopies(agents, 1.0) : MovingAi.readDurations(durations, agents));
    return new FleetFile.Findings(Optional.of(fleet), List.of(), List.of());
  }

  Fleet read(PrintWriter err) {
    FleetFile.Findings findings = inspect();
    findings.warnings().forEach(warning -> err.println("warning: " + warning));
    return findings.orThrow();
  }
}
