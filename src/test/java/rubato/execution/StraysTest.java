package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.execution.robots.Vehicle;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.work.FloorState;
import rubato.model.work.Snapshot;
import rubato.model.work.Whereabouts;
import rubato.model.work.Work;

/** Robots that are not on the roadmap: what keeps clear of them, and how they are taken in. */
class StraysTest extends Rig {
  @ParameterizedTest
  @CsvSource({"0.55, 0.5", "0.8, 0.8"})
  void aRobotIsTakenInAtAPlaceOnlyIfItIsAsGoodAsThere(double x, double takenAt) {
    put(0, x, 0.5);
    pass(0.1);
    told.clear();

    pass(1);

    assertThat(released(0).get(0).x()).isCloseTo(takenAt, within(1e-6));
    assertThat(told).containsKey(0);
  }

  @Test
  void aPlaceThatAnotherRobotCrowdsIsNoReasonToWait() {
    put(1, 1.2, 0.5);
    silent.add(0);
    pass(11);

    put(0, 0.4, 0.5);
    silent.clear();
    pass(1);

    assertThat(released(0).get(0).x()).isCloseTo(0.4, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"0.95, true", "1.5, false"})
  void aPlaceBesideASilentStrayIsHeldOnlyAsFarAsThatLeavesRoom(double x, boolean tight) {
    put(1, x, 0.5);
    pass(0.05);
    silent.add(1);

    pass(11);

    assertThat(released(0)).containsExactly(new Point(0.5, 0.5));
    assertThat(coordinator.snapshot().floor().whereabouts().get("a").doubt() == 0).isEqualTo(tight);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aNeighbourSharesItsHoldOnlyIfItIsSeenToRest(boolean isSilent) {
    pass(1);
    if (isSilent) {
      silent.add(0);
    }

    put(1, 1.05, 0.5);
    pass(2);

    assertThat(released(1)).isNotEmpty();
    assertThat(coordinator.parts().routes.order.visit(0, 0).hold.radius() < 0.35)
        .isEqualTo(!isSilent);
  }

  @Test
  void aNeighbourThatIsFreeToDriveKeepsItsHoldAndItsLanes() {
    setOff();

    put(1, 0.5, 0.95);
    pass(2);

    assertThat(released(0)).hasSize(4);
    assertThat(report(1).detail()).endsWith("onto the roadmap: a is in the way");
  }

  @Test
  void aNeighbourThatLeavesRoomEnoughIsLeftAlone() {
    pass(1);

    put(1, 1.2, 0.5);
    pass(2);

    assertThat(released(1)).isNotEmpty();
    assertThat(coordinator.parts().routes.order.visit(0, 0).hold.radius())
        .isCloseTo(0.4, within(1e-6));
  }

  @Test
  void anIdleRobotThatIsCarriedOffDoesNotDriveBack() {
    pass(1);
    searchesRun = true;

    put(1, 6.5, 1.5);
    pass(3);

    assertThat(released(1)).containsExactly(new Point(6.5, 1.5));
    assertThat(status(1)).isEqualTo("idle");
  }

  @Test
  void aRobotFarFromAllLanesIsToldSo() {
    put(1, 0.5, 9);

    pass(1);

    assertThat(report(1).detail()).endsWith("7.5 m away, and it is further than join_distance");
  }

  @Test
  void aStrayThatDrivesIntoAnothersLanesHaltsItWithThatVeryPose() {
    put(1, 2.5, 9);
    setOff();
    move(1, 2.5, 1.3);
    assertThat(isToldToStop(0)).isFalse();

    coordinator.pose(1, new Pose(2.5, 0.9, 0), now, now);

    assertThat(isToldToStop(0)).isTrue();
  }

  @Test
  void aLocaliserThatWandersDoesNotKeepARobotOutForEver() {
    for (int step = 0; step < 200; step++) {
      put(1, 0.5 + 0.03 * Math.sin(step / 20.0), 1.5 + 0.03 * Math.cos(step / 20.0));
      pass(0.05);
      assertThat(released(1).isEmpty() || step > 30).isTrue();
    }

    assertThat(released(1)).isNotEmpty();
  }

  private void restoreB(Set<String> outOfService) {
    var lanes = new Whereabouts(List.of(new Point(2.5, 1.5), new Point(6.5, 1.5)), 0.1);
    coordinator.restore(
        new Snapshot(
            Work.NONE, new FloorState(Map.of("b", lanes), outOfService, Set.of(), List.of())),
        0);
  }

  private List<Point> whereBMayBe() {
    return coordinator.snapshot().floor().whereabouts().get("b").along();
  }

  @ParameterizedTest
  @CsvSource({"1.5, 2", "9, 1"})
  void afterARestartARobotKeepsItsOldLanesWhileItMayStillBeDrivingThem(double y, int corners) {
    restoreB(Set.of());
    put(1, 2.5, y);

    move(1, 3.5, y);

    assertThat(whereBMayBe()).hasSize(corners);
  }

  @Test
  void itLetsGoOfThemAtRestThoughItCannotBeTakenIn() {
    restoreB(Set.of());
    put(0, 4.5, 1.5);
    put(1, 4.5, 1.5);

    pass(2);

    assertThat(status(1)).isEqualTo("off_roadmap");
    assertThat(whereBMayBe()).hasSize(1);
  }

  @Test
  void aRobotThatWasNeverHeardKeepsItsFloorInAndOutOfService() {
    restoreB(Set.of("b"));
    silent.add(1);
    pass(1);
    coordinator.changes().setInService("b", false);
    coordinator.changes().setInService("b", true);
    assertThat(whereBMayBe()).hasSize(2);
    assertThat(status(1)).isEqualTo("no_pose");

    coordinator.changes().setInService("b", false);
    coordinator.roughlyAt(1, new Point(9, 1), 1);

    assertThat(whereBMayBe()).containsExactly(new Point(9, 1));
    assertThat(status(1)).isEqualTo("out_of_service");
  }

  @Test
  void aRoughPlaceNeverReplacesARealPoseOrBringsARemovedRobotBack() {
    silent.add(1);
    coordinator.changes().removeRobot("b");
    pass(1);

    coordinator.roughlyAt(0, new Point(9, 1), 1);
    coordinator.roughlyAt(1, new Point(9, 1), 1);

    assertThat(List.of(status(0), status(1))).containsExactly("idle", "removed");
  }

  @Test
  void aRobotOutOfServiceGetsNoCommandsAndIsTakenInWhenItReturns() {
    build(entry("a", true), entry("b", true));
    pass(1);
    coordinator.changes().setInService("b", false);
    pass(1);
    commands.clear();
    move(1, 2.5, 1.5);
    coordinator.changes().setInService("b", false);
    assertThat(commands).containsOnlyKeys(0);

    coordinator.changes().setInService("b", true);
    pass(1);

    assertThat(notes)
        .contains("b joins the roadmap again at (2.5, 1.5)")
        .noneMatch(note -> note.startsWith("a joins"));
  }

  @Test
  void aRobotThatJumpsIntoAnothersLanesHaltsItWithThatVeryPose() {
    setOff();

    coordinator.pose(1, new Pose(2.5, 0.8, 0), now, now);

    assertThat(isToldToStop(0)).isTrue();
    pass(0.2);
    assertThat(notes).containsOnlyOnce("a is halted: it could touch b, which is off the roadmap");
  }

  @Test
  void aBodyThatSticksOutOfATightHoldIsAvoidedWhereverItMoves() {
    put(1, 0.93, 0.5);
    pass(2);
    Parts parts = coordinator.parts();
    assertThat(parts.strays.floorClosedBy(parts.roster.get(1))).isEmpty();

    for (double y : new double[] {0.57, 0.62}) {
      put(1, 0.93, y);
      pass(0.2);

      assertThat(parts.strays.floorClosedBy(parts.roster.get(1)).map(hold -> hold.to().y()))
          .singleElement()
          .matches(at -> Math.abs(at - y) < 0.02);
    }
  }

  @Test
  void aRobotThatRestsJustBesideATightHoldIsAvoidedToo() {
    put(1, 0.92, 0.5);
    pass(2);
    Parts parts = coordinator.parts();
    Vehicle b = parts.roster.get(1);

    put(1, 0.92, 0.518);
    pass(2);

    assertThat(b.isOnItsLane()).isTrue();
    assertThat(parts.strays.floorClosedBy(b)).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"0.92, idle, 0", "0.92, paused, 1", "0.92, driving, 1", "0.9, idle, 1"})
  void whileItMovesItIsSparedThatOnlyIfItMayBeRollingIn(double x, String status, int closed) {
    put(1, x, 0.5);
    searchesRun = true;
    pass(2);
    coordinator.setPaused(status.equals("paused"));
    if (status.equals("driving")) {
      send(1, 5.5, 0.5);
    }
    pass(0.5);

    move(1, x, 0.516);
    pass(0.05);

    Parts parts = coordinator.parts();
    assertThat(parts.strays.floorClosedBy(parts.roster.get(1))).hasSize(closed);
  }

  @Test
  void aRobotBesideTheLanesOfOneThatHasDiedIsTakenInWithWhatRoomIsLeft() {
    setOff();
    silent.add(0);
    pass(5);

    put(1, 2.5, 1.2);
    pass(2);

    assertThat(released(1)).containsExactly(new Point(2.5, 1.2));
  }

  @Test
  void aRobotIsJoiningUntilItIsOnTheLanes() {
    begin(ROADMAP, 0.85, 0.75);
    pass(1);
    assertThat(status(0)).isEqualTo("idle");

    send(0, 11.5, 0.5);
    pass(0.5);
    assertThat(status(0)).isEqualTo("joining");

    obey(3);
    assertThat(status(0)).isEqualTo("driving");
  }
}
