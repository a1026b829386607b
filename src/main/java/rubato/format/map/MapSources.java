package rubato.format.map;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.format.graph.DrawnGraph;
import rubato.format.graph.LifLayout;
import rubato.format.graph.Permits;
import rubato.format.graph.RmfGraph;
import rubato.format.graph.RouteGraph;
import rubato.format.map.MapFile.Kind;
import rubato.format.text.Where;
import rubato.format.tree.Choice;
import rubato.format.tree.Entry;
import rubato.format.tree.Remarks;
import rubato.model.Grid;

/**
 * What the {@code map} section of a fleet file names, as plain data: cells alone, or walls, a graph
 * or both.
 *
 * @param cells drawn rows or a MovingAI map
 * @param walls an occupancy map
 * @param allowed the raster of the walls with the keep-out zones blocked too, if there is a mask
 */
public record MapSources(
    Optional<Grid> cells,
    Optional<Grid> walls,
    Optional<Grid> allowed,
    Optional<DrawnGraph> graph) {

  /**
   * Reads the section and its files. A complaint has one problem on each line.
   *
   * @param received a map from the topic, which takes the place of any other occupancy map, and of
   *     a graph too where there is a {@code cell}
   */
  public static MapSources read(
      Entry map, @Nullable Grid received, Permits permits, Consumer<String> warnings) {
    requireOneSource(map, received != null);
    var remarks = new Remarks(warnings);
    boolean fileReplaced = received != null && map.hasAny("cell") && map.hasAny("file");
    Optional<MapFile> file =
        map.find("file")
            .filter(unused -> !fileReplaced)
            .flatMap(name -> remarks.attempt(() -> MapFile.open(name.path())));
    if (file.isPresent() || !map.hasAny("file")) {
      refuseStrayKeys(map, file.map(MapFile::kind), received != null, remarks);
    }
    Optional<DrawnGraph> graph =
        file.filter(one -> one.kind().isGraph())
            .flatMap(one -> remarks.attempt(() -> graph(one, map, permits, warnings)));
    Optional<Grid> cells =
        received == null
            ? remarks.attempt(() -> cells(map, file)).orElse(Optional.empty())
            : Optional.empty();
    Optional<Grid> walls =
        received == null
            ? remarks.attempt(() -> walls(map, file, warnings)).orElse(Optional.empty())
            : Optional.of(received);
    Optional<KeepoutMask> mask =
        map.find("keepout")
            .flatMap(
                name ->
                    remarks.attempt(() -> KeepoutMask.read(occupancy(name, "keepout"), warnings)));
    remarks.report();
    return new MapSources(cells, walls, mask.flatMap(one -> walls.map(one::over)), graph);
  }

  /** Metres between the places of a grid. */
  static double cell(Entry map) {
    return map.get("cell").number(0.001, 1000);
  }

  private static void requireOneSource(Entry map, boolean received) {
    boolean drawn = map.find("rows").isPresent();
    if (drawn && map.hasAny("file", "topic")) {
      throw map.where()
          .error("the map is either drawn in 'rows' or comes from a 'file' or 'topic', not both");
    }
    if (!drawn && !received && !map.hasAny("file")) {
      throw map.where()
          .error(
              map.hasAny("topic")
                  ? "only the node can take the map from a topic; name a 'file' too"
                  : "map needs 'file' or 'rows'");
    }
  }

  private static void refuseStrayKeys(
      Entry map, Optional<Kind> kind, boolean received, Remarks remarks) {
    boolean graph = kind.filter(Kind::isGraph).isPresent();
    boolean lif = kind.equals(Optional.of(Kind.LIF));
    String actual =
        ", and this map is "
            + kind.map(Kind::description).orElse(received ? "from a topic" : "drawn in 'rows'");
    if (!lif && !kind.equals(Optional.of(Kind.RMF_GRAPH))) {
      refuse(map, "level", "an Open-RMF nav graph or a LIF layout" + actual, remarks);
    }
    if (!lif) {
      refuse(map, "vehicle_type", "a LIF layout" + actual, remarks);
    }
    if (!graph) {
      Stream.of("walls", "waive")
          .forEach(key -> refuse(map, key, "a graph in 'file'" + actual, remarks));
    }
    if (!received && !kind.equals(Optional.of(Kind.OCCUPANCY)) && !(graph && map.hasAny("walls"))) {
      refuse(
          map,
          "keepout",
          "an occupancy map" + actual + (graph ? "; name one in 'walls'" : ""),
          remarks);
    }
  }

  private static void refuse(Entry map, String key, String needs, Remarks remarks) {
    map.find(key).ifPresent(entry -> remarks.problem(entry.where(), key + " goes with " + needs));
  }

  private static DrawnGraph graph(
      MapFile file, Entry map, Permits permits, Consumer<String> warnings) {
    return switch (file.kind()) {
      case RMF_GRAPH -> RmfGraph.read(file.root(), Choice.of(map, "level"), permits, warnings);
      case LIF ->
          LifLayout.read(
              file.root(),
              Choice.of(map, "level"),
              Choice.of(map, "vehicle_type"),
              permits,
              warnings);
      default -> RouteGraph.read(file.root(), permits, warnings);
    };
  }

  private static Optional<Grid> cells(Entry map, Optional<MapFile> file) {
    return file.filter(one -> one.kind() == Kind.MOVING_AI)
        .map(one -> MovingAi.readMap(one.path(), cell(map)))
        .or(() -> map.find("rows").map(rows -> drawn(map, rows)));
  }

  private static Grid drawn(Entry map, Entry rows) {
    List<String> drawing = rows.list().stream().map(row -> row.text().strip()).toList();
    if (drawing.stream().mapToLong(String::length).sum() > MovingAi.MAX_CELLS) {
      throw map.where().error("the map has more than " + MovingAi.MAX_CELLS + " cells");
    }
    double cell = cell(map);
    return rows.where().blame(() -> new Grid(drawing, cell));
  }

  private static Optional<Grid> walls(
      Entry map, Optional<MapFile> file, Consumer<String> warnings) {
    return file.filter(one -> one.kind() == Kind.OCCUPANCY)
        .map(MapFile::path)
        .or(() -> map.find("walls").map(name -> occupancy(name, "walls")))
        .map(path -> Nav2Map.read(path, warnings));
  }

  private static Path occupancy(Entry name, String key) {
    MapFile file = MapFile.open(name.path());
    if (file.kind() != Kind.OCCUPANCY) {
      throw name.where()
          .error(
              key
                  + " must name the .yaml of a Nav2 image, and "
                  + Where.quote(name.text())
                  + " is "
                  + file.kind().description());
    }
    return file.path();
  }
}
