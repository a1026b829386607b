package rubato.search.crowd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.model.Grid;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Route;
import rubato.search.Limits;
import rubato.search.core.Budget;

/** Robots that never move, in a hall where all are bound the same way. */
class GuidanceTest {
  private static final Roadmap HALL =
      Roadmap.of(new Grid(Collections.nCopies(9, ".".repeat(20)), 1));

  private final Guidance guidance = new Guidance();

  private static int place(int x, int y) {
    return HALL.nearestPlace(new Point(x + 0.5, y + 0.5));
  }

  private static Traveller robot(int id, double radius, int x, int y) {
    MotionGraph graph = MotionGraph.driven(HALL, new Robot("r" + id, radius, 1, 3));
    Route standing = Route.from(graph.firstState(place(x, y))).build();
    return new Traveller(id, graph, standing, 0, Traveller.Errand.CALL, place(x + 10, y), 0);
  }

  private void stand(List<Traveller> fleet, int from, int until) {
    IntStream.rangeClosed(from, until)
        .forEach(second -> guidance.update(fleet, Micros.of(second), new Budget(Limits.none())));
  }

  @ParameterizedTest
  @CsvSource({"7,true", "8,false"})
  void eightHeldUpRobotsAreAQueueInWhichEscortsComeLater(int robots, boolean leads) {
    List<Traveller> fleet =
        IntStream.range(0, robots).mapToObj(id -> robot(id, 0.2, 3 + id / 3, 3 + id % 3)).toList();

    stand(fleet, 0, 3);
    assertThat(guidance.crush().robotsAbout(place(4, 4))).isZero();
    stand(fleet, 4, 30);

    assertThat(guidance.crush().robotsAbout(place(4, 4))).isEqualTo(robots);
    assertThat(guidance.of(fleet.get(1)).leads()).isEqualTo(leads);
  }

  @Test
  void theFloorAboutARobotGrowsWhenLargerOnesJoin() {
    Traveller small = robot(0, 0.2, 1, 4);

    stand(List.of(small), 0, 5);
    assertThat(guidance.crush().robotsAbout(place(6, 4))).isZero();
    stand(List.of(small, robot(1, 1, 8, 2), robot(2, 1, 8, 6)), 6, 6);

    assertThat(guidance.crush().robotsAbout(place(6, 4))).isOne();
  }
}
