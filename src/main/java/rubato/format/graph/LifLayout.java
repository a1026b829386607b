package rubato.format.graph;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rubato.format.text.Where;
import rubato.format.tree.Choice;
import rubato.format.tree.Entry;
import rubato.format.tree.Remarks;
import rubato.model.Point;

/**
 * One level of a file in VDMA's Layout Interchange Format, for one vehicle type: nodes are places,
 * and each edge is a one-way lane.
 */
public final class LifLayout {
  private static final String NODE_TYPES = "vehicleTypeNodeProperties";
  private static final String EDGE_TYPES = "vehicleTypeEdgeProperties";

  private final Remarks remarks;
  private final GraphBuilder graph;
  private final Set<String> ids = new HashSet<>();
  private final Set<String> idsInFile;

  /** Without the nodes that are closed to the vehicle type or have a problem. */
  private final Map<String, Integer> placeOfId = new HashMap<>();

  private final Map<String, OptionalDouble> thetaOfId = new HashMap<>();
  private final Set<String> mapIds = new HashSet<>();

  private LifLayout(List<Entry> layouts, Consumer<String> warnings) {
    this.remarks = new Remarks(warnings);
    this.graph = new GraphBuilder(remarks);
    this.idsInFile = labels(all(layouts, "nodes").stream(), "nodeId");
  }

  public static DrawnGraph read(
      Entry root, Choice level, Choice vehicleType, Consumer<String> warnings) {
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

    var reader = new LifLayout(layouts, warnings);
    nodes.forEach(node -> reader.remarks.check(() -> reader.addNode(node, nodeType)));
    edges.forEach(edge -> reader.remarks.check(() -> reader.addEdge(edge, edgeType)));
    all(chosen, "stations")
        .forEach(station -> reader.remarks.check(() -> reader.addStation(station)));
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
    if (rules.isEmpty()) {
      return;
    }
    placeOfId.put(id.text(), graph.addPoint(id.where(), name, at, Optional.empty()));
    rules.get().checkNode();
    thetaOfId.put(id.text(), rules.get().theta());
    Optional<String> mapId = node.label("mapId");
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
    if (from.isPresent() && to.isPresent()) {
      rules
          .flatMap(ofType -> ofType.ofEdge(graph.position(from.get()), graph.position(to.get())))
          .ifPresent(ofLane -> graph.addLane(edge.where(), from.get(), to.get(), ofLane));
    }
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
      return Optional.of(new LifRules(new Entry(item.where(), key, Map.of()), name, remarks));
    }
    String typeName = "the vehicle type " + Where.quote(type.get());
    if (own.size() > 1) {
      throw own.get(1).where().error(name + " lists " + typeName + " twice; keep one");
    }
    if (own.isEmpty()) {
      remarks.warn(
          item.where(),
          name + " is not for " + typeName,
          key.equals(NODE_TYPES) ? "it is left out with its edges" : "robots do not use it");
    }
    return own.stream().findFirst().map(properties -> new LifRules(properties, name, remarks));
  }

  private void addStation(Entry station) {
    String name = "the station " + Where.quote(station.label("stationId").orElse(""));
    List<String> nodes =
        station.find("interactionNodeIds").filter(Entry::isList).stream()
            .flatMap(list -> list.list().stream())
            .filter(Entry::isText)
            .map(Entry::text)
            .filter(placeOfId::containsKey)
            .toList();
    if (nodes.isEmpty()) {
      remarks.warn(station.where(), name + " has no node that robots may use", "it is left out");
      return;
    }
    if (nodes.size() > 1) {
      remarks.warn(station.where(), name + " has several nodes", "robots stop at the first");
    }
    for (String key : List.of("stationId", "stationName")) {
      if (station.find(key).filter(Entry::isText).isPresent()) {
        station
            .label(key)
            .ifPresent(
                label ->
                    graph.addStation(
                        station.where(),
                        label,
                        requireNonNull(placeOfId.get(nodes.get(0))),
                        thetaOfId.getOrDefault(nodes.get(0), OptionalDouble.empty())));
      }
    }
  }
}
