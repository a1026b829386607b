package rubato.execution.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import rubato.model.Grid;
import rubato.model.MotionGraph;
import rubato.model.Roadmap;
import rubato.model.Robot;

/** Places are numbered along three rows of five, 1 m apart. */
class PassingOrderTest {
  private static final MotionGraph GRAPH =
      MotionGraph.of(
          Roadmap.of(new Grid(List.of(".....", ".....", "....."), 1)),
          new Robot("r", 0.3, 1, Robot.INSTANT_TURNS));

  private final PassingOrder order = new PassingOrder();

  /** It sets out at a time, and takes ten for each lane. */
  private static List<Visit> route(int robot, long time, int... places) {
    List<Visit> visits = new ArrayList<>(List.of(Visit.standing(robot, GRAPH, places[0])));
    for (int i = 1; i < places.length; i++) {
      visits.add(visits.get(i - 1).then(places[i], time + 10L * (i - 1)));
    }
    return visits;
  }

  private List<Integer> places(int robot) {
    return order.route(robot).stream().map(visit -> visit.place).toList();
  }

  /** Robot 0 crosses the middle first, then 1, and 2 follows 1. */
  @BeforeEach
  void cross() {
    IntStream.range(0, 4).forEach(order::admit);
    order.enter(Visit.standing(0, GRAPH, 2));
    order.enter(Visit.standing(1, GRAPH, 6));
    order.enter(Visit.standing(2, GRAPH, 5));
    assertThat(
            order.adopt(
                Map.of(
                    0,
                    route(0, 0, 2, 7, 12),
                    1,
                    route(1, 20, 6, 7, 8, 9),
                    2,
                    route(2, 30, 5, 6, 7, 8))))
        .isTrue();
  }

  @Test
  void aLaneIsReleasedOnceAllEarlierOnesOverItHaveBeenDriven() {
    assertThat(order.release(1)).isFalse();
    assertThat(order.release(0) && order.release(0)).isTrue();
    assertThat(order.release(0)).as("its route has ended").isFalse();
    order.advance(0, 1);
    assertThat(order.blocker(1)).isZero();

    order.advance(0, 1);

    assertThat(order.release(1)).isTrue();
    assertThat(order.blocker(2)).isEqualTo(1);
    assertThat(order.blocker(0)).isEqualTo(PassingOrder.NOBODY);
  }

  @Test
  void aLaneIsDueSoonOnceAllThatItWaitsForIsReleased() {
    order.release(0);
    assertThat(order.dueSoon(1, 0.5)).isZero();

    order.release(0);

    assertThat(order.blocker(1)).isZero();
    assertThat(order.dueSoon(1, 0.5)).isOne();
  }

  @Test
  void nothingBeyondAFenceIsReleased() {
    order.fence(0, 1);
    assertThat(List.of(order.release(0), order.release(0))).containsExactly(true, false);

    order.unfence(0);

    assertThat(order.release(0)).isTrue();
  }

  @Test
  void noPlanTakesBackARelease() {
    order.release(0);
    List<Visit> one = route(1, 50, 6);
    List<Visit> two = route(2, 50, 5);

    assertThat(order.adopt(Map.of(0, route(0, 0, 2), 1, one, 2, two))).as("shorter").isFalse();
    assertThat(order.adopt(Map.of(0, route(0, 0, 2, 3), 1, one, 2, two))).as("elsewhere").isFalse();
    assertThat(order.adopt(Map.of(0, route(0, 20, 2, 7, 12), 1, route(1, 0, 6, 7, 8), 2, two)))
        .as("after another")
        .isFalse();
    assertThat(places(1)).containsExactly(6, 7, 8, 9);

    assertThat(order.adopt(Map.of(0, route(0, 0, 2, 7, 8), 1, one, 2, two))).isTrue();
    assertThat(order.holding(GRAPH.hold(7, 7))).hasSize(1);
  }

  @Test
  void noPlanCrossesARobotThatIsNotInItAndThatOneKeepsItsFloor() {
    assertThat(order.adopt(Map.of(0, route(0, 0, 2, 7, 12)))).isFalse();
    long version = order.version();

    assertThat(order.adopt(Map.of(0, route(0, 0, 2, 3)))).isTrue();

    assertThat(order.version()).isNotEqualTo(version);
    assertThat(order.blocker(2)).isEqualTo(1);
  }

  @Test
  void aCutEndsEveryRouteThatWouldWaitForEver() {
    long version = order.version();
    order.cut(0, 2);
    assertThat(order.version()).isEqualTo(version);

    order.cut(0, 1);

    assertThat(List.of(places(0), places(1), places(2)))
        .containsExactly(List.of(2, 7), List.of(6), List.of(5));
    assertThat(order.takeShortened()).containsExactly(0, 1, 2);
    assertThat(order.takeShortened()).isEmpty();
    assertThat(order.version()).isNotEqualTo(version);
  }

  @Test
  void aCutLeavesThoseWhoPassEarlierAndWhatIsReleased() {
    order.release(0);
    order.cutBefore(order.visit(0, 1));

    order.cutBefore(order.visit(1, 2));

    assertThat(List.of(places(0), places(1), places(2)))
        .containsExactly(List.of(2, 7, 12), List.of(6, 7), List.of(5, 6));
  }

  @Test
  void nobodyWaitsForAnyLaneOfAFrozenRobotOrForOneThatIsTakenIn() {
    order.enter(Visit.standing(3, GRAPH, 9));
    assertThat(List.of(places(1), places(2))).containsExactly(List.of(6, 7, 8), List.of(5, 6, 7));
    order.release(0);
    order.release(0);

    order.freeze(0);

    assertThat(List.of(places(0), places(1))).containsExactly(List.of(2, 7, 12), List.of(6));
  }

  @Test
  void whateverIsCutAllThatIsLeftCanBeDriven() {
    for (int seed = 0; seed < 200; seed++) {
      var random = new SplittableRandom(seed);
      PassingOrder tangle = tangle(6, random);
      int cut = random.nextInt(6);

      tangle.cut(cut, random.nextInt(1 + tangle.lanesLeft(cut)));

      for (int step = 0; step < 6 * 60; step++) {
        if (tangle.release(step % 6)) {
          tangle.advance(step % 6, 1);
        }
      }
      assertThat(IntStream.range(0, 6).map(tangle::lanesLeft)).as("seed %d", seed).containsOnly(0);
    }
  }

  /** Robots that take up to sixty random steps, one after another. */
  private static PassingOrder tangle(int robots, SplittableRandom random) {
    var tangle = new PassingOrder();
    Map<Integer, List<Visit>> routes = new HashMap<>();
    int[] places = IntStream.range(0, robots).map(robot -> 2 * robot).toArray();
    for (int robot = 0; robot < robots; robot++) {
      routes.put(robot, route(robot, 0, places[robot]));
      tangle.admit(robot);
      tangle.enter(routes.get(robot).get(0));
    }
    for (int time = 0; time < 60; time++) {
      int robot = random.nextInt(robots);
      int[] around = GRAPH.neighbours(places[robot]).toArray();
      int next = around[random.nextInt(around.length)];
      if (IntStream.of(places).noneMatch(place -> place == next)) {
        List<Visit> route = routes.get(robot);
        route.add(route.get(route.size() - 1).then(next, time));
        places[robot] = next;
      }
    }
    assertThat(tangle.adopt(routes)).isTrue();
    return tangle;
  }
}
