package rubato.execution.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.model.Point;
import rubato.model.Robot;
import rubato.model.geometry.Hold;
import rubato.model.work.Area;

class ObstacleTest {
  @ParameterizedTest
  @CsvSource({"1, true", "-1, false"})
  void aRobotAtTheVeryEdgeOfAClosedAreaMayLeaveButNotEnter(double toX, boolean hindered) {
    var area = new Obstacle.Closed(new Area("spill", List.of(new Point(0, -1), new Point(2, 1))));
    var edge = new Point(-0.001, 0);

    assertThat(
            area.hinders(new Robot("r", 0.2, 1, 2), Hold.strip(edge, new Point(toX, 0), 0.4), edge))
        .isEqualTo(hindered);
  }
}
