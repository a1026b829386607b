package rubato.execution.traffic;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Route;
import rubato.model.berth.Berth;
import rubato.model.geometry.Hold;
import rubato.model.motion.Leg;

/**
 * A place on a robot's route, with the lane that leads there. It is told apart by identity, and any
 * thread may read it.
 */
public final class Visit {
  /** The rank of what a robot has been released, which is before all that is only planned. */
  static final long HELD = -Micros.FOREVER;

  public final int robot;

  /** The same for a whole route. It may have berths that the site's roadmap lacks. */
  public final MotionGraph graph;

  /** Where its lane begins. */
  final int from;

  public final int place;

  /** The floor that the robot needs on its way here. */
  public final Hold hold;

  /** When the plan has the robot set out. Every visit that it waits for ranks lower. */
  public final long rank;

  /** Those that the robot makes here, before it goes on. */
  public final List<Call> calls;

  /** Worked out when it is first needed, by {@link Legs} on the coordinator's thread. */
  @Nullable Leg leg;

  /**
   * What {@link PassingOrder} has last found it to wait for, in which version, and whether it has
   * been taken out.
   */
  @Nullable Visit awaited;

  long awaitedIn = -1;
  boolean isGone;

  private Visit(
      int robot, MotionGraph graph, int from, int place, Hold hold, long rank, List<Call> calls) {
    this.calls = calls;
    this.from = from;
    this.robot = robot;
    this.graph = graph;
    this.place = place;
    this.hold = hold;
    this.rank = rank;
  }

  /** The first of a route. */
  static Visit standing(int robot, MotionGraph graph, int place) {
    return new Visit(robot, graph, place, place, graph.hold(place, place), HELD, List.of());
  }

  /** The visits of a route that has no stays. */
  public static List<Visit> along(int robot, MotionGraph graph, Route route) {
    return along(robot, graph, route, List.of());
  }

  /** The visits that a route makes. Its stays are the first of some calls. */
  public static List<Visit> along(int robot, MotionGraph graph, Route route, List<Call> calls) {
    Iterator<Call> next = calls.iterator();
    List<Visit> visits =
        new ArrayList<>(List.of(standing(robot, graph, graph.place(route.state(0)))));
    for (int k = 0; k < route.moveCount(); k++) {
      int place = graph.place(route.state(k + 1));
      if (place != graph.place(route.state(k))) {
        visits.add(visits.get(visits.size() - 1).then(place, route.departure(k)));
      } else if (route.isStay(k)) {
        visits.add(visits.remove(visits.size() - 1).making(next.next()));
      }
    }
    return visits;
  }

  /** The same route on another version of its roadmap, which must have all of its places. */
  public static List<Visit> movedTo(MotionGraph graph, List<Visit> route) {
    List<Visit> visits = new ArrayList<>();
    for (Visit visit : route) {
      int place = visit.graph.roadmap().isLaid(visit.place) ? visit.place : visit.berthIn(graph);
      visits.add(
          (visits.isEmpty()
                  ? standing(visit.robot, graph, place)
                  : visits.get(visits.size() - 1).then(place, visit.rank))
              .with(visit.calls));
    }
    return visits;
  }

  /** Of the places at one point, it is the one that leads on to the same laid places. */
  private int berthIn(MotionGraph other) {
    Roadmap roadmap = other.roadmap();
    Set<Integer> exits = exits(graph, place);
    return roadmap
        .placesAt(at(), other.robot())
        .boxed()
        .min(
            Comparator.<Integer>comparingDouble(one -> at().distanceTo(roadmap.position(one)))
                .thenComparing(one -> !exits(other, one).equals(exits)))
        .orElseThrow();
  }

  private static Set<Integer> exits(MotionGraph graph, int place) {
    return graph
        .neighbours(place)
        .filter(graph.roadmap()::isLaid)
        .boxed()
        .collect(Collectors.toSet());
  }

  Visit then(int next, long nextRank) {
    return new Visit(robot, graph, place, next, graph.hold(place, next), nextRank, List.of());
  }

  public Visit ranked(long other) {
    return new Visit(robot, graph, from, place, hold, other, calls);
  }

  /** The same visit with one more call. */
  public Visit making(Call call) {
    return with(Stream.concat(calls.stream(), Stream.of(call)).toList());
  }

  Visit with(List<Call> others) {
    return others.equals(calls) ? this : new Visit(robot, graph, from, place, hold, rank, others);
  }

  /** The first of its calls that is open, on the coordinator's thread; null if none is. */
  public @Nullable Call openCall() {
    for (int i = 0; i < calls.size(); i++) {
      if (calls.get(i).isOpen()) {
        return calls.get(i);
      }
    }
    return null;
  }

  /** This visit once the robot is there. */
  public Visit arrived() {
    return standing(robot, graph, place).with(calls);
  }

  public Point at() {
    return hold.to();
  }

  /** Metres that the robot may stray on its way here; less than usual at a tight berth. */
  double tolerance() {
    return hold.radius() - graph.robot().radius();
  }

  public boolean isAt(Berth berth) {
    return berth.isAt(graph.roadmap(), place);
  }
}
