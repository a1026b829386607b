package rubato.format.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rubato.format.text.Where;
import rubato.format.tree.Choice;
import rubato.format.tree.Entry;
import rubato.format.tree.Remarks;
import rubato.model.Point;
import rubato.model.Spot;
import rubato.model.geometry.Angles;

/**
 * One level of a file in VDMA's Layout Interchange Format, for one vehicle type: nodes are places,
 * and each edge is a one-way lane.
 */
public final class LifLayout {
  private static final String NODE_TYPES = "vehicleTypeNodeProperties";
  private static final String EDGE_TYPES = "vehicleTypeEdgeProperties";

  /** LIF has no key for a parking spot, so a station's words must say so. */
  private static final Pattern PARKING =
      Pattern.compile("(?<!\\p{L})(?i:park(ing|platz|position)?)(?!\\p{Ll})");

  private final Remarks remarks;
  private final GraphBuilder graph;
  private final Set<String> ids = new HashSet<>();
  private final Set<String> idsInFile;

  /** Without the nodes that are closed to the vehicle type or have a problem. */
  private final Map<String, Integer> placeOfId = new HashMap<>();

  private final Map<String, OptionalDouble> thetaOfId = new HashMap<>();
  private final Map<String, Point> pointOfId = new HashMap<>();
  private final Map<String, String> mapOfId = new HashMap<>();
  private final Map<Integer, String> mapOfPlace = new HashMap<>();
  private final List<String> chargingNodes = new ArrayList<>();
  private final Set<String> mapIds = new HashSet<>();

  /** By node, where the vehicle type's edges lead from there. */
  private final Map<String, Set<String>> onwards = new HashMap<>();

  private LifLayout(List<Entry> layouts, Permits permits, Consumer<String> warnings) {
    this.remarks = new Remarks(warnings);
    this.graph = new GraphBuilder(remarks, permits);
    this.idsInFile = labels(all(layouts, "nodes").stream(), "nodeId");
  }

  public static DrawnGraph read(
      Entry root, Choice level, Choice vehicleType, Permits permits, Consumer<String> warnings) {
    requireVersion(root);
    List<Entry> layouts = root.get("layouts").list();
    List<Entry> chosen = choose(layouts, level, root);
    List<Entry> nodes = all(chosen, "nodes");
    List<Entry> edges = all(chosen, "edges");
    Where where = chosen.get(0).where();
    GraphBuilder.requireSize(where, nodes.size() + edges.size(), "nodes and edges");
    Set<String> nodeTypes = types(nodes, NODE_TYPES);
    Set<String> edgeTypes = types(edges, EDGE_TYPES);
    Set<String> types = new LinkedHashSet<>(nodeTypes);
    types.addAll(edgeTypes);
    Optional<String> type =
        types.isEmpty() && vehicleType.wanted().isEmpty()
            ? Optional.empty()
            : Optional.of(vehicleType.among(types, root));
    // Some editors leave the types off all nodes or all edges, which then closes none of them.
    Optional<String> nodeType = type.filter(unused -> !nodeTypes.isEmpty());
    Optional<String> edgeType = type.filter(unused -> !edgeTypes.isEmpty());

    var reader = new LifLayout(layouts, permits, warnings);
    nodes.forEach(node -> reader.remarks.check(() -> reader.addNode(node, nodeType)));
    reader.survey(edges, edgeType);
    edges.forEach(edge -> reader.remarks.check(() -> reader.addEdge(edge, edgeType)));
    all(chosen, "stations")
        .forEach(station -> reader.remarks.check(() -> reader.addStation(station)));
    reader.chargingNodes.forEach(
        node ->
            reader.graph.stations.charges(reader.graph.stations.nameOf(reader.spotOf(node), node)));
    return reader.graph.build(where);
  }

  private static void requireVersion(Entry root) {
    Optional<Entry> later =
        root.find("metaInformation")
            .flatMap(meta -> meta.find("lifVersion"))
            .filter(version -> version.text().strip().matches("[2-9](\\..*)?"))
            .or(() -> root.find("origins"));
    if (later.isPresent()) {
      throw later.get().where().error("this is LIF 2 or later; export the layout as LIF 1.0");
    }
  }

  /** Layouts that share a level id are parts of one floor, with one origin. */
  private static List<Entry> choose(List<Entry> layouts, Choice level, Entry root) {
    if (layouts.isEmpty()) {
      throw root.get("layouts").where().error("layouts is empty; it needs at least one");
    }
    if (level.wanted().isEmpty() && layouts.size() == 1) {
      return layouts;
    }
    for (String key : List.of("layoutId", "layoutName", "layoutLevelId")) {
      List<Entry> matches =
          layouts.stream()
              .filter(
                  layout -> level.wanted().isPresent() && layout.label(key).equals(level.wanted()))
              .toList();
      if (matches.size() > 1 && !key.equals("layoutLevelId")) {
        throw matches
            .get(1)
            .where()
            .error(
                "two layouts have the "
                    + key
                    + " "
                    + Where.quote(level.wanted().orElse(""))
                    + "; set map.level to a layoutId that only one has");
      }
      if (!matches.isEmpty()) {
        return matches;
      }
    }
    throw level.unmet(layouts.stream().map(LifLayout::describe).toList(), root);
  }

  private static String describe(Entry layout) {
    String others =
        Stream.concat(
                layout.label("layoutName").map(Where::quote).stream(),
                layout.label("layoutLevelId").map(id -> "level " + Where.quote(id)).stream())
            .collect(Collectors.joining(", "));
    return Where.quote(layout.get("layoutId").text())
        + (others.isEmpty() ? "" : " (" + others + ")");
  }

  private static List<Entry> all(List<Entry> layouts, String key) {
    return layouts.stream().flatMap(layout -> layout.items(key).stream()).toList();
  }

  private static Set<String> types(List<Entry> items, String key) {
    return labels(
        items.stream()
            .filter(item -> item.hasAny(key) && item.get(key).isList())
            .flatMap(item -> item.items(key).stream()),
        "vehicleTypeId");
  }

  /** Passes over malformed items, whose problems are found when each is read. */
  private static Set<String> labels(Stream<Entry> items, String key) {
    return items
        .filter(item -> item.hasAny(key) && item.get(key).isText())
        .map(item -> item.get(key).text())
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private void addNode(Entry node, Optional<String> type) {
    Entry id = node.get("nodeId");
    String name = "node " + Where.quote(id.text());
    if (!ids.add(id.text())) {
      throw id.where()
          .error("two nodes have the id " + Where.quote(id.text()) + "; give each its own");
    }
    Entry position = node.get("nodePosition");
    var at = new Point(position.get("x").number(), position.get("y").number());
    Optional<LifRules> rules = rules(node, NODE_TYPES, type, name);
    pointOfId.put(id.text(), at);
    if (rules.isEmpty()) {
      graph.bar(at, at, false, name + ", which is left out");
      return;
    }
    int place = graph.addPoint(id.where(), name, at, Optional.empty());
    placeOfId.put(id.text(), place);
    if (rules.get().needsAction()) {
      graph.shut(place);
    } else if (rules.get().charges()) {
      chargingNodes.add(id.text());
    }
    thetaOfId.put(id.text(), rules.get().theta());
    Optional<String> mapId = node.label("mapId");
    mapId.ifPresent(map -> mapOfId.put(id.text(), map));
    if (mapId.isPresent()
        && !mapOfPlace.computeIfAbsent(place, unused -> mapId.get()).equals(mapId.get())
        && graph.cannotKeep(
            id.where(), name + " is on the spot of a node of another mapId", "mapId")) {
      graph.shut(place);
    }
    if (mapId.isPresent() && mapIds.add(mapId.get()) && mapIds.size() > 1) {
      remarks.warn(
          node.get("mapId").where(),
          name + " is on another map, " + Where.quote(mapId.get()) + ", than the nodes before it",
          "all are taken as one floor, so give each floor a layout of its own");
    }
  }

  private void addEdge(Entry edge, Optional<String> type) {
    String name = edge.label("edgeId").map(id -> "edge " + Where.quote(id)).orElse("this edge");
    Optional<Integer> from = place(edge, "startNodeId", name);
    Optional<Integer> to = place(edge, "endNodeId", name);
    Optional<LifRules> rules = rules(edge, EDGE_TYPES, type, name);
    String start = text(edge, "startNodeId");
    String end = text(edge, "endNodeId");
    Optional<GraphBuilder.Rules> lane =
        from.isEmpty() || to.isEmpty()
            ? Optional.empty()
            : rules.flatMap(
                ofType ->
                    ofType.ofEdge(
                        graph.position(from.get()),
                        graph.position(to.get()),
                        leavesMap(edge, name, start, end) || missesTheta(edge, name, start, end)));
    if (lane.isPresent()) {
      graph.addLane(edge.where(), from.orElseThrow(), to.orElseThrow(), lane.get());
    } else if (pointOfId.containsKey(start) && pointOfId.containsKey(end)) {
      graph.bar(pointOfId.get(start), pointOfId.get(end), false, name + ", which is left out");
      from.filter(place -> from.equals(to)).ifPresent(graph::shut);
    }
  }

  /** Empty for a malformed item. */
  private static String text(Entry item, String key) {
    return labels(Stream.of(item), key).stream().findFirst().orElse("");
  }

  /** Notes what {@link #missesTheta} needs to know of the whole level. */
  private void survey(List<Entry> edges, Optional<String> type) {
    edges.stream()
        .filter(
            edge ->
                placeOfId.containsKey(text(edge, "endNodeId"))
                    && type.map(types(List.of(edge), EDGE_TYPES)::contains).orElse(true))
        .forEach(
            edge ->
                onwards
                    .computeIfAbsent(text(edge, "startNodeId"), unused -> new HashSet<>())
                    .add(text(edge, "endNodeId")));
  }

  /** Such an edge is a lift. */
  private boolean leavesMap(Entry edge, String name, String start, String end) {
    return mapOfId.containsKey(start)
        && mapOfId.containsKey(end)
        && !mapOfId.get(start).equals(mapOfId.get(end))
        && graph.cannotKeep(edge.where(), name + " leads to another mapId", "mapId");
  }

  /** A robot faces as a node's theta says if it comes that way, or can only leave that way. */
  private boolean missesTheta(Entry edge, String name, String start, String end) {
    OptionalDouble theta = thetaOfId.getOrDefault(end, OptionalDouble.empty());
    Set<String> next = onwards.getOrDefault(end, Set.of());
    if (theta.isEmpty()) {
      return false;
    }
    String fact = name + " leads to node " + Where.quote(end) + ", which sets theta";
    boolean along =
        isAlong(start, end, theta.getAsDouble())
            || (!next.isEmpty()
                && next.stream().allMatch(there -> isAlong(end, there, theta.getAsDouble())));
    return along
        ? graph.facesElsewhere(edge.where(), fact, "theta")
        : graph.cannotKeep(edge.where(), fact + " to another direction", "theta");
  }

  private boolean isAlong(String from, String to, double yaw) {
    return Math.abs(
            Angles.between(
                requireNonNull(pointOfId.get(from)).bearingTo(requireNonNull(pointOfId.get(to))),
                yaw))
        <= LifRules.SAME_HEADING;
  }

  private Optional<Integer> place(Entry edge, String key, String name) {
    return remarks
        .attempt(
            () -> {
              Entry id = edge.get(key);
              if (!idsInFile.contains(id.text())) {
                throw id.where().error("there is no node with the id " + Where.quote(id.text()));
              }
              if (!ids.contains(id.text())) {
                remarks.warn(
                    id.where(),
                    name + " reaches node " + Where.quote(id.text()) + " of another layout",
                    "it is left out, and robots stay on this level");
              }
              return id.text();
            })
        .map(placeOfId::get);
  }

  /** Nothing if the node or the edge is closed to the vehicle type. */
  private Optional<LifRules> rules(Entry item, String key, Optional<String> type, String name) {
    List<Entry> own =
        item.items(key).stream()
            .filter(one -> Optional.of(one.get("vehicleTypeId").text()).equals(type))
            .toList();
    if (type.isEmpty()) {
      return Optional.of(
          new LifRules(new Entry(item.where(), key, Map.of()), name, remarks, graph));
    }
    String typeName = "the vehicle type " + Where.quote(type.get());
    if (own.size() > 1) {
      throw own.get(1).where().error(name + " lists " + typeName + " twice; keep one");
    }
    if (own.isEmpty()) {
      remarks.warn(
          item.where(),
          name + " is not for " + typeName,
          key.equals(NODE_TYPES)
              ? "it is left out with its edges; map.vehicle_type chooses the type"
              : "robots do not use it; map.vehicle_type chooses the type");
    }
    return own.stream()
        .findFirst()
        .map(properties -> new LifRules(properties, name, remarks, graph));
  }

  private List<String> nodesOf(Entry station) {
    return station.find("interactionNodeIds").filter(Entry::isList).stream()
        .flatMap(list -> list.list().stream())
        .filter(Entry::isText)
        .map(Entry::text)
        .filter(placeOfId::containsKey)
        .toList();
  }

  private void addStation(Entry station) {
    String name = "the station " + Where.quote(station.label("stationId").orElse(""));
    List<String> nodes = nodesOf(station);
    if (nodes.isEmpty()) {
      remarks.warn(station.where(), name + " has no node that robots may use", "it is left out");
      return;
    }
    List<Spot> spots = nodes.stream().map(this::spotOf).toList();
    List<String> names = new ArrayList<>();
    for (String label : words(station, "stationId", "stationName")) {
      if (graph.stations.add(station.where(), label, spots)) {
        names.add(label);
      }
    }
    if (!names.isEmpty() && chargingNodes.containsAll(nodes)) {
      graph.stations.charges(names.get(0));
      chargingNodes.removeAll(nodes);
    }
    if (!names.isEmpty()
        && (words(station, "stationId", "stationName").stream().anyMatch(PARKING.asPredicate())
            || PARKING.matcher(text(station, "stationDescription")).lookingAt())) {
      graph.stations.parks(names.get(0));
    }
  }

  private static List<String> words(Entry item, String... keys) {
    return Stream.of(keys).map(key -> text(item, key)).filter(text -> !text.isBlank()).toList();
  }

  private Spot spotOf(String node) {
    return new Spot(
        graph.position(requireNonNull(placeOfId.get(node))),
        thetaOfId.getOrDefault(node, OptionalDouble.empty()));
  }
}
