package rubato.execution.traffic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import rubato.model.Grid;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.berth.Berth;
import rubato.model.geometry.Hold;

/** What is remembered of the floor to save time is never wrong, and never without end. */
class RememberedFloorTest {
  private static final Robot ROBOT = new Robot("r", 0.2, 1, 2);
  private static final Roadmap SITE =
      Roadmap.of(new Grid(List.of(".....", ".....", "#####"), 1)).withTolerance(0.2);

  private static Visit at(double x, double y) {
    var point = new Point(x, y);
    Roadmap own = SITE.reaching(List.of(Berth.require(SITE, ROBOT, point, "it")));
    return Visit.standing(0, MotionGraph.driven(own, ROBOT), own.placeOf(point, ROBOT));
  }

  @Test
  void aBerthByAWallIsNotTakenForAnEarlierOneWithItsNumber() {
    var legs = new Legs(SITE);
    Visit open = at(2.2, 1.9);
    Visit tight = at(2.2, 1.3);

    assertThat(tight.place).isEqualTo(open.place);
    assertThat(legs.roomAtWalls(open)).isEqualTo(0.2);
    assertThat(legs.roomAtWalls(tight)).isCloseTo(0.1, within(1e-6));
  }

  @Test
  void closedFloorSharesItsRoadmapsButKeepsOnlySoMany() {
    var closed = new ClosedFloor(List.of(), List.of(Hold.disc(new Point(0.5, 1.5), 0.2)), Map.of());
    MotionGraph graph = MotionGraph.driven(SITE, ROBOT);
    Roadmap first = closed.leftOpenIn(graph).roadmap();
    assertThat(closed.leftOpenIn(graph).roadmap()).isSameAs(first);

    IntStream.range(0, 250).forEach(i -> closed.leftOpenIn(at(2 + 0.004 * i, 1.9).graph));

    assertThat(closed.leftOpenIn(graph).roadmap()).isNotSameAs(first);
  }
}
