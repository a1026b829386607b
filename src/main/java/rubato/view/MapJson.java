package rubato.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import rubato.export.Bounds;
import rubato.model.Grid;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.work.Stations;

/** What never changes while a site runs: its floor, lanes and stations. */
public final class MapJson {
  private MapJson() {}

  public static ObjectNode of(String name, Roadmap roadmap, Stations stations) {
    Bounds view = Bounds.view(roadmap);
    ObjectNode json = Json.object().put("name", name);
    json.set(
        "bounds",
        Json.points(
            List.of(new Point(view.left(), view.bottom()), new Point(view.right(), view.top()))));
    ArrayNode floor = json.putArray("floor");
    ArrayNode walls = json.putArray("walls");
    ArrayNode keepOut = json.putArray("keep_out");
    roadmap
        .terrain()
        .ifPresent(
            terrain -> {
              Grid grid = terrain.walls();
              add(grid, List.of(new Grid.Block(0, 0, grid.columns(), grid.rows())), floor);
              add(grid, grid.walls(), walls);
              if (!terrain.allowed().equals(grid)) {
                add(grid, terrain.allowed().walls(), keepOut);
              }
            });
    addLanes(roadmap, json.putArray("lanes"), json.putArray("one_way_lanes"));
    ArrayNode named = json.putArray("stations");
    stations
        .spots()
        .forEach(
            (station, spots) ->
                named
                    .addObject()
                    .put("name", station)
                    .put("charger", stations.chargers().contains(station))
                    .put("parking", stations.parking().contains(station))
                    .<ObjectNode>set("at", Json.spot(spots.get(0)))
                    .set("spots", Json.array(spots.stream().map(Json::spot))));
    return json;
  }

  private static void add(Grid grid, List<Grid.Block> blocks, ArrayNode polygons) {
    blocks.forEach(block -> polygons.add(Json.points(Bounds.corners(grid, block))));
  }

  private static void addLanes(Roadmap roadmap, ArrayNode twoWay, ArrayNode oneWay) {
    Set<List<Integer>> all =
        roadmap.lanes().stream()
            .map(lane -> List.of(lane.from(), lane.to()))
            .collect(Collectors.toCollection(LinkedHashSet::new));
    for (List<Integer> ends : all) {
      boolean back = all.contains(List.of(ends.get(1), ends.get(0)));
      if (!back || ends.get(0) < ends.get(1)) {
        (back ? twoWay : oneWay).add(Json.points(ends.stream().map(roadmap::position).toList()));
      }
    }
  }
}
