package rubato.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.model.Grid;
import rubato.model.MotionGraph;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Task;

/** Fleets so dense that a robot which parks in an aisle shuts others out. */
class DenseFleetsTest {
  private static final Roadmap AISLES =
      Roadmap.of(
          new Grid(
              IntStream.range(0, 19)
                  .mapToObj(
                      row -> "......" + (row % 3 == 0 ? "......." : "######.").repeat(4) + ".....")
                  .toList(),
              1));

  private static Problem fleet(int robots, int slowest, long seed) {
    var random = new Random(seed);
    List<Integer> starts =
        IntStream.range(0, AISLES.placeCount()).boxed().collect(Collectors.toList());
    List<Integer> goals = new ArrayList<>(starts);
    Collections.shuffle(starts, random);
    Collections.shuffle(goals, random);
    List<Task> tasks = new ArrayList<>();
    for (int i = 0; i < robots; i++) {
      var robot = new Robot("r" + i, 0.3, 1.0 / (1 + random.nextInt(slowest)), Robot.INSTANT_TURNS);
      tasks.add(
          new Task(
              MotionGraph.of(AISLES, robot), starts.get(i), goals.get(i), OptionalDouble.empty()));
    }
    return new Problem(tasks);
  }

  @ParameterizedTest
  @CsvSource({"1, 0, 2", "1, 1, 2", "100, 0, 2.6", "100, 1, 2.6"})
  void aMomentsWorkGivesAGoodPlan(int slowest, long seed, double ratio) {
    PlanResult result =
        Planners.create(PlannerKind.ANYTIME).plan(fleet(100, slowest, seed), WorkClock.limits(0.2));

    assertThat(result)
        .isInstanceOfSatisfying(
            PlanResult.Solved.class, solved -> assertThat(solved.provenRatio()).isLessThan(ratio));
  }
}
