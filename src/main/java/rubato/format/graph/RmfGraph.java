package rubato.format.graph;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import rubato.format.text.Where;
import rubato.format.tree.Choice;
import rubato.format.tree.Entry;
import rubato.format.tree.Remarks;
import rubato.model.Point;
import rubato.model.Spot;
import rubato.model.geometry.Segments;
import rubato.model.roadmap.LoadRules;

/** One level of an Open-RMF nav graph: vertices are places, and each lane is one-way. */
public final class RmfGraph {
  private static final List<String> LANE_OPTIONS =
      List.of(
          "speed_limit",
          "mutex",
          "door_name",
          "dock_name",
          "undock_name",
          "orientation_constraint",
          "is_bidirectional",
          "demo_mock_floor_name",
          "demo_mock_lift_name");

  private final Remarks remarks;
  private final GraphBuilder graph;
  private final int vertexCount;

  /** Without the vertices that are in a lift or have a problem. */
  private final Map<Integer, Integer> placeOfVertex = new HashMap<>();

  private final Map<Integer, Point> pointOfVertex = new HashMap<>();

  /** By name, the posts of each door of the level that is shut. */
  private final Map<String, List<Point>> shutDoors = new LinkedHashMap<>();

  private RmfGraph(int vertexCount, Permits permits, Consumer<String> warnings) {
    this.remarks = new Remarks(warnings);
    this.graph = new GraphBuilder(remarks, permits);
    this.vertexCount = vertexCount;
  }

  public static DrawnGraph read(
      Entry root, Choice choice, Permits permits, Consumer<String> warnings) {
    Entry levels = root.get("levels");
    // RMF's generator writes every level of the building, also those that this graph is not on.
    List<String> names =
        levels.map().keySet().stream()
            .filter(name -> levels.hasAny(name) && !levels.get(name).items("vertices").isEmpty())
            .toList();
    if (names.isEmpty()) {
      throw levels.where().error("no level has 'vertices'; a nav graph needs at least one");
    }
    String levelName = choice.among(names, root);
    Entry level = levels.get(levelName);
    List<Entry> vertices = level.items("vertices");
    List<Entry> lanes = level.items("lanes");
    GraphBuilder.requireSize(level.where(), vertices.size() + lanes.size(), "vertices and lanes");
    var reader = new RmfGraph(vertices.size(), permits, warnings);
    for (int i = 0; i < vertices.size(); i++) {
      int index = i;
      reader.remarks.check(() -> reader.addVertex(index, vertices.get(index)));
    }
    root.find("doors")
        .filter(Entry::isMap)
        .map(Entry::map)
        .orElse(Map.of())
        .forEach((name, door) -> reader.remarks.check(() -> reader.addDoor(name, door, levelName)));
    lanes.forEach(lane -> reader.remarks.check(() -> reader.addLane(lane)));
    level.unknownKeys("vertices", "lanes").forEach(warnings);
    return reader.graph.build(level.where());
  }

  /** The options that follow the two numbers of a vertex or a lane. */
  private static Entry options(Entry item, String form) {
    List<Entry> parts = item.isList() ? item.list() : List.of();
    if (parts.size() == 2) {
      return new Entry(item.where(), "the options", Map.of());
    }
    if (parts.size() != 3 || !parts.get(2).isMap()) {
      throw item.where()
          .error(form + (parts.size() > 2 ? "; write decimals with a point, not a comma" : ""));
    }
    return parts.get(2);
  }

  private void addDoor(String name, Entry door, String level) {
    if (graph.isShut(name) && door.label("map").orElse(level).equals(level)) {
      List<Point> posts =
          door.items("endpoints").stream()
              .map(post -> post.numbers(2, 2, "[x, y]"))
              .map(xy -> new Point(xy[0], xy[1]))
              .toList();
      if (posts.size() == 2) {
        shutDoors.put(name, posts);
        graph.bar(posts.get(0), posts.get(1), true, "the shut door " + Where.quote(name));
      }
    }
  }

  private void addVertex(int index, Entry vertex) {
    Entry options = options(vertex, "a vertex must be [x, y, {options}]");
    var at = new Point(vertex.list().get(0).number(), vertex.list().get(1).number());
    String name = options.label("name").map(Where::quote).orElse("vertex " + index);
    pointOfVertex.put(index, at);
    Optional<String> lift = options.label("lift").or(() -> options.label("lift_cabin"));
    if (lift.isPresent()) {
      remarks.warn(
          vertex.where(),
          name + " is in the lift " + Where.quote(lift.get()),
          "Rubato calls no lifts, so it is left out with its lanes, and robots stay on this level");
      return;
    }
    int place = graph.addPoint(vertex.where(), name, at, options.label("mutex"));
    placeOfVertex.put(index, place);
    addStation(
        vertex,
        options,
        new Spot(graph.position(place), OptionalDouble.empty()),
        "vertex " + index);
    if (isSet(options, "is_passthrough_point")) {
      remarks.warn(
          vertex.where(), name + " is a passthrough point", "robots may wait there all the same");
    }
    Stream.concat(
            Stream.of("is_cleaning_zone").filter(key -> isSet(options, key)),
            Stream.of("dock_name", "pickup_dispenser", "dropoff_ingestor")
                .filter(key -> options.label(key).isPresent()))
        .findFirst()
        .ifPresent(
            key ->
                remarks.warn(
                    vertex.where(),
                    name + " has " + key,
                    "Rubato runs no RMF tasks, and takes it as an ordinary place"));
  }

  private void addStation(Entry vertex, Entry options, Spot spot, String otherwise) {
    Optional<String> given =
        options
            .label("name")
            .filter(name -> graph.stations.add(vertex.where(), name, List.of(spot)));
    if (isSet(options, "is_charger")) {
      graph.stations.charges(given.orElseGet(() -> graph.stations.nameOf(spot, otherwise)));
    }
    if (isSet(options, "is_parking_spot")) {
      graph.stations.parks(given.orElseGet(() -> graph.stations.nameOf(spot, otherwise)));
    }
  }

  private void addLane(Entry lane) {
    Entry options = options(lane, "a lane must be [from, to, {options}]");
    Optional<Integer> from = place(lane.list().get(0));
    Optional<Integer> to = place(lane.list().get(1));
    // As in RMF, a limit of 0 or less is no limit.
    double limit =
        options
            .find("speed_limit")
            .map(Entry::number)
            .filter(speed -> speed > 0)
            .orElse(Double.POSITIVE_INFINITY);
    nameUnknownOptions(options);
    if (from.isEmpty() || to.isEmpty()) {
      bar(lane);
      return;
    }
    String name = graph.laneName(from.get(), to.get());
    if (options.label("demo_mock_floor_name").isPresent()) {
      remarks.warn(
          lane.where(), name + " takes a mock lift", "Rubato calls no lifts, so it is left out");
      bar(lane);
      return;
    }
    boolean shut =
        passesShutDoor(
            lane.where(), name, options, graph.position(from.get()), graph.position(to.get()));
    shut |= facesWrongWay(lane.where(), name, options);
    graph.addLane(
        lane.where(),
        from.get(),
        to.get(),
        new GraphBuilder.Rules(
            limit,
            1,
            options.label("mutex"),
            shut ? GraphBuilder.Use.SHUT : GraphBuilder.Use.FREE,
            LoadRules.Admission.ALL));
    nameUnhonoured(lane.where(), name, options);
  }

  private void bar(Entry lane) {
    Point from = pointOfVertex.get(lane.list().get(0).wholeNumber());
    Point to = pointOfVertex.get(lane.list().get(1).wholeNumber());
    if (from != null && to != null) {
      graph.bar(from, to, false, "a lane of a lift, which is left out");
    }
  }

  /** A lane that was drawn by hand may cross a door and not name it. */
  private boolean passesShutDoor(Where where, String name, Entry options, Point from, Point to) {
    Optional<String> door =
        options
            .label("door_name")
            .filter(graph::isShut)
            .or(
                () ->
                    shutDoors.entrySet().stream()
                        .filter(
                            one ->
                                Segments.distance(
                                        from, to, one.getValue().get(0), one.getValue().get(1))
                                    == 0)
                        .map(Map.Entry::getKey)
                        .findFirst());
    door.ifPresent(
        shut ->
            remarks.warn(
                where,
                name + " passes the door " + Where.quote(shut),
                "that counts as shut, so no robot drives there; for one that stands open or opens"
                    + " by itself, write doors: {NAME: {control: none}}, with \"*\" for all"));
    return door.isPresent();
  }

  private boolean facesWrongWay(Where where, String name, Entry options) {
    String key = "orientation_constraint";
    return options
        .label(key)
        .filter(
            direction ->
                direction.equals("forward")
                    ? graph.facesElsewhere(where, name + " must be driven forwards", key)
                    : graph.cannotKeep(
                        where, name + " has the " + key + " " + Where.quote(direction), key))
        .isPresent();
  }

  private Optional<Integer> place(Entry end) {
    return remarks
        .attempt(
            () -> {
              int index = end.wholeNumber();
              if (index < 0 || index >= vertexCount) {
                throw end.where()
                    .error(
                        "there is no vertex "
                            + index
                            + "; those of this level are 0 to "
                            + (vertexCount - 1));
              }
              return index;
            })
        .map(placeOfVertex::get);
  }

  private void nameUnknownOptions(Entry options) {
    for (String key : options.map().keySet()) {
      if (key.matches("\\d+")) {
        // YAML reads {speed_limit: 0,5} as a limit of 0, which is none, and a key 5.
        remarks.problem(
            options.where(),
            "unknown option " + Where.quote(key) + "; write decimals with a point, not a comma");
      } else if (!LANE_OPTIONS.contains(key)) {
        remarks.warn(
            options.where(),
            "a lane has the unknown option " + Where.quote(key),
            "it is ignored, as in RMF");
      }
    }
  }

  private void nameUnhonoured(Where where, String name, Entry options) {

    options
        .label("dock_name")
        .or(() -> options.label("undock_name"))
        .ifPresent(
            dock ->
                remarks.warn(
                    where,
                    name + " serves the dock " + Where.quote(dock),
                    "Rubato does no docking, and drives it as an ordinary lane"));

    if (isSet(options, "is_bidirectional")) {
      remarks.warn(
          where,
          name + " has is_bidirectional",
          "it is one-way, as in RMF, so list the way back as a lane of its own");
    }
  }

  private static boolean isSet(Entry options, String key) {
    return options.find(key).map(Entry::flag).orElse(false);
  }
}
