package rubato.search.anytime;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rubato.model.Lane;
import rubato.model.Roadmap;
import rubato.model.Route;
import rubato.model.geometry.Hold;
import rubato.search.core.Agent;

/**
 * When each robot can be at its goal for good, and so what it costs to drive over that goal later.
 * Ways that heed this keep to where others pass late anyway, and leave the rest to be parked in.
 */
final class Arrivals implements Wayfinder.Harm {
  private static final int NOBODY = -1;

  /** The share of another's delay that counts. It is less than all, as later robots add to it. */
  private static final double SHARE = 0.3;

  /** Lanes' worth of time for making a robot plan again, and as much more each time. */
  private static final double UPSET = 10;

  // By place, the robot that would be in the way there once it is at its goal.
  private final int[] owners;
  private final long[] due;
  private final boolean[] planned;
  private final int[] upsets;

  Arrivals(List<Agent> agents, Trips trips) {
    owners = new int[agents.get(0).graph().roadmap().placeCount()];
    Arrays.fill(owners, NOBODY);
    agents.forEach(this::mark);
    due = agents.stream().mapToLong(agent -> trips.paced(agent, agent.soloTime())).toArray();
    planned = new boolean[due.length];
    upsets = new int[due.length];
  }

  private void mark(Agent agent) {
    int goal = agent.task().goal();
    Roadmap roadmap = agent.graph().roadmap();
    Hold parked = agent.hold(goal);
    (agent.byPlace()
            ? IntStream.of(goal)
            : roadmap
                .lanesThatMayOverlap(parked, agent.task().robot())
                .mapToInt(Lane::from)
                .filter(place -> parked.overlaps(agent.hold(place))))
        .filter(place -> place < owners.length && roadmap.isLaid(place))
        .forEach(place -> owners[place] = agent.index());
  }

  private int owner(int robot, int place) {
    return place >= owners.length || owners[place] == robot ? NOBODY : owners[place];
  }

  @Override
  public long of(int robot, int from, int to, long arrival, long duration) {
    int owner = owner(robot, to);
    long delay =
        owner == NOBODY || owner == owner(robot, from) ? 0 : arrival + 2 * duration - due[owner];
    return delay <= 0
        ? 0
        : (long)
            (SHARE * (double) delay
                + (planned[owner] ? UPSET * (1 + upsets[owner]) * (double) duration : 0));
  }

  /** A robot has got a route. */
  void plan(Agent agent, Route route) {
    for (int k = 0; k < route.moveCount(); k++) {
      int owner = owner(agent.index(), agent.graph().place(route.state(k)));
      if (owner != NOBODY && !planned[owner]) {
        due[owner] = Math.max(due[owner], 2 * route.arrival(k) - route.departure(k));
      }
    }
    planned[agent.index()] = true;
    due[agent.index()] = route.finish();
  }

  /** A robot has lost its route, to one that passes its goal later or for another reason. */
  void unplan(int robot) {
    planned[robot] = false;
    upsets[robot]++;
  }
}
