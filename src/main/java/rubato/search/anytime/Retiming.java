package rubato.search.anytime;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.List;
import rubato.model.Roadmap;
import rubato.model.Timing;
import rubato.search.core.Agent;
import rubato.search.core.Track;

/**
 * Turns a sequence of arrangements into timed routes. Robots pass each place in the same order as
 * there, and each moves as soon as that order lets it.
 */
final class Retiming {
  private Retiming() {}

  static List<Track> of(List<Agent> agents, List<int[]> arrangements) {
    Roadmap roadmap = agents.get(0).graph().roadmap();
    var timing = new Timing(roadmap);
    Timing.Driver[] drivers =
        agents.stream()
            .map(agent -> timing.add(agent.graph(), agent.task().start(), 0))
            .toArray(Timing.Driver[]::new);
    int[] occupant = new int[roadmap.placeCount()];
    Arrays.fill(occupant, -1);
    agents.forEach(agent -> occupant[agent.task().startPlace()] = agent.index());

    var queue = new IntArrayList();
    for (int[] places : arrangements) {
      for (int robot = 0; robot < places.length; robot++) {
        // Of robots that follow each other, the one at the head goes first.
        for (int ahead = robot;
            ahead >= 0 && drivers[ahead].place() != places[ahead];
            ahead = occupant[places[ahead]]) {
          queue.add(ahead);
        }
        while (!queue.isEmpty()) {
          int head = queue.removeLast();
          occupant[drivers[head].place()] = -1;
          occupant[places[head]] = head;
          drivers[head].driveTo(places[head]);
        }
      }
    }
    agents.forEach(agent -> drivers[agent.index()].turnUntil(agent.task()::isGoal));
    return agents.stream().map(agent -> new Track(agent, drivers[agent.index()].route())).toList();
  }
}
