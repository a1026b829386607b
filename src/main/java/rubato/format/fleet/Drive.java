package rubato.format.fleet;

/** How the node makes a robot move. The topic is an action's name for Nav2. */
public record Drive(Type type, String topic, Nav2 nav2) {
  /**
   * Which of Nav2's parts to use. An empty name leaves the choice to the node.
   *
   * @param server the controller server's node
   */
  public record Nav2(String server, String controller, String goalChecker, String progressChecker) {
    public static final Nav2 ANY = new Nav2("", "", "", "");
  }

  public Drive(Type type, String topic) {
    this(type, topic, Nav2.ANY);
  }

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
