package rubato.search.anytime;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntHashSet;
import java.util.Arrays;
import java.util.SplittableRandom;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.search.core.Agent;
import rubato.search.core.Timetable;

/** Finds the robots that are in another's way. */
final class Blockers {
  private static final int SEARCHED_PLACES = 200;

  private Blockers() {}

  /**
   * The robots whose holds the agent would run into on one of its quickest routes, drawn at random.
   *
   * @param delay how late it sets out
   */
  static IntArrayList of(Agent agent, Timetable timetable, long delay, SplittableRandom random) {
    timetable.viewFrom(agent);
    var found = new IntArrayList();
    MotionGraph graph = agent.graph();
    int state = agent.task().start();
    long since = 0;
    long now = delay;
    while (agent.toGoal().from(state) > 0) {
      int move = quickestMove(agent, state, random);
      collect(timetable, graph.place(state), since, now + graph.duration(move), false, found);
      if (!agent.byPlace() && graph.place(graph.target(move)) != graph.place(state)) {
        collect(timetable, agent.zoneOfLane(move), now, now + graph.duration(move), false, found);
      }
      since = now;
      now += graph.duration(move);
      state = graph.target(move);
    }
    collect(timetable, graph.place(state), since, Micros.FOREVER, false, found);
    found.removeAll(agent.index());
    return found;
  }

  /** Up to so many other robots that stay for good, nearest to the agent's goal first. */
  static IntArrayList parkedNearGoal(Agent agent, Timetable timetable, int count) {
    timetable.viewFrom(agent);
    var found = new IntArrayList();
    var queue = IntArrayList.from(agent.task().goal());
    var seen = IntHashSet.from(agent.task().goal());
    var around = new IntArrayList();
    for (int head = 0;
        head < Math.min(queue.size(), SEARCHED_PLACES) && found.size() < count;
        head++) {
      collect(timetable, queue.get(head), Micros.FOREVER / 2, Micros.FOREVER, true, found);
      found.removeAll(agent.index());
      Places.neighbours(agent, queue.get(head), around);
      Arrays.stream(around.toArray()).filter(seen::add).forEach(queue::add);
    }
    return found;
  }

  /** The other robots that ever come over the agent's start, in order. */
  static IntArrayList atStart(Agent agent, Timetable timetable) {
    timetable.viewFrom(agent);
    var found = new IntArrayList();
    collect(timetable, agent.task().startPlace(), 0, Micros.FOREVER, false, found);
    found.removeAll(agent.index());
    return found;
  }

  /** Adds the robots that bar a zone within a span of time. */
  private static void collect(
      Timetable timetable, int zone, long from, long until, boolean parkedOnly, IntArrayList into) {
    for (int window = timetable.windowAt(zone, from);
        timetable.closes(zone, window) < until;
        window++) {
      int holder = timetable.holderAfter(zone, window);
      if ((!parkedOnly || timetable.opens(zone, window + 1) == Micros.FOREVER)
          && !into.contains(holder)) {
        into.add(holder);
      }
    }
  }

  static int quickestMove(Agent agent, int state, SplittableRandom random) {
    MotionGraph graph = agent.graph();
    int chosen = -1;
    int seen = 0;
    for (int move = graph.firstMove(state); move < graph.firstMove(state + 1); move++) {
      boolean quickest =
          graph.duration(move) + agent.toGoal().from(graph.target(move))
              == agent.toGoal().from(state);
      if (quickest && random.nextInt(++seen) == 0) {
        chosen = move;
      }
    }
    return chosen;
  }
}
