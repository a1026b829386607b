package rubato.search.crowd;

import static java.util.Objects.requireNonNull;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import rubato.model.MotionGraph;
import rubato.model.Route;
import rubato.search.core.Agent;
import rubato.search.core.Track;
import rubato.search.crowd.Traveller.Errand;
import rubato.search.guide.Guide;

/**
 * A robot within one window, and what a route costs it: when it would get to its goal, with the
 * tolls.
 *
 * @param agent its index in the window and its graph, as a timetable wants them
 * @param guide null if it has no goal, or no open way there
 * @param ready when it may begin a move that is not kept
 * @param crush by place, how much too tightly others queue there
 */
record Walker(
    Traveller traveller,
    Agent agent,
    @Nullable Guide guide,
    long ready,
    long horizon,
    double weight,
    IntToDoubleFunction crush) {
  /** What driving costs a robot that only makes way, for each second. */
  static final double MAKING_WAY = 0.3;

  /** To stand at a place with more load than this holds up others beyond the horizon ... */
  private static final double BUSY = 0.2;

  /** ... by so many times the time to get clear of it, for each robot of load above that. */
  private static final double HOLDING_UP = 100;

  /** The same to stand in a crush that takes up all the room. */
  private static final double CRUSHING = 80;

  int index() {
    return agent.index();
  }

  MotionGraph graph() {
    return traveller.graph();
  }

  Route kept() {
    return traveller.kept();
  }

  /** Whether it has to stop at a place, and is then free. */
  boolean callsAt(int place) {
    return guide != null && traveller.errand() == Errand.CALL && place == traveller.goal();
  }

  /** Whether all that is left for it in this window is to make way. */
  boolean isFree() {
    return guide == null || callsAt(traveller.keptPlace());
  }

  /** With no other about. */
  long leastCost() {
    return guide == null || isFree() ? 0 : ready + guide.from(kept().lastState());
  }

  long cost(Route route) {
    long cost = 0;
    boolean free = isFree();
    for (int k = kept().moveCount(); k < route.moveCount(); k++) {
      long duration = route.arrival(k) - route.departure(k);
      int to = graph().place(route.state(k + 1));
      cost += free ? makingWay(duration) : toll(graph().place(route.state(k)), to, duration);
      if (!free && callsAt(to)) {
        free = true;
        cost += route.arrival(k);
      }
    }
    return free ? cost : cost + ending(route.lastState(), Math.max(ready, route.finish()));
  }

  static long makingWay(long duration) {
    return 1 + (long) (MAKING_WAY * (double) duration);
  }

  long toll(int from, int to, long duration) {
    return requireNonNull(guide).cost(from, to, duration) - duration;
  }

  /** When it gets to its goal if its route ends at a state, at a time. */
  long ending(int state, long time) {
    long left = requireNonNull(guide).from(state);
    return left == 0 ? time : Math.max(time, horizon) + left + holdingUp(state);
  }

  /**
   * What it costs others if its route ends at a state. This keeps a queue loose, and out of its
   * door.
   */
  long holdingUp(int state) {
    double excess = Math.max(0, requireNonNull(guide).load(state) - BUSY);
    double crushing = CRUSHING * crush.applyAsDouble(graph().place(state));
    return (long) ((HOLDING_UP * excess + crushing) * (double) graph().timeToGetClear());
  }

  /** The track of a route that begins with the kept moves. */
  Track track(Route route, long parkedUntil) {
    return new Track(index(), graph(), agent.byPlace(), route, traveller.released(), parkedUntil);
  }
}
