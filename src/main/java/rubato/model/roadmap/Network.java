package rubato.model.roadmap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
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

  /**
   * This laid network, and what another has added to it for the berths that some places belong to.
   */
  public Network withBerthsOf(Network network, Set<Integer> kept) {
    Set<Point> berths = new HashSet<>();
    List<Place> places = new ArrayList<>(this.places);
    for (int index : kept) {
      Place place = network.places().get(index);
      berths.add(Objects.requireNonNullElse(place.berth(), place.at()));
      if (index < this.places.size()) {
        places.set(index, place);
      }
    }
    int[] number = IntStream.range(0, network.places().size()).toArray();
    for (int index = this.places.size(); index < number.length; index++) {
      Place place = network.places().get(index);
      number[index] = berths.contains(place.berth()) ? places.size() : -1;
      if (number[index] >= 0) {
        places.add(place);
      }
    }
    List<Lane> lanes = new ArrayList<>(this.lanes);
    Map<Long, Set<String>> groups = new HashMap<>(laneGroups);
    for (Lane lane : network.lanes().subList(lanes.size(), network.lanes().size())) {
      int from = number[lane.from()];
      int to = number[lane.to()];
      if (from >= 0 && to >= 0) {
        lanes.add(
            new Lane(
                from, to, lane.length(), lane.speedLimit(), lane.speedShare(), lane.maxRadius()));
        if (!network.groups(lane.from(), lane.to()).isEmpty()) {
          groups.put(ends(from, to), network.groups(lane.from(), lane.to()));
        }
      }
    }
    return places.equals(this.places) ? this : new Network(places, lanes, groups);
  }
}
