package rubato.search.core;

import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.MotionGraph;

/**
 * Safe Interval Path Planning (Phillips and Likhachev, ICRA 2011): the quickest route for one robot
 * that keeps to a timetable. A node is a state and a window of its place, reached as early as
 * possible, because a robot that is there early can wait.
 *
 * <p>One instance serves many searches on one thread, to reuse its arrays.
 */
public final class Sipp implements Solo {
  private final Budget budget;
  private final SippNodes nodes;
  private final Heap open = new Heap();

  private int expansions;

  public Sipp(Budget budget) {
    this.budget = budget;
    this.nodes = new SippNodes(budget);
  }

  @Override
  public @Nullable Track plan(
      Member member,
      @Nullable Traffic traffic,
      long costLimit,
      Inflation inflation,
      int maxExpansions) {
    if (member.origin().finished()) {
      return new Track(member.agent(), member.origin().driven());
    }
    return new Search(member, traffic, Math.min(costLimit, Micros.FOREVER - 1), inflation)
        .run(maxExpansions);
  }

  /** How many nodes the latest search expanded. */
  public int lastExpansions() {
    return expansions;
  }

  private final class Search {
    private final Member member;
    private final Agent agent;
    private final MotionGraph graph;
    private final Timetable timetable;
    private final @Nullable Traffic traffic;
    private final long costLimit;
    private final Inflation inflation;
    private final long earliestFinish;

    Search(Member member, @Nullable Traffic traffic, long costLimit, Inflation inflation) {
      this.member = member;
      this.agent = member.agent();
      this.graph = agent.graph();
      this.timetable = member.timetable();
      this.traffic = traffic;
      this.costLimit = costLimit;
      this.inflation = inflation;
      timetable.viewFrom(agent);
      this.earliestFinish = member.earliestFinish();
    }

    @Nullable Track run(int maxExpansions) {
      nodes.clear();
      open.clear();
      long ready = member.origin().ready();
      reach(member.origin().driven().lastState(), member.originWindow(), ready, ready, -1);
      expansions = 0;
      while (!open.isEmpty() && expansions < maxExpansions) {
        int node = open.pop();
        if (nodes.isSuperseded(node)) {
          continue;
        }
        int state = nodes.state(node);
        if (agent.toGoal().from(state) == 0 && canStay(state, nodes.window(node))) {
          return new Track(agent, nodes.routeTo(node, member.origin().driven()));
        }
        expansions++;
        budget.spend(agent.effort());
        expand(node, state);
      }
      return null;
    }

    private boolean canStay(int state, int window) {
      int place = graph.place(state);
      return place == agent.task().goal() && window == timetable.lastWindow(place);
    }

    private void expand(int node, int state) {
      int place = graph.place(state);
      long now = nodes.arrival(node);
      long mustBeGone = timetable.closes(place, nodes.window(node));
      for (int move = graph.firstMove(state), end = graph.firstMove(state + 1);
          move < end;
          move++) {
        int target = graph.target(move);
        int next = graph.place(target);
        long duration = graph.duration(move);
        long lastArrival = Math.min(mustBeGone, costLimit - agent.toGoal().from(target));
        if (now + duration > lastArrival) {
          continue;
        }
        if (next == place) {
          reach(target, nodes.window(node), now, now + duration, node);
          continue;
        }
        for (int window = timetable.windowAt(next, now);
            window <= timetable.lastWindow(next);
            window++) {
          long departure = Math.max(now, timetable.opens(next, window));
          if (!agent.byPlace()) {
            if (nodes.wasReachedBefore(target, window, departure + duration)) {
              continue;
            }
            departure = timetable.firstFit(agent.zoneOfLane(move), departure, duration);
          }
          if (departure + duration > lastArrival) {
            break;
          }
          if (departure + duration <= timetable.closes(next, window)) {
            reach(target, window, departure, departure + duration, node);
          }
        }
      }
    }

    private void reach(int state, int window, long departure, long arrival, int parent) {
      long remaining = agent.toGoal().from(state);
      long floor = canStay(state, window) ? 0 : earliestFinish;
      if (floor > costLimit) {
        return;
      }
      int collisions = 0;
      if (traffic != null && parent >= 0) {
        if (nodes.wasReachedBefore(state, window, arrival)) {
          return;
        }
        int left = graph.place(nodes.state(parent));
        collisions =
            nodes.collisions(parent)
                + traffic.count(
                    agent, left, graph.place(state), nodes.arrival(parent), departure, arrival);
      }
      int node = nodes.addIfBetter(state, window, departure, arrival, parent, collisions);
      if (node >= 0) {
        open.push(
            Math.max(floor, arrival + inflation.inflate(remaining)),
            Heap.tie(collisions, remaining),
            node);
      }
    }
  }
}
