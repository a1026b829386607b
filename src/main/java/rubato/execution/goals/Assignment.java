package rubato.execution.goals;

import java.util.Arrays;

/** The assignment problem, solved by shortest augmenting paths (Jonker and Volgenant, 1987). */
final class Assignment {
  static final int NONE = -1;

  /** What an infinite cost counts as: more than any finite ones that it could spare. */
  private static final double BARRED = 1e10;

  private Assignment() {}

  /**
   * Each row's column, or NONE. As many as can be are matched at finite costs, and the sum of those
   * is least.
   */
  static int[] solve(double[][] costs, int columns) {
    boolean turned = costs.length > columns;
    double[][] matrix =
        new double[Math.min(costs.length, columns)][Math.max(costs.length, columns)];
    for (int row = 0; row < matrix.length; row++) {
      for (int column = 0; column < matrix[row].length; column++) {
        matrix[row][column] = Math.min(BARRED, turned ? costs[column][row] : costs[row][column]);
      }
    }
    int[] owners = owners(matrix, Math.max(costs.length, columns));
    int[] chosen = new int[costs.length];
    Arrays.fill(chosen, NONE);
    for (int column = 0; column < owners.length; column++) {
      int row = owners[column];
      if (row != NONE && matrix[row][column] < BARRED) {
        chosen[turned ? column : row] = turned ? row : column;
      }
    }
    return chosen;
  }

  /** Each column's row, for no more rows than columns. */
  private static int[] owners(double[][] costs, int columns) {
    int[] owners = new int[columns];
    Arrays.fill(owners, NONE);
    double[] prices = new double[columns];
    for (int row = 0; row < costs.length; row++) {
      augment(costs, row, owners, prices);
    }
    return owners;
  }

  /** Gives one more row a column, and moves other rows on where that is cheapest. */
  private static void augment(double[][] costs, int newRow, int[] owners, double[] prices) {
    double[] distances = new double[owners.length];
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    int[] before = new int[owners.length];
    boolean[] settled = new boolean[owners.length];
    int last = NONE;
    do {
      double[] row = costs[last == NONE ? newRow : owners[last]];
      double offset = last == NONE ? 0 : distances[last] - (row[last] - prices[last]);
      int nearest = NONE;
      for (int column = 0; column < owners.length; column++) {
        if (!settled[column]) {
          double through = offset + row[column] - prices[column];
          if (through < distances[column]) {
            distances[column] = through;
            before[column] = last;
          }
          nearest = nearest == NONE || distances[column] < distances[nearest] ? column : nearest;
        }
      }
      settled[nearest] = true;
      last = nearest;
    } while (owners[last] != NONE);
    for (int column = 0; column < owners.length; column++) {
      prices[column] += settled[column] ? distances[column] - distances[last] : 0;
    }
    for (int column = last; column != NONE; column = before[column]) {
      owners[column] = before[column] == NONE ? newRow : owners[before[column]];
    }
  }
}
