package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import rubato.execution.Goal;
import rubato.execution.RobotReport;

class TightSpotsTest {
  private static final Faults DELAYS = new Faults(6, 0.5, 0, 0, 0.003, 0.05, 0.05);

  @Test
  @Tag("long")
  void twoRobotsSwapThroughACorridorWithOneBayAHundredTimes() {
    var scene =
        new Scene(
            """
            a.....b
            ###.###
            """,
            DELAYS,
            Map.of(),
            0.8,
            0.4);

    for (int swap = 0; swap < 100; swap++) {
      scene.send('a', swap % 2 == 0 ? 6 : 0, 0);
      scene.send('b', swap % 2 == 0 ? 0 : 6, 0);
      scene.finish();
    }

    assertThat(scene.simulation.tally().reached()).hasSize(200);
    scene.assertAt('a', 0, 0);
  }

  @Test
  @Tag("long")
  void fiveShareOneTwoWayLane() {
    var scene =
        new Scene(
            """
            a.######.d
            b.........
            c.######.e
            """,
            DELAYS,
            Map.of(),
            0.9,
            0.3,
            0.5,
            0.7,
            0.4);
    int[][] goals = {{9, 2}, {9, 1}, {9, 0}, {0, 2}, {0, 0}};

    for (int robot = 0; robot < 5; robot++) {
      scene.send((char) ('a' + robot), goals[robot][0], goals[robot][1]);
      scene.run(1.5);
    }
    scene.finish();

    IntStream.range(0, 5)
        .forEach(robot -> scene.assertAt((char) ('a' + robot), goals[robot][0], goals[robot][1]));
  }

  @Test
  void twoClearATJunctionForAThirdAndReturn() {
    var scene =
        new Scene(
            """
            ...ab...
            ###.####
            ###c####
            """,
            0.5,
            0.3,
            0.8);
    scene.run(2);

    Goal first = scene.send('c', 7, 0);
    scene.finish();

    assertThat(scene.outcome(first)).isEqualTo("REACHED");
    scene.assertAt('a', 3, 0);
    scene.assertAt('b', 4, 0);
  }

  @Test
  void neighbouringGoalsFillADeadEndThoughTheOutermostComesFirst() {
    var scene =
        new Scene(
            """
            a..###
            b.....
            c..###
            """,
            0.8,
            0.5,
            0.3);

    for (int robot = 0; robot < 3; robot++) {
      scene.send((char) ('a' + robot), 3 + robot, 1);
      scene.finish();
    }

    scene.assertAt('a', 3, 1);
    scene.assertAt('b', 4, 1);
    scene.assertAt('c', 5, 1);
  }

  @Test
  void aRobotDiesInADoorwayAndReturns() {
    var scene =
        new Scene(
            """
            ...#...
            .a.....
            b..#...
            """,
            0.5,
            0.5);
    scene.send('a', 6, 0);
    scene.runUntil(() -> scene.body('a').pose().position().x() > scene.at(3, 1).x() - 0.1);
    scene.simulation.mishaps().disconnect(0, 60);
    Goal through = scene.send('b', 6, 2);

    scene.run(50);
    assertThat(scene.report('a').status()).isEqualTo(RobotReport.Status.SILENT);
    assertThat(scene.report('b').detail()).startsWith("a blocks the only way; switch it on");
    scene.finish();

    assertThat(scene.outcome(through)).isEqualTo("REACHED");
    scene.assertAt('a', 6, 0);
  }
}
