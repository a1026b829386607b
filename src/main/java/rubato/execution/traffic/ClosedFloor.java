package rubato.execution.traffic;

import java.util.HashMap;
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
import rubato.model.roadmap.LoadRules;
import rubato.model.work.Area;
import rubato.model.work.Load;

/** The floor that no new route may cross for now. Any thread may ask it. */
public final class ClosedFloor {
  private record Version(Roadmap roadmap, Set<Lane> closed) {}

  /** Robots with the same closed lanes share a roadmap, and it keeps their distance tables good. */
  private static final int MOST_REMEMBERED = 200;

  private final List<Obstacle> obstacles;
  private final List<Hold> frozen;
  // By name, those of the robots that lanes tell from empty ones.
  private final Map<String, Load> loads;
  private final Map<Version, Roadmap> versions = new HashMap<>();

  ClosedFloor(List<Obstacle> obstacles, List<Hold> frozen, Map<String, Load> loads) {
    this.loads = loads;
    this.obstacles = obstacles;
    this.frozen = frozen;
  }

  public boolean isEmpty() {
    return obstacles.isEmpty() && frozen.isEmpty();
  }

  public boolean hasAreas() {
    return obstacles.stream().anyMatch(Obstacle.Closed.class::isInstance);
  }

  boolean is(List<Obstacle> otherObstacles, List<Hold> otherFrozen, Map<String, Load> otherLoads) {
    return obstacles.equals(otherObstacles)
        && frozen.equals(otherFrozen)
        && loads.equals(otherLoads);
  }

  /** This, with more holds that do not end. */
  public ClosedFloor and(List<Hold> more) {
    return more.isEmpty()
        ? this
        : new ClosedFloor(obstacles, Stream.concat(frozen.stream(), more.stream()).toList(), loads);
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
    return lanesOf(graph, loadOf(graph));
  }

  private Load loadOf(MotionGraph graph) {
    return loads.getOrDefault(graph.robot().name(), Load.NONE);
  }

  /** A graph with all the lanes that its robot's load allows, whatever else is closed. */
  public MotionGraph ifAllOpen(MotionGraph graph) {
    LoadRules rules = graph.roadmap().ground().restrictions.loads;
    return rules.isEmpty()
        ? graph
        : MotionGraph.driven(rules.openTo(graph.roadmap(), loadOf(graph)), graph.robot());
  }

  /** Those that would be closed to it with some load. */
  public Set<Lane> lanesOf(MotionGraph graph, Load load) {
    Set<Lane> closed = graph.roadmap().ground().restrictions.loads.barred(graph.roadmap(), load);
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

  /** A graph without the lanes that are closed to its robot. It has the same states. */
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
