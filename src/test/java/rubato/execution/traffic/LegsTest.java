package rubato.execution.traffic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import rubato.model.Grid;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.berth.Berth;

class LegsTest {
  private static final Roadmap SITE = Roadmap.of(new Grid(List.of("..."), 1)).withTolerance(0.2);
  private static final Robot ROBOT = new Robot("r", 0.2, 1, 2);

  private final Legs legs = new Legs(SITE);

  private double roomOnTheWayTo(double x, double y) {
    var goal = new Point(x, y);
    Roadmap own = SITE.reaching(List.of(Berth.require(SITE, ROBOT, goal, "the goal")));
    return legs.roomAtWalls(
        Visit.standing(0, MotionGraph.driven(own, ROBOT), 1).then(own.placeOf(goal, ROBOT), 0));
  }

  @Test
  void aGoalAtAWallIsNotGivenTheRoomOfAnEarlierOne() {
    assertThat(roomOnTheWayTo(1.8, 0.5)).isCloseTo(0.2, within(1e-3));
    assertThat(roomOnTheWayTo(1.5, 0.25)).isCloseTo(0.05, within(1e-3));
  }
}
