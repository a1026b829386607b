package rubato.model.roadmap;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import rubato.model.Lane;
import rubato.model.Point;

/**
 * Places and the lanes between them, as plain lists.
 *
 * @param laneGroups the mutex groups of those lanes that have any, by {@link #ends}
 */
public record Network(List<Place> places, List<Lane> lanes, Map<Long, Set<String>> laneGroups) {
  public Network {
    places = List.copyOf(places);
    lanes = List.copyOf(lanes);
    laneGroups = Map.copyOf(laneGroups);
  }

  public static long ends(int from, int to) {
    return (long) from << 32 | to;
  }

  public Point position(int place) {
    return places.get(place).at();
  }

  public Set<String> groups(int from, int to) {
    return laneGroups.isEmpty() ? Set.of() : laneGroups.getOrDefault(ends(from, to), Set.of());
  }

  public boolean fits(double radius, Lane lane) {
    return lane.maxRadius() >= radius
        && places.get(lane.from()).fits(radius)
        && places.get(lane.to()).fits(radius);
  }

  /** The radii at which a robot stops fitting something, or starts to. */
  public double[] sizes() {
    var sizes = new TreeSet<Double>();
    double last = Double.NaN;
    for (Lane lane : lanes) {
      if (lane.maxRadius() != last) {
        last = lane.maxRadius();
        sizes.add(last);
      }
    }
    Place before = null;
    for (Place place : places) {
      if (before == null
          || place.maxRadius() != before.maxRadius()
          || place.minRadius() != before.minRadius()) {
        sizes.add(place.minRadius());
        sizes.add(place.maxRadius());
      }
      before = place;
    }
    return sizes.stream().mapToDouble(size -> size).toArray();
  }
}
