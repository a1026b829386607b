package rubato.model.geometry;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import rubato.model.Micros;

/**
 * Holds, each for a span of time, filed by the squares of floor that they cover. Finding those that
 * overlap another costs as much as there is traffic near it, whatever the size of the fleet.
 */
public final class HoldIndex<T> {
  /** A hold that covers more squares than this is not filed, and is looked at by every query. */
  private static final int MOST_SQUARES = 100;

  /** A hold from one time up to another, and whose it is. */
  public record Entry<T>(Hold hold, long from, long until, T owner) {}

  /** The times stand apart from the entries, because they rule out most of them. */
  private static final class Square<T> {
    final List<Entry<T>> entries = new ArrayList<>(4);
    long[] times = new long[8];

    void add(Entry<T> entry) {
      int at = 2 * entries.size();
      times = at < times.length ? times : Arrays.copyOf(times, 2 * at);
      times[at] = bounded(entry.from);
      times[at + 1] = bounded(entry.until);
      entries.add(entry);
    }

    void remove(Entry<T> entry) {
      int last = entries.size() - 1;
      int index = last;
      while (times[2 * index] != bounded(entry.from) || !entries.get(index).equals(entry)) {
        index--;
      }
      System.arraycopy(times, 2 * last, times, 2 * index, 2);
      entries.set(index, entries.get(last));
      entries.remove(last);
    }
  }

  private final LongObjectHashMap<Square<T>> squares = new LongObjectHashMap<>();
  private final Square<T> unfiled = new Square<>();
  // Squares to the metre. The first hold sets the scale.
  private double scale;

  /** Adds a hold for all time. */
  public Entry<T> add(Hold hold, T owner) {
    var entry = new Entry<>(hold, Long.MIN_VALUE, Long.MAX_VALUE, owner);
    add(entry);
    return entry;
  }

  public void add(Entry<T> entry) {
    scale = scale > 0 ? scale : 1 / Math.max(0.2, 4 * entry.hold.radius());
    forSquaresOf(entry.hold, square -> square.add(entry));
  }

  /** Takes out an entry that was added. */
  public void remove(Entry<T> entry) {
    forSquaresOf(entry.hold, square -> square.remove(entry));
  }

  public void clear() {
    squares.clear();
    unfiled.entries.clear();
  }

  public List<Entry<T>> overlapping(Hold hold) {
    return overlapping(hold, Long.MIN_VALUE, Long.MAX_VALUE);
  }

  /** The entries that overlap a hold, on the floor and in time. */
  public List<Entry<T>> overlapping(Hold hold, long from, long until) {
    List<Entry<T>> found = new ArrayList<>();
    for (Entry<T> entry : unfiled.entries) {
      if (entry.from < until && from < entry.until && entry.hold.overlaps(hold)) {
        found.add(entry);
      }
    }
    if (isLarge(hold)) {
      LongStream.of(squares.keys().toArray())
          .sorted()
          .forEach(key -> collect(key, hold, from, until, found));
      return found;
    }
    for (int x = index(hold.left), right = index(hold.right); x <= right; x++) {
      for (int y = index(hold.bottom), top = index(hold.top); y <= top; y++) {
        collect(key(x, y), hold, from, until, found);
      }
    }
    return found;
  }

  private void collect(long key, Hold hold, long from, long until, List<Entry<T>> found) {
    Square<T> square = squares.get(key);
    if (square == null) {
      return;
    }
    long[] times = square.times;
    long begin = bounded(from);
    long end = bounded(until);
    for (int i = square.entries.size() - 1; i >= 0; i--) {
      // One test of two signs, which mostly fails, is far quicker than two that cannot be foreseen.
      if (((times[2 * i] - end) & (begin - times[2 * i + 1])) < 0) {
        Entry<T> entry = square.entries.get(i);
        Hold other = entry.hold;
        // Two holds may share several squares. Only the lowest on the left reports them.
        long corner =
            key(index(Math.max(hold.left, other.left)), index(Math.max(hold.bottom, other.bottom)));
        if (corner == key && other.overlaps(hold)) {
          found.add(entry);
        }
      }
    }
  }

  private void forSquaresOf(Hold hold, Consumer<Square<T>> action) {
    if (hold.isInGroup() || isLarge(hold)) {
      action.accept(unfiled);
      return;
    }
    for (int x = index(hold.left), right = index(hold.right); x <= right; x++) {
      for (int y = index(hold.bottom), top = index(hold.top); y <= top; y++) {
        Square<T> square = squares.get(key(x, y));
        if (square == null) {
          square = new Square<>();
          squares.put(key(x, y), square);
        }
        action.accept(square);
      }
    }
  }

  /** So that the difference of two times cannot overflow. */
  private static long bounded(long time) {
    return Math.max(-2 * Micros.FOREVER, Math.min(2 * Micros.FOREVER, time));
  }

  private boolean isLarge(Hold hold) {
    return (1 + (hold.right - hold.left) * scale) * (1 + (hold.top - hold.bottom) * scale)
        > MOST_SQUARES;
  }

  private int index(double metres) {
    return (int) Math.max(-1e9, Math.min(1e9, Math.floor(metres * scale)));
  }

  private static long key(int x, int y) {
    return (long) x << 32 | Integer.toUnsignedLong(y);
  }
}
