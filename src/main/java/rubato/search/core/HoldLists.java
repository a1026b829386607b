package rubato.search.core;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;

/** For each place, a list of time spans with the robot that each is about. */
final class HoldLists {
  private static final int STRIDE = 3;
  private static final long[] EMPTY = {};

  private long[][] lists = {};
  private int[] counts = {};
  private final IntArrayList used = new IntArrayList();
  private final BitSet isUsed = new BitSet();

  int count(int place) {
    return place < counts.length ? counts[place] : 0;
  }

  long from(int place, int index) {
    return lists[place][STRIDE * index];
  }

  long until(int place, int index) {
    return lists[place][STRIDE * index + 1];
  }

  int robot(int place, int index) {
    return (int) lists[place][STRIDE * index + 2];
  }

  /** Puts one span instead of those from index {@code first} up to {@code end}. */
  void replace(int place, int first, int end, long from, long until, int robot) {
    makeRoom(place);
    long[] list = lists[place];
    System.arraycopy(
        list, STRIDE * end, list, STRIDE * (first + 1), STRIDE * (counts[place] - end));
    list[STRIDE * first] = from;
    list[STRIDE * first + 1] = until;
    list[STRIDE * first + 2] = robot;
    counts[place] += 1 - (end - first);
  }

  void remove(int place, int index) {
    long[] list = lists[place];
    System.arraycopy(
        list, STRIDE * (index + 1), list, STRIDE * index, STRIDE * (--counts[place] - index));
  }

  void clear() {
    for (int i = 0; i < used.size(); i++) {
      counts[used.get(i)] = 0;
    }
    used.elementsCount = 0;
    isUsed.clear();
  }

  /** The places that have had a span since the last clearing. */
  IntArrayList usedPlaces() {
    return used;
  }

  private void makeRoom(int place) {
    if (place >= counts.length) {
      int known = counts.length;
      counts = Arrays.copyOf(counts, Math.max(place + 1, 2 * known));
      lists = Arrays.copyOf(lists, counts.length);
      Arrays.fill(lists, known, lists.length, EMPTY);
    }
    if (lists[place].length == STRIDE * counts[place]) {
      lists[place] = Arrays.copyOf(lists[place], STRIDE * (2 + counts[place] * 3 / 2));
    }
    if (!isUsed.get(place)) {
      isUsed.set(place);
      used.add(place);
    }
  }
}
