package rubato.ros;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import rubato.execution.Settings;
import rubato.model.BadInputException;
import rubato.ros.runtime.NodeParameters;
import rubato.search.Limits;
import rubato.search.PlannerKind;
import rubato.search.PlannerOptions;

/** The fleet node's parameters. */
final class NodeSettings {
  private final Path fleetFile;
  private final Optional<Path> goalFile;
  private final String mapFrame;
  private final boolean simulatedRobots;
  private final boolean sendFileGoals;
  private final PlannerOptions planner;
  private final NodeParameters.Declared timeLimit;
  private final NodeParameters.Declared selectedRobot;
  private final List<NodeParameters.Declared> thresholds;
  private Settings execution;

  // Read by the planning thread.
  private volatile double secondsToPlan;

  NodeSettings(NodeParameters parameters) {
    fleetFile = fleetFile(parameters);
    goalFile =
        Optional.of(
                parameters
                    .text(
                        "goal_file",
                        "",
                        false,
                        "Where to keep open goals, to restore them after a restart. Empty for"
                            + " nowhere.")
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
        parameters
            .flag("send_goals", false, "Give each robot the goal that it has in the fleet file.")
            .flag();
    selectedRobot =
        parameters.text(
            "selected_robot",
            "",
            true,
            "The robot that gets goals from ~/goal, such as RViz's. Empty for the first.");
    planner = planner(parameters);
    timeLimit = parameters.number("time_limit", 2, 0.01, 600, true, "Seconds for each search.");
    Settings usual = Settings.DEFAULTS;
    thresholds =
        List.of(
            parameters.number(
                "release_horizon",
                usual.releaseHorizon(),
                0,
                600,
                true,
                "Seconds of driving that are released ahead of a robot."),
            parameters.number(
                "reaction_time",
                usual.reactionTime(),
                0,
                10,
                false,
                "Seconds that a robot goes on with its last command: its own timeout, plus the"
                    + " latency."),
            parameters.number(
                "pose_timeout",
                usual.poseTimeout(),
                0.05,
                60,
                true,
                "A robot whose pose is older, in seconds, is stopped."),
            parameters.number(
                "stall_timeout",
                usual.stallTimeout(),
                0.5,
                3600,
                true,
                "Others go round a robot that is stalled or silent for so many seconds."),
            parameters.number(
                "startup_timeout",
                usual.startupTimeout(),
                0,
                3600,
                true,
                "Seconds to wait for robots that were never heard from. 0 waits for ever."),
            parameters.number(
                "join_distance",
                usual.joinDistance(),
                0,
                100,
                true,
                "Metres that a robot may drive to get onto the roadmap."),
            parameters.number(
                "goal_tolerance",
                usual.goalTolerance(),
                0.015,
                1,
                true,
                "Metres within which a steered robot has reached its goal."),
            parameters.number(
                "yaw_tolerance",
                usual.yawTolerance(),
                0.07,
                3.2,
                true,
                "Radians within which a robot has its goal's yaw."),
            parameters.number(
                "replan_gain",
                usual.replanGain(),
                0.01,
                1,
                true,
                "A running plan is replaced only by one that saves this share of its time."),
            parameters.number(
                "goal_patience",
                usual.goalPatience(),
                0,
                86_400,
                true,
                "Seconds after which a goal that is proven impossible is refused."));
    execution = readExecution();
    secondsToPlan = timeLimit.number();
    parameters.onChange(
        () -> {
          execution = readExecution();
          secondsToPlan = timeLimit.number();
        });
  }

  static Path fleetFile(NodeParameters parameters) {
    String file = parameters.text("fleet_file", "", false, "The fleet file.").text();
    if (file.isEmpty()) {
      throw new BadInputException("name the fleet file: --ros-args -p fleet_file:=fleet.yaml");
    }
    return Path.of(file);
  }

  static String mapFrame(NodeParameters parameters) {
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

  private Settings readExecution() {
    double[] value = thresholds.stream().mapToDouble(NodeParameters.Declared::number).toArray();
    return new Settings(
        value[0], value[1], value[2], value[3], value[4], value[5], value[6], value[7], value[8],
        value[9]);
  }

  Path fleetFile() {
    return fleetFile;
  }

  Optional<Path> goalFile() {
    return goalFile;
  }

  String mapFrame() {
    return mapFrame;
  }

  boolean simulatedRobots() {
    return simulatedRobots;
  }

  boolean sendFileGoals() {
    return sendFileGoals;
  }

  PlannerOptions planner() {
    return planner;
  }

  NodeParameters.Declared selectedRobot() {
    return selectedRobot;
  }

  Settings execution() {
    return execution;
  }

  Limits limits() {
    return Limits.seconds(secondsToPlan, System::nanoTime);
  }
}
