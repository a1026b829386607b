package rubato.ros.client.rcljava;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.ros2.rcljava.RCLJava;
import org.ros2.rcljava.node.NodeOptions;
import rubato.ros.client.port.Binding;
import rubato.ros.client.port.Port;

/** The binding on ros2_java's rcljava. It is compiled in only where CMake finds that. */
public final class RcljavaBinding implements Binding {
  @Override
  public String name() {
    return "rcljava";
  }

  @Override
  public Optional<String> hindrance(Identity identity, List<String> types) {
    if (!identity.enclave().isEmpty()) {
      return Optional.of("rcljava cannot join an enclave; use binding:=rcl");
    }
    // rcljava ends the process if it cannot load a library, so nothing is initialised here.
    if (!hasClass("org/ros2/rcljava/RCLJava")) {
      return Optional.of(
          "rcljava is not on the CLASSPATH; source the workspace that has ros2_java");
    }
    List<String> missing = types.stream().filter(type -> !hasClass(type)).toList();
    String packages =
        missing.stream()
            .filter(type -> !type.endsWith("_FeedbackMessage"))
            .map(type -> type.substring(0, type.indexOf('/')))
            .distinct()
            .sorted()
            .collect(Collectors.joining(", "));
    if (!packages.isEmpty()) {
      return Optional.of(
          "rcljava has no classes for "
              + packages
              + "; rebuild each with ros2_java's generator, and source that");
    }
    return missing.stream()
        .findFirst()
        .map(
            type ->
                "ros2_java's generator makes no "
                    + type
                    + ", which the action needs; binding:=rcljava does without the action");
  }

  private static boolean hasClass(String type) {
    return RcljavaBinding.class.getResource("/" + type + ".class") != null;
  }

  @Override
  public Port open(Identity identity, BiConsumer<String, String> dropped) {
    return Opener.open(identity, dropped);
  }

  /** Apart, so that the binding can be loaded and asked even when rcljava is not sourced. */
  private static final class Opener {
    static Port open(Identity identity, BiConsumer<String, String> dropped) {

      RCLJava.rclJavaInit();
      return new RcljavaPort(
          RCLJava.createNode(
              identity.name(),
              identity.namespace(),
              RCLJava.getDefaultContext(),
              new NodeOptions().setEnableRosout(false)),
          dropped);
    }
  }
}
