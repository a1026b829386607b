package rubato.search.anytime;

import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.Roadmap;
import rubato.search.core.Agent;
import rubato.search.core.Budget;
import rubato.search.core.DistanceTable;
import rubato.search.core.Inflation;
import rubato.search.core.Member;
import rubato.search.core.Sipp;
import rubato.search.core.Timetable;
import rubato.search.core.Track;

/**
 * SIPP for a crowded map, where it may miss the quickest route but must be fast. Robots that have
 * parked are walls that an agent's distance table does not know of, and a search that runs into
 * them tries every window of every place before them. So a search that drags on is started again
 * with a table that knows them.
 */
final class Router {
  private static final int MAX_EXPANSIONS = 15_000;
  private static final int PLAIN_EXPANSIONS = 1000;

  /** How much later than alone a robot is expected at a place. */
  private static final double LATENESS = 1.3;

  private static final Inflation GREEDY = new Inflation(4);

  private final Budget budget;
  private final Sipp sipp;

  Router(Budget budget) {
    this.budget = budget;
    this.sipp = new Sipp(budget);
  }

  @Nullable Track plan(Member member, long costLimit, Inflation inflation) {
    Agent agent = member.agent();
    int plain = Math.max(PLAIN_EXPANSIONS, agent.graph().stateCount() / 8);
    Track track = sipp.plan(member, null, costLimit, inflation, plain);

    if (track != null || sipp.lastExpansions() < plain) {
      return track;
    }
    for (double lateness : new double[] {LATENESS, 1}) {
      budget.spend(agent.graph().stateCount() / 8L * agent.effort());
      var informed =
          new Agent(
              agent.index(),
              agent.task(),
              new DistanceTable(agent.task(), state -> isParkedBy(member, state, lateness)),
              agent.byPlace());
      if (informed.soloTime() <= Math.min(costLimit, Micros.FOREVER - 1)) {
        Member again = Member.atStart(informed, member.timetable());
        track = sipp.plan(again, null, costLimit, inflation, MAX_EXPANSIONS);
        return track != null || sipp.lastExpansions() < MAX_EXPANSIONS
            ? track
            : sipp.plan(again, null, costLimit, GREEDY, MAX_EXPANSIONS);
      }
    }
    return null;
  }

  private static boolean isParkedBy(Member member, int state, double lateness) {
    Agent agent = member.agent();
    Timetable timetable = member.timetable();
    int place = agent.graph().place(state);
    int last = timetable.lastWindow(place);
    if (timetable.opens(place, last) < Micros.FOREVER) {
      return false;
    }
    Roadmap roadmap = agent.graph().roadmap();
    double metres = roadmap.position(agent.task().startPlace()).distanceTo(roadmap.position(place));
    long earliest =
        Math.max(
            Micros.of(metres / agent.task().robot().speed()),
            agent.soloTime() - agent.toGoal().from(state));
    return (double) timetable.closes(place, last - 1) < lateness * (double) earliest;
  }
}
