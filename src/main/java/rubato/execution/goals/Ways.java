package rubato.execution.goals;

import com.carrotsearch.hppc.IntHashSet;
import com.carrotsearch.hppc.LongHashSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.model.Lane;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.berth.Berth;
import rubato.model.geometry.Hold;

/** The lanes that one robot fits, for questions that need no planner. */
final class Ways {
  /** A place, and the metres to get there. */
  record Step(int place, double metres) {}

  private static final int QUICKLY = 3000;

  private final MotionGraph graph;
  private final Roadmap roadmap;
  private final LongHashSet closed = new LongHashSet();

  Ways(Roadmap roadmap, Robot robot) {
    this.roadmap = roadmap;
    graph = MotionGraph.driven(roadmap, robot);
  }

  MotionGraph graph() {
    return graph;
  }

  /** Leaves lanes out from now on. */
  Ways without(Collection<Lane> lanes) {
    lanes.forEach(lane -> closed.add(key(lane.from(), lane.to())));
    return this;
  }

  private static long key(int from, int to) {
    return (long) from << 32 | to;
  }

  /** The lanes on which the robot would overlap a hold. */
  List<Lane> over(Hold hold) {
    return roadmap
        .lanesThatMayOverlap(hold, graph.robot())
        .filter(
            lane ->
                roadmap.fits(graph.robot(), lane)
                    && hold.overlaps(graph.hold(lane.from(), lane.to())))
        .toList();
  }

  /** On a graph, the nearer end of each of the nearest lanes, which may only cross there. */
  int[] placesAt(Point at) {
    Robot robot = graph.robot();
    ToDoubleFunction<Lane> off =
        lane -> at.distanceToSegment(roadmap.position(lane.from()), roadmap.position(lane.to()));
    List<Lane> near =
        !roadmap.isGraph()
            ? List.of()
            : roadmap
                .lanesNear(at, at, Berth.usualReach(roadmap, robot))
                .filter(lane -> roadmap.fits(robot, lane) && isInSight(at, nearerEnd(lane, at)))
                .toList();
    double least = near.stream().mapToDouble(off).min().orElse(0);
    return near.isEmpty()
        ? new int[] {nearestInSight(at)}
        : near.stream()
            .filter(lane -> off.applyAsDouble(lane) <= least + Roadmap.SAME_SPOT)
            .map(lane -> nearerEnd(lane, at))
            .distinct()
            .sorted(Comparator.comparingDouble(place -> at.distanceTo(roadmap.position(place))))
            .mapToInt(place -> place)
            .toArray();
  }

  int placeAt(Point at) {
    return placesAt(at)[0];
  }

  private int nearerEnd(Lane lane, Point at) {
    return at.fractionAlong(roadmap.position(lane.from()), roadmap.position(lane.to())) < 0.5
        ? lane.from()
        : lane.to();
  }

  private boolean isInSight(Point at, int place) {
    return roadmap.isClearOfWalls(at, roadmap.position(place), graph.robot().radius() / 2);
  }

  /** The nearest place that is not behind a wall, if there is one. */
  private int nearestInSight(Point at) {
    Robot robot = graph.robot();
    int nearest = roadmap.nearestPlace(at, robot);
    return isInSight(at, nearest)
        ? nearest
        : over(Hold.disc(at, Berth.usualReach(roadmap, robot))).stream()
            .map(Lane::from)
            .distinct()
            .sorted(Comparator.comparingDouble(place -> at.distanceTo(roadmap.position(place))))
            .filter(place -> isInSight(at, place))
            .findFirst()
            .orElse(nearest);
  }

  /**
   * Places in the order of their distance, as far as they are asked for.
   *
   * @param outwards whether the ways lead from the first place, and not to it
   */
  Stream<Step> walk(int first, boolean outwards) {
    Queue<Step> open =
        new PriorityQueue<>(Comparator.comparingDouble(Step::metres).thenComparingInt(Step::place));
    var done = IntHashSet.from(first);
    return Stream.iterate(
        new Step(first, 0),
        Objects::nonNull,
        step -> {
          Point at = roadmap.position(step.place);
          next(step.place, outwards)
              .filter(there -> !done.contains(there))
              .forEach(
                  there ->
                      open.add(
                          new Step(there, step.metres + at.distanceTo(roadmap.position(there)))));
          while (!open.isEmpty() && !done.add(open.element().place)) {
            open.remove();
          }
          return open.poll();
        });
  }

  /** The places of the shortest way, with both ends; none if there is no way. */
  List<Integer> way(int from, int to) {
    Map<Integer, Double> left = new HashMap<>();
    if (walk(to, false)
        .noneMatch(step -> left.put(step.place, step.metres) == null && step.place == from)) {
      return List.of();
    }
    List<Integer> way = new ArrayList<>(List.of(from));
    for (int at = from; at != to; way.add(at)) {
      Point here = roadmap.position(at);
      at =
          next(at, true)
              .boxed()
              .min(
                  Comparator.comparingDouble(
                      there ->
                          left.getOrDefault(there, Double.POSITIVE_INFINITY)
                              + here.distanceTo(roadmap.position(there))))
              .orElseThrow();
    }
    return way;
  }

  /** Infinite if there is no way, or none is found among the nearest places. */
  double metres(int from, int to) {
    return walk(to, false)
        .limit(QUICKLY)
        .filter(step -> step.place == from)
        .mapToDouble(Step::metres)
        .findFirst()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private IntStream next(int place, boolean outwards) {
    return outwards
        ? graph.neighbours(place).filter(there -> !closed.contains(key(place, there)))
        : graph.sources(place).filter(there -> !closed.contains(key(there, place)));
  }
}
