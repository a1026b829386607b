package rubato.ros.settings;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import rubato.execution.Settings;
import rubato.format.fleet.FleetRobot;
import rubato.http.WebOptions;
import rubato.model.BadInputException;
import rubato.ros.client.runtime.NodeParameters;
import rubato.search.Limits;
import rubato.search.PlannerKind;
import rubato.search.PlannerOptions;
import rubato.store.Database;

/** The fleet node's parameters. */
public final class NodeSettings {
  private final Path fleetFile;
  private final Optional<Path> goalFile;
  private final Optional<Path> stateDir;
  private final boolean keepState;
  private final double historyDays;
  private final String mapFrame;
  private final boolean simulatedRobots;
  private final boolean sendFileGoals;
  private final PlannerOptions planner;
  private final NodeParameters.Declared timeLimit;
  private final NodeParameters.Declared selectedRobot;
  private final Thresholds thresholds;
  private final Optional<WebOptions> web;
  private Settings execution;

  // Read by the planning thread.
  private volatile double secondsToPlan;

  public NodeSettings(NodeParameters parameters) {
    fleetFile = fleetFile(parameters);
    stateDir =
        path(
            parameters,
            "state_dir",
            "The folder for the state. Empty for one beside goal_file, or else in ROS_HOME.");
    goalFile =
        path(
            parameters,
            "goal_file",
            "The state is kept beside this file, and takes over any goals and jobs in it.");
    keepState =
        parameters
            .flag(
                "keep_state",
                true,
                "Keep the state also if neither state_dir nor goal_file says where.")
            .flag();
    historyDays =
        parameters
            .number(
                "history_days",
                Database.USUAL_DAYS,
                0.001,
                36_500,
                false,
                "How long events and ended jobs are kept.")
            .number();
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
    web = web(parameters);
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

  private static Optional<Path> path(NodeParameters parameters, String name, String description) {
    return Optional.of(parameters.text(name, "", false, description).text())
        .filter(text -> !text.isEmpty())
        .map(Path::of);
  }

  private static Optional<WebOptions> web(NodeParameters parameters) {
    boolean serves = parameters.flag("http", true, "Serve the page and the HTTP API.").flag();
    String host =
        parameters
            .text(
                "http_host",
                WebOptions.LOOPBACK,
                false,
                "Any beyond loopback needs TLS or a proxy.")
            .text();
    long port =
        parameters
            .whole(
                "http_port",
                -1,
                "0 for any that is free; -1 for " + WebOptions.USUAL_PORT + ", or else any.")
            .whole();
    Optional<Path> certificate =
        path(
            parameters, "http_tls_cert", "A PEM file with the server's certificate and its chain.");
    Optional<Path> key = path(parameters, "http_tls_key", "A PEM file with its private key.");
    boolean behindProxy =
        parameters.flag("http_behind_proxy", false, "A proxy in front sees to TLS.").flag();
    return serves
        ? Optional.of(
            new WebOptions(
                host,
                port == -1 ? OptionalLong.empty() : OptionalLong.of(port),
                certificate,
                key,
                behindProxy,
                WebOptions.tokenOfEnvironment()))
        : Optional.empty();
  }

  /** Nothing if the node is to serve no HTTP. */
  public Optional<WebOptions> web() {
    return web;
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

  public Optional<Path> stateDir() {
    return stateDir;
  }

  public boolean keepState() {
    return keepState;
  }

  public double historyDays() {
    return historyDays;
  }

  /** A robot as this node reaches it. */
  public FleetRobot asRun(FleetRobot stated) {
    return simulatedRobots ? stated.simulated() : stated.real();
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
