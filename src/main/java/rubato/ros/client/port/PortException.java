package rubato.ros.client.port;

/** ROS refused something, or a message could not be read. */
public final class PortException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public PortException(String message) {
    super(message);
  }

  public PortException(String message, Throwable cause) {
    super(message, cause);
  }
}
