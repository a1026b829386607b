package rubato.format;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import rubato.model.Point;
import rubato.model.Spot;

/**
 * The goals that a node has accepted and not yet ended, by robot, for it to restore after a crash.
 */
public final class GoalFile {
  private static final String FORMAT = "rubato-goals";
  private static final int VERSION = 1;

  private GoalFile() {}

  public static void write(Path file, Map<String, Spot> goals) {
    ObjectNode root =
        JsonNodeFactory.instance.objectNode().put("format", FORMAT).put("version", VERSION);
    ArrayNode list = root.putArray("goals");
    goals.forEach(
        (robot, spot) -> {
          ObjectNode goal =
              list.addObject()
                  .put("robot", robot)
                  .put("x", spot.position().x())
                  .put("y", spot.position().y());
          spot.yaw().ifPresent(yaw -> goal.put("yaw", yaw));
        });
    OutputFile.write(file, root.toPrettyString() + "\n");
  }

  /** No goals if there is no file. */
  public static Map<String, Spot> read(Path file) {
    Map<String, Spot> goals = new LinkedHashMap<>();
    if (Files.exists(file)) {
      Entry root = Documents.readJson(file);
      root.requireFormat(FORMAT, VERSION);
      for (Entry goal : root.get("goals").list()) {
        var at = new Point(goal.get("x").number(), goal.get("y").number());
        goals.put(
            goal.get("robot").text(),
            new Spot(at, goal.find("yaw").stream().mapToDouble(Entry::number).findFirst()));
      }
    }
    return goals;
  }
}
