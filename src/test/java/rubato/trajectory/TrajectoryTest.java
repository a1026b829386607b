package rubato.trajectory;

import static org.assertj.core.api.Assertions.assertThat;
import static rubato.model.Drawn.drawn;

import java.util.List;
import org.junit.jupiter.api.Test;
import rubato.model.Micros;
import rubato.model.Numbers;
import rubato.model.Plan;
import rubato.model.Problem;
import rubato.search.Limits;
import rubato.search.PlannerKind;
import rubato.search.Planners;

class TrajectoryTest {
  private static List<String> waypoints(Problem problem, int robot) {
    Plan plan =
        Planners.create(PlannerKind.LS_ASTAR).plan(problem, Limits.none()).found().orElseThrow();
    return Trajectory.of(problem, plan).get(robot).waypoints().stream()
        .map(
            point ->
                Numbers.brief(Micros.toSeconds(point.time()))
                    + " s "
                    + point.pose().position()
                    + " "
                    + Math.round(Math.toDegrees(point.pose().yaw())))
        .toList();
  }

  @Test
  void aTurnIsTwoWaypointsAtOnePlace() {
    assertThat(waypoints(drawn("#A\na.").secondsPerQuarterTurn(0.5).secondsPerLane(2), 0))
        .containsExactly(
            "0 s (0.5, 0.5) 0", "2 s (1.5, 0.5) 0", "2.5 s (1.5, 0.5) 90", "4.5 s (1.5, 1.5) 90");
  }

  @Test
  void aWaitIsTwoWaypointsAtOnePlace() {
    assertThat(waypoints(drawn("Bba").goal('a', 1, 0).secondsPerLane(1, 3), 0))
        .containsExactly("0 s (2.5, 0.5) 180", "3 s (2.5, 0.5) 180", "4 s (1.5, 0.5) 180");
  }
}
