package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.clearInvocations;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.driving.Driver;
import rubato.driving.Habits;
import rubato.driving.PathServer;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.work.Role;
import rubato.trajectory.Twist;

/** How each kind of drive is brought to a stop, and kept from mistaking one lane for another. */
class StoppingTest extends Rig {
  private final PathServer server = mock(PathServer.class);

  private Site.Entry controlled(PathServer.State answer) {
    Robot robot = entry("a", false).robot();
    when(server.habits()).thenReturn(Habits.unknown(robot));
    when(server.isReady()).thenReturn(true);
    when(server.state()).thenReturn(answer);
    return new Site.Entry(robot, new Driver.Pointing(server), Optional.empty(), 0.2, Role.NONE);
  }

  private void setOffWith(PathServer.State answer) {
    build(controlled(answer), entry("b", false));
    setOff();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSteeredRobotBrakesAlongItsLaneUnlessNobodyKnowsWhereItIs(boolean isSilent) {
    build(entry("a", true), entry("b", true));
    setOff();
    move(0, 1.5, 0.5);

    if (isSilent) {
      silent.add(0);
      pass(0.45);
    } else {
      coordinator.setPaused(true);
    }
    assertThat(commands.get(0).linear()).isGreaterThan(0.5);
    pass(0.15);

    assertThat(commands.get(0).isStop()).isEqualTo(isSilent);
  }

  @Test
  void theControllerOfARemovedRobotIsStoppedAtOnce() {
    setOffWith(PathServer.State.STOPPED);
    clearInvocations(server);

    coordinator.changes().removeRobot("a");

    verify(server).stop();
  }

  @Test
  void soIsEveryControllerAtShutDown() {
    setOffWith(PathServer.State.STOPPED);
    clearInvocations(server);

    coordinator.shutDown();

    verify(server).stop();
  }

  @Test
  void aLaneThatCrossesAReleasedOneIsReleasedOnlyAfterThatIsDriven() {
    List<Point> loop =
        List.of(
            new Point(0.5, 0.5),
            new Point(2.5, 0.5),
            new Point(2.5, 1.5),
            new Point(1.5, 1.5),
            new Point(1.5, -0.5),
            new Point(9, 9));
    List<Lane> lanes =
        IntStream.range(0, 4)
            .mapToObj(i -> new Lane(i, i + 1, loop.get(i).distanceTo(loop.get(i + 1))))
            .toList();
    build(Roadmap.of(loop, lanes), entry("a", false), entry("b", false));
    coordinator.setSettings(new Settings(20, 0.5, 0.5, 4, 10, 1.5, 0.05, 0.1, 0.15, 30, 15, 30));
    put(1, 9, 9);
    send(0, 1.5, -0.5);
    searchesRun = true;

    pass(1.5);
    assertThat(released(0)).endsWith(loop.get(3));

    move(0, 2.5, 0.5);
    assertThat(released(0)).endsWith(loop.get(4));
  }

  @Test
  void aRobotWhoseWayIsBlockedIsStoppedAndTheSpotIsClosedForAMinute() {
    setOffWith(PathServer.State.OBSTRUCTED);
    for (int step = 0;
        step < 200 && notes.stream().noneMatch(note -> note.contains("blocked"));
        step++) {
      pass(0.05);
    }
    assertThat(report(0).detail()).isEqualTo("its way is blocked");
    assertThat(isToldToStop(0)).isTrue();

    pass(58);
    assertThat(coordinator.parts().closures.closed().isEmpty()).isFalse();
    pass(3);
    assertThat(coordinator.parts().closures.closed().isEmpty()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"0.1, 0, true", "2, 0, false", "0.1, 61, false"})
  void aSpotIsClosedIfARobotSwervesThereTwiceInAMinute(
      double further, double later, boolean closed) {
    setOffWith(PathServer.State.STOPPED);
    put(0, 2, 0.75);
    pass(1 + later);

    put(0, 2 + further, 1);
    pass(0.1);

    assertThat(notes.stream().anyMatch(note -> note.contains("keeps swerving"))).isEqualTo(closed);
  }

  @Test
  void neitherAPauseNorAShortSilenceCostsARobotItsRoute() {
    setOff();

    coordinator.setPaused(true);
    pass(6);
    coordinator.setPaused(false);
    silent.add(0);
    pass(3);
    assertThat(bound.get(0)).isEqualTo(new Point(11.5, 0.5));

    pass(2);
    assertThat(bound.get(0)).isEqualTo(new Point(3.5, 0.5));
    assertThat(notes).anyMatch(note -> note.startsWith("a is silent at"));
  }

  @Test
  void aControllerIsStoppedOnceInAPauseAndSentNothing() {
    setOffWith(PathServer.State.STOPPED);
    clearInvocations(server);

    coordinator.setPaused(true);
    pass(1);

    verify(server).stop();
    verify(server, never()).follow(any());
  }

  @Test
  void aHaltedRobotKeepsItsLanesForAsLongAsItsControllerMayStillDrive() {
    setOffWith(PathServer.State.STOPPED);
    when(server.state()).thenReturn(PathServer.State.RUNNING);
    close("spill", 2, 0, 3, 1);
    pass(5);
    assertThat(released(0)).hasSize(4);

    when(server.state()).thenReturn(PathServer.State.STOPPED);
    pass(0.5);

    assertThat(released(0)).hasSize(1);
  }

  @Test
  void aSteeredRobotThatIsTakenInAnewIsNotDrivenAlongItsOldLanes() {
    build(entry("a", true), entry("b", true));
    setOff();
    close("spill", 2, 0, 3, 2);

    pass(4);

    assertThat(released(0)).hasSize(1);
    assertThat(commands.get(0)).isEqualTo(Twist.STOP);
  }

  @Test
  void aRobotHasNotRestedSinceAPauseThatIsOver() {
    setOff();
    coordinator.setPaused(true);
    pass(0.1);
    coordinator.setPaused(false);

    pass(2);

    assertThat(coordinator.hasRestedSincePause(0)).isFalse();
  }

  /**
   * Robot a finds the one lane blocked at about x = 5, and is removed. Robot b is at 2.5, c at 8.5.
   */
  private void blockTheLane() {
    poses.add(new Pose(8.5, 0.5, 0));
    put(0, 4.5, 0.5);
    put(1, 2.5, 0.5);
    build(
        grid("............"),
        controlled(PathServer.State.OBSTRUCTED),
        entry("b", false),
        entry("c", false));
    searchesRun = true;
    send(0, 6.5, 0.5);
    for (int step = 0; step < 200 && !status(0).equals("halted"); step++) {
      pass(0.05);
    }
    coordinator.changes().removeRobot("a");
    ignoreStalls();
  }

  @Test
  void aBlockedWayIsTriedByOneRobotAtATimeAndOpensOnceThatIsThrough() {
    blockTheLane();
    send(2, 3.5, 0.5);
    obey(3);
    assertThat(released(2)).hasSize(1);

    pass(8);
    assertThat(releasedUpTo(2)).isLessThan(6);
    assertThat(coordinator.parts().closures.closed().isEmpty()).isFalse();

    obey(8);
    assertThat(at(2)).isEqualTo(new Point(3.5, 0.5));
    assertThat(coordinator.parts().closures.closed().isEmpty()).isTrue();
  }

  @Test
  void aRobotThatCannotUseItsTurnAtABlockedWayPassesItOn() {
    blockTheLane();
    close("spill", 0.9, 0, 1.1, 1);
    send(1, 0.5, 0.5);
    send(2, 3.5, 0.5);

    obey(18);

    assertThat(at(2)).isEqualTo(new Point(3.5, 0.5));
  }
}
