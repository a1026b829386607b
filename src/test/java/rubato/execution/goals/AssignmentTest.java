package rubato.execution.goals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AssignmentTest {
  /** A pair that is not matched costs more than all that are. */
  private static final double UNMATCHED = 1e4;

  @Test
  void asManyAsCanBeAreMatchedAtTheLeastSum() {
    var random = new SplittableRandom(1);
    for (int trial = 0; trial < 500; trial++) {
      int columns = random.nextInt(6);
      double[][] costs = new double[random.nextInt(6)][columns];
      for (double[] row : costs) {
        Arrays.setAll(
            row,
            column ->
                random.nextInt(4) == 0 ? Double.POSITIVE_INFINITY : random.nextDouble(-20, 50));
      }

      int[] chosen = Assignment.solve(costs, columns);

      assertThat(Arrays.stream(chosen).filter(column -> column != Assignment.NONE))
          .doesNotHaveDuplicates();
      assertThat(
              IntStream.range(0, costs.length)
                  .mapToDouble(
                      row -> chosen[row] == Assignment.NONE ? UNMATCHED : costs[row][chosen[row]])
                  .sum())
          .as(Arrays.deepToString(costs))
          .isCloseTo(least(costs, 0, 0), within(1e-3));
    }
  }

  private static double least(double[][] costs, int row, int taken) {
    if (row == costs.length) {
      return 0;
    }
    double least = UNMATCHED + least(costs, row + 1, taken);
    for (int column = 0; column < costs[row].length; column++) {
      if ((taken >> column & 1) == 0) {
        least = Math.min(least, costs[row][column] + least(costs, row + 1, taken | 1 << column));
      }
    }
    return least;
  }
}
