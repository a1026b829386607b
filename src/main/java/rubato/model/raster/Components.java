package rubato.model.raster;

import java.util.Arrays;

/** Which of some numbered things are joined, directly or through others. */
public final class Components {
  // A root holds minus the size of its component.
  private final int[] parent;

  public Components(int count) {
    parent = new int[count];
    Arrays.fill(parent, -1);
  }

  public int rootOf(int item) {
    int root = item;
    while (parent[root] >= 0) {
      root = parent[root];
    }
    return root;
  }

  public int sizeOf(int item) {
    return -parent[rootOf(item)];
  }

  public void join(int one, int other) {
    int larger = rootOf(sizeOf(one) >= sizeOf(other) ? one : other);
    int smaller = rootOf(one) + rootOf(other) - larger;
    if (larger != smaller) {
      parent[larger] += parent[smaller];
      parent[smaller] = larger;
    }
  }
}
