package rubato.ros.settings;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import rubato.execution.Settings;
import rubato.model.BadInputException;
import rubato.ros.client.runtime.NodeParameters;
import rubato.search.Limits;
import rubato.search.PlannerKind;
import rubato.search.PlannerOptions;

/** The fleet node's parameters. */
public final class NodeSettings {
  private final Path fleetFile;
  private final Optional<Path> goalFile;
  private final String mapFrame;
  private final boolean simulatedRobots;
  private final boolean sendFileGoals;
  private final PlannerOptions planner;
  private final NodeParameters.Declared timeLimit;
  private final NodeParameters.Declared selectedRobot;
  private final Thresholds thresholds;
  private Settings execution;

  // Read by the planning thread.
  private volatile double secondsToPlan;

  public NodeSettings(NodeParameters parameters) {
    fleetFile = fleetFile(parameters);
    goalFile =
        Optional.of(
                parameters
                    .text(
                        "goal_file",
                        "",
                        false,
                        "Where to keep open goals and jobs, to restore them after a restart. Empty"
                            + " for nowhere.")
                    .text())
            .filter(text -> !text.isEmpty())
            .map(Path::of);
    mapFrame = mapFrame(parameters);
    simulatedRobots =
        parameters
            .flag(
                "simulated_robots",
                false,
                "Use odometry and velocities, as the simulators do, whatever the fleet file says.")
            .flag();
    sendFileGoals =
        parameters.flag("send_goals", false, "Send the goals and jobs of the fleet file.").flag();
    selectedRobot =
        parameters.text(
            "selected_robot",
            "",
            true,
            "The robot that gets goals from ~/goal, such as RViz's. Empty for the first.");
    planner = planner(parameters);
    timeLimit = parameters.number("time_limit", 2, 0.01, 600, true, "Seconds for each search.");
    thresholds = new Thresholds(parameters);
    execution = thresholds.read();
    secondsToPlan = timeLimit.number();
    parameters.onChange(
        () -> {
          execution = thresholds.read();
          secondsToPlan = timeLimit.number();
        });
  }

  public static Path fleetFile(NodeParameters parameters) {
    String file = parameters.text("fleet_file", "", false, "The fleet file.").text();
    if (file.isEmpty()) {
      throw new BadInputException("name the fleet file: --ros-args -p fleet_file:=fleet.yaml");
    }
    return Path.of(file);
  }

  public static String mapFrame(NodeParameters parameters) {
    return parameters
        .text("map_frame", "map", false, "The frame of the map, and of all poses and goals.")
        .text()
        .replaceFirst("^/", "");
  }

  private static PlannerOptions planner(NodeParameters parameters) {
    PlannerOptions options =
        PlannerOptions.of(
            PlannerKind.named(
                parameters
                    .text(
                        "planner",
                        "auto",
                        false,
                        "One of " + Arrays.toString(PlannerKind.values()) + ".")
                    .text()));
    return options
        .withInflation(
            parameters
                .number(
                    "inflation",
                    options.inflation(),
                    1,
                    100,
                    false,
                    "A plan may cost this many times the optimum.")
                .number())
        .withMergeThreshold(
            PlannerOptions.parseThreshold(
                String.valueOf(
                    parameters
                        .whole("merge_threshold", options.mergeThreshold(), "For ma-cbs.")
                        .whole())))
        .withSeed(
            parameters.whole("seed", 0, "For the planners that draw random numbers.").whole());
  }

  public Path fleetFile() {
    return fleetFile;
  }

  public Optional<Path> goalFile() {
    return goalFile;
  }

  public String mapFrame() {
    return mapFrame;
  }

  public boolean simulatedRobots() {
    return simulatedRobots;
  }

  public boolean sendFileGoals() {
    return sendFileGoals;
  }

  public PlannerOptions planner() {
    return planner;
  }

  public NodeParameters.Declared selectedRobot() {
    return selectedRobot;
  }

  public Settings execution() {
    return execution;
  }

  public Limits limits() {
    return Limits.seconds(secondsToPlan, System::nanoTime);
  }
}
