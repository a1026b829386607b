package rubato.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;
import rubato.model.roadmap.Ground;
import rubato.model.roadmap.Network;
import rubato.model.roadmap.Place;
import rubato.model.roadmap.Restrictions;

/** Collects the places and lanes of a roadmap that is no grid. */
public final class RoadmapBuilder {
  /** Dividing lanes adds no more places than this, however long they are. */
  private static final int MOST_DIVISIONS = 200_000;

  private final List<Place> places = new ArrayList<>();
  private final List<Lane> lanes = new ArrayList<>();
  private final Map<Long, Set<String>> laneGroups = new HashMap<>();

  /** Adds a place for robots with a radius above one and up to another. Returns its number. */
  public int place(Point at, double minRadius, double maxRadius) {
    places.add(new Place(at, minRadius, maxRadius, Set.of()));
    return places.size() - 1;
  }

  /** Adds a place for any robot, in some mutex groups. Returns its number. */
  public int place(Point at, Set<String> groups) {
    places.add(new Place(at, 0, Double.POSITIVE_INFINITY, Set.copyOf(groups)));
    return places.size() - 1;
  }

  /** Adds a lane, in some mutex groups. Only one robot at a time may be in a group. */
  public void lane(Lane lane, Set<String> groups) {
    lanes.add(lane);
    if (!groups.isEmpty()) {
      laneGroups.put(Network.ends(lane.from(), lane.to()), Set.copyOf(groups));
    }
  }

  /** A roadmap whose lanes were laid to fit a floor, which robots may also cross between them. */
  public Roadmap fitted(Terrain terrain) {
    if (places.isEmpty()) {
      throw new BadInputException(
          "no robot fits anywhere on this map; check its resolution and thresholds, and the radii");
    }
    return new Roadmap(new Ground(network(), null, terrain, false, null));
  }

  /** A graph as it was given. */
  public Roadmap graph() {
    return new Roadmap(new Ground(network(), null, null, true, null));
  }

  /**
   * A graph whose long lanes are divided, so that one robot can follow another along them. The
   * places that were given keep their numbers.
   *
   * @param pitch metres; no piece of a lane is shorter
   * @param terrain if given, a lane or a place is only for the robots that clear it
   */
  public Roadmap dividedGraph(double pitch, @Nullable Terrain terrain, List<Robot> robots) {
    return dividedGraph(pitch, terrain, robots, Restrictions.NONE);
  }

  /** The same for a graph that forbids more. */
  public Roadmap dividedGraph(
      double pitch, @Nullable Terrain terrain, List<Robot> robots, Restrictions restrictions) {
    Network whole = network();
    double[] radii = robots.stream().mapToDouble(Robot::radius).distinct().sorted().toArray();
    ToDoubleBiFunction<Point, Point> widest =
        (a, b) -> terrain == null ? Double.POSITIVE_INFINITY : terrain.widestOf(radii, a, b);
    double metres = lanes.stream().mapToDouble(lane -> span(whole, lane)).sum();
    var divided = new RoadmapBuilder();
    for (Place place : places) {
      divided.places.add(
          new Place(place.at(), 0, widest.applyAsDouble(place.at(), place.at()), place.groups()));
    }
    // A lane and its opposite share their places, unless their groups differ, or no robot may turn
    // round there.
    Map<List<Object>, List<Integer>> stops = new HashMap<>();
    for (Lane lane : lanes) {
      Point from = whole.position(lane.from());
      Point to = whole.position(lane.to());
      int low = Math.min(lane.from(), lane.to());
      int high = Math.max(lane.from(), lane.to());
      Set<String> groups = whole.groups(lane.from(), lane.to());
      int pieces =
          Math.max(1, (int) (span(whole, lane) / Math.max(pitch, metres / MOST_DIVISIONS)));
      List<Integer> along =
          new ArrayList<>(
              stops.computeIfAbsent(
                  List.of(low, high, groups, restrictions.isRail(from, to) ? lane.from() : -1),
                  unused -> divided.divide(low, high, pieces, groups, widest)));
      if (lane.from() > lane.to()) {
        Collections.reverse(along);
      }
      divided.addPieces(lane, along, groups, widest);
    }
    return new Roadmap(new Ground(divided.network(), null, terrain, true, whole, restrictions));
  }

  private List<Integer> divide(
      int from, int to, int pieces, Set<String> groups, ToDoubleBiFunction<Point, Point> widest) {
    List<Integer> along = new ArrayList<>(List.of(from));
    for (int piece = 1; piece < pieces; piece++) {
      Point at = places.get(from).at().towards(places.get(to).at(), (double) piece / pieces);
      along.add(places.size());
      places.add(new Place(at, 0, widest.applyAsDouble(at, at), groups));
    }
    along.add(to);
    return along;
  }

  private void addPieces(
      Lane lane, List<Integer> along, Set<String> groups, ToDoubleBiFunction<Point, Point> widest) {
    for (int i = 1; i < along.size(); i++) {
      int from = along.get(i - 1);
      int to = along.get(i);
      lane(
          new Lane(
              from,
              to,
              lane.length() / (along.size() - 1),
              lane.speedLimit(),
              lane.speedShare(),
              Math.min(
                  lane.maxRadius(),
                  widest.applyAsDouble(places.get(from).at(), places.get(to).at()))),
          groups);
    }
  }

  private static double span(Network network, Lane lane) {
    return network.position(lane.from()).distanceTo(network.position(lane.to()));
  }

  private Network network() {
    if (places.isEmpty()) {
      throw new BadInputException("a roadmap needs at least one place");
    }
    return new Network(places, lanes, laneGroups);
  }
}
