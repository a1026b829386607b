package rubato.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.model.Grid;
import rubato.model.Micros;
import rubato.model.Numbers;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.Task;
import rubato.search.core.Inflation;

class TightPlansTest {
  /** Robots that reverse their order in a corridor with one bay. */
  private static Problem reversal(int robots, int cells, int bay) {
    Roadmap roadmap =
        Roadmap.of(
            new Grid(
                List.of("#".repeat(bay) + "." + "#".repeat(cells - bay - 1), ".".repeat(cells)),
                1));
    return new Problem(
        IntStream.range(0, robots)
            .mapToObj(
                i ->
                    Task.of(
                        roadmap,
                        new Robot("r" + i, 0.2, 1, Robot.INSTANT_TURNS),
                        Spot.at(i + 0.5, 0.5),
                        Spot.at(robots - i - 0.5, 0.5)))
            .toList());
  }

  private static long cost(PlannerKind kind, Problem problem) {
    return Planners.create(kind).plan(problem, WorkClock.limits(3)).found().orElseThrow().cost();
  }

  @ParameterizedTest
  @ValueSource(ints = {6})
  void autoDoesAsWellAsAnytimeInAPuzzle(int bay) {
    Problem problem = reversal(5, 13, bay);

    assertThat(cost(PlannerKind.AUTO, problem))
        .isLessThanOrEqualTo((long) (1.1 * (double) cost(PlannerKind.ANYTIME, problem)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.1, 1.2, 1.5, 2.3})
  void aProvenRatioIsNeverAboveTheInflation(double factor) {
    var inflation = new Inflation(factor);

    assertThat(new SplittableRandom(1).longs(20_000, 1, Micros.of(1e5)))
        .allMatch(
            cost ->
                Numbers.roundedUp((double) cost / (double) inflation.deflate(cost), 6) <= factor)
        .allMatch(optimum -> inflation.deflate(inflation.inflate(optimum)) <= optimum);
  }
}
