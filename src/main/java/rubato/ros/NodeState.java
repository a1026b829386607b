package rubato.ros;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import rubato.format.fleet.FleetRobot;
import rubato.model.BadInputException;
import rubato.model.work.Names;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.settings.NodeSettings;
import rubato.store.Owner;
import rubato.store.StateFinder;
import rubato.store.StateFolder;

/** Says where a node's state is, by its parameters and ROS's environment. */
final class NodeState {
  private NodeState() {}

  /** Nothing if the node is to keep none. */
  static Optional<StateFolder> open(
      NodeRuntime node, NodeSettings settings, List<FleetRobot> inFile) {
    // Simulated robots must not find the work of real ones, nor leave them any.
    String name =
        node.fullName().substring(1).replace('/', '.')
            + (settings.simulatedRobots() ? Owner.SIMULATED : "");
    var owner =
        new Owner(
            name,
            domain(),
            settings.fleetFile(),
            inFile.stream().map(entry -> entry.robot().name()).collect(Collectors.toSet()));
    var finder =
        new StateFinder(
            owner, rosHome().resolve("rubato"), settings.historyDays(), node.log()::warn);
    if (settings.stateDir().isPresent() || settings.goalFile().isPresent()) {
      return Optional.of(finder.named(settings.stateDir(), settings.goalFile()));
    }
    return settings.keepState() ? Optional.of(finder.atHome()) : Optional.empty();
  }

  private static String domain() {
    String given = System.getenv().getOrDefault("ROS_DOMAIN_ID", "").strip();
    if (!given.matches("\\d{0,9}")) {
      throw new BadInputException(
          "ROS_DOMAIN_ID must be a whole number, not '" + Names.clip(given) + "'");
    }
    return String.valueOf(Integer.parseInt("0" + given));
  }

  private static Path rosHome() {
    String home = System.getenv().getOrDefault("ROS_HOME", "");
    String user = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    return Path.of(
        home.isEmpty() ? user + "/.ros" : home.replaceFirst("^~", Matcher.quoteReplacement(user)));
  }
}
