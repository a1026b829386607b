package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.driving.PathServer;
import rubato.execution.Goal;
import rubato.execution.RobotReport;
import rubato.model.Point;
import rubato.model.Sketch;
import rubato.model.Spot;

/** Robots whose own controllers meet something that is on no map. */
class BlockedWayTest extends PursuedFleet {
  @Test
  void aRobotThatIsHeldDoesNotCloseTheFloorAllAboutIt() {
    start(ONE_DOOR, Spot.at(2, 0.8, 1.6), Spot.at(2, 6.2));
    simulation.runFor(4);
    servers.get(0).held = true;

    simulation.runFor(100);
    assertThat(notesWith("finds its way blocked")).isBetween(1L, 4L);
    servers.get(0).held = false;

    finish(35);
  }

  @Test
  void aRobotThatGivesUpWithNoReasonClosesNoFloorToOthers() {
    start(ONE_DOOR, Spot.at(3.3, 2.4, -0.9), Spot.at(7, 2.5), Spot.at(0.8, 1.5), Spot.at(0.8, 1.5));
    servers.get(0).mute = true;
    servers.get(0).lost = true;
    assertThat(simulation.runUntil(() -> notesWith("closed to it alone") > 0, 30)).isTrue();

    goals.set(1, Spot.at(7, 0.8));
    Simulations.coordinator(simulation).goal(1, new Goal(9, goals.get(1)));
    simulation.observe(
        Simulation.Observer.ofSteps(
            () ->
                assertThat(simulation.service().robots().get(1).detail())
                    .doesNotContain("blocked")));

    assertThat(simulation.runUntil(() -> miss(1) < 0.1, 60)).as(notes::toString).isTrue();
    assertThat(notes).noneMatch(note -> note.contains("that is closed for"));
  }

  @Test
  void aRobotThatGivesUpWithNoReasonStillGoesRoundAnObstacle() {
    start(TWO_DOORS, Spot.at(2.5, 1.5), Spot.at(7, 1.5));
    servers.get(0).mute = true;
    obstacles.add(DOOR);

    finish(120);

    assertThat(notesWith("closed to it alone")).isPositive();
  }

  @Test
  void aDetourIsFinishedThoughAnotherRobotHasNoWayAtAll() {
    start(
        new Sketch(8, 26, 0.05)
            .room(0.2, 0.2, 3.6, 25.6)
            .room(4.2, 0.2, 3.6, 25.6)
            .room(3.7, 1.1, 0.6, 0.8)
            .room(3.7, 24, 0.6, 0.8),
        Spot.at(2.5, 1.5),
        Spot.at(6, 1.5),
        Spot.at(7, 9),
        Spot.at(7, 12),
        Spot.at(7, 12),
        Spot.at(7, 14));
    obstacles.add(DOOR);
    simulation.runFor(0.6);
    simulation.mishaps().disconnect(2, 1000);

    assertThat(simulation.runUntil(() -> miss(0) < 0.1, 300))
        .as(() -> String.join("\n", notes))
        .isTrue();
    assertThat(Simulations.coordinator(simulation).reports().get(1).status())
        .isEqualTo(RobotReport.Status.WAITING);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBlockedDoorIsClosedForAllAndTheFleetGoesRound(boolean sulks) {
    start(TWO_DOORS, Spot.at(2.5, 1.5), Spot.at(7, 1.5), Spot.at(0.6, 0.6, 3), Spot.at(6, 0.7));
    servers.forEach(server -> server.sulks = sulks);
    obstacles.add(DOOR);

    finish(120);

    assertThat(notesWith("r0 finds its way blocked")).isOne();
    assertThat(notesWith("r1 finds its way blocked")).isZero();
  }

  @Test
  void theOnlyDoorIsTriedLessAndLessOftenUntilItIsFree() {
    start(
        ONE_DOOR,
        Spot.at(1, 1.5),
        Spot.at(7, 1.5),
        Spot.at(7, 5),
        Spot.at(1, 5),
        Spot.at(1, 3),
        Spot.at(7, 3));
    obstacles.add(DOOR);

    simulation.runFor(200);
    assertThat(notesWith("finds its way blocked")).isBetween(5L, 10L);
    assertThat(
            simulation.runUntil(
                () ->
                    Simulations.coordinator(simulation)
                        .reports()
                        .get(0)
                        .detail()
                        .contains("and is tried again in"),
                30))
        .isTrue();
    obstacles.clear();

    finish(100);
  }

  @Test
  void someoneWhoStepsOutOfTheWayInTimeClosesNothing() {
    start(TWO_DOORS, Spot.at(2.5, 1.5), Spot.at(7, 1.5));
    obstacles.add(DOOR);
    simulation.runUntil(() -> servers.get(0).state() == PathServer.State.OBSTRUCTED, 30);
    simulation.runFor(2);
    obstacles.clear();

    finish(20);

    assertThat(notesWith("blocked")).isZero();
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 2.5, 3, 3.5})
  void aRobotThatSwervesRoundSomethingRejoinsAheadAndNeverLoops(double y) {
    start(ONE_DOOR, Spot.at(2, 0.8, 1.6), Spot.at(2, 6.2));
    servers.get(0).swerves = true;
    obstacles.addAll(List.of(new Point(1.7, y), new Point(2, y), new Point(2.3, y)));

    finish(90);

    assertThat(notesWith("off its lane")).isBetween(1L, 4L);
  }
}
