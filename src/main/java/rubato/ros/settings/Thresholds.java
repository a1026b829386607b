package rubato.ros.settings;

import java.util.List;
import rubato.execution.Settings;
import rubato.ros.client.runtime.NodeParameters;

/** The coordinator's settings, as parameters. */
final class Thresholds {
  private record Row(
      String name, double usual, double least, double most, boolean settable, String description) {}

  private static final Settings USUAL = Settings.DEFAULTS;

  /** In the order of the components of {@link Settings}. */
  private static final List<Row> ROWS =
      List.of(
          new Row(
              "release_horizon",
              USUAL.releaseHorizon(),
              0,
              600,
              true,
              "Seconds of driving that are released ahead of a robot."),
          new Row(
              "reaction_time",
              USUAL.reactionTime(),
              0,
              10,
              false,
              "Seconds that a robot goes on with its last command: its own timeout, plus the"
                  + " latency."),
          new Row(
              "pose_timeout",
              USUAL.poseTimeout(),
              0.05,
              60,
              true,
              "A robot whose pose is older, in seconds, is stopped."),
          new Row(
              "stall_timeout",
              USUAL.stallTimeout(),
              0.5,
              3600,
              true,
              "Others go round a robot that is stalled or silent for so many seconds."),
          new Row(
              "startup_timeout",
              USUAL.startupTimeout(),
              0,
              3600,
              true,
              "Seconds to wait for robots that were never heard from. 0 waits for ever."),
          new Row(
              "join_distance",
              USUAL.joinDistance(),
              0,
              100,
              true,
              "Metres that a robot may drive to get onto the roadmap."),
          new Row(
              "goal_tolerance",
              USUAL.goalTolerance(),
              0.015,
              1,
              true,
              "Metres within which a steered robot has reached its goal."),
          new Row(
              "yaw_tolerance",
              USUAL.yawTolerance(),
              0.07,
              3.2,
              true,
              "Radians within which a robot has its goal's yaw."),
          new Row(
              "replan_gain",
              USUAL.replanGain(),
              0.01,
              1,
              true,
              "Complete routes are replaced only by ones that save this share of their delay."),
          new Row(
              "goal_patience",
              USUAL.goalPatience(),
              0,
              86_400,
              true,
              "Seconds after which a goal that is proven impossible is refused."),
          new Row(
              "keep_goal",
              USUAL.keepGoal(),
              0,
              1e9,
              true,
              "Seconds for which a robot keeps a goal that it has reached, if another wants it."),
          new Row(
              "claim_timeout",
              USUAL.claimTimeout(),
              1,
              86_400,
              true,
              "Seconds after which a job passes on from a robot that cannot get to its first"
                  + " stop."));

  private final List<NodeParameters.Declared> declared;

  Thresholds(NodeParameters parameters) {
    declared =
        ROWS.stream()
            .map(
                row ->
                    parameters.number(
                        row.name, row.usual, row.least, row.most, row.settable, row.description))
            .toList();
  }

  Settings read() {
    double[] value = declared.stream().mapToDouble(NodeParameters.Declared::number).toArray();
    return new Settings(
        value[0], value[1], value[2], value[3], value[4], value[5], value[6], value[7], value[8],
        value[9], value[10], value[11]);
  }
}
