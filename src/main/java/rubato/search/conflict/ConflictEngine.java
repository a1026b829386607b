package rubato.search.conflict;

import com.carrotsearch.hppc.LongIntHashMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.search.core.Agent;
import rubato.search.core.Budget;
import rubato.search.core.Collision;
import rubato.search.core.Engine;
import rubato.search.core.Inflation;
import rubato.search.core.Solution;
import rubato.search.core.Solvability;
import rubato.search.core.Track;
import rubato.search.core.Workspace;

/**
 * CCBS, and MA-CBS with merge and restart: two groups that have been split more often than the
 * threshold become one, and the tree starts again.
 */
public final class ConflictEngine implements Engine {
  /** A constraint tree never ends by itself if there is no plan, so a long one has that checked. */
  private static final int SPLITS_BEFORE_DOUBT = 50;

  private final Inflation inflation;
  private final int mergeThreshold;

  public ConflictEngine(Inflation inflation, int mergeThreshold) {
    this.inflation = inflation;
    this.mergeThreshold = mergeThreshold;
  }

  @Override
  public @Nullable Solution solve(List<Agent> agents, Budget budget) {
    var workspace = new Workspace(budget, agents.size());
    var lowLevel = new LowLevel(workspace);
    Map<List<Group>, Long> pairBounds = new HashMap<>();
    var splitsOfPair = new LongIntHashMap();
    long splits = 0;
    TreeNode root =
        rootOf(
            agents.stream().map(agent -> new Group(List.of(agent))).toList(), lowLevel, workspace);
    while (root != null) {
      var tree = new ConstraintTree(root, lowLevel, workspace, inflation, pairBounds);
      List<Group> merged = null;
      while (merged == null) {
        if (tree.isDone()) {
          return tree.solution();
        }
        Collision collision = tree.step();
        if (collision != null) {
          budget.countExpansions(1);
          if (++splits == SPLITS_BEFORE_DOUBT && Solvability.isRefuted(agents, budget)) {
            return null;
          }
          splitsOfPair.addTo(pair(collision.first(), collision.second()), 1);
          merged = mergeIfDue(root, collision, splitsOfPair);
        }
      }
      root = rootOf(merged, lowLevel, workspace);
    }
    return null;
  }

  private static @Nullable TreeNode rootOf(
      List<Group> groups, LowLevel lowLevel, Workspace workspace) {
    List<List<Track>> tracks = new ArrayList<>();
    for (Group group : groups) {
      List<Track> planned = lowLevel.recall(group);
      if (planned.isEmpty()) {
        return null;
      }
      planned.forEach(workspace.traffic()::put);
      tracks.add(planned);
    }
    return new TreeNode(groups, tracks, 0);
  }

  private @Nullable List<Group> mergeIfDue(
      TreeNode root, Collision collision, LongIntHashMap splitsOfPair) {
    Group one = root.groups.get(root.groupOf(collision.first()));
    Group other = root.groups.get(root.groupOf(collision.second()));
    long splits = 0;
    for (Agent a : one.agents()) {
      for (Agent b : other.agents()) {
        splits += splitsOfPair.get(pair(a.index(), b.index()));
      }
    }
    if (splits <= mergeThreshold) {
      return null;
    }
    List<Group> groups = new ArrayList<>(root.groups);
    groups.remove(one);
    groups.remove(other);
    groups.add(new Group(Stream.concat(one.agents().stream(), other.agents().stream()).toList()));
    return groups;
  }

  private static long pair(int one, int other) {
    return (long) Math.min(one, other) << 32 | Math.max(one, other);
  }
}
