package rubato.model.berth;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import rubato.model.Lane;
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

  /** The index of the first point that the one before it does not lead to, or -1. */
  public int firstGap(List<Point> points) {
    return IntStream.range(1, points.size())
        .filter(i -> !leads(points.get(i - 1), points.get(i)))
        .findFirst()
        .orElse(-1);
  }

  public boolean leads(Point from, Point to) {
    var spurs = new Spurs(roadmap);
    int start = spurs.tryAdd(berth(from));
    int end = spurs.tryAdd(berth(to));
    if (start < 0 || end < 0) {
      return false;
    }
    BitSet exits =
        spread(
            start, place -> spurs.lanes().filter(lane -> lane.from() == place).mapToInt(Lane::to));
    BitSet entries =
        spread(end, place -> spurs.lanes().filter(lane -> lane.to() == place).mapToInt(Lane::from));
    return exits.intersects(entries)
        || exits.stream()
            .filter(place -> place < roadmap.placeCount())
            .anyMatch(place -> partOf(place).onward.intersects(entries));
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
    var part = new Part(spread(place, graph::sources), graph.reachableFrom(place));
    part.places.and(part.onward);
    parts.add(part);
    return part;
  }

  private static BitSet spread(int first, IntFunction<IntStream> next) {
    var reached = new BitSet();
    reached.set(first);
    for (var open = IntArrayList.from(first); !open.isEmpty(); ) {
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
