package rubato.ros.nav2;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import rubato.driving.Habits;
import rubato.model.Robot;
import rubato.trajectory.Dynamics;

/**
 * One of a server's controllers, and how it drives. The figures that are no parameters were
 * measured on Nav2 1.3.13.
 */
record ControllerPlugin(String id, RemoteParameters.Values values) {
  /** The last part of each name that is read here. */
  static final Set<String> KEYS =
      Set.of(
          "plugin",
          "primary_controller",
          "desired_linear_vel",
          "max_linear_vel",
          "max_vel_x",
          "max_speed_xy",
          "vx_max",
          "v_linear_max",
          "rotate_to_heading_angular_vel",
          "max_vel_theta",
          "wz_max",
          "v_angular_max",
          "lookahead_dist",
          "use_velocity_scaled_lookahead_dist",
          "lookahead_time",
          "min_lookahead_dist",
          "max_lookahead_dist",
          "approach_velocity_scaling_dist",
          "use_rotate_to_heading",
          "sim_time",
          "xy_goal_tolerance");

  /** The controllers that come with Nav2, by a part of their class's name. */
  enum Kind {
    RPP("RegulatedPurePursuit"),
    DWB("DWBLocalPlanner"),
    MPPI("MPPIController"),
    OTHER("");

    private final String mark;

    Kind(String mark) {
      this.mark = mark;
    }
  }

  /** That of the controller behind it, if this is a rotation shim. */
  Kind kind() {
    String classes =
        values.text(id + ".plugin")
            + values.text(id + ".primary_controller")
            + values.text(id + ".primary_controller.plugin");
    return Arrays.stream(Kind.values())
        .filter(kind -> classes.contains(kind.mark))
        .findFirst()
        .orElseThrow();
  }

  /** After Kilted, the controller behind a shim has its parameters one level down. */
  private String name(String key) {
    String inner = id + ".primary_controller." + key;
    return values.byName().containsKey(inner) ? inner : id + "." + key;
  }

  private OptionalDouble least(String... keys) {
    return Arrays.stream(keys).flatMapToDouble(key -> values.number(name(key)).stream()).min();
  }

  /** The parameter for the metres from a path's end within which it only turns, as DWB does. */
  String windowKey() {
    return name("xy_goal_tolerance");
  }

  double window() {
    return kind() == Kind.DWB ? values.number(windowKey()).orElse(0) : 0;
  }

  /** The parameter that keeps it from turning on the spot, if one does. */
  Optional<String> turnsOffBy() {
    return Optional.of(name("use_rotate_to_heading"))
        .filter(key -> kind() == Kind.RPP && !values.flag(key, true));
  }

  /** Metres per second, if its parameters tell. */
  OptionalDouble speed() {
    return least(
        "desired_linear_vel",
        "max_linear_vel",
        "max_vel_x",
        "max_speed_xy",
        "vx_max",
        "v_linear_max");
  }

  /** With a goal checker that is content within so many metres and radians. */
  Habits habits(Robot robot, double metres, double radians) {
    double speed = speed().orElse(robot.speed());
    double rate =
        Math.min(
            Dynamics.turnRate(robot),
            least("rotate_to_heading_angular_vel", "max_vel_theta", "wz_max", "v_angular_max")
                .orElse(Double.POSITIVE_INFINITY));
    double finish = Math.max(metres, window());
    double yawFinish =
        turnsOffBy().isPresent()
            ? Math.PI
            : Math.max(0, radians - (kind() == Kind.RPP ? 0.15 : 0.05));
    return switch (kind()) {
      case RPP ->
          new Habits(
              speed,
              rate,
              0.4,
              least("approach_velocity_scaling_dist").orElse(0.6) / speed,
              0.5 * lookAhead(Math.min(speed, robot.speed())),
              finish,
              yawFinish);
      case DWB -> {
        double horizon = least("sim_time").orElse(1.7);
        yield new Habits(speed, rate, horizon, horizon, 0.3, finish, yawFinish);
      }
      case MPPI -> new Habits(speed, Math.min(rate, 0.8), 1.2, 1.2, 0.7, finish, yawFinish);
      case OTHER -> new Habits(speed, rate, 1, 1.2, 0.7, finish, yawFinish);
    };
  }

  private double lookAhead(double speed) {
    return values.flag(name("use_velocity_scaled_lookahead_dist"), false)
        ? Math.max(
            least("min_lookahead_dist").orElse(0.3),
            Math.min(
                least("max_lookahead_dist").orElse(0.9),
                speed * least("lookahead_time").orElse(1.5)))
        : least("lookahead_dist").orElse(0.6);
  }
}
