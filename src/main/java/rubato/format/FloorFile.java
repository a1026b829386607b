package rubato.format;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import rubato.format.text.Locations;
import rubato.format.text.OutputFile;
import rubato.format.tree.Documents;
import rubato.format.tree.Entry;
import rubato.model.Point;
import rubato.model.work.Area;
import rubato.model.work.FloorState;
import rubato.model.work.Whereabouts;

/**
 * What is known of a site beyond its fleet file and its work: the other half of a snapshot.
 *
 * @param added by name, the robots that were added while it ran, each as an entry of a fleet file
 */
public record FloorFile(FloorState state, Map<String, String> added, boolean paused) {
  public static final FloorFile NONE = new FloorFile(FloorState.NONE, Map.of(), false);

  private static final String FORMAT = "rubato-floor";
  private static final int VERSION = 1;

  public FloorFile {
    added = Collections.unmodifiableMap(new LinkedHashMap<>(added));
  }

  public void write(Path file) {
    ObjectNode root =
        JsonNodeFactory.instance.objectNode().put("format", FORMAT).put("version", VERSION);
    root.put("paused", paused);
    ObjectNode whereabouts = root.putObject("whereabouts");
    state
        .whereabouts()
        .forEach(
            (robot, where) ->
                put(
                    where.along(),
                    whereabouts.putObject(robot).put("doubt", where.doubt()).putArray("along")));
    added.forEach(root.putObject("added")::put);
    state.removed().forEach(root.putArray("removed")::add);
    state.outOfService().forEach(root.putArray("out_of_service")::add);
    ObjectNode closed = root.putObject("closed");
    state.closed().forEach(area -> put(area.corners(), closed.putArray(area.name())));
    OutputFile.replace(file, Documents.inAscii(root.toString()) + "\n");
  }

  private static void put(List<Point> points, ArrayNode into) {
    points.forEach(at -> into.addArray().add(at.x()).add(at.y()));
  }

  /** Nothing is known if there is no file. */
  public static FloorFile read(Path file) {
    if (Locations.isVacant(file)) {
      return NONE;
    }
    Entry root = Documents.readJson(file);
    root.requireFormat(FORMAT, VERSION);
    Map<String, Whereabouts> whereabouts = new HashMap<>();
    root.get("whereabouts")
        .map()
        .forEach(
            (robot, entry) ->
                whereabouts.put(
                    robot,
                    new Whereabouts(
                        points(entry.get("along")), entry.get("doubt").number(0, 1e9))));
    Map<String, String> added = new LinkedHashMap<>();
    root.get("added").map().forEach((robot, entry) -> added.put(robot, entry.text()));
    List<Area> closed = new ArrayList<>();
    root.get("closed")
        .map()
        .forEach(
            (name, entry) -> {
              List<Point> corners = points(entry);
              closed.add(entry.where().blame(() -> new Area(name, corners)));
            });
    return new FloorFile(
        new FloorState(
            whereabouts, names(root.get("out_of_service")), names(root.get("removed")), closed),
        added,
        root.get("paused").flag());
  }

  private static List<Point> points(Entry list) {
    return list.list().stream()
        .map(item -> item.numbers(2, 2, "[x, y]"))
        .map(xy -> new Point(xy[0], xy[1]))
        .toList();
  }

  private static Set<String> names(Entry list) {
    return list.list().stream().map(Entry::text).collect(Collectors.toSet());
  }
}
