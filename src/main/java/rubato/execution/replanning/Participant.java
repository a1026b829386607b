package rubato.execution.replanning;

import org.jspecify.annotations.Nullable;
import rubato.model.MotionGraph;
import rubato.model.Roadmap;
import rubato.model.Route;
import rubato.model.berth.Berth;
import rubato.model.geometry.Hold;

/**
 * A robot that can be planned for.
 *
 * @param committed how many lanes of its route stay
 * @param target where it should end, or null for the nearest place where it is in nobody's goal
 * @param dropsRoute whether the rest of its route is no longer wanted
 * @param stayLeft microseconds, for one that stays
 */
record Participant(
    Progress progress,
    int committed,
    @Nullable Berth target,
    boolean dropsRoute,
    Role role,
    long stayLeft) {
  /** What a search may do with a robot. */
  enum Role {
    /** The search is for its sake. */
    WANTED,
    /** It is not moved. */
    STAYS,
    /** It keeps its whole route, and is not moved from the end of that. */
    GOES_FIRST,
    /** It parks off the wanted robots' ways, whatever its target. */
    MAKES_WAY,
    OTHER
  }

  Participant withTargetOnRoadmap(Roadmap site) {
    return new Participant(
        progress.reaching(target, site), committed, target, dropsRoute, role, stayLeft);
  }

  /** How many of its route's moves it takes to drive so many lanes. */
  int moves(Route route, int lanes) {
    MotionGraph graph = progress.graph();
    int moves = 0;
    for (int driven = 0; driven < lanes; moves++) {
      driven += graph.place(route.state(moves)) == graph.place(route.state(moves + 1)) ? 0 : 1;
    }
    return moves;
  }

  boolean isAtTarget() {
    return target != null && progress.visits().get(0).isAt(target);
  }

  boolean isFixed() {
    return role == Role.STAYS || role == Role.GOES_FIRST;
  }

  Hold end() {
    return progress.visits().get(progress.lanes()).arrived().hold;
  }

  boolean isWanted() {
    return role == Role.WANTED;
  }

  int robot() {
    return progress.robot();
  }
}
