package rubato.search.conflict;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.search.core.Collision;
import rubato.search.core.Inflation;
import rubato.search.core.Solution;
import rubato.search.core.Track;
import rubato.search.core.Workspace;

/**
 * The high level of conflict-based search: split a collision, replan the two sides, and go on with
 * the node whose lower bound is least.
 *
 * <p>Both sides of every collision are priced before one is chosen. The prices, and small trees for
 * colliding pairs, raise a node's bound. A child that is as cheap as its parent and collides less
 * replaces the parent's tracks instead of splitting it.
 */
final class ConstraintTree {
  private static final int PAIR_EXPANSIONS = 16;

  private final LowLevel lowLevel;
  private final Workspace workspace;
  private final OpenList open;
  // Null in a tree that is itself for a pair.
  private final @Nullable Map<List<Group>, Long> pairBounds;
  private @Nullable Solution solution;

  ConstraintTree(
      TreeNode root,
      LowLevel lowLevel,
      Workspace workspace,
      Inflation inflation,
      @Nullable Map<List<Group>, Long> pairBounds) {
    this.lowLevel = lowLevel;
    this.workspace = workspace;
    this.pairBounds = pairBounds;
    this.open = new OpenList(inflation);
    open.add(root);
  }

  boolean isDone() {
    return solution != null || open.bound() >= Micros.FOREVER;
  }

  @Nullable Solution solution() {
    return solution;
  }

  /** Works on the next node, and returns the collision that it was split at, if it was. */
  @Nullable Collision step() {
    long least = open.bound();
    TreeNode node = open.take();
    List<Collision> collisions = node.show(workspace.traffic());
    workspace.budget().spend(20L * node.groups.size());
    if (collisions.isEmpty()) {
      solution = new Solution(node.tracksByRobot(), least);
      return null;
    }
    Collision chosen = node.chosen;
    if (chosen == null) {
      long before = node.bound;
      chosen = evaluate(node, collisions);
      node.chosen = chosen;
      if (node.bound > before) {
        open.add(node);
        return null;
      }
    }
    return split(node, chosen) ? chosen : null;
  }

  private boolean split(TreeNode node, Collision collision) {
    List<TreeNode> children = new ArrayList<>();
    for (Constraint constraint : Constraint.split(collision)) {
      int index = node.groupOf(constraint.robot());
      Group group = node.groups.get(index).with(constraint);
      node.tracks.forEach(tracks -> tracks.forEach(workspace.traffic()::put));
      // Planning afresh avoids this node's traffic, which is worth a search for one robot only.
      List<Track> tracks =
          group.isMerged() || pairBounds == null ? lowLevel.recall(group) : lowLevel.plan(group);
      if (tracks.isEmpty()) {
        continue;
      }
      TreeNode child = node.with(index, group, tracks);
      child.show(workspace.traffic());
      workspace.budget().allocate(pairBounds == null ? 0 : child.bytes());
      if (child.cost == node.cost && child.collisionCount < node.collisionCount) {
        TreeNode bypass = node.with(index, node.groups.get(index), tracks);
        bypass.collisionCount = child.collisionCount;
        open.add(bypass);
        return false;
      }
      children.add(child);
    }
    children.forEach(open::add);
    return true;
  }

  /** Raises the node's bound, and returns the collision that is best to split. */
  private Collision evaluate(TreeNode node, List<Collision> collisions) {
    List<Choice> choices = new ArrayList<>();
    for (Collision collision : collisions) {
      List<Constraint> sides = Constraint.split(collision);
      int one = node.groupOf(collision.first());
      int other = node.groupOf(collision.second());
      choices.add(
          new Choice(
              collision,
              one,
              price(node, one, sides.get(0)),
              other,
              price(node, other, sides.get(1))));
    }
    choices.sort(Choice.MERIT.reversed());
    Choice best = choices.get(0);
    long extra = ExtraCost.ofChoices(choices, node.groups.size());
    if (pairBounds != null && extra < Micros.FOREVER) {
      List<Choice> bestOfPair = new ArrayList<>();
      List<ExtraCost.Pair> pairs = new ArrayList<>();
      long dearest = 0;
      for (Choice choice : choices) {
        if (bestOfPair.stream().noneMatch(choice::isBetween)) {
          bestOfPair.add(choice);
          long cost = pairCost(node, choice, pairBounds);
          pairs.add(new ExtraCost.Pair(choice.one(), choice.other(), cost));
          if (cost > dearest) {
            dearest = cost;
            best = choice;
          }
        }
      }
      extra = Math.max(extra, ExtraCost.ofPairs(pairs, node.groups.size()));
    }
    node.bound = Math.max(node.bound, Math.min(Micros.FOREVER, node.cost + extra));
    return best.collision();
  }

  /** What a constraint adds to a group's cost. For merged robots that is too dear to ask. */
  private long price(TreeNode node, int index, Constraint constraint) {
    Group group = node.groups.get(index);
    if (group.isMerged()) {
      return 0;
    }
    long cost = lowLevel.cost(group.with(constraint));
    return cost >= Micros.FOREVER ? cost : cost - Track.cost(node.tracks.get(index));
  }

  private long pairCost(TreeNode node, Choice choice, Map<List<Group>, Long> known) {
    int one = Math.min(choice.one(), choice.other());
    int other = Math.max(choice.one(), choice.other());
    List<Group> pair = List.of(node.groups.get(one), node.groups.get(other));
    if (pair.get(0).isMerged() || pair.get(1).isMerged()) {
      return 0;
    }
    var root = new TreeNode(pair, List.of(node.tracks.get(one), node.tracks.get(other)), 0);
    Long bound = known.get(pair);
    if (bound == null) {
      var tree = new ConstraintTree(root, lowLevel, workspace, Inflation.NONE, null);
      for (int splits = 0; splits < PAIR_EXPANSIONS && !tree.isDone(); ) {
        splits += tree.step() == null ? 0 : 1;
      }
      bound = tree.solution == null ? tree.open.bound() : tree.solution.cost();
      workspace.budget().allocate(120);
      known.put(pair, bound);
    }
    return bound >= Micros.FOREVER ? bound : bound - root.cost;
  }
}
