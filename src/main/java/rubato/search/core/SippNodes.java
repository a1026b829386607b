package rubato.search.core;

import com.carrotsearch.hppc.BitMixer;
import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import rubato.model.Route;

/** The nodes of one SIPP search, with an index by state and window that clears in no time. */
public final class SippNodes {
  private static final int BYTES_PER_NODE = 2 * 48 + Heap.BYTES_PER_ENTRY;

  private final Budget budget;
  private long[] keys = {};
  private long[] departures = {};
  private long[] arrivals = {};
  private int[] parents = {};
  // -1 marks a node that a better one has superseded.
  private int[] collisions = {};
  private int size;

  // Open addressing. A slot is the search's number and a node; other searches' slots are free.
  private long[] slots = {};
  private long search;

  public SippNodes(Budget budget) {
    this.budget = budget;
  }

  public void clear() {
    size = 0;
    search++;
  }

  public int state(int node) {
    return (int) (keys[node] >>> 32);
  }

  public int window(int node) {
    return (int) keys[node];
  }

  public int parent(int node) {
    return parents[node];
  }

  public long departure(int node) {
    return departures[node];
  }

  public long arrival(int node) {
    return arrivals[node];
  }

  int collisions(int node) {
    return collisions[node];
  }

  public boolean isSuperseded(int node) {
    return collisions[node] < 0;
  }

  public boolean wasReachedBefore(int state, int window, long arrival) {
    long slot = slots[slotOf((long) state << 32 | window)];
    return slot >>> 32 == search && arrivals[(int) slot] < arrival;
  }

  /** The new node, or -1 if this state and window were already reached as well. */
  public int addIfBetter(
      int state, int window, long departure, long arrival, int parent, int collisionCount) {
    if (size == keys.length) {
      grow();
    }
    long key = (long) state << 32 | window;
    int slot = slotOf(key);
    if (slots[slot] >>> 32 == search) {
      int known = (int) slots[slot];
      if (arrivals[known] < arrival
          || (arrivals[known] == arrival && collisions[known] <= collisionCount)) {
        return -1;
      }
      collisions[known] = -1;
    }
    slots[slot] = search << 32 | size;
    keys[size] = key;
    departures[size] = departure;
    arrivals[size] = arrival;
    parents[size] = parent;
    collisions[size] = collisionCount;
    return size++;
  }

  Route routeTo(int node, Route driven) {
    return routeTo(node, driven, this::arrival);
  }

  /** The same for a search whose nodes hold costs, and which knows their arrivals itself. */
  public Route routeTo(int node, Route driven, IntToLongFunction arrival) {
    var backwards = new IntArrayList();
    for (int at = node; parents[at] >= 0; at = parents[at]) {
      backwards.add(at);
    }
    Route.Builder route = driven.extend();
    for (int i = backwards.size() - 1; i >= 0; i--) {
      int at = backwards.get(i);
      route.move(state(at), departures[at], arrival.applyAsLong(at));
    }
    return route.build();
  }

  private int slotOf(long key) {
    // Windows of one state get neighbouring slots, since they are looked up together.
    int slot = (BitMixer.mixPhi((int) (key >>> 32)) + (int) key) & (slots.length - 1);
    while (slots[slot] >>> 32 == search && keys[(int) slots[slot]] != key) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private void grow() {
    int capacity = Math.max(256, 2 * size);
    budget.allocate((long) BYTES_PER_NODE * (capacity - size));
    keys = Arrays.copyOf(keys, capacity);
    departures = Arrays.copyOf(departures, capacity);
    arrivals = Arrays.copyOf(arrivals, capacity);
    parents = Arrays.copyOf(parents, capacity);
    collisions = Arrays.copyOf(collisions, capacity);
    slots = new long[2 * capacity];
    for (int node = 0; node < size; node++) {
      slots[slotOf(keys[node])] = search << 32 | node;
    }
  }
}
