package rubato.search.core;

import java.util.Arrays;

/** A min-heap of ids, ordered by a key and then by a tie-break. */
public final class Heap {
  /** With room for the copy that growing makes. */
  public static final int BYTES_PER_ENTRY = 60;

  private long[] order = new long[128];
  private int[] ids = new int[64];
  private int size;

  public boolean isEmpty() {
    return size == 0;
  }

  public void clear() {
    size = 0;
  }

  public long topKey() {
    return order[0];
  }

  /** A tie-break that prefers fewer collisions with other robots, and then less left to do. */
  public static long tie(int collisions, long remaining) {
    return (long) Math.min(collisions, 0x3FFF) << 48 | Math.min(remaining, (1L << 48) - 1);
  }

  public void push(long key, long tie, int id) {
    if (size == ids.length) {
      ids = Arrays.copyOf(ids, 2 * size);
      order = Arrays.copyOf(order, 4 * size);
    }
    int slot = size++;
    while (slot > 0 && precedes(key, tie, (slot - 1) / 2)) {
      int parent = (slot - 1) / 2;
      set(slot, order[2 * parent], order[2 * parent + 1], ids[parent]);
      slot = parent;
    }
    set(slot, key, tie, id);
  }

  public int pop() {
    int top = ids[0];
    size--;
    long key = order[2 * size];
    long tie = order[2 * size + 1];
    int slot = 0;
    for (int child = 1; child < size; child = 2 * slot + 1) {
      if (child + 1 < size && precedes(order[2 * child + 2], order[2 * child + 3], child)) {
        child++;
      }
      if (precedes(key, tie, child)) {
        break;
      }
      set(slot, order[2 * child], order[2 * child + 1], ids[child]);
      slot = child;
    }
    set(slot, key, tie, ids[size]);
    return top;
  }

  private boolean precedes(long key, long tie, int slot) {
    return key < order[2 * slot] || (key == order[2 * slot] && tie < order[2 * slot + 1]);
  }

  private void set(int slot, long key, long tie, int id) {
    order[2 * slot] = key;
    order[2 * slot + 1] = tie;
    ids[slot] = id;
  }
}
