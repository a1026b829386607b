package rubato.format.map;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import rubato.format.graph.DrawnGraph;
import rubato.format.graph.Permits;
import rubato.format.tree.Entry;
import rubato.model.Grid;
import rubato.model.Lane;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.RoadmapBuilder;
import rubato.model.Robot;
import rubato.model.Terrain;
import rubato.model.fit.FittedRoadmap;
import rubato.model.roadmap.Clearance;
import rubato.model.roadmap.Overlay;
import rubato.model.work.Stations;

/** The {@code map} section of a fleet file. */
public final class MapSection {
  private static final String[] KEYS = {
    "file",
    "rows",
    "topic",
    "cell",
    "margin",
    "offset",
    "level",
    "vehicle_type",
    "keepout",
    "walls",
    "waive"
  };

  /** Metres. A graph's lanes are divided no finer, however small the robots. */
  private static final double SHORTEST_PIECE = 0.5;

  /** A roadmap, and the stations and doors that its file names. */
  public record Read(Roadmap roadmap, Stations stations, Set<String> doors) {}

  private final Entry map;
  private final Consumer<String> warnings;

  public MapSection(Entry map, Consumer<String> warnings) {
    this.map = map;
    this.warnings = warnings;
  }

  /** A complaint for each key that the section does not have. */
  public List<String> unknownKeys() {
    return map.unknownKeys(KEYS);
  }

  /**
   * The roadmap, with the fleet's tolerance. A map that came over the topic is used before any
   * occupancy map's file.
   *
   * @param tolerance if the file gives one
   */
  public Read read(
      List<Robot> robots, Optional<Double> tolerance, @Nullable Grid received, Permits permits) {
    MapSources sources = MapSources.read(map, received, permits, warnings);
    return new Read(
        roadmap(sources, robots, tolerance),
        sources.graph().map(DrawnGraph::stations).orElse(Stations.NONE),
        sources.graph().map(DrawnGraph::doors).orElse(Set.of()));
  }

  private Roadmap roadmap(MapSources sources, List<Robot> robots, Optional<Double> tolerance) {
    if (sources.graph().isPresent()) {
      return divide(sources.graph().get(), terrain(sources, Terrain.LEAST_GAP), robots, tolerance);
    }
    if (sources.cells().isPresent() || map.hasAny("cell")) {
      Roadmap grid =
          sources
              .cells()
              .map(cells -> Roadmap.of(cells, robots))
              .orElseGet(() -> layOver(terrain(sources, Terrain.LEAST_GAP).orElseThrow(), robots));
      return grid.withTolerance(tolerance.orElse(Clearance.defaultTolerance(grid, robots)));
    }
    map.find("offset")
        .ifPresent(
            offset ->
                warnings.accept(
                    offset.where() + ": offset shifts a grid, and without 'cell' there is none"));
    Terrain terrain = terrain(sources, FittedRoadmap.USUAL_MARGIN).orElseThrow();
    return map.where()
        .blame(
            () -> FittedRoadmap.of(terrain, robots, tolerance.orElse(Clearance.USUAL_TOLERANCE)));
  }

  private Optional<Terrain> terrain(MapSources sources, double usualMargin) {
    return sources
        .walls()
        .map(
            walls -> {
              Optional<Double> margin = map.find("margin").map(entry -> entry.number(0, 10));
              return new Terrain(
                  walls,
                  sources.allowed().orElse(walls),
                  margin.orElse(usualMargin),
                  margin.orElse(Terrain.LEAST_GAP));
            });
  }

  private Roadmap divide(
      DrawnGraph graph, Optional<Terrain> terrain, List<Robot> robots, Optional<Double> given) {
    var builder = new RoadmapBuilder();
    for (int place = 0; place < graph.places().size(); place++) {
      builder.place(graph.places().get(place), graph.placeGroups().getOrDefault(place, Set.of()));
    }
    graph
        .lanes()
        .forEach(lane -> builder.lane(lane, graph.laneGroups().getOrDefault(lane, Set.of())));

    double tolerance = given.orElseGet(() -> Clearance.defaultTolerance(graph.outline(), robots));
    double smallestHold =
        robots.stream()
            .mapToDouble(robot -> 2 * (robot.radius() + robot.toleranceOr(tolerance)))
            .min()
            .orElseThrow();
    terrain.ifPresent(walls -> warnOfBlockedLanes(graph, walls, robots));
    return builder
        .dividedGraph(
            Math.max(SHORTEST_PIECE, smallestHold),
            terrain.orElse(null),
            robots,
            graph.restrictions())
        .withTolerance(tolerance);
  }

  private void warnOfBlockedLanes(DrawnGraph graph, Terrain terrain, List<Robot> robots) {
    Robot widest = Collections.max(robots, Comparator.comparingDouble(Robot::radius));
    double needed = widest.radius() + terrain.margin() - 1e-9;
    ToDoubleFunction<Lane> clearance =
        lane ->
            terrain.clearance(
                graph.places().get(lane.from()), graph.places().get(lane.to()), needed);
    List<Lane> blocked =
        graph.lanes().stream().filter(lane -> clearance.applyAsDouble(lane) < needed).toList();
    if (!blocked.isEmpty()) {
      Lane lane = blocked.get(0);
      warnings.accept(
          map.where()
              + ": the lane from "
              + graph.names().get(lane.from())
              + " to "
              + graph.names().get(lane.to())
              + " passes "
              + Numbers.brief(clearance.applyAsDouble(lane))
              + " m from a wall or a keep-out area, and "
              + widest.name()
              + " needs "
              + Numbers.brief(needed)
              + " m; robots that do not fit stay off that part"
              + (blocked.size() > 1
                  ? ", and likewise on " + (blocked.size() - 1) + " more lanes"
                  : ""));
    }
  }

  private Roadmap layOver(Terrain terrain, List<Robot> robots) {
    double cell = MapSources.cell(map);
    Optional<Point> offset =
        map.find("offset")
            .map(entry -> entry.numbers(2, 2, "[x, y]"))
            .map(xy -> new Point(xy[0], xy[1]));
    return map.where()
        .blame(
            () -> {
              var overlay = new Overlay(terrain, cell, robots);
              Roadmap roadmap = overlay.roadmapAt(offset.orElseGet(overlay::bestOffset));
              overlay.cuts(roadmap).forEach(cut -> warnings.accept(map.where() + ": " + cut));
              return roadmap;
            });
  }
}
