package rubato.search.core;

import static org.assertj.core.api.Assertions.assertThat;
import static rubato.model.Drawn.drawn;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Problem;
import rubato.model.Task;
import rubato.search.Limits;

class DistanceCacheTest {
  @Test
  void endlessGoalsDoNotMakeItGrow() {
    MotionGraph graph = drawn("a" + ".".repeat(40)).secondsPerLane(1).tasks().get(0).graph();
    var cache = new DistanceCache(Long.MAX_VALUE);
    DistanceTable first = cache.tableFor(new Task(graph, 0, 0, OptionalDouble.empty()));

    IntStream.range(1, 40)
        .forEach(goal -> cache.tableFor(new Task(graph, 0, goal, OptionalDouble.empty())));

    assertThat(cache.tableFor(new Task(graph, 0, 0, OptionalDouble.empty()))).isNotSameAs(first);
  }

  @Test
  void aProblemKeepsTheTablesOfItsOwnGraphsAlone() {
    Problem one = drawn("a..A").secondsPerLane(1);
    var cache = new DistanceCache(Long.MAX_VALUE);
    DistanceTable table = cache.tableFor(one.tasks().get(0));

    cache.agentsFor(one, new Budget(Limits.none()));
    assertThat(cache.tableFor(one.tasks().get(0))).isSameAs(table);
    cache.agentsFor(drawn("a...A").secondsPerLane(1), new Budget(Limits.none()));
    assertThat(cache.tableFor(one.tasks().get(0))).isNotSameAs(table);
  }

  @Test
  void keepsTheMostRecentTablesWithinItsBound() {
    List<Task> tasks = drawn("abc..ABC").secondsPerLane(1, 2, 3).tasks();
    var cache = new DistanceCache(2 * DistanceTable.bytesFor(tasks.get(0).graph()));
    DistanceTable first = cache.tableFor(tasks.get(0));
    DistanceTable second = cache.tableFor(tasks.get(1));

    assertThat(cache.tableFor(tasks.get(0))).isSameAs(first);
    cache.tableFor(tasks.get(2));
    assertThat(cache.tableFor(tasks.get(0))).isSameAs(first);
    assertThat(cache.tableFor(tasks.get(1))).isNotSameAs(second);
    assertThat(second.from(tasks.get(1).start())).isEqualTo(Micros.of(10));
  }
}
