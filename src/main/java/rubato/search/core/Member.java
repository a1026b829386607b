package rubato.search.core;

import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Route;

/**
 * An agent within one search: where it is taken over, and the timetable that it must keep to.
 *
 * @param policy a route that LS-rM* is to begin with in place of its best one. No bound holds then.
 */
public record Member(Agent agent, Origin origin, Timetable timetable, @Nullable Route policy) {
  public Member(Agent agent, Origin origin, Timetable timetable) {
    this(agent, origin, timetable, null);
  }

  public static Member atStart(Agent agent, Timetable timetable) {
    return new Member(agent, Origin.startOf(agent.task()), timetable);
  }

  /** The earliest that the timetable lets the robot drive onto its goal to stay. */
  public long earliestFinish() {
    if (!agent.toGoal().isOneTrip()) {
      return 0;
    }
    MotionGraph graph = agent.graph();
    int goal = agent.task().goal();
    long opens = timetable.opens(goal, timetable.lastWindow(goal));
    long shortest = Micros.FOREVER;
    for (int entry = graph.firstEntry(graph.firstState(goal));
        entry < graph.firstEntry(graph.firstState(goal + 1));
        entry++) {
      if (graph.place(graph.source(entry)) != goal) {
        shortest = Math.min(shortest, graph.entryDuration(entry));
      }
    }
    return opens == 0 ? 0 : Math.min(Micros.FOREVER, opens + shortest);
  }

  /** The window in which the robot holds the place of its origin. */
  public int originWindow() {
    int place = agent.graph().place(origin.driven().lastState());
    return timetable.windowAt(place, origin.heldSince(agent.graph()));
  }
}
