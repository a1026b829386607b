package rubato.search.loose;

import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.Numbers;
import rubato.search.core.Agent;
import rubato.search.core.Budget;
import rubato.search.core.Engine;
import rubato.search.core.Inflation;
import rubato.search.core.Member;
import rubato.search.core.SearchStopped;
import rubato.search.core.Solution;
import rubato.search.core.Timetable;
import rubato.search.core.Workspace;

/** The joint searches, as engines. */
public final class LooseEngine {
  private static final long MAX_TICKS = 5_000_000;

  private LooseEngine() {}

  public static Engine aStar(Inflation inflation) {
    return (agents, budget) -> solve(agents, budget, new Style(Style.Coupling.ALL, 0, inflation));
  }

  public static Engine mStar(Inflation inflation) {
    return (agents, budget) ->
        solve(agents, budget, new Style(Style.Coupling.COLLIDING, 0, inflation));
  }

  public static Engine rmStar(Inflation inflation) {
    return (agents, budget) ->
        solve(agents, budget, new Style(Style.Coupling.RECURSIVE, 0, inflation));
  }

  public static Engine naive(Inflation inflation) {
    return (agents, budget) ->
        solve(agents, budget, new Style(Style.Coupling.ALL, commonUnit(agents), inflation));
  }

  /** Optimal LS-rM* for robots that keep to timetables; null if they cannot. */
  public static @Nullable Solution rmStar(List<Member> members, Workspace workspace) {
    return rmStar(members, Inflation.NONE, Micros.FOREVER, workspace);
  }

  /** The same with an inflation; null also if every plan costs at least the limit. */
  public static @Nullable Solution rmStar(
      List<Member> members, Inflation inflation, long costLimit, Workspace workspace) {
    return new LooseSearch(
            members, new Style(Style.Coupling.RECURSIVE, 0, inflation), costLimit, workspace)
        .solve();
  }

  private static @Nullable Solution solve(List<Agent> agents, Budget budget, Style style) {
    var unbarred = new Timetable();
    List<Member> members = agents.stream().map(agent -> Member.atStart(agent, unbarred)).toList();
    return new LooseSearch(members, style, Micros.FOREVER, new Workspace(budget, agents.size()))
        .solve();
  }

  private static long commonUnit(List<Agent> agents) {
    long unit =
        Math.max(
            1,
            agents.stream()
                .flatMapToLong(agent -> agent.graph().durations())
                .reduce(0, (a, b) -> BigInteger.valueOf(a).gcd(BigInteger.valueOf(b)).longValue()));
    long ticks = agents.stream().mapToLong(Agent::soloTime).max().orElse(0) / unit;
    if (ticks > MAX_TICKS) {
      throw new SearchStopped(
          SearchStopped.Cause.MEMORY,
          "the durations' common unit of "
              + Numbers.rounded(Micros.toSeconds(unit), 6)
              + " s is too fine for naive-astar: the longest route alone has "
              + ticks
              + " steps; use ls-astar");
    }
    return unit;
  }
}
