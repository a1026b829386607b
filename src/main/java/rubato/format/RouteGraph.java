package rubato.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Roadmap;

/**
 * A graph of nav2_route, in GeoJSON: points are places, and each line is a one-way lane.
 *
 * <p>Graphs for a single robot often have two points at one spot, or a lane that runs over a point
 * without stopping. Robots would meet there, so such points become one, and such lanes are split.
 */
final class RouteGraph {
  private static final int MAX_FEATURES = 100_000;

  /** Metres within which things are at the same spot. */
  private static final double SAME_SPOT = 0.01;

  private final Consumer<String> warnings;
  private final List<Point> places = new ArrayList<>();
  private final List<Integer> ids = new ArrayList<>();
  private final Map<Integer, Integer> placeOfId = new HashMap<>();
  private final NavigableMap<Double, List<Integer>> placesByX = new TreeMap<>();
  private final Map<List<Integer>, Lane> lanes = new LinkedHashMap<>();
  private final Set<List<Integer>> given = new HashSet<>();

  private RouteGraph(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  static Roadmap read(Path file, Consumer<String> warnings) {
    Entry root = Documents.readJson(file);
    List<Entry> features = root.get("features").list();
    if (features.size() > MAX_FEATURES) {
      throw root.where()
          .error("the graph has " + features.size() + " features; the limit is " + MAX_FEATURES);
    }
    var graph = new RouteGraph(warnings);
    features.stream().filter(feature -> typeOf(feature).equals("Point")).forEach(graph::addPoint);
    features.stream()
        .filter(feature -> typeOf(feature).endsWith("LineString"))
        .forEach(line -> graph.addLine(line.get("properties")));
    return root.where()
        .blame(
            () ->
                Roadmap.of(
                    graph.places,
                    List.copyOf(graph.lanes.values()),
                    place -> "id " + graph.ids.get(place)));
  }

  private static String typeOf(Entry feature) {
    return feature.find("geometry").map(geometry -> geometry.get("type").text()).orElse("");
  }

  private void addPoint(Entry feature) {
    Entry id = feature.get("properties").get("id");
    double[] coordinates = feature.get("geometry").get("coordinates").numbers(2, 3, "[x, y]");
    var at = new Point(coordinates[0], coordinates[1]);
    int place = placesOn(at, at).stream().findFirst().orElse(places.size());
    if (placeOfId.put(id.wholeNumber(), place) != null) {
      throw id.where().error("two points have the id " + id.text());
    }
    if (place < places.size()) {
      warnings.accept(
          id.where()
              + ": the points with the ids "
              + ids.get(place)
              + " and "
              + id.text()
              + " are both at "
              + at
              + ", and are taken as one");
      return;
    }
    places.add(at);
    ids.add(id.wholeNumber());
    placesByX.computeIfAbsent(at.x(), unused -> new ArrayList<>()).add(place);
  }

  /** The places that lie on a segment, in order along it. */
  private List<Integer> placesOn(Point from, Point to) {
    return placesByX
        .subMap(
            Math.min(from.x(), to.x()) - SAME_SPOT,
            true,
            Math.max(from.x(), to.x()) + SAME_SPOT,
            true)
        .values()
        .stream()
        .flatMap(List::stream)
        .filter(place -> places.get(place).distanceToSegment(from, to) <= SAME_SPOT)
        .sorted(Comparator.comparingDouble(place -> places.get(place).fractionAlong(from, to)))
        .toList();
  }

  private void addLine(Entry properties) {
    int from = place(properties.get("startid"));
    int to = place(properties.get("endid"));
    if (from == to || !given.add(List.of(from, to))) {
      warnings.accept(
          properties.where()
              + ": this lane is left out, since it "
              + (from == to ? "leads nowhere" : "repeats an earlier one"));
      return;
    }
    List<Integer> stops = placesOn(places.get(from), places.get(to));
    if (stops.size() > 2) {
      warnings.accept(
          properties.where()
              + ": this lane runs over the point with the id "
              + ids.get(stops.get(1))
              + ", and is split there");
    }
    // As in Nav2, a limit of 0 is no limit.
    Optional<Entry> metadata = properties.find("metadata");
    double percent =
        metadata
            .flatMap(data -> data.find("speed_limit"))
            .map(limit -> limit.number(0, 100))
            .orElse(0.0);
    double absolute =
        metadata
            .flatMap(data -> data.find("abs_speed_limit"))
            .map(limit -> limit.number(0, 1000))
            .orElse(0.0);
    for (int i = 1; i < stops.size(); i++) {
      var lane =
          new Lane(
              stops.get(i - 1),
              stops.get(i),
              places.get(stops.get(i - 1)).distanceTo(places.get(stops.get(i))),
              absolute == 0 ? Double.POSITIVE_INFINITY : absolute,
              percent == 0 ? 1 : percent / 100,
              Double.POSITIVE_INFINITY);
      lanes.merge(
          List.of(lane.from(), lane.to()),
          lane,
          (one, other) ->
              new Lane(
                  one.from(),
                  one.to(),
                  one.length(),
                  Math.min(one.speedLimit(), other.speedLimit()),
                  Math.min(one.speedShare(), other.speedShare()),
                  one.maxRadius()));
    }
  }

  private int place(Entry id) {
    Integer place = placeOfId.get(id.wholeNumber());
    if (place == null) {
      throw id.where().error("there is no point with the id " + id.text());
    }
    return place;
  }
}
