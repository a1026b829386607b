package rubato.model;

import java.util.function.IntPredicate;

/**
 * Gives times to lanes that are driven in a fixed order. Each robot turns at once, and leaves as
 * soon as the last holder of its next place has arrived somewhere else.
 */
public final class Timing {
  private final long[] freeFrom;

  public Timing(Roadmap roadmap) {
    freeFrom = new long[roadmap.placeCount()];
  }

  /** Adds a robot that stands at a state and is ready to move from a time. */
  public Driver add(MotionGraph graph, int state, long ready) {
    return new Driver(graph, state, ready);
  }

  /** One robot's route, as far as it has been driven. */
  public final class Driver {
    private final MotionGraph graph;
    private final Route.Builder route;
    private int state;
    private long ready;

    private Driver(MotionGraph graph, int state, long ready) {
      this.graph = graph;
      this.route = Route.from(state);
      this.state = state;
      this.ready = ready;
    }

    public int place() {
      return graph.place(state);
    }

    /** Drives to a neighbouring place that nobody holds any more, and returns when it set out. */
    public long driveTo(int there) {
      int here = place();
      int lane = graph.lane(here, there);
      turnUntil(facing -> graph.startsAt(lane, facing));
      make(lane, freeFrom[there]);
      freeFrom[here] = ready;
      return ready - graph.duration(lane);
    }

    public void turnUntil(IntPredicate wanted) {
      for (int turn : graph.turns(state, wanted)) {
        make(turn, 0);
      }
    }

    public Route route() {
      return route.build();
    }

    private void make(int move, long notBefore) {
      long departure = Math.max(ready, notBefore);
      ready = departure + graph.duration(move);
      state = graph.target(move);
      route.move(state, departure, ready);
    }
  }
}
