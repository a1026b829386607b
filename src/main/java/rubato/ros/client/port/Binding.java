package rubato.ros.client.port;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** One way to reach ROS. */
public interface Binding {
  /** The node's place in ROS. The enclave is empty unless SROS 2 is in use. */
  record Identity(String name, String namespace, String enclave) {}

  /** What the {@code binding} parameter calls it. */
  String name();

  /** Why it cannot serve a node with these types, such as {@code std_srvs/srv/Trigger}, if so. */
  Optional<String> hindrance(Identity identity, List<String> types);

  /** Opens a port, which reports each message that it has to drop, with its name and the cause. */
  Port open(Identity identity, BiConsumer<String, String> dropped);
}
