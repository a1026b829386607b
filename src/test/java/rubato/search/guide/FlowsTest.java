package rubato.search.guide;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import rubato.model.Grid;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Task;
import rubato.model.geometry.Hold;
import rubato.search.core.DistanceTable;

class FlowsTest {
  private static final Roadmap AISLES =
      Roadmap.of(new Grid(List.of("..............", "..##########..", ".............."), 1));
  private static final MotionGraph GRAPH =
      MotionGraph.of(AISLES, new Robot("r", 0.2, 1, Robot.INSTANT_TURNS));

  private final Flows flows = new Flows(AISLES, Flows.Weights.USUAL);

  private static int place(double x, double y) {
    return AISLES.nearestPlace(new Point(x, y));
  }

  /**
   * Counts a trip along the lower aisle's ends, and returns the y at which it passes the middle.
   */
  private double trip(boolean east, int robots, Holdups holdups) {
    var guide = new Guide(GRAPH, place(east ? 13.5 : 0.5, 0.5), flows.tolls(robots), holdups);
    int state = place(east ? 0.5 : 13.5, 0.5);
    flows.add(guide, state);
    while (AISLES.position(state).x() != 6.5) {
      state = GRAPH.target(guide.bestMove(state));
    }
    return AISLES.position(state).y();
  }

  @Test
  void denseTrafficMakesAislesOneWay() {
    Set<Double> east = new HashSet<>();
    Set<Double> west = new HashSet<>();

    for (int pair = 0; pair < 20; pair++) {
      east.add(trip(true, 8, Holdups.NONE));
      west.add(trip(false, 8, Holdups.NONE));
    }

    assertThat(east).containsExactly(0.5);
    assertThat(west).containsExactly(2.5);
  }

  @Test
  void aRobotThatStaysIsGoneRoundOnlyIfThatIsQuicker() {
    Hold middle = GRAPH.hold(place(6.5, 0.5), place(6.5, 0.5));

    assertThat(trip(true, 0, Holdups.of(GRAPH, Map.of(middle, Micros.of(3))))).isEqualTo(0.5);
    assertThat(trip(true, 0, Holdups.of(GRAPH, Map.of(middle, Micros.of(6))))).isEqualTo(2.5);
  }

  @Test
  void withNoTrafficAGuideTellsTheTimeAloneAndALittleForEachMove() {
    var table = new DistanceTable(new Task(GRAPH, 0, 5, OptionalDouble.empty()), state -> false);
    var guide = new Guide(GRAPH, 5, flows.tolls(10), Holdups.NONE);

    assertThat(IntStream.range(0, GRAPH.stateCount()))
        .allMatch(
            state ->
                guide.from(state) >= table.from(state)
                    && guide.from(state) <= 1.06 * table.from(state));
  }
}
