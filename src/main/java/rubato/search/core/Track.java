package rubato.search.core;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Route;
import rubato.model.geometry.HoldIndex;

/** An agent's route, with the holds that it makes in order. */
public final class Track {
  private final int robot;
  private final Route route;
  private final int[] places;
  private final long[] spans;
  private final int holds;
  private final long cost;
  private final List<HoldIndex.Entry<Claim>> claims;

  public Track(Agent agent, Route route) {
    this(
        agent.index(),
        agent.graph(),
        agent.byPlace(),
        route,
        0,
        Micros.FOREVER,
        agent.toGoal().weight() * agent.toGoal().cost(route));
  }

  /**
   * The track of a robot that is under way.
   *
   * @param released so many moves hold their floor from time 0, however late the robot gets there
   * @param parkedUntil until when it holds its last place
   */
  public Track(
      int robot, MotionGraph graph, boolean byPlace, Route route, int released, long parkedUntil) {
    this(robot, graph, byPlace, route, released, parkedUntil, route.finish());
  }

  private Track(
      int robot,
      MotionGraph graph,
      boolean byPlace,
      Route route,
      int released,
      long parkedUntil,
      long cost) {
    this.cost = cost;
    this.robot = robot;
    this.route = route;
    places = new int[route.moveCount() + 1];
    spans = new long[2 * places.length];
    places[0] = graph.place(route.state(0));
    int last = 0;
    for (int k = 0; k < route.moveCount(); k++) {
      int next = graph.place(route.state(k + 1));
      if (next != places[last]) {
        spans[2 * last + 1] = route.arrival(k);
        places[++last] = next;
        spans[2 * last] = k < released ? 0 : route.departure(k);
      }
    }
    spans[2 * last + 1] = parkedUntil;
    holds = parkedUntil > spans[2 * last] ? last + 1 : last;
    claims = byPlace ? List.of() : listClaims(graph);
  }

  /** Each lane, and each place where the robot stands: a lane's hold covers both of its ends. */
  private List<HoldIndex.Entry<Claim>> listClaims(MotionGraph graph) {
    List<HoldIndex.Entry<Claim>> list = new ArrayList<>();
    int hold = 0;
    long arrived = -1;
    for (int k = 0; k < route.moveCount(); k++) {
      if (graph.place(route.state(k + 1)) != places[hold]) {
        if (route.departure(k) > arrived) {
          list.add(standing(graph, hold));
        }
        int zone = Agent.zoneOfLane(graph, graph.moveBetween(route.state(k), route.state(k + 1)));
        list.add(
            new HoldIndex.Entry<>(
                graph.hold(places[hold], places[hold + 1]),
                from(hold + 1),
                until(hold),
                new Claim(robot, zone)));
        arrived = route.arrival(k);
        hold++;
      }
    }
    list.add(standing(graph, hold));
    return list;
  }

  private HoldIndex.Entry<Claim> standing(MotionGraph graph, int hold) {
    int place = places[hold];
    return new HoldIndex.Entry<>(
        graph.hold(place, place), from(hold), until(hold), new Claim(robot, place));
  }

  public static long cost(Collection<Track> tracks) {
    long sum = 0;
    for (Track track : tracks) {
      sum += track.cost();
    }
    return sum;
  }

  public long cost() {
    return cost;
  }

  public int robot() {
    return robot;
  }

  public Route route() {
    return route;
  }

  public long parkedUntil() {
    return until(holds - 1);
  }

  /** How many times it holds a place. */
  public int holdCount() {
    return holds;
  }

  int place(int hold) {
    return places[hold];
  }

  long from(int hold) {
    return spans[2 * hold];
  }

  long until(int hold) {
    return spans[2 * hold + 1];
  }

  boolean isByPlace() {
    return claims.isEmpty();
  }

  /** The floor that it holds, unless places tell all. */
  List<HoldIndex.Entry<Claim>> claims() {
    return claims;
  }

  /** The work that it counts as to reserve this track, or to compare it with others. */
  public int effort() {
    return holds / 8 + 1 + claims.size() / 2;
  }

  public long bytes() {
    return 150 + 40L * places.length + 160L * claims.size();
  }
}
