package rubato.ros.client.rcl;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import rubato.ros.client.port.Binding;
import rubato.ros.client.port.Port;
import rubato.ros.client.port.PortException;

/** The binding for every stock ROS install: a small JNI library that is built with the package. */
public final class RclBinding implements Binding {
  private static final String LIBRARY = System.mapLibraryName("rubato_rcl");

  @Override
  public String name() {
    return "rcl";
  }

  @Override
  public Optional<String> hindrance(Identity identity, List<String> types) {
    Optional<Path> library = findLibrary();
    if (library.isEmpty()) {
      return Optional.of(
          "the node needs the installed ROS package; build it with colcon, source"
              + " install/setup.bash, and use 'ros2 run rubato_fleet rubato'");
    }
    try {
      System.load(library.get().toAbsolutePath().toString());
    } catch (UnsatisfiedLinkError unsourced) {
      return Optional.of("cannot load ROS; source its setup.bash (" + unsourced.getMessage() + ")");
    }
    for (String type : types) {
      try {
        RclPort.support(
            "c", type.contains("/msg/") || type.endsWith("Message") ? "message" : "service", type);
      } catch (PortException missing) {
        return Optional.of(
            "the type "
                + type
                + " is missing; install its package and source the workspace ("
                + missing.getMessage()
                + ")");
      }
    }
    return Optional.empty();
  }

  /** Beside the jar, or else in a sourced workspace. */
  private static Optional<Path> findLibrary() {
    Stream<Path> workspaces =
        Pattern.compile(":")
            .splitAsStream(System.getenv().getOrDefault("AMENT_PREFIX_PATH", ""))
            .map(prefix -> Path.of(prefix, "lib", "rubato_fleet"));
    return Stream.concat(
            Stream.ofNullable(System.getProperty("rubato.home")).map(Path::of), workspaces)
        .map(folder -> folder.resolve(LIBRARY))
        .filter(Files::exists)
        .findFirst();
  }

  @Override
  public Port open(Identity identity, BiConsumer<String, String> dropped) {
    return new RclPort(
        Rcl.open(
            Rcl.utf8(identity.name()),
            Rcl.utf8(identity.namespace()),
            Rcl.utf8(identity.enclave())),
        dropped);
  }
}
