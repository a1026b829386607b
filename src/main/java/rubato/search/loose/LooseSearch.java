package rubato.search.loose;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.Route;
import rubato.search.core.Budget;
import rubato.search.core.Heap;
import rubato.search.core.Member;
import rubato.search.core.Origin;
import rubato.search.core.Solution;
import rubato.search.core.Track;
import rubato.search.core.Workspace;

/**
 * One best-first search over the joint states of some robots, with collision sets.
 *
 * <p>It returns a plan within the inflation of the optimum, or proves that there is none. At any
 * time, some queued node leads to an optimal plan or stands for one that does, and its key is at
 * most the inflated optimum.
 */
final class LooseSearch implements Expansion.Listener {
  private static final int ALIVE = Nodes.NONE;
  private static final int DOMINATED = 0;

  private final Team team;
  private final Style style;
  private final long costLimit;
  private final Workspace workspace;
  private final Budget budget;
  private final Nodes nodes;
  private final Dominance dominance;
  private final BackPropagation collisions;
  private final Expansion expansion;
  private final Heap open = new Heap();
  private final LongIntHashMap firstAtVertex = new LongIntHashMap();
  private final JointState current;
  private final JointState other;

  private int expanding;
  private int root;
  private @Nullable List<Track> best;
  private long bestCost = Micros.FOREVER;
  private long bound;
  private long recursionCredit;

  /** It looks only for plans that cost less than the limit. */
  LooseSearch(List<Member> members, Style style, long costLimit, Workspace workspace) {
    this.costLimit = costLimit;
    this.team = new Team(members);
    this.style = style;
    this.workspace = workspace;
    this.budget = workspace.budget();
    this.nodes = new Nodes(team.size(), team.isTimed(), budget);
    this.dominance = new Dominance(team.isTimed(), style.tick() > 0);
    this.collisions = new BackPropagation(nodes, team.size(), this::reopen);
    this.current = new JointState(team);
    this.other = new JointState(team);
    this.expansion = new Expansion(team, style.tick(), workspace, current, this);
  }

  /** Null if there is no plan. */
  @Nullable Solution solve() {
    return solve(style.coupling() == Style.Coupling.ALL, 0);
  }

  /** For robots that are known to collide as one set, and to cost at least so much. */
  @Nullable Solution solveCoupled(long knownBound) {
    return solve(true, knownBound);
  }

  private @Nullable Solution solve(boolean coupled, long knownBound) {
    try {
      JointState start = team.start();
      root = add(start, Nodes.NONE, 0, coupled);
      bound = Math.max(knownBound, team.estimate(start));
      while (!open.isEmpty()
          && bestCost > Math.max(open.topKey(), style.inflation().inflate(bound))) {
        step();
      }
      return best == null
          ? null
          : new Solution(best, Math.max(bound, style.inflation().deflate(bestCost)));
    } finally {
      nodes.release();
    }
  }

  private void step() {
    long key = open.topKey();
    int node = open.pop();
    if (nodes.time(node, Nodes.QUEUED_KEY) != key || nodes.get(node, Nodes.FLAGS) == DOMINATED) {
      return;
    }
    nodes.setTime(node, Nodes.QUEUED_KEY, Nodes.NONE);
    nodes.load(node, current);
    if (current.unfinishedCount() == 0) {
      offer(
          membersAt(node).stream()
              .map(member -> new Track(member.agent(), member.origin().driven()))
              .toList());
    } else if (style.coupling() == Style.Coupling.RECURSIVE
        && !collisions.isWhole(node)
        && (node == root || !collisions.isEmpty(node))) {
      recurse(node);
    } else {
      expand(node, key);
    }
  }

  private void expand(int node, long key) {
    long before = budget.work();
    expanding = node;
    long done = nodes.time(node, Nodes.REGRET_DONE);
    budget.countExpansions(done < 0 ? 1 : 0);
    // All the regret that the key covers, and at least twice the last, to come back seldom.
    long estimate = team.estimate(current);
    long limit =
        Math.max(
            2 * done,
            style.inflation().deflate(key - current.spent()) + current.spent() - estimate + 1);
    nodes.setTime(node, Nodes.REGRET_DONE, limit);
    long regretLeft = expansion.run(collisions.setOf(node), done, limit);
    boolean reopened = nodes.time(node, Nodes.REGRET_DONE) != limit;
    if (!reopened && regretLeft < Micros.FOREVER) {
      enqueue(node, current, estimate + regretLeft);
    }
    recursionCredit += budget.work() - before;
  }

  /**
   * The step that makes M* recursive. Away from the root, recursion may use only as much work as
   * plain expansion has; when that is used up, the node's robots are coupled, which is always
   * sound.
   */
  private void recurse(int node) {
    budget.countExpansions(1);
    var recursion =
        new Recursion(membersAt(node), collisions.setOf(node), style, costLimit, workspace);
    long before = budget.work();
    Recursion.Outcome outcome = Recursion.Outcome.COUPLED;
    if (node == root) {
      outcome = recursion.run();
      bound = Math.max(bound, recursion.bound());
    } else if (recursionCredit > 0) {
      long limit = before + Math.max(recursionCredit, 2000);
      outcome = budget.upTo(() -> limit, recursion::run, Recursion.Outcome.COUPLED);
      recursionCredit -= budget.work() - before + 50L * team.size();
    }
    if (outcome == Recursion.Outcome.SOLVED) {
      offer(recursion.tracks());
    } else if (outcome == Recursion.Outcome.COUPLED) {
      nodes.setTime(
          node, Nodes.ESTIMATE, Math.max(nodes.time(node, Nodes.ESTIMATE), recursion.bound()));
      collisions.add(node, CollisionSet.whole(team.size()));
    }
  }

  private void offer(List<Track> tracks) {
    if (Track.cost(tracks) < Math.min(bestCost, costLimit)) {
      best = tracks;
      bestCost = Track.cost(tracks);
    }
  }

  @Override
  public void collision(int robot, int blocker) {
    if (collisions.isWhole(expanding)) {
      return;
    }
    CollisionSet known = collisions.setOf(expanding);
    // Plain M* has one set, so it makes no difference there who collides with whom.
    boolean isNews =
        style.coupling() == Style.Coupling.RECURSIVE
            || !known.contains(robot)
            || !known.contains(blocker);
    if (isNews) {
      collisions.add(expanding, known.join(robot, blocker));
    }
  }

  @Override
  public void successor(JointState next, boolean onlyWaited, int outsideCollisions) {
    long vertex = next.jointVertex();
    for (int known = firstAtVertex.getOrDefault(vertex, Nodes.NONE);
        known != Nodes.NONE;
        known = nodes.get(known, Nodes.NEXT_AT_VERTEX)) {
      budget.spend(1);
      nodes.load(known, other);
      if (dominance.holds(other, next, !onlyWaited)) {
        collisions.link(known, expanding);
        return;
      }
    }
    int met = nodes.get(expanding, Nodes.OUTSIDE_COLLISIONS) + outsideCollisions;
    collisions.link(add(next, expanding, met, style.coupling() == Style.Coupling.ALL), expanding);
  }

  private int add(JointState joint, int parent, int outsideCollisions, boolean coupled) {
    int node = nodes.add(joint);
    nodes.set(node, Nodes.PARENT, parent);
    nodes.set(node, Nodes.OUTSIDE_COLLISIONS, outsideCollisions);
    nodes.set(node, Nodes.FLAGS, ALIVE);
    nodes.setTime(node, Nodes.ESTIMATE, team.estimate(joint));
    collisions.start(node, coupled);
    enqueue(node, joint, 0);

    long vertex = joint.jointVertex();
    int last = node;
    for (int known = firstAtVertex.getOrDefault(vertex, Nodes.NONE);
        known != Nodes.NONE;
        known = nodes.get(known, Nodes.NEXT_AT_VERTEX)) {
      nodes.load(known, other);
      if (dominance.holds(joint, other, false)) {
        nodes.set(known, Nodes.FLAGS, DOMINATED);
        collisions.link(node, known);
      } else {
        nodes.set(last, Nodes.NEXT_AT_VERTEX, known);
        last = known;
      }
    }
    nodes.set(last, Nodes.NEXT_AT_VERTEX, Nodes.NONE);
    firstAtVertex.put(vertex, node);
    return node;
  }

  private void reopen(int node) {
    nodes.setTime(node, Nodes.REGRET_DONE, Nodes.NONE);
    nodes.load(node, other);
    enqueue(node, other, 0);
  }

  private void enqueue(int node, JointState joint, long atLeast) {
    long estimate = Math.max(atLeast, nodes.time(node, Nodes.ESTIMATE));
    long remaining = estimate - joint.spent();
    long key = joint.spent() + style.inflation().inflate(remaining);
    if (estimate < costLimit && key != nodes.time(node, Nodes.QUEUED_KEY)) {
      nodes.setTime(node, Nodes.QUEUED_KEY, key);
      open.push(key, Heap.tie(nodes.get(node, Nodes.OUTSIDE_COLLISIONS), remaining), node);
    }
  }

  /** The members, each driven as far as the node. */
  private List<Member> membersAt(int node) {
    var backwards = new IntArrayList();
    for (int at = node; at != Nodes.NONE; at = nodes.get(at, Nodes.PARENT)) {
      backwards.add(at);
    }
    budget.spend(backwards.size());
    Route.Builder[] routes = new Route.Builder[team.size()];
    Arrays.setAll(routes, robot -> team.member(robot).origin().driven().extend());
    var before = new JointState(team);
    var after = new JointState(team);
    nodes.load(backwards.removeLast(), after);
    while (!backwards.isEmpty()) {
      before.copy(after);
      nodes.load(backwards.removeLast(), after);
      for (int robot = 0; robot < team.size(); robot++) {
        if (after.state[robot] != before.state[robot]
            || after.stage[robot] != before.stage[robot]) {
          routes[robot].move(after.state[robot], before.now, after.arrival[robot]);
        }
      }
    }
    return IntStream.range(0, team.size())
        .mapToObj(
            robot ->
                new Member(
                    team.member(robot).agent(),
                    new Origin(
                        routes[robot].build(), after.arrival[robot], after.isFinished(robot)),
                    team.member(robot).timetable(),
                    node == root ? team.member(robot).policy() : null))
        .toList();
  }
}
