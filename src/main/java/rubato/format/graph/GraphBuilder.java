package rubato.format.graph;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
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
import java.util.TreeSet;
import java.util.stream.IntStream;
import rubato.format.text.Where;
import rubato.format.tree.Remarks;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.RoadmapBuilder;
import rubato.model.roadmap.LoadRules;
import rubato.model.roadmap.Restrictions;

/**
 * Makes a graph of a file's points, and then of its lanes, both numbered in the order given.
 *
 * <p>Graphs for a single robot often have two points at one spot, which become one. A lane that
 * runs over a point without stopping gets a place of its own there, since the file does not join
 * them.
 */
final class GraphBuilder {
  /** Metres within which things are at the same spot. */
  static final double SAME_SPOT = 0.01;

  private static final int MAX_ITEMS = 100_000;

  /** Metres; enough for any projection of the Earth. */
  private static final double MAX_COORDINATE = 1e9;

  /** How a lane may be used. */
  enum Use {
    FREE,
    /** No robot may turn on it. */
    RAIL,
    /** It is left out, until a key of the fleet file brings it back. */
    SHUT
  }

  /** What holds on a lane: speeds as in {@link Lane}, and a mutex group. */
  record Rules(
      double speedLimit,
      double speedShare,
      Optional<String> group,
      Use use,
      LoadRules.Admission loads) {}

  private record Given(Where where, Ends ends, Rules rules) {}

  private record Ends(int from, int to) {}

  final GraphStations stations;

  private final Remarks remarks;
  private final List<LoadRules.Rule> loadRules = new ArrayList<>();
  private final List<Point> places = new ArrayList<>();
  private final List<String> names = new ArrayList<>();

  private final NavigableMap<Double, List<Integer>> placesByX = new TreeMap<>();
  private final Map<Ends, Lane> lanes = new LinkedHashMap<>();
  private final List<Given> given = new ArrayList<>();
  private final Set<Ends> open = new HashSet<>();
  private final Set<Ends> railEnds = new HashSet<>();
  private final Set<Integer> shutPlaces = new HashSet<>();
  // By a place and the lanes that only run over it, their own place there.
  private final Map<List<Integer>, Integer> doubles = new HashMap<>();
  private final List<Restrictions.Barrier> barriers = new ArrayList<>();
  private final List<Restrictions.Rail> rails = new ArrayList<>();
  private final Set<String> doors = new HashSet<>();
  private final Permits permits;
  private double turnRate = Double.POSITIVE_INFINITY;
  private boolean forwardsOnly;
  private final Map<Integer, Set<String>> placeGroups = new TreeMap<>();
  private final Map<Ends, Set<String>> laneGroups = new LinkedHashMap<>();

  GraphBuilder(Remarks remarks, Permits permits) {
    this.permits = permits;
    this.remarks = remarks;
    stations = new GraphStations(remarks);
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
    join(placeGroups, place, group.stream().toList());
    return place;
  }

  Point position(int place) {
    return places.get(place);
  }

  String laneName(int from, int to) {
    return "the lane from " + names.get(from) + " to " + names.get(to);
  }

  /**
   * For a rule that Rubato cannot keep. Returns whether its lane must be left out, and then says
   * so.
   *
   * @param key the rule's own, in the file
   */
  boolean cannotKeep(Where where, String fact, String key) {
    return cannotKeep(where, fact, key, "");
  }

  private boolean cannotKeep(Where where, String fact, String key, String otherWay) {
    if (!waives(key)) {
      remarks.warn(
          where,
          fact,
          "Rubato cannot keep to that, so no robot drives there; "
              + otherWay
              + "if robots may ignore it, add "
              + key
              + " to map.waive");
    }
    return !waives(key);
  }

  /** The same for a limit on the rate of turning, which slow robots keep anyway. */
  boolean turnsTooFast(Where where, String fact, String key, double limit) {
    if (permits.turnRate() > limit) {
      return cannotKeep(
          where, fact, key, "give every robot that is not under Nav2 a turn_rate within it, or ");
    }
    turnRate = waives(key) ? turnRate : Math.min(turnRate, limit);
    return false;
  }

  /** The same for a lane on which robots must face forwards, as all but holonomic ones do. */
  boolean facesElsewhere(Where where, String fact, String key) {
    forwardsOnly |= !waives(key);
    return permits.holonomic() && cannotKeep(where, fact + ", and a robot is holonomic", key);
  }

  boolean waives(String key) {
    return permits.waived().contains(key);
  }

  /** Whether a door of the graph is shut. */
  boolean isShut(String door) {
    doors.add(door);
    return !permits.isOpen(door);
  }

  /** No way off the lanes leads along a lane or to a point that is not used, or through a door. */
  void bar(Point from, Point to, boolean solid, String what) {
    barriers.add(new Restrictions.Barrier(from, to, solid, what));
  }

  /** Leaves out all lanes to and from a place. */
  void shut(int place) {
    shutPlaces.add(place);
  }

  /** Where lanes lie on each other, the lower speeds and all the groups hold. */
  void addLane(Where where, int from, int to, Rules rules) {
    if (from == to) {
      if (rules.use == Use.SHUT || !rules.loads.equals(LoadRules.Admission.ALL)) {
        // It joins two points at one spot, which would be passed as one place.
        shut(from);
      } else {
        remarks.warn(where, laneName(from, to) + " leads nowhere", "it is left out");
      }
      join(placeGroups, from, rules.group().stream().toList());
      return;
    }
    given.add(new Given(where, new Ends(from, to), rules));
  }

  private boolean isOpen(Given lane) {
    return lane.rules.use != Use.SHUT
        && !shutPlaces.contains(lane.ends.from)
        && !shutPlaces.contains(lane.ends.to);
  }

  private void sort(Given lane) {
    String name = laneName(lane.ends.from, lane.ends.to);
    if (isOpen(lane) && lane.rules.use == Use.RAIL) {
      railEnds.add(lane.ends);
    }
    if (!isOpen(lane)) {
      bar(
          places.get(lane.ends.from),
          places.get(lane.ends.to),
          false,
          name + ", which is left out");
    } else if (!open.add(lane.ends)) {
      remarks.warn(
          lane.where,
          name + " repeats an earlier one",
          "they are taken as one lane, with the lower speed limit");
    }
  }

  /**
   * Robots that met head on along a two-way rail could never part. So they take turns on it, and
   * each has the node to itself at which it can next turn round.
   */
  private List<String> groupsOf(Given lane) {
    int low = Math.min(lane.ends.from, lane.ends.to);
    int high = Math.max(lane.ends.from, lane.ends.to);
    List<Ends> both = List.of(new Ends(low, high), new Ends(high, low));
    List<String> groups = new ArrayList<>(lane.rules.group.stream().toList());
    if (open.containsAll(both) && both.stream().anyMatch(railEnds::contains)) {
      groups.add(laneName(low, high));
      if (railEnds.contains(lane.ends)) {
        groups.add(names.get(lane.ends.to));
      }
    }
    return groups;
  }

  private void lay(Given lane, List<Ends> pieces) {
    Rules rules = lane.rules;
    loadRules.add(
        new LoadRules.Rule(places.get(lane.ends.from), places.get(lane.ends.to), rules.loads));
    if (rules.use == Use.RAIL) {
      rails.add(new Restrictions.Rail(places.get(lane.ends.from), places.get(lane.ends.to)));
    }
    // If the file has its pieces too, it joins nothing new.
    boolean apart = !open.containsAll(pieces);
    if (apart) {
      remarks.warn(
          lane.where,
          laneName(lane.ends.from, lane.ends.to) + " runs over " + names.get(pieces.get(0).to),
          "no robot turns off or on there; for a junction, end the lane there");
    }
    List<String> groups = groupsOf(lane);
    if (groups.contains(names.get(lane.ends.to)) && rules.use == Use.RAIL) {
      join(placeGroups, lane.ends.to, List.of(names.get(lane.ends.to)));
    }
    int from = lane.ends.from;
    for (Ends piece : pieces) {
      boolean last = piece.to == lane.ends.to;
      var ends = new Ends(from, apart && !last ? doubleOf(piece.to, lane) : piece.to);
      lanes.merge(ends, lane.where.blame(() -> lane(ends, rules)), GraphBuilder::slower);
      join(laneGroups, ends, groups);
      if (!last) {
        // A robot that waits part of the way along the lane has not left its group.
        join(placeGroups, ends.to, groups);
      }
      from = ends.to;
    }
  }

  /** A lane shares it with its opposite, unless no robot may turn round on it. */
  private int doubleOf(int place, Given lane) {
    Ends ends = lane.ends;
    List<Integer> key =
        List.of(
            place,
            Math.min(ends.from, ends.to),
            Math.max(ends.from, ends.to),
            lane.rules.use == Use.RAIL ? ends.from : -1);
    return doubles.computeIfAbsent(
        key,
        unused -> {
          places.add(places.get(place));
          names.add(names.get(place));
          join(placeGroups, places.size() - 1, placeGroups.getOrDefault(place, Set.of()));
          return places.size() - 1;
        });
  }

  /** The graph, once the remarks have been reported. */
  DrawnGraph build(Where where) {
    given.forEach(this::sort);
    var outline = new RoadmapBuilder();
    places.forEach(at -> outline.place(at, Set.of()));
    for (Given lane : given) {
      List<Integer> stops = placesOn(places.get(lane.ends.from), places.get(lane.ends.to));
      List<Ends> pieces =
          IntStream.range(1, stops.size())
              .mapToObj(i -> new Ends(stops.get(i - 1), stops.get(i)))
              .toList();
      remarks.check(
          () -> {
            pieces.forEach(
                piece -> outline.lane(lane.where.blame(() -> lane(piece, lane.rules)), Set.of()));
            if (isOpen(lane)) {
              lay(lane, pieces);
            }
          });
    }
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
        stations.all(),
        new Restrictions(barriers, rails, new LoadRules(loadRules), turnRate, forwardsOnly),
        Set.copyOf(doors),
        outline.graph());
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

  private static <K> void join(Map<K, Set<String>> groups, K member, Collection<String> joined) {
    joined.forEach(name -> groups.computeIfAbsent(member, unused -> new TreeSet<>()).add(name));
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
