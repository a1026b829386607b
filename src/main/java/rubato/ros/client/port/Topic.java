package rubato.ros.client.port;

/**
 * A message type, such as {@code nav_msgs/msg/Path}, and its record.
 *
 * @param maxBytes larger messages are dropped
 */
public record Topic<T>(String type, Class<T> message, int maxBytes) {
  public static final int USUAL_MAX_BYTES = 4 << 20;

  public Topic(String type, Class<T> message) {
    this(type, message, USUAL_MAX_BYTES);
  }
}
