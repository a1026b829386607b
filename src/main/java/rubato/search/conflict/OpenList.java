package rubato.search.conflict;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import rubato.model.Micros;
import rubato.search.core.Inflation;

/**
 * The unexpanded nodes of a constraint tree. Without inflation the one with the least bound is
 * next. With it, every other turn goes to the node with fewest collisions among those within the
 * inflation of that bound.
 */
final class OpenList {
  private record Entry(TreeNode node, long bound, int collisions, long order) {
    boolean isStale() {
      return !node.queued || node.bound != bound;
    }
  }

  private static final Comparator<Entry> NEWEST_FIRST =
      Comparator.comparingLong(entry -> -entry.order);
  private static final Comparator<Entry> BY_BOUND =
      Comparator.comparingLong(Entry::bound)
          .thenComparingInt(Entry::collisions)
          .thenComparing(NEWEST_FIRST);

  private final Inflation inflation;
  private final Queue<Entry> all = new PriorityQueue<>(BY_BOUND);
  private final Queue<Entry> tooDear = new PriorityQueue<>(BY_BOUND);
  private final Queue<Entry> focal =
      new PriorityQueue<>(Comparator.comparingInt(Entry::collisions).thenComparing(BY_BOUND));
  private long added;
  private boolean focalTurn;

  OpenList(Inflation inflation) {
    this.inflation = inflation;
  }

  void add(TreeNode node) {
    if (node.bound < Micros.FOREVER) {
      node.queued = true;
      var entry = new Entry(node, node.bound, node.collisionCount, added++);
      all.add(entry);
      if (inflation.factor() > 1) {
        tooDear.add(entry);
      }
    }
  }

  /** The least bound of any node; FOREVER if there is none. */
  long bound() {
    while (!all.isEmpty() && all.element().isStale()) {
      all.remove();
    }
    return all.isEmpty() ? Micros.FOREVER : all.element().bound();
  }

  TreeNode take() {
    long limit = inflation.inflate(bound());
    while (!tooDear.isEmpty() && tooDear.element().bound() <= limit) {
      focal.add(tooDear.remove());
    }
    while (!focal.isEmpty() && focal.element().isStale()) {
      focal.remove();
    }
    focalTurn = !focalTurn;
    TreeNode node = (focalTurn && !focal.isEmpty() ? focal : all).remove().node();
    node.queued = false;
    return node;
  }
}
