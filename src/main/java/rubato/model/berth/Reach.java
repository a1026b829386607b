package rubato.model.berth;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;

/** Whether any lanes lead one size of robot from one exact point to another. */
public final class Reach {
  /** Laid places that all lead to each other, and all those that they lead to. */
  private record Part(BitSet places, BitSet onward) {}

  private final Roadmap roadmap;
  private final MotionGraph graph;
  private final List<Part> parts = new ArrayList<>();

  public Reach(Roadmap roadmap, Robot robot) {
    this.roadmap = roadmap;
    this.graph = MotionGraph.driven(roadmap, robot);
  }

  /** Whether the robot can get from a point to the lanes at all. */
  public boolean joins(Point at) {
    return new Spurs(roadmap).tryAdd(berth(at)) >= 0;
  }

  /** The index of the first point that a robot cannot get to by way of those before it, or -1. */
  public int firstGap(List<Point> points) {
    IntPredicate reached = any -> true;
    for (int i = 1; i < points.size(); i++) {
      BitSet next = reached(points.get(i - 1), reached, points.get(i));
      if (next.isEmpty()) {
        return i;
      }
      reached = next::get;
    }
    return -1;
  }

  public boolean leads(Point from, Point to) {
    return firstGap(List.of(from, to)) < 0;
  }

  /**
   * The laid places that a robot at a point can drive to first, or from which it drives there last.
   */
  public int[] ends(Point at, boolean outwards) {
    var spurs = new Spurs(roadmap);
    return spurs.tryAdd(berth(at)) < 0
        ? new int[0]
        : along(spurs, spurs.placesOf(berth(at)).stream().mapToInt(place -> place), outwards)
            .stream()
            .filter(place -> place < roadmap.placeCount())
            .toArray();
  }

  /** The places that spurs lead to from some, or from which they lead there. */
  private static BitSet along(Spurs spurs, IntStream places, boolean outwards) {
    return spread(
        places,
        place ->
            spurs
                .lanes()
                .filter(lane -> (outwards ? lane.from() : lane.to()) == place)
                .mapToInt(lane -> outwards ? lane.to() : lane.from()));
  }

  /** Where lanes only cross, a point has a place on each. These are counted from 0. */
  private BitSet reached(Point from, IntPredicate starts, Point to) {
    var spurs = new Spurs(roadmap);
    var reached = new BitSet();
    if (spurs.tryAdd(berth(from)) < 0 || spurs.tryAdd(berth(to)) < 0) {
      return reached;
    }
    List<Integer> firsts = spurs.placesOf(berth(from));
    List<Integer> lasts = spurs.placesOf(berth(to));
    BitSet exits =
        along(spurs, IntStream.range(0, firsts.size()).filter(starts).map(firsts::get), true);
    for (int i = 0; i < lasts.size(); i++) {
      BitSet entries = along(spurs, IntStream.of(lasts.get(i)), false);
      reached.set(
          i,
          exits.intersects(entries)
              || exits.stream()
                  .filter(place -> place < roadmap.placeCount())
                  .anyMatch(place -> partOf(place).onward.intersects(entries)));
    }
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
