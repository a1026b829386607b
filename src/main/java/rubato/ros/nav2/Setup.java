package rubato.ros.nav2;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import rubato.driving.Habits;
import rubato.format.fleet.Drive;
import rubato.model.Numbers;
import rubato.model.Robot;
import rubato.ros.msg.Nav;

/** The plug-ins to use on a controller server, chosen by its parameters and the fleet file. */
final class Setup {
  /** Metres and radians, in every configuration that Nav2 or a TurtleBot comes with. */
  static final double STOCK_TOLERANCE = 0.25;

  /** Metres. A goal checker that asks for more is one for docking. */
  private static final double TIGHTEST = 0.05;

  private final RemoteParameters.Values values;
  private final ControllerPlugin controller;
  private final String goalChecker;
  private final String progressChecker;
  private final List<String> choices = new ArrayList<>();
  private final List<String> faults = new ArrayList<>();
  private final Habits habits;

  Setup(RemoteParameters.Values values, Drive.Nav2 named, Robot robot) {
    this.values = values;
    controller =
        new ControllerPlugin(
            choose(
                "controller",
                named.controller(),
                Comparator.<String, Boolean>comparing(id -> !id.equals("FollowPath"))
                    .thenComparing(id -> new ControllerPlugin(id, values).kind())),
            values);
    // DWB only turns within its own window, so it never satisfies a checker that is tighter.
    double least = Math.max(TIGHTEST, controller.window());
    goalChecker =
        choose(
            "goal_checker",
            named.goalChecker(),
            Comparator.<String, Boolean>comparing(id -> yawTolerance(id) > 1)
                .thenComparing(id -> xyTolerance(id) < least)
                .thenComparingDouble(id -> Math.abs(xyTolerance(id) - least)));
    progressChecker =
        choose(
            "progress_checker",
            named.progressChecker(),
            Comparator.comparingInt(values.texts("progress_checker_plugins")::indexOf));
    habits =
        isKnown()
            ? controller.habits(robot, xyTolerance(goalChecker), yawTolerance(goalChecker))
            : Habits.unknown(robot);
  }

  /** Whether the speed of its habits is the controller's own, and not the fleet file's. */
  boolean knowsSpeed() {
    return controller.speed().isPresent();
  }

  /** Whether a parameter of the server matters here. */
  static boolean needs(String name) {
    String key = name.substring(name.lastIndexOf('.') + 1);
    return name.endsWith("_plugins")
        || name.equals("speed_limit_topic")
        || key.equals("yaw_goal_tolerance")
        || ControllerPlugin.KEYS.contains(key);
  }

  private String choose(String key, String named, Comparator<String> preference) {
    List<String> loaded = values.texts(key + "_plugins");
    if (!named.isEmpty()) {
      if (!loaded.isEmpty() && !loaded.contains(named)) {
        faults.add(
            "has no "
                + key.replace('_', ' ')
                + " '"
                + named
                + "'; set drive."
                + key
                + " to one of "
                + String.join(", ", loaded));
      }
      return named;
    }
    String chosen = loaded.stream().sorted(preference).findFirst().orElse("");
    if (loaded.size() > 1) {
      choices.add(
          "of "
              + String.join(", ", loaded)
              + " it takes "
              + chosen
              + ", unless drive."
              + key
              + " names another");
    }
    return chosen;
  }

  private double xyTolerance(String checker) {
    return values.number(checker + ".xy_goal_tolerance").orElse(0);
  }

  /** A checker that has a tolerance for the position alone takes any yaw. */
  private double yawTolerance(String checker) {
    return values
        .number(checker + ".yaw_goal_tolerance")
        .orElse(xyTolerance(checker) > 0 ? Math.PI : 0);
  }

  /** Whether the parameters are those of a controller server. */
  boolean isKnown() {
    return !values.texts("controller_plugins").isEmpty();
  }

  Habits habits() {
    return habits;
  }

  /** What the fleet file names, and the server lacks. */
  List<String> faults() {
    return faults;
  }

  Nav.FollowPath goal(Nav.Poses path) {
    return new Nav.FollowPath(
        path,
        controller.id(),
        goalChecker,
        progressChecker,
        values.texts("path_handler_plugins").stream().findFirst().orElse(""));
  }

  /** The parameters that decide how early the controller finishes. */
  String finishKeys() {
    return goalChecker
        + ".xy_goal_tolerance"
        + (controller.window() > 0 ? " and " + controller.windowKey() : "");
  }

  /** What would let the controller turn to a yaw. */
  String turnAdvice() {
    return controller
        .turnsOffBy()
        .map(key -> "set " + key + " to true")
        .orElse("set " + goalChecker + ".yaw_goal_tolerance to 0.25");
  }

  String summary() {
    return "controller "
        + controller.id()
        + (controller.kind() == ControllerPlugin.Kind.OTHER ? "" : " (" + controller.kind() + ")")
        + " at up to "
        + Numbers.brief(habits.speed())
        + " m/s, and goal checker "
        + goalChecker
        + ", which finishes "
        + Numbers.brief(habits.finish())
        + " m early"
        + choices.stream().map(choice -> "; " + choice).collect(Collectors.joining());
  }
}
