package rubato.format.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import rubato.format.text.Where;
import rubato.format.tree.Remarks;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Spot;
import rubato.model.work.Names;

/**
 * Makes a graph of a file's points, and then of its lanes, both numbered in the order given.
 *
 * <p>Graphs for a single robot often have two points at one spot, or a lane that runs over a point
 * without stopping. Robots would meet there, so such points become one, and such lanes are split.
 */
final class GraphBuilder {
  /** Metres within which things are at the same spot. */
  static final double SAME_SPOT = 0.01;

  private static final int MAX_ITEMS = 100_000;

  /** Metres; enough for any projection of the Earth. */
  private static final double MAX_COORDINATE = 1e9;

  /** What holds on a lane: speeds as in {@link Lane}, and a mutex group. */
  record Rules(double speedLimit, double speedShare, Optional<String> group) {}

  private record Ends(int from, int to) {}

  private final Remarks remarks;
  private final List<Point> places = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final Map<String, Spot> stations = new LinkedHashMap<>();
  private final NavigableMap<Double, List<Integer>> placesByX = new TreeMap<>();
  private final Map<Ends, Lane> lanes = new LinkedHashMap<>();
  private final Set<Ends> given = new HashSet<>();
  private final Map<Integer, Set<String>> placeGroups = new TreeMap<>();
  private final Map<Ends, Set<String>> laneGroups = new LinkedHashMap<>();

  GraphBuilder(Remarks remarks) {
    this.remarks = remarks;
  }

  /** Refuses a graph with too many points and lanes, before any work is spent on them. */
  static void requireSize(Where where, int count, String items) {
    if (count > MAX_ITEMS) {
      throw where.error("the graph has " + count + " " + items + "; the limit is " + MAX_ITEMS);
    }
  }

  /** Returns the point's place. */
  int addPoint(Where where, String name, Point at, Optional<String> group) {
    if (Math.max(Math.abs(at.x()), Math.abs(at.y())) > MAX_COORDINATE) {
      throw where.error(name + " is at " + at + ", too far from the origin; positions are metres");
    }
    int place = placesOn(at, at).stream().findFirst().orElse(places.size());
    if (place < places.size()) {
      remarks.warn(
          where,
          names.get(place) + " and " + name + " are both at " + at,
          "they are taken as one place");
    } else {
      places.add(at);
      names.add(name);
      placesByX.computeIfAbsent(at.x(), unused -> new ArrayList<>()).add(place);
    }
    join(placeGroups, place, group);
    return place;
  }

  void addStation(Where where, String name, int place, OptionalDouble yaw) {
    var spot = new Spot(places.get(place), yaw);
    if (!Names.isValid(name)) {
      remarks.warn(
          where,
          Where.quote(name) + " is too long for a station, or not on one line",
          "it names none");
    } else if (!stations.computeIfAbsent(name, unused -> spot).equals(spot)) {
      remarks.warn(
          where, "two places are called " + Where.quote(name), "the station is the first of them");
    }
  }

  Point position(int place) {
    return places.get(place);
  }

  String laneName(int from, int to) {
    return "the lane from " + names.get(from) + " to " + names.get(to);
  }

  boolean hasLane(int from, int to) {
    return given.contains(new Ends(from, to));
  }

  /** Where lanes lie on each other, the lower speeds and all the groups hold. */
  void addLane(Where where, int from, int to, Rules rules) {
    if (from == to) {
      remarks.warn(where, laneName(from, to) + " leads nowhere", "it is left out");
      join(placeGroups, from, rules.group());
      return;
    }
    if (!given.add(new Ends(from, to))) {
      remarks.warn(
          where,
          laneName(from, to) + " repeats an earlier one",
          "they are taken as one lane, with the lower speed limit");
    }
    List<Integer> stops = placesOn(places.get(from), places.get(to));
    if (stops.size() > 2) {
      remarks.warn(
          where, laneName(from, to) + " runs over " + names.get(stops.get(1)), "it is split there");
    }
    for (int i = 1; i < stops.size(); i++) {
      var ends = new Ends(stops.get(i - 1), stops.get(i));
      lanes.merge(ends, where.blame(() -> lane(ends, rules)), GraphBuilder::slower);
      join(laneGroups, ends, rules.group());
      if (i > 1) {
        // A robot that waits part of the way along the lane has not left its group.
        join(placeGroups, ends.from(), rules.group());
      }
    }
  }

  /** The graph, once the remarks have been reported. */
  DrawnGraph build(Where where) {
    remarks.report();
    if (places.isEmpty()) {
      throw where.error("the graph has no place that robots may use; it needs at least one");
    }
    Map<Lane, Set<String>> groups = new LinkedHashMap<>();
    laneGroups.forEach((ends, ofLane) -> groups.put(lanes.get(ends), ofLane));
    return new DrawnGraph(
        List.copyOf(places),
        List.copyOf(names),
        List.copyOf(lanes.values()),
        Collections.unmodifiableMap(placeGroups),
        Collections.unmodifiableMap(groups),
        Collections.unmodifiableMap(stations));
  }

  private Lane lane(Ends ends, Rules rules) {
    return new Lane(
        ends.from(),
        ends.to(),
        places.get(ends.from()).distanceTo(places.get(ends.to())),
        rules.speedLimit(),
        rules.speedShare(),
        Double.POSITIVE_INFINITY);
  }

  private static Lane slower(Lane one, Lane other) {
    return new Lane(
        one.from(),
        one.to(),
        one.length(),
        Math.min(one.speedLimit(), other.speedLimit()),
        Math.min(one.speedShare(), other.speedShare()),
        one.maxRadius());
  }

  private static <K> void join(Map<K, Set<String>> groups, K member, Optional<String> group) {
    group.ifPresent(name -> groups.computeIfAbsent(member, unused -> new TreeSet<>()).add(name));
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
}
