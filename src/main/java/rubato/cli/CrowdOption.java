package rubato.cli;

import picocli.CommandLine.Option;
import rubato.execution.Settings;
import rubato.model.BadInputException;

/** The node's parameter {@code crowd}, for commands that simulate. */
final class CrowdOption {
  @Option(
      names = "--crowd",
      paramLabel = "N",
      description =
          "So many robots with goals are planned in windows; 0 for never"
              + " (default: ${DEFAULT-VALUE}).")
  private int crowd = Settings.DEFAULTS.crowd();

  Settings settings() {
    if (crowd < 0) {
      throw new BadInputException("--crowd must be 0 or more, not " + crowd);
    }
    return Settings.DEFAULTS.withCrowd(crowd);
  }
}
