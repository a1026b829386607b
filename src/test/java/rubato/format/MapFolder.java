package rubato.format;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rubato.format.fleet.FleetRobot;
import rubato.format.graph.DrawnGraph;
import rubato.format.graph.Permits;
import rubato.format.map.MapSources;
import rubato.format.tree.Documents;
import rubato.format.tree.Entry;
import rubato.model.BadInputException;
import rubato.model.Grid;
import rubato.model.Lane;
import rubato.model.Numbers;
import rubato.model.Robot;

/** A folder of map files, read through a {@code map} section. Messages come without its path. */
final class MapFolder {
  static final Permits NO_PERMITS = new Permits(Set.of(), Map.of(), 2, false);

  private final Path folder;
  private final List<String> warnings = new ArrayList<>();

  /** Further keys of the fleet file, after a comma. */
  String beside = "";

  List<Robot> robots = List.of(new Robot("r", 0.2, 1, 2));

  MapFolder(Path folder) {
    this.folder = folder;
  }

  Path write(String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  MapSources read(String keys, @Nullable Grid received) {
    warnings.clear();
    Entry root = Documents.readYaml(write("fleet.yaml", "{map: {" + keys + "}" + beside + "}"));
    Entry map = root.get("map");
    Permits permits = Permits.read(root, robots.stream().map(FleetRobot::of).toList(), warnings);
    return MapSources.read(map, received, permits, warning -> warnings.add(withoutFolder(warning)));
  }

  MapSources read(String keys) {
    return read(keys, null);
  }

  DrawnGraph graph(String keys) {
    return read(keys).graph().orElseThrow();
  }

  /** Each lane by the names of its ends, and its speed limit if it has one. */
  List<String> lanes(String keys) {
    DrawnGraph graph = graph(keys);
    return graph.lanes().stream().map(lane -> describe(graph, lane)).toList();
  }

  static String describe(DrawnGraph graph, Lane lane) {
    String ends = graph.names().get(lane.from()) + ">" + graph.names().get(lane.to());
    return ends.replaceAll("node |id |'", "")
        + (Double.isFinite(lane.speedLimit()) ? " " + Numbers.brief(lane.speedLimit()) : "");
  }

  List<String> problems(String keys) {
    BadInputException thrown = catchThrowableOfType(BadInputException.class, () -> read(keys));
    return thrown == null
        ? List.of()
        : withoutFolder(String.valueOf(thrown.getMessage())).lines().toList();
  }

  /** Of the last reading. */
  List<String> warnings() {
    return warnings;
  }

  private String withoutFolder(String message) {
    return message.replace(folder + File.separator, "");
  }
}
