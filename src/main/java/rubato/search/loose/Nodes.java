package rubato.search.loose;

import java.util.Arrays;
import rubato.model.Micros;
import rubato.search.core.Budget;
import rubato.search.core.Heap;
import rubato.search.core.SearchStopped;

/** The nodes of a joint search, packed into one array: some bookkeeping and a joint state each. */
final class Nodes {
  static final int NONE = -1;

  // Fields that the search reads and writes.
  static final int PARENT = 0;
  static final int NEXT_AT_VERTEX = 1;
  static final int FIRST_DEPENDANT = 2;
  static final int COLLISION_SET = 3;
  static final int OUTSIDE_COLLISIONS = 4;
  static final int FLAGS = 5;

  // Fields that hold a time.
  /** No plan through the node costs less. */
  static final int ESTIMATE = 3;

  /** The successors up to this much regret have been generated. */
  static final int REGRET_DONE = 4;

  /** The key under which the node is queued, or NONE. */
  static final int QUEUED_KEY = 5;

  private static final int NOW = 6;
  private static final int PAID = 7;
  private static final int ROBOTS = 8;

  /** What a node needs beside its record: its entries in the heap, the index and the links. */
  private static final int OVERHEAD_BYTES = Heap.BYTES_PER_ENTRY + 60;

  private final int robots;
  private final boolean timed;
  private final int perRobot;
  private final int stride;
  private final Budget budget;
  private long[] data = {};
  private int size;
  private long bytes;

  Nodes(int robots, boolean timed, Budget budget) {
    this.robots = robots;
    this.timed = timed;
    this.perRobot = timed ? 4 : 2;
    this.stride = ROBOTS + perRobot * robots;
    this.budget = budget;
  }

  /** Stores a state. Its small fields start as NONE. */
  int add(JointState joint) {
    if (size * stride == data.length) {
      grow();
    }
    int at = size * stride;
    Arrays.fill(data, at, at + NOW, NONE);
    data[at + NOW] = joint.now;
    data[at + PAID] = joint.paid;
    at += ROBOTS;
    for (int robot = 0; robot < robots; robot++, at += perRobot) {
      data[at] = (long) joint.source[robot] << 32 | joint.state[robot];
      data[at + 1] = joint.arrival[robot];
      if (timed) {
        data[at + 2] = joint.deadline[robot];
        data[at + 3] = joint.stage[robot];
      }
    }
    return size++;
  }

  void load(int node, JointState into) {
    int at = node * stride;
    into.now = data[at + NOW];
    into.paid = data[at + PAID];
    at += ROBOTS;
    for (int robot = 0; robot < robots; robot++, at += perRobot) {
      into.state[robot] = (int) data[at];
      into.source[robot] = (int) (data[at] >> 32);
      into.arrival[robot] = data[at + 1];
      into.deadline[robot] = timed ? data[at + 2] : Micros.FOREVER;
      into.stage[robot] = timed ? (int) data[at + 3] : 0;
    }
  }

  int get(int node, int field) {
    return (int) (data[node * stride + field / 2] >> (32 * (field % 2)));
  }

  void set(int node, int field, int value) {
    int at = node * stride + field / 2;
    int shift = 32 * (field % 2);
    data[at] = (data[at] & ~(0xFFFF_FFFFL << shift)) | (Integer.toUnsignedLong(value) << shift);
  }

  long time(int node, int field) {
    return data[node * stride + field];
  }

  void setTime(int node, int field, long value) {
    data[node * stride + field] = value;
  }

  /** Gives the memory back to the budget. */
  void release() {
    budget.free(bytes);
    bytes = 0;
  }

  private void grow() {
    long capacity = Math.max(16, 2L * size);
    if (capacity * stride > Integer.MAX_VALUE - 8) {
      throw SearchStopped.outOfMemory();
    }
    // The old array lives on until the copy is made.
    long needed = capacity * ((long) Long.BYTES * stride + OVERHEAD_BYTES);
    budget.allocate(needed);
    release();
    bytes = needed;
    data = Arrays.copyOf(data, (int) (capacity * stride));
  }
}
