package rubato.format.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import rubato.format.text.Where;
import rubato.format.tree.Entry;
import rubato.format.tree.Remarks;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.roadmap.LoadRules;

/**
 * A graph of nav2_route, in GeoJSON: points are places, and each line is a one-way lane. Stored
 * plans depend on which places and lanes a file gives, and in what order.
 */
public final class RouteGraph {
  /** The frame that Nav2 gives a point that names none. */
  private static final String MAP_FRAME = "map";

  private final Remarks remarks;
  private final GraphBuilder graph;
  private final Set<Integer> ids = new HashSet<>();
  private final Map<Integer, Integer> placeOfId = new HashMap<>();
  private final Map<String, Where> firstInFrame = new LinkedHashMap<>();

  private RouteGraph(Permits permits, Consumer<String> warnings) {
    this.remarks = new Remarks(warnings);
    this.graph = new GraphBuilder(remarks, permits);
  }

  public static DrawnGraph read(Entry root, Permits permits, Consumer<String> warnings) {
    List<Entry> features = root.get("features").list();
    GraphBuilder.requireSize(root.where(), features.size(), "features");
    var reader = new RouteGraph(permits, warnings);
    List<Entry> lines = new ArrayList<>();
    features.forEach(feature -> reader.remarks.check(() -> reader.sort(feature, lines)));
    reader.requireOneFrame();
    lines.forEach(line -> reader.remarks.check(() -> reader.addLine(line)));
    return reader.graph.build(root.where());
  }

  /** Adds a point at once, and keeps a line until all points are known. */
  private void sort(Entry feature, List<Entry> lines) {
    String type = feature.find("geometry").map(geometry -> geometry.get("type").text()).orElse("");
    if (type.equals("Point")) {
      addPoint(feature);
    } else if (type.endsWith("LineString")) {
      lines.add(feature);
    } else {
      remarks.warn(
          feature.where(),
          "this feature is neither a Point nor a LineString",
          "it is ignored, as in Nav2");
    }
  }

  private void addPoint(Entry feature) {
    Entry properties = feature.get("properties");
    Entry id = properties.get("id");
    if (!ids.add(id.wholeNumber())) {
      throw id.where().error("two points have the id " + id.text() + "; give each its own");
    }
    double[] xy = feature.get("geometry").get("coordinates").numbers(2, 3, "[x, y]");
    String name = "id " + id.wholeNumber();
    placeOfId.put(
        id.wholeNumber(),
        graph.addPoint(id.where(), name, new Point(xy[0], xy[1]), Optional.empty()));
    Optional<Entry> frame = properties.find("frame");
    String frameName = frame.map(Entry::text).orElse(MAP_FRAME).strip().replaceFirst("^/", "");
    // To Nav2, an empty frame is whichever one the routes are planned in.
    if (!frameName.isEmpty()) {
      firstInFrame.putIfAbsent(frameName, frame.orElse(id).where());
    }
    if (needsOperation(properties, name)) {
      graph.shut(requireNonNull(placeOfId.get(id.wholeNumber())));
    }
  }

  private void requireOneFrame() {
    String main =
        firstInFrame.containsKey(MAP_FRAME)
            ? MAP_FRAME
            : firstInFrame.keySet().stream().findFirst().orElse(MAP_FRAME);
    firstInFrame.forEach(
        (frame, where) -> {
          if (!frame.equals(main)) {
            remarks.problem(
                where,
                "this point is in the frame "
                    + Where.quote(frame)
                    + ", and others are in "
                    + Where.quote(main)
                    + "; Rubato does not transform points, so give them all in the map's frame");
          } else if (firstInFrame.size() == 1 && !frame.equals(MAP_FRAME)) {
            remarks.warn(
                where,
                "the points are in the frame " + Where.quote(frame) + ", not 'map'",
                "it is taken as the map's frame, so set the node's map_frame to it");
          }
        });
  }

  private void addLine(Entry feature) {
    Entry properties = feature.get("properties");
    Optional<Integer> start = place(properties, "startid");
    Optional<Integer> end = place(properties, "endid");
    if (start.isEmpty() || end.isEmpty()) {
      return;
    }
    int from = start.get();
    int to = end.get();
    String name = graph.laneName(from, to);

    Optional<Entry> metadata = properties.find("metadata");
    double share =
        metadata.flatMap(data -> data.find("speed_limit")).map(this::speedShare).orElse(1.0);
    double limit =
        metadata
            .flatMap(data -> data.find("abs_speed_limit"))
            .map(entry -> entry.number(0, 1000))
            .filter(speed -> speed > 0)
            .orElse(Double.POSITIVE_INFINITY);
    graph.addLane(
        properties.where(),
        from,
        to,
        new GraphBuilder.Rules(
            limit,
            share,
            Optional.empty(),
            needsOperation(properties, name) ? GraphBuilder.Use.SHUT : GraphBuilder.Use.FREE,
            LoadRules.Admission.ALL));
    nameBend(feature.get("geometry"), from, to);
    nameCost(properties, name);
  }

  /** Nothing where there is a problem, with this id or with its point. */
  private Optional<Integer> place(Entry properties, String key) {
    return remarks
        .attempt(
            () -> {
              Entry id = properties.get(key);
              if (!ids.contains(id.wholeNumber())) {
                throw id.where().error("there is no point with the id " + id.text());
              }
              return id.wholeNumber();
            })
        .map(placeOfId::get);
  }

  private double speedShare(Entry limit) {
    double percent = limit.number(0, 100);
    if (percent == 0) {
      remarks.warn(limit.where(), "speed_limit is 0", "that means no limit, as in Nav2");
      return 1;
    }
    if (percent <= 1) {
      remarks.warn(
          limit.where(),
          "speed_limit is a percentage, so robots crawl here at "
              + limit.text()
              + "% of their speed",
          "write 50 for half speed, or use abs_speed_limit for m/s");
    }
    return percent / 100;
  }

  private void nameBend(Entry geometry, int from, int to) {
    double metres =
        geometry.find("coordinates").stream()
            .flatMap(RouteGraph::positions)
            .mapToDouble(at -> at.distanceToSegment(graph.position(from), graph.position(to)))
            .max()
            .orElse(0);
    if (metres > GraphBuilder.SAME_SPOT) {
      remarks.warn(
          geometry.where(),
          graph.laneName(from, to)
              + " is drawn up to "
              + Numbers.brief(metres)
              + " m off the straight line",
          "robots drive straight, as Nav2 does, so add a point at each bend that matters");
    }
  }

  /** Nav2 never reads a line's coordinates, so nothing in them is an error. */
  private static Stream<Point> positions(Entry coordinates) {
    List<Entry> items = coordinates.isList() ? coordinates.list() : List.of();
    return items.size() >= 2
            && items.stream().allMatch(item -> item.isText() && Where.isNumber(item.text()))
        ? Stream.of(new Point(items.get(0).number(), items.get(1).number()))
        : items.stream().flatMap(RouteGraph::positions);
  }

  /** Nav2 takes them as an object or as an array. One may be what opens a door. */
  private boolean needsOperation(Entry properties, String name) {
    Optional<Entry> operations = properties.find("operations");
    Optional<String> first =
        operations.flatMap(
            all ->
                all.isList()
                    ? all.list().stream()
                        .findFirst()
                        .map(one -> one.isMap() ? one.label("type").orElse("") : one.text())
                    : all.isMap()
                        ? all.map().keySet().stream().findFirst()
                        : Optional.of(all.text()).filter(text -> !text.isBlank()));
    return first.isPresent()
        && graph.cannotKeep(
            operations.orElseThrow().where(),
            name + " has the operation " + Where.quote(first.get()),
            "operations");
  }

  private void nameCost(Entry properties, String name) {
    boolean fixed =
        properties
            .find("overridable")
            .filter(flag -> flag.isText() && flag.text().equalsIgnoreCase("false"))
            .isPresent();
    if (fixed || properties.find("metadata").filter(data -> data.hasAny("penalty")).isPresent()) {
      remarks.warn(
          properties.where(),
          name + " has a fixed cost or a penalty",
          "Rubato chooses routes by their time alone");
    }
  }
}
