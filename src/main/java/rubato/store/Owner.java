package rubato.store;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import rubato.format.text.Locations;
import rubato.format.text.OutputFile;
import rubato.format.tree.Documents;
import rubato.format.tree.Entry;

/**
 * Whose a state is. It is noted beside the database, where a person can read it.
 *
 * @param name the node's, which may stand in a file's name
 * @param domain the network that its robots are on, such as a ROS domain
 * @param robots the names in the fleet file
 */
public record Owner(String name, String domain, Path fleetFile, Set<String> robots) {
  /** What the name of a node with simulated robots ends in. */
  public static final String SIMULATED = "-simulated";

  static final String FILE = "owner.json";

  public Owner {
    fleetFile = fleetFile.toAbsolutePath().normalize();
    robots = Collections.unmodifiableSet(new TreeSet<>(robots));
  }

  static Optional<Owner> of(Path folder) {
    Path file = folder.resolve(FILE);
    if (Locations.isVacant(file)) {
      return Optional.empty();
    }
    Entry root = Documents.readJson(file);
    return Optional.of(
        new Owner(
            root.get("name").text(),
            root.get("domain").text(),
            Path.of(root.get("fleet_file").text()),
            root.items("robots").stream().map(Entry::text).collect(Collectors.toSet())));
  }

  void noteIn(Path folder) {
    ObjectNode root =
        JsonNodeFactory.instance
            .objectNode()
            .put("name", name)
            .put("domain", domain)
            .put("fleet_file", fleetFile.toString());
    robots.forEach(root.putArray("robots")::add);
    OutputFile.replace(folder.resolve(FILE), Documents.inAscii(root.toPrettyString()) + "\n");
  }

  /** Whether two are about the same robots, if those have the same names. */
  boolean sharesFloorWith(Owner other) {
    return domain.equals(other.domain)
        && name.endsWith(SIMULATED) == other.name.endsWith(SIMULATED);
  }

  String describe() {
    return "the node " + name + " of domain " + domain + ", with " + fleetFile;
  }
}
