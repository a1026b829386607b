package rubato.search.anytime;

import com.carrotsearch.hppc.IntArrayList;
import java.util.List;
import rubato.model.MotionGraph;
import rubato.model.Roadmap;
import rubato.model.Route;
import rubato.model.timing.Timing;
import rubato.search.core.Agent;
import rubato.search.core.Heap;
import rubato.search.core.Track;

/** Gives times to the moves of some steps. Each is made as soon as their passing order lets it. */
final class Retiming {
  private Retiming() {}

  static List<Track> of(List<Agent> agents, List<int[]> steps) {
    Roadmap roadmap = agents.get(0).graph().roadmap();
    var timing = new Timing(roadmap);
    Timing.Driver[] drivers =
        agents.stream()
            .map(agent -> timing.add(agent.graph(), agent.task().start(), 0))
            .toArray(Timing.Driver[]::new);
    for (int[] moves : steps) {
      for (int i = 0; i < moves.length; i += 2) {
        drivers[moves[i]].driveTo(moves[i + 1]);
      }
    }
    agents.forEach(agent -> drivers[agent.index()].turnUntil(agent.task()::isGoal));
    return agents.stream().map(agent -> new Track(agent, drivers[agent.index()].route())).toList();
  }

  /**
   * The same for routes that do not collide at some other pace, in the order of their departures.
   */
  static List<Track> inOrder(List<Agent> agents, List<Route> routes) {
    var due = new Heap();
    int[] next = new int[agents.size()];
    var moves = new IntArrayList();
    agents.stream()
        .filter(agent -> routes.get(agent.index()).moveCount() > 0)
        .forEach(agent -> due.push(routes.get(agent.index()).departure(0), 0, agent.index()));
    while (!due.isEmpty()) {
      int robot = due.pop();
      Route route = routes.get(robot);
      MotionGraph graph = agents.get(robot).graph();
      int from = graph.place(route.state(next[robot]));
      int to = graph.place(route.state(++next[robot]));
      if (from != to) {
        moves.add(robot, to);
      }
      if (next[robot] < route.moveCount()) {
        due.push(route.departure(next[robot]), 0, robot);
      }
    }
    return of(agents, List.of(moves.toArray()));
  }
}
