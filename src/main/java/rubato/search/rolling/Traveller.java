package rubato.search.rolling;

import java.util.List;
import java.util.function.IntPredicate;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Route;

/**
 * A robot as a window gets it.
 *
 * @param id the same in every window
 * @param graph with only the lanes that are open
 * @param route its present one, in which a stay is a move from a state to itself. Together, all
 *     robots' routes do not collide.
 * @param released how many of those moves it may already be driving
 * @param kept how many stay as they are
 * @param outdated whether the rest was made for other stops than it has now
 * @param stops in order. The route's stays are at the first of them.
 * @param age microseconds since it was first wanted at its next stop
 * @param priority the factor, from 1 up, by which that raises its weight
 * @param mayNotStand the places where its route should not end
 */
public record Traveller(
    int id,
    MotionGraph graph,
    Route route,
    int released,
    int kept,
    boolean outdated,
    List<Stop> stops,
    long age,
    double priority,
    IntPredicate mayNotStand) {
  /**
   * A place to stand at.
   *
   * @param name the same in every window
   * @param stay microseconds. FOREVER makes it a home, which the robot leaves to let others by.
   */
  public record Stop(Object name, int place, long stay) {
    boolean isHome() {
      return stay == Micros.FOREVER;
    }
  }

  /** The state that it is sure to get to. */
  int releasedState() {
    return route.state(released);
  }

  int releasedPlace() {
    return graph.place(releasedState());
  }

  int keptState() {
    return route.state(kept);
  }

  int keptPlace() {
    return graph.place(keptState());
  }

  /** The index of the first stop that its kept moves do not stay at. */
  int keptStage() {
    return stays(route, kept);
  }

  /** Among so many of a route's moves. */
  static int stays(Route route, int moves) {
    int stays = 0;
    for (int k = 0; k < moves; k++) {
      stays += route.isStay(k) ? 1 : 0;
    }
    return stays;
  }
}
