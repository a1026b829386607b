package rubato.model.berth;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import rubato.model.Lately;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.roadmap.LoadRules;
import rubato.model.work.Load;

/** Whether any lanes lead one size of robot, with some load, from one exact point to another. */
public final class Reach {
  /** Laid places that all lead to each other, and all those that they lead to. */
  private record Part(BitSet places, BitSet onward) {}

  /**
   * How a point is joined to the lanes. Where lanes only cross, it has a place on each.
   *
   * @param exits for each of its places, the laid ones that a robot there can drive to first
   * @param entries the same for those from which it drives there last
   */
  private record Joint(List<int[]> exits, List<int[]> entries, boolean hasRoom) {}

  /** Laying a point's spurs takes far longer than all else here, so this many are remembered. */
  private static final int MOST_JOINTS = 4000;

  private final Roadmap roadmap;
  private final MotionGraph graph;
  private final Load load;
  private final Map<Point, Joint> joints = new Lately<>(MOST_JOINTS);
  private final List<Part> parts = new ArrayList<>();

  public Reach(Roadmap roadmap, Robot robot, Load load) {
    this.roadmap = roadmap;
    this.load = load;
    graph = MotionGraph.driven(roadmap.ground().restrictions.loads.openTo(roadmap, load), robot);
  }

  /** Whether the robot can get from a point to the lanes at all. */
  public boolean joins(Point at) {
    return !joint(at).exits.isEmpty();
  }

  /** Whether {@link Berth#require} would take a point. */
  public boolean admits(Point at) {
    return joint(at).hasRoom && joins(at);
  }

  /** Where a robot may be: by point, at which of its places, counted from 0. */
  public record Front(Map<Point, IntPredicate> places) {
    public static Front of(List<Point> points) {
      Map<Point, IntPredicate> places = new LinkedHashMap<>();
      points.forEach(at -> places.put(at, any -> true));
      return new Front(places);
    }

    public boolean isEmpty() {
      return places.isEmpty();
    }
  }

  /** Where it can get to next, among some points. */
  public Front onward(Front front, List<Point> points) {
    Map<Point, IntPredicate> places = new LinkedHashMap<>();
    for (Point to : points) {
      var reached = new BitSet();
      int all = joint(to).entries.size();
      front.places.forEach(
          (from, starts) -> {
            if (reached.cardinality() < all) {
              reached.or(reached(from, starts, to));
            }
          });
      if (!reached.isEmpty()) {
        places.put(to, reached::get);
      }
    }
    return new Front(places);
  }

  public boolean leads(Point from, Point to) {
    return !reached(from, any -> true, to).isEmpty();
  }

  /**
   * The laid places that a robot at a point can drive to first, or from which it drives there last.
   */
  public int[] ends(Point at, boolean outwards) {
    Joint joint = joint(at);
    return (outwards ? joint.exits : joint.entries)
        .stream().flatMapToInt(Arrays::stream).sorted().distinct().toArray();
  }

  private Joint joint(Point at) {
    return joints.computeIfAbsent(
        at,
        unused -> {
          var spurs = new Spurs(roadmap);
          List<Integer> places =
              spurs.tryAdd(berth(at)) < 0 ? List.of() : spurs.placesOf(berth(at));
          return new Joint(
              laidEnds(spurs, places, true),
              laidEnds(spurs, places, false),
              Standing.hasRoom(roadmap, graph.robot(), at));
        });
  }

  private List<int[]> laidEnds(Spurs spurs, List<Integer> places, boolean outwards) {
    return places.stream()
        .map(
            place ->
                along(spurs, IntStream.of(place), outwards).stream()
                    .filter(end -> end < roadmap.placeCount())
                    .toArray())
        .toList();
  }

  /** The places that spurs lead to from some, or from which they lead there. */
  private BitSet along(Spurs spurs, IntStream places, boolean outwards) {
    LoadRules rules = roadmap.ground().restrictions.loads;
    return spread(
        places,
        place ->
            spurs
                .lanes()
                .filter(lane -> (outwards ? lane.from() : lane.to()) == place)
                .filter(
                    lane ->
                        rules.admits(spurs.position(lane.from()), spurs.position(lane.to()), load))
                .mapToInt(lane -> outwards ? lane.to() : lane.from()));
  }

  /** Which of a point's places, counted from 0, can be reached from some of another's. */
  private BitSet reached(Point from, IntPredicate starts, Point to) {
    List<int[]> exits = joint(from).exits;
    List<int[]> entries = joint(to).entries;
    List<Part> left =
        IntStream.range(0, exits.size())
            .filter(starts)
            .flatMap(i -> Arrays.stream(exits.get(i)))
            .mapToObj(this::partOf)
            .toList();
    var reached = new BitSet();
    for (int i = 0; i < entries.size(); i++) {
      reached.set(
          i,
          Arrays.stream(entries.get(i))
              .anyMatch(entry -> left.stream().anyMatch(part -> part.onward.get(entry))));
    }
    if (!exits.isEmpty() && reached.cardinality() < entries.size()) {
      reached.or(reachedBySpurs(from, starts, to));
    }
    return reached;
  }

  /** The same with no laid place between them, as for two points on one lane. */
  private BitSet reachedBySpurs(Point from, IntPredicate starts, Point to) {
    var spurs = new Spurs(roadmap);
    var reached = new BitSet();
    if (spurs.tryAdd(berth(from)) < 0 || spurs.tryAdd(berth(to)) < 0) {
      return reached;
    }
    List<Integer> firsts = spurs.placesOf(berth(from));
    List<Integer> lasts = spurs.placesOf(berth(to));
    BitSet onward =
        along(spurs, IntStream.range(0, firsts.size()).filter(starts).map(firsts::get), true);
    IntStream.range(0, lasts.size()).filter(i -> onward.get(lasts.get(i))).forEach(reached::set);
    return reached;
  }

  private Berth berth(Point at) {
    return Berth.loose(roadmap, graph.robot(), at, Berth.usualReach(roadmap, graph.robot()));
  }

  private Part partOf(int place) {
    for (Part part : parts) {
      if (part.places.get(place)) {
        return part;
      }
    }
    var part = new Part(spread(IntStream.of(place), graph::sources), graph.reachableFrom(place));
    part.places.and(part.onward);
    parts.add(part);
    return part;
  }

  private static BitSet spread(IntStream first, IntFunction<IntStream> next) {
    var reached = new BitSet();
    first.forEach(reached::set);
    for (var open = IntArrayList.from(reached.stream().toArray()); !open.isEmpty(); ) {
      next.apply(open.removeLast())
          .filter(place -> !reached.get(place))
          .forEach(
              place -> {
                reached.set(place);
                open.add(place);
              });
    }
    return reached;
  }
}
