package rubato.format.map;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import rubato.format.text.TextFile;
import rubato.format.text.Where;
import rubato.format.tree.Documents;
import rubato.format.tree.Entry;
import rubato.model.BadInputException;

/**
 * A map file, whose kind is told from its content. The ending only settles doubts.
 *
 * @param root the file's YAML or JSON; empty for a MovingAI map
 */
record MapFile(Path path, Kind kind, Entry root) {
  private static final int HEAD_BYTES = 8192;
  private static final Pattern IMAGE = Pattern.compile("(P[1-6]|PNG)\\s");
  private static final Pattern MOVING_AI = Pattern.compile("(?i)(type|height|width)[ \\t]+\\w");
  private static final Pattern OPEN_TCS = Pattern.compile("<model\\s[^>]*\\bversion\\s*=");

  /** The kinds that Rubato reads. */
  enum Kind {
    MOVING_AI("a MovingAI map"),
    OCCUPANCY("a Nav2 occupancy map"),
    ROUTE_GRAPH("a Nav2 route graph"),
    RMF_GRAPH("an Open-RMF nav graph"),
    LIF("a LIF layout");

    private final String description;

    Kind(String description) {
      this.description = description;
    }

    String description() {
      return description;
    }

    boolean isGraph() {
      return this != MOVING_AI && this != OCCUPANCY;
    }
  }

  /** Refuses other kinds, and says what to do with those that it knows. */
  static MapFile open(Path file) {
    byte[] bytes = TextFile.readBytes(file);
    String head =
        TextFile.decode(Arrays.copyOf(bytes, Math.min(bytes.length, HEAD_BYTES)))
            // Space, a byte-order mark, or the byte before a PNG's name.
            .replaceFirst("^\\P{Graph}+", "");
    var start = new Where(file, 1);
    if (IMAGE.matcher(head).lookingAt()) {
      throw start.error(
          "this is an image; name the .yaml file that gives its resolution and origin");
    }
    if (head.startsWith("<")) {
      throw OPEN_TCS.matcher(head).find() ? openTcs(start) : unknown(start);
    }
    boolean json = head.startsWith("{") || head.startsWith("[") || head.startsWith("/");
    if (MOVING_AI.matcher(head).lookingAt()
        || (endsIn(file, "map") && !json && !head.contains(":"))) {
      return new MapFile(file, Kind.MOVING_AI, new Entry(start, "the file", Map.of()));
    }
    Entry root = json ? readJson(file) : Documents.readYaml(file);
    return new MapFile(file, kindOf(root), root);
  }

  private static boolean endsIn(Path file, String ending) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith("." + ending);
  }

  /** YAML may begin with a brace too, but would misread broken JSON, such as a decimal comma. */
  private static Entry readJson(Path file) {
    try {
      return Documents.readJson(file);
    } catch (BadInputException notJson) {
      if (endsIn(file, "yaml") || endsIn(file, "yml")) {
        return Documents.readYaml(file);
      }
      throw notJson;
    }
  }

  private static Kind kindOf(Entry root) {
    if (root.hasAny("image") && root.hasAny("resolution")) {
      return Kind.OCCUPANCY;
    }
    if (root.hasAny("features")) {
      return Kind.ROUTE_GRAPH;
    }
    if (root.hasAny("layouts", "metaInformation")) {
      return Kind.LIF;
    }
    if (root.hasAny("levels")) {
      requireNavGraph(root);
      return Kind.RMF_GRAPH;
    }
    if (root.hasAny("image", "resolution", "free_thresh", "occupied_thresh")) {
      return Kind.OCCUPANCY;
    }
    throw root.hasAny("points") && root.hasAny("paths")
        ? openTcs(root.where())
        : unknown(root.where());
  }

  private static void requireNavGraph(Entry root) {
    if (root.hasAny("coordinate_system")
        || root.get("levels").map().values().stream()
            .anyMatch(level -> level.hasAny("drawing", "elevation", "measurements", "walls"))) {
      throw root.where()
          .error(
              "this is an Open-RMF building file, not a nav graph; run 'ros2 run"
                  + " rmf_building_map_tools building_map_generator nav FILE FOLDER' on it, and"
                  + " name one of the graphs that it writes, such as FOLDER/0.yaml");
    }
  }

  private static BadInputException openTcs(Where where) {
    return where.error(
        "this is an openTCS plant model, which Rubato does not read; write its points and paths"
            + " as a LIF layout or a Nav2 route graph, in metres where openTCS has millimetres");
  }

  private static BadInputException unknown(Where where) {
    return where.error(
        "this is no map that Rubato knows; it reads a Nav2 map (with 'image'), a Nav2 route graph"
            + " ('features'), an Open-RMF nav graph ('levels'), a LIF layout ('layouts') and a"
            + " MovingAI map ('type octile')");
  }
}
