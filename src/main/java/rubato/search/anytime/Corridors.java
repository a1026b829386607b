package rubato.search.anytime;

import com.carrotsearch.hppc.IntArrayList;
import java.util.List;
import rubato.search.core.Agent;

/**
 * Tells when pushing a robot along a corridor is futile, so that the two must back out to a
 * junction and change places. The idea is the swap of LaCAM* (Okumura, IJCAI 2023).
 */
final class Corridors {
  private final List<Agent> agents;
  private final int[] occupant;
  private final IntArrayList around = new IntArrayList();
  private final IntArrayList beyond = new IntArrayList();
  private int wayOn;

  /** The occupants are by place, -1 for none, and may change between calls. */
  Corridors(List<Agent> agents, int[] occupant) {
    this.agents = agents;
    this.occupant = occupant;
  }

  /** Whether the pusher, at {@code behind}, has to change places with the robot {@code ahead}. */
  boolean needsSwap(int pusher, int pushed, int behind, int ahead) {
    Agent pushing = agents.get(pusher);
    while (Places.toGoal(pushing, ahead) < Places.toGoal(pushing, behind)) {
      int ways = waysOn(pushing, behind, ahead);
      if (ways >= 2) {
        return false;
      }
      if (ways == 0) {
        break;
      }
      behind = ahead;
      ahead = wayOn;
    }
    boolean pushedWantsBack =
        Places.toGoal(agents.get(pushed), behind) < Places.toGoal(agents.get(pushed), ahead);
    return pushedWantsBack
        && (behind == pushing.task().goal()
            || Places.toGoal(pushing, ahead) < Places.toGoal(pushing, behind));
  }

  /** Whether a robot that backs from one place through the next comes to a junction. */
  boolean reachesJunction(int robot, int from, int through) {
    int start = from;
    for (int steps = 0; through != start && steps < occupant.length; steps++) {
      int ways = waysOn(agents.get(robot), from, through);
      if (ways != 1) {
        return ways > 1;
      }
      from = through;
      through = wayOn;
    }
    return false;
  }

  /** Counts the ways on from a place. A dead end in which a robot has parked is none. */
  private int waysOn(Agent agent, int cameFrom, int place) {
    Places.neighbours(agent, place, around);
    int ways = 0;
    for (int i = 0; i < around.size(); i++) {
      int there = around.get(i);
      if (there != cameFrom && !isParkedDeadEnd(agent, there)) {
        ways++;
        wayOn = there;
      }
    }
    return ways;
  }

  private boolean isParkedDeadEnd(Agent agent, int place) {
    if (occupant[place] < 0 || agents.get(occupant[place]).task().goal() != place) {
      return false;
    }
    Places.neighbours(agent, place, beyond);
    return beyond.size() <= 1;
  }
}
