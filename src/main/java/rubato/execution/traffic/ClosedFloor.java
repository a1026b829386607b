package rubato.execution.traffic;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import rubato.model.Lane;
import rubato.model.MotionGraph;
import rubato.model.Roadmap;
import rubato.model.geometry.Hold;
import rubato.model.work.Area;

/** The floor that no new route may cross for now. Any thread may ask it. */
public final class ClosedFloor {
  private record Version(Roadmap roadmap, Set<Lane> closed) {}

  /** Robots with the same closed lanes share a roadmap, and it keeps their distance tables good. */
  private static final int MOST_REMEMBERED = 200;

  private final List<Obstacle> obstacles;
  private final List<Hold> frozen;
  private final Map<Version, Roadmap> versions = new HashMap<>();

  ClosedFloor(List<Obstacle> obstacles, List<Hold> frozen) {
    this.obstacles = obstacles;
    this.frozen = frozen;
  }

  public boolean isEmpty() {
    return obstacles.isEmpty() && frozen.isEmpty();
  }

  public boolean hasAreas() {
    return obstacles.stream().anyMatch(Obstacle.Closed.class::isInstance);
  }

  boolean is(List<Obstacle> otherObstacles, List<Hold> otherFrozen) {
    return obstacles.equals(otherObstacles) && frozen.equals(otherFrozen);
  }

  /** This, with more holds that do not end. */
  public ClosedFloor and(List<Hold> more) {
    return more.isEmpty()
        ? this
        : new ClosedFloor(obstacles, Stream.concat(frozen.stream(), more.stream()).toList());
  }

  /** A closed area that a robot would reach into where it stands. */
  public Optional<Area> areaOver(Hold standing) {
    return obstacles.stream()
        .flatMap(
            one ->
                one instanceof Obstacle.Closed closed ? Stream.of(closed.area()) : Stream.empty())
        .filter(
            area ->
                area.distanceTo(standing.to(), standing.to()) < standing.radius() - Obstacle.NEARER)
        .findFirst();
  }

  /** The lanes of a graph that are closed to its robot. */
  public Set<Lane> lanesOf(MotionGraph graph) {
    Set<Lane> closed = new HashSet<>();
    obstacles.forEach(
        one ->
            collect(
                graph,
                one.bounds(),
                lane -> one.hinders(graph.robot(), lane, lane.from()),
                closed));
    frozen.forEach(hold -> collect(graph, hold, hold::overlaps, closed));
    return closed;
  }

  /** A graph without those lanes. It has the same states. */
  public synchronized MotionGraph leftOpenIn(MotionGraph graph) {
    Set<Lane> closed = lanesOf(graph);
    if (closed.isEmpty()) {
      return graph;
    }
    closed.addAll(graph.roadmap().closedLanes());
    if (versions.size() > MOST_REMEMBERED) {
      versions.clear();
    }
    return MotionGraph.driven(
        versions.computeIfAbsent(
            new Version(graph.roadmap(), closed), key -> key.roadmap.closing(closed)),
        graph.robot());
  }

  private static void collect(MotionGraph graph, Hold hold, Predicate<Hold> bars, Set<Lane> into) {
    graph
        .roadmap()
        .lanesThatMayOverlap(hold, graph.robot())
        .filter(lane -> bars.test(graph.hold(lane.from(), lane.to())))
        .forEach(into::add);
  }
}
