package rubato.search.core;

import rubato.model.Micros;
import rubato.model.MotionGraph;

/** An estimate of what it costs a robot to get to its goal. */
public interface ToGoal extends Objective {
  /** Microseconds; {@link Micros#FOREVER} if the goal cannot be reached. */
  long from(int state);

  @Override
  default long left(int stage, int state) {
    return from(state);
  }

  /** The same from a place, at the best heading. */
  default long from(MotionGraph graph, int place) {
    long least = Micros.FOREVER;
    for (int state = graph.firstState(place); state < graph.firstState(place + 1); state++) {
      least = Math.min(least, from(state));
    }
    return least;
  }
}
