package rubato.search.core;

import java.util.Collection;
import rubato.model.Micros;
import rubato.model.Route;

/** An agent's route, with the holds that it makes in order. */
public final class Track {
  private final int robot;
  private final Route route;
  private final int[] places;
  private final long[] spans;
  private final int holds;

  public Track(Agent agent, Route route) {
    this.robot = agent.index();
    this.route = route;
    places = new int[route.moveCount() + 1];
    spans = new long[2 * places.length];
    places[0] = agent.graph().place(route.state(0));
    int last = 0;
    for (int k = 0; k < route.moveCount(); k++) {
      int next = agent.graph().place(route.state(k + 1));
      if (next != places[last]) {
        spans[2 * last + 1] = route.arrival(k);
        places[++last] = next;
        spans[2 * last] = route.departure(k);
      }
    }
    spans[2 * last + 1] = Micros.FOREVER;
    holds = last + 1;
  }

  public static long cost(Collection<Track> tracks) {
    long sum = 0;
    for (Track track : tracks) {
      sum += track.cost();
    }
    return sum;
  }

  public long cost() {
    return route.finish();
  }

  public int robot() {
    return robot;
  }

  public Route route() {
    return route;
  }

  public int holdCount() {
    return holds;
  }

  public int place(int hold) {
    return places[hold];
  }

  public long from(int hold) {
    return spans[2 * hold];
  }

  public long until(int hold) {
    return spans[2 * hold + 1];
  }

  public long bytes() {
    return 150 + 40L * places.length;
  }
}
