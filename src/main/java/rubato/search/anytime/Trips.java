package rubato.search.anytime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.search.core.Agent;
import rubato.search.core.Budget;
import rubato.search.guide.Flows;
import rubato.search.guide.Guide;
import rubato.search.guide.Holdups;

/**
 * The ways that robots would like to take, and the pace at which they are planned.
 *
 * <p>Among very unequal robots, the slow ones shut narrow ways for ages, and a dense fleet finds no
 * plan. It does if all are planned at one pace; the passing order then gives each its own.
 */
final class Trips {
  /**
   * How to plan.
   *
   * @param guided whether ways avoid oncoming traffic, which takes a search of the map for each
   * @param evening 0 for each robot's own pace, and 1 for one pace for all
   */
  record Style(boolean guided, double evening) {}

  /** A first plan is denser than endless traffic, and each meeting in it costs more. */
  private static final Flows.Weights WEIGHTS = new Flows.Weights(6, 3, 1, 1);

  /** The share of the tolls that keeps the traffic's order while single routes are improved. */
  private static final double GENTLY = 0.2;

  private final List<Agent> agents;
  private final Budget budget;
  private final double[] paces;
  private final List<Guide> guides = new ArrayList<>();
  // By place, how many ways lead over it.
  private final int[] passes;
  private final double share;

  Trips(List<Agent> agents, Style style, Budget budget, SplittableRandom random) {
    this.agents = agents;
    this.budget = budget;
    share = 1;
    double slowest = agents.stream().mapToDouble(Trips::speed).min().orElseThrow();
    paces =
        agents.stream()
            .mapToDouble(agent -> Math.pow(speed(agent) / slowest, style.evening))
            .toArray();
    passes =
        new int
            [agents.stream()
                .mapToInt(agent -> agent.graph().roadmap().placeCount())
                .max()
                .orElseThrow()];
    if (style.guided) {
      guideAll();
    }
    agents.forEach(agent -> count(agent, random));
  }

  private Trips(Trips other, Budget budget) {
    agents = other.agents;
    this.budget = budget;
    paces = new double[agents.size()];
    Arrays.fill(paces, 1);
    guides.addAll(other.guides);
    passes = other.passes;
    share = GENTLY;
  }

  /**
   * The same guided ways at each robot's own pace and with lower tolls, which any thread may ask.
   */
  Trips gentle(Budget counting) {
    guides.forEach(guide -> counting.spend(guide.complete() / 3));
    return new Trips(this, counting);
  }

  static boolean haveOnePace(List<Agent> agents) {
    return agents.stream().mapToDouble(Trips::speed).distinct().count() == 1;
  }

  private static double speed(Agent agent) {
    return agent.task().robot().speed();
  }

  private void guideAll() {
    var flows = new Flows(agents.get(0).graph().roadmap(), WEIGHTS);
    for (Agent agent : agents) {
      budget.allocate((long) Integer.BYTES * agent.graph().stateCount());
      var guide =
          new Guide(agent.graph(), agent.task().goal(), flows.tolls(agents.size()), Holdups.NONE);
      flows.add(guide, agent.task().start(), paces[agent.index()]);
      guides.add(guide);
      charge(agent);
    }
  }

  private void count(Agent agent, SplittableRandom random) {
    MotionGraph graph = agent.graph();
    for (int state = agent.task().start(); graph.place(state) != agent.task().goal(); ) {
      int move =
          guides.isEmpty()
              ? Blockers.quickestMove(agent, state, random)
              : guides.get(agent.index()).bestMove(state);
      passes[graph.place(state)] += graph.place(graph.target(move)) == graph.place(state) ? 0 : 1;
      state = graph.target(move);
      budget.count(1);
    }
  }

  /** How many robots would like to drive over a place. */
  int passes(int place) {
    return passes[place];
  }

  /** A robot's own time as it is planned. */
  long paced(Agent agent, long micros) {
    double pace = paces[agent.index()];
    return pace == 1 || micros >= Micros.FOREVER ? micros : Math.round(pace * (double) micros);
  }

  /** The rest of a robot's way with its tolls, in its own time. */
  long ahead(Agent agent, int state) {
    long time = agent.toGoal().from(state);
    return guides.isEmpty() ? time : time + shareOf(guides.get(agent.index()).from(state) - time);
  }

  /** In its own time. */
  long toll(Agent agent, int from, int to, long duration) {
    return guides.isEmpty()
        ? 0
        : shareOf(guides.get(agent.index()).cost(from, to, duration) - duration);
  }

  private long shareOf(long tolls) {
    return (long) (share * (double) tolls);
  }

  /** Counts what a robot's guide has worked out. */
  void charge(Agent agent) {
    budget.spend(guides.isEmpty() ? 0 : guides.get(agent.index()).takeWork() / 3);
  }
}
