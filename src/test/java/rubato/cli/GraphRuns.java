package rubato.cli;

import static rubato.cli.Ran.rubato;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** Simulates robots on small graph files, and keeps their trace. */
public abstract class GraphRuns {
  record Sample(double x, double y, double yaw) {}

  @TempDir Path folder;
  List<Sample> trace = List.of();
  List<Object> options = List.of();

  /**
   * Takes nodes such as "A 0 0", and edges such as "AB", each perhaps with JSON for its properties.
   */
  public static String lif(String... items) {
    List<String> nodes = new ArrayList<>();
    List<String> edges = new ArrayList<>();
    for (String item : items) {
      boolean node = item.charAt(1) == ' ';
      String[] words = item.split(" ", node ? 4 : 2);
      String rules = words.length == (node ? 4 : 2) ? words[words.length - 1] : "";
      String own =
          rules.equals("fork")
              ? "[{'vehicleTypeId': 'fork'}]"
              : "[{'vehicleTypeId': 'tug'" + (rules.isEmpty() ? "" : ", " + rules) + "}]";
      if (node) {
        nodes.add(
            "{'nodeId': '%s', 'nodePosition': {'x': %s, 'y': %s}, 'vehicleTypeNodeProperties': %s}"
                .formatted(words[0], words[1], words[2], own));
      } else {
        edges.add(
            "{'edgeId': '%s', 'startNodeId': '%s', 'endNodeId': '%s', 'vehicleTypeEdgeProperties': %s}"
                .formatted(words[0], item.charAt(0), item.charAt(1), own));
      }
    }
    return ("{'layouts': [{'layoutId': 'L', 'nodes': " + nodes + ", 'edges': " + edges + "}]}")
        .replace('\'', '"');
  }

  Ran simulate(String graph, String mapKeys, String robotKeys, String more) throws IOException {
    Files.writeString(folder.resolve("graph"), graph);
    String type = graph.contains("layouts") ? ", vehicle_type: tug" : "";
    Path fleet =
        Files.writeString(
            folder.resolve("fleet.yaml"),
            "map: {file: graph"
                + type
                + mapKeys
                + "}\nrobots: [{name: r, radius: 0.3, speed: 1, "
                + robotKeys
                + "}]\n"
                + more);
    Path file = folder.resolve("trace.csv");
    Ran ran =
        rubato(
            Stream.concat(Stream.of("simulate", fleet, "--trace", file), options.stream())
                .toArray());
    trace =
        ran.status() != 0
            ? List.of()
            : Files.readAllLines(file).stream()
                .skip(1)
                .map(row -> row.split(","))
                .map(
                    row ->
                        new Sample(
                            Double.parseDouble(row[2]),
                            Double.parseDouble(row[3]),
                            Double.parseDouble(row[4])))
                .toList();
    return ran;
  }

  Ran simulate(String graph, String robotKeys) throws IOException {
    return simulate(graph, "", robotKeys, "");
  }
}
