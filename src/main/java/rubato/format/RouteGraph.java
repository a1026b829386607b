package rubato.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Roadmap;

/** A graph of nav2_route, in GeoJSON: points are places, and each line is a one-way lane. */
final class RouteGraph {
  private static final int MAX_FEATURES = 100_000;

  private RouteGraph() {}

  static Roadmap read(Path file, Consumer<String> warnings) {
    Entry root = Documents.readJson(file);
    List<Entry> features = root.get("features").list();
    if (features.size() > MAX_FEATURES) {
      throw root.where()
          .error("the graph has " + features.size() + " features; the limit is " + MAX_FEATURES);
    }
    List<Point> places = new ArrayList<>();
    Map<Integer, Integer> placeOfId = new LinkedHashMap<>();
    for (Entry feature : features) {
      if (typeOf(feature).equals("Point")) {
        Entry id = feature.get("properties").get("id");
        if (placeOfId.put(id.wholeNumber(), places.size()) != null) {
          throw id.where().error("two points have the id " + id.text());
        }
        double[] at = feature.get("geometry").get("coordinates").numbers(2, 3, "[x, y]");
        places.add(new Point(at[0], at[1]));
      }
    }
    Map<List<Integer>, Lane> lanes = new LinkedHashMap<>();
    for (Entry feature : features) {
      if (typeOf(feature).endsWith("LineString")) {
        Entry properties = feature.get("properties");
        int from = place(properties.get("startid"), placeOfId);
        int to = place(properties.get("endid"), placeOfId);
        if (from == to
            || lanes.putIfAbsent(List.of(from, to), lane(properties, from, to, places)) != null) {
          warnings.accept(
              feature.where()
                  + ": this lane is left out, since it "
                  + (from == to ? "leads nowhere" : "repeats an earlier one"));
        }
      }
    }
    List<Integer> ids = List.copyOf(placeOfId.keySet());
    return root.where()
        .blame(
            () -> Roadmap.of(places, List.copyOf(lanes.values()), place -> "id " + ids.get(place)));
  }

  private static String typeOf(Entry feature) {
    return feature.find("geometry").map(geometry -> geometry.get("type").text()).orElse("");
  }

  private static int place(Entry id, Map<Integer, Integer> placeOfId) {
    Integer place = placeOfId.get(id.wholeNumber());
    if (place == null) {
      throw id.where().error("there is no point with the id " + id.text());
    }
    return place;
  }

  /** As in Nav2, a limit of 0 is no limit. */
  private static Lane lane(Entry properties, int from, int to, List<Point> places) {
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
    double length = places.get(from).distanceTo(places.get(to));
    if (length == 0) {
      throw properties
          .where()
          .error("this lane joins two points that are both at " + places.get(from));
    }
    return new Lane(
        from,
        to,
        length,
        absolute == 0 ? Double.POSITIVE_INFINITY : absolute,
        percent == 0 ? 1 : percent / 100,
        Double.POSITIVE_INFINITY);
  }
}
