package rubato.search.core;

import rubato.model.Micros;
import rubato.model.MotionGraph;

/** An agent within one search: where it is taken over, and the timetable that it must keep to. */
public record Member(Agent agent, Origin origin, Timetable timetable) {
  public static Member atStart(Agent agent, Timetable timetable) {
    return new Member(agent, Origin.startOf(agent.task()), timetable);
  }

  /** The earliest that the timetable lets the robot drive onto its goal to stay. */
  public long earliestFinish() {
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
