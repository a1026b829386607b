package rubato.search.loose;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;

/** Keeps each node's collision set, and passes what it gains on to the nodes that depend on it. */
final class BackPropagation {
  private static final int EMPTY = 0;
  private static final int WHOLE = 1;

  private final Nodes nodes;
  private final IntConsumer reopen;
  private final List<CollisionSet> sets = new ArrayList<>();
  private final Map<CollisionSet, Integer> ids = new HashMap<>();
  private final LongIntHashMap unions = new LongIntHashMap();
  // Linked lists of dependants: a node, then the index of the next link.
  private final IntArrayList links = new IntArrayList();
  private final IntArrayList grown = new IntArrayList();

  BackPropagation(Nodes nodes, int robots, IntConsumer reopen) {
    this.nodes = nodes;
    this.reopen = reopen;
    idOf(CollisionSet.empty(robots));
    idOf(CollisionSet.whole(robots));
  }

  void start(int node, boolean whole) {
    nodes.set(node, Nodes.COLLISION_SET, whole ? WHOLE : EMPTY);
  }

  CollisionSet setOf(int node) {
    return sets.get(idAt(node));
  }

  boolean isEmpty(int node) {
    return idAt(node) == EMPTY;
  }

  boolean isWhole(int node) {
    return idAt(node) == WHOLE;
  }

  /** From now on the dependant gets every collision that is found beyond the node. */
  void link(int node, int dependant) {
    if (!isWhole(dependant)) {
      links.add(dependant, nodes.get(node, Nodes.FIRST_DEPENDANT));
      nodes.set(node, Nodes.FIRST_DEPENDANT, links.size() - 2);
      spread(dependant, idAt(node));
    }
  }

  void add(int node, CollisionSet collisions) {
    spread(node, idOf(collisions));
  }

  private void spread(int first, int collisions) {
    absorb(first, collisions);
    while (!grown.isEmpty()) {
      int node = grown.removeLast();
      reopen.accept(node);
      for (int link = nodes.get(node, Nodes.FIRST_DEPENDANT);
          link != Nodes.NONE;
          link = links.get(link + 1)) {
        absorb(links.get(link), idAt(node));
      }
    }
  }

  private void absorb(int node, int collisions) {
    int before = idAt(node);
    if (before == WHOLE || before == collisions || collisions == EMPTY) {
      return;
    }
    long pair = (long) before << 32 | collisions;
    int after = unions.getOrDefault(pair, Nodes.NONE);
    if (after == Nodes.NONE) {
      after = idOf(sets.get(before).union(sets.get(collisions)));
      unions.put(pair, after);
    }
    if (after != before) {
      nodes.set(node, Nodes.COLLISION_SET, after);
      grown.add(node);
    }
  }

  private int idAt(int node) {
    return nodes.get(node, Nodes.COLLISION_SET);
  }

  private int idOf(CollisionSet set) {
    return ids.computeIfAbsent(
        set,
        unused -> {
          sets.add(set);
          return sets.size() - 1;
        });
  }
}
