package rubato.search.rolling;

import java.util.Arrays;
import java.util.BitSet;
import rubato.model.Micros;
import rubato.model.Route;

/** Tells a robot that only waits its turn from one that waiting will not help. */
final class Queues {
  /** A route that is not blocked is cut short only by one that ends within so many lengths. */
  private static final int NEAR = 3;

  private static final int UNKNOWN = -2;

  private final Window window;
  private final int[] stayers;

  /** For a window whose routes no longer change. */
  Queues(Window window) {
    this.window = window;
    stayers = new int[window.agendas.size()];
    Arrays.fill(stayers, UNKNOWN);
  }

  /**
   * Follows those whose routes end in each other's way. A queue is led by a robot that has work and
   * gets on, or that has nobody to stay in its way. A jam ends in a ring, or at an idle robot.
   */
  boolean isJammed(int robot) {
    var seen = new BitSet();
    for (int at = robot; at >= 0; at = stayers[at]) {
      Agenda agenda = window.agendas.get(at);
      if (seen.get(at)) {
        return true;
      }
      if (window.isComplete(at) || (agenda.hasWork() && !agenda.trail.isBlocked())) {
        return at != robot && !agenda.hasWork();
      }
      seen.set(at);
      if (stayers[at] == UNKNOWN) {
        stayers[at] = stayerBefore(agenda);
      }
    }
    return false;
  }

  /** The first robot whose route ends on the way on from the end of another's; -1 if none does. */
  private int stayerBefore(Agenda agenda) {
    Route route = window.route(agenda.index());
    int stage = agenda.stageAfter(route);
    if (!agenda.isOnClock(stage)) {
      return -1;
    }
    var graph = agenda.guide(stage).graph();
    long time =
        agenda.trail.isBlocked()
            ? agenda.horizon - agenda.origin.ready()
            : NEAR * graph.timeToGetClear();
    window.timetable.viewFrom(agenda.agent);
    for (int move : agenda.guide(stage).way(route.lastState())) {
      int place = graph.place(graph.target(move));
      for (int other : window.timetable.holders(agenda.agent, place, Micros.FOREVER - 1)) {
        if (other != agenda.index()) {
          return other;
        }
      }
      time -= graph.duration(move);
      if (time < 0) {
        break;
      }
    }
    return -1;
  }
}
