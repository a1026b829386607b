package rubato.model.moves;

import com.carrotsearch.hppc.IntArrayList;

/** Moves grouped by the state at one of their ends, as compressed rows. */
public final class MoveTable {
  public final int[] first;
  public final int[] otherEnd;
  public final int[] kind;

  MoveTable(int states, IntArrayList ends, IntArrayList otherEnds, IntArrayList kinds) {
    first = new int[states + 1];
    otherEnd = new int[ends.size()];
    kind = new int[ends.size()];
    for (int i = 0; i < ends.size(); i++) {
      first[ends.get(i) + 1]++;
    }
    for (int state = 0; state < states; state++) {
      first[state + 1] += first[state];
    }
    int[] next = first.clone();
    for (int i = 0; i < ends.size(); i++) {
      int move = next[ends.get(i)]++;
      otherEnd[move] = otherEnds.get(i);
      kind[move] = kinds.get(i);
    }
  }

  /** The state under which a move is grouped. */
  public int endOf(int move) {
    int low = 0;
    int high = first.length - 1;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (first[middle] <= move) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
