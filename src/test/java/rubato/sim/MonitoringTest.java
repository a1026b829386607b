package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import rubato.execution.Goal;
import rubato.execution.RobotReport;
import rubato.model.Pose;

class MonitoringTest {
  private static final String TWO_DOORS =
      """
      a...#....
      b........
      ....#....
      ....#....
      .........
      """;

  @Test
  void theOthersWaitForALateRobotWithoutReplanning() {
    var scene =
        new Scene(
            """
            ###b###
            ###.###
            a......
            ###.###
            """,
            0.4,
            0.5);
    scene.send('a', 6, 2);
    scene.send('b', 3, 3);
    scene.run(1.5);
    scene.simulation.mishaps().slow(1, 0.25, 9);

    scene.runUntil(() -> scene.report('a').waitsFor().equals("b"));
    assertThat(scene.report('a').lateness()).isGreaterThan(0.5);
    scene.finish();

    assertThat(scene.coordinator.plansApplied()).isEqualTo(1);
  }

  @Test
  void theOthersGoRoundAStalledRobotAndItRejoinsByItself() {
    var scene = new Scene(TWO_DOORS, 0.3, 0.6);
    Goal follower = scene.send('a', 8, 0);
    Goal leader = scene.send('b', 8, 1);
    scene.runUntil(() -> scene.body('b').pose().position().x() > scene.at(3, 1).x());
    scene.simulation.mishaps().slow(1, 0, 70);

    scene.runUntil(() -> scene.outcome(follower).equals("REACHED"));
    assertThat(scene.report('b').status()).isEqualTo(RobotReport.Status.STALLED);
    scene.finish();

    assertThat(scene.outcome(leader)).isEqualTo("REACHED");
  }

  @Test
  void aRobotPushedIntoAnothersWayHaltsItAndIsTakenInWhereItIs() {
    var scene =
        new Scene(
            """
            a.........
            ....b.....
            c.........
            ..........
            """,
            0.6,
            0.5,
            0.3);
    Goal goal = scene.send('a', 9, 0);
    scene.send('c', 9, 2);
    scene.runUntil(() -> scene.body('a').pose().position().x() > scene.at(2, 0).x());

    scene
        .simulation
        .mishaps()
        .push(1, new Pose(scene.at(4, 0).x() + 0.1, scene.at(4, 0).y() - 0.1, 1));
    scene.run(0.3);
    assertThat(scene.report('a').status()).isEqualTo(RobotReport.Status.HALTED);
    assertThat(scene.report('c').status()).isEqualTo(RobotReport.Status.DRIVING);
    scene.finish();

    assertThat(scene.outcome(goal)).isEqualTo("REACHED");
    assertThat(scene.notes).anyMatch(note -> note.contains("b joins the roadmap again"));
    assertThat(scene.report('b').offLane()).isLessThan(0.08);
  }

  @Test
  void robotsThatStartBetweenPlacesByAWallOrNearestToOnePlaceGetOntoTheRoadmap() {
    var scene =
        new Scene(
            """
            ....
            ....
            ....
            """,
            Faults.NONE,
            Map.of(
                'a',
                new Pose(0.6, 0.6, 0),
                'b',
                new Pose(2.24, 1.64, 1),
                'c',
                new Pose(1.32, 0.9, 3),
                'd',
                new Pose(1.7, 0.9, 0)),
            0.5,
            0.5,
            0.5,
            0.5);

    IntStream.range(0, 4).forEach(robot -> scene.send((char) ('a' + robot), robot, robot % 2 * 2));
    scene.finish();

    assertThat(scene.simulation.tally().reached()).hasSize(4);
  }

  @Test
  void aRobotWithNoWayOnIsToldTheNearestPlaceAndIsRetried() {
    var scene = new Scene("....", Faults.NONE, Map.of('a', new Pose(0.3, 3.3, 0)), 0.5);
    Goal goal = scene.send('a', 3, 0);
    scene.simulation.runFor(3);
    assertThat(scene.report('a').status()).isEqualTo(RobotReport.Status.OFF_ROADMAP);
    assertThat(scene.report('a').detail()).contains("the nearest place is (0.3, 0.3), 3 m away");

    scene.simulation.mishaps().push(0, new Pose(0.5, 0.35, 0));
    scene.simulation.runToRest(60);

    assertThat(scene.outcome(goal)).isEqualTo("REACHED");
  }

  @Test
  void nobodyMovesBeforeEveryRobotHasBeenSeenOrGivenUpOn() {
    var scene = new Scene(TWO_DOORS, 0.5, 0.5);
    scene.simulation.mishaps().disconnect(1, 1000);
    Goal goal = scene.send('a', 3, 0);

    scene.run(9);
    scene.assertAt('a', 0, 0);
    assertThat(scene.report('b').status()).isEqualTo(RobotReport.Status.NO_POSE);
    scene.run(9);

    assertThat(scene.outcome(goal)).isEqualTo("REACHED");
  }
}
