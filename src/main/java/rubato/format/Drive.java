package rubato.format;

/** How the node makes a robot move. The topic is an action's name for Nav2. */
public record Drive(Type type, String topic) {
  /** The kinds of command. */
  public enum Type {
    TWIST,
    TWIST_STAMPED,
    NAV2,
    TRAJECTORY
  }

  /** Whether the node sends velocities, and not a path. */
  public boolean isSteered() {
    return type == Type.TWIST || type == Type.TWIST_STAMPED;
  }

  public static Drive defaultFor(String robot, Type type) {
    return new Drive(type, "/" + robot + (type == Type.NAV2 ? "/follow_path" : "/cmd_vel"));
  }
}
