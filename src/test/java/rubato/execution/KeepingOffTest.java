package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.search.Limits;

/** What stops a robot that is within its tolerance, and what closed floor lets robots do. */
class KeepingOffTest extends Rig {
  @ParameterizedTest
  @CsvSource({"1.26, false", "1.22, true"})
  void aRobotIsStoppedBeforeItHasUsedUpItsRoomAtAWall(double y, boolean stopped) {
    begin(grid("............", "............", "############"), 0.5, 1.35);
    send(0, 1.3, 1.35);
    pass(1);

    put(0, 0.9, y);
    pass(0.3);

    assertThat(notes.stream().anyMatch(note -> note.contains("close to a wall")))
        .isEqualTo(stopped);
  }

  @ParameterizedTest
  @CsvSource({"0.51, false", "0.6, true"})
  void aRobotInATightSpotIsStoppedIfItDriftsTowardsItsNeighbour(double x, boolean stopped) {
    begin(ROADMAP, 0.5, 0.5, 0.95, 0.5);
    pass(2);

    put(0, x, 0.5);
    pass(0.3);

    assertThat(notes.stream().anyMatch(note -> note.contains("off its lane and close to b")))
        .isEqualTo(stopped);
  }

  @Test
  void aRobotInATightSpotMayDriftAwayFromItsNeighbour() {
    begin(ROADMAP, 0.5, 0.5, 0.95, 0.5);
    pass(2);

    put(0, 0.4, 0.5);
    pass(0.3);

    assertThat(notes).noneMatch(note -> note.contains("off its lane"));
  }

  @Test
  void theOthersGoRoundARobotThatIsSilentAndItDrivesOnWhenItIsBack() {
    begin(ROADMAP, 0.5, 0.5, 2.5, 0.5);
    coordinator.setSettings(Settings.DEFAULTS);
    pass(1);
    silent.add(1);
    pass(5);

    send(0, 4.5, 0.5);
    obey(8);
    assertThat(at(0)).isEqualTo(new Point(4.5, 0.5));

    silent.clear();
    send(1, 0.5, 0.5);
    obey(4);
    assertThat(at(1)).isEqualTo(new Point(0.5, 0.5));
  }

  @Test
  void aRobotThatIsInAnAreaOrReachesIntoItDrivesOut() {
    begin(ROADMAP, 1.5, 0.5, 3.5, 1.5);
    pass(1);
    close("spill", 0, 0, 3.3, 2);

    send(0, 6.5, 0.5);
    send(1, 6.5, 1.5);
    obey(10);

    assertThat(List.of(at(0), at(1))).containsExactly(new Point(6.5, 0.5), new Point(6.5, 1.5));
  }

  @Test
  void aLaneThatOnlyBrushesAnAreaIsClosedToo() {
    begin(ROADMAP, 0.5, 0.5);
    close("spill", 2, 0.8, 3, 2);

    send(0, 6.5, 0.5);
    obey(5);

    assertThat(report(0).detail())
        .isEqualTo("the closed area 'spill' blocks the only way; reopen it");
  }

  @Test
  void anAreaThatWasNeverClosedCannotBeReopened() {
    assertThatThrownBy(() -> coordinator.changes().reopenArea("spill"))
        .hasMessageContaining("spill");
  }

  @Test
  void aGivenPlanIsNotDrivenOnceARobotHasBeenAdded() {
    Problem problem = sideBySide();
    coordinator.expect(problem, planner.plan(problem, Limits.none()).found().orElseThrow());
    coordinator.changes().addRobot(entry("c", false));
    poses.add(new Pose(2.5, 0.5, 0));

    pass(1);

    assertThat(released(0)).hasSize(1);
    assertThat(searches).hasSize(1);
  }

  @Test
  void aLaterLaneIsCutAtAStrayThoughTheRobotIsNowAbreastOfItsFarEnd() {
    List<Point> line = List.of(new Point(5, 0), new Point(0, 0), new Point(0, 2), new Point(6, 2));
    List<Lane> lanes =
        IntStream.range(0, 3)
            .mapToObj(i -> new Lane(i, i + 1, line.get(i).distanceTo(line.get(i + 1))))
            .toList();
    begin(Roadmap.of(line, lanes), 5, 0, 20, 20);
    send(0, 6, 2);
    pass(1);

    put(1, 2, 2.1);
    pass(0.1);

    assertThat(bound).containsEntry(0, new Point(0, 2));
  }

  @Test
  void whereARobotWasExpectedIsFreeOnceItIsSeenElsewhereOrRemoved() {
    Robot robot = entry("b", false).robot();
    build(entry("a", false), new Site.Entry(robot, false, Optional.of(new Point(2.5, 0.5))));
    pass(1);
    assertThat(coordinator.parts().closures.closed().isEmpty()).isTrue();

    coordinator.changes().removeRobot("b");
    pass(0.1);

    assertThat(coordinator.parts().closures.closed().isEmpty()).isTrue();
  }

  @Test
  void aRobotThatIsFirstSeenWhileOutOfServiceIsKeptClearOf() {
    coordinator.changes().setInService("b", false);

    pass(1);

    assertThat(coordinator.snapshot().floor().whereabouts().get("b").along())
        .containsExactly(at(1));
  }

  @ParameterizedTest
  @CsvSource({"0.9, 0.5, 0, false", "0.7, 0.6, 0, true", "0.9, 0.5, 0.8, true"})
  void aRobotThatIsShovedWithinItsToleranceGetsATrajectoryFromThere(
      double x, double y, double yaw, boolean anew) {
    setOff();
    move(0, 0.85, 0.5);
    told.clear();

    poses.set(0, new Pose(x, y, yaw));
    pass(0.05);

    assertThat(status(0)).isEqualTo("driving");
    assertThat(told.containsKey(0)).isEqualTo(anew);
    assertThat(told.values())
        .allMatch(one -> one.waypoints().get(0).pose().position().distanceTo(at(0)) < 0.02);
  }
}
