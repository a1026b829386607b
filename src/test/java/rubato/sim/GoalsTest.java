package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import rubato.execution.Goal;
import rubato.execution.RobotReport;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Spot;

class GoalsTest {
  private final Scene scene =
      new Scene(
          """
          a...........
          ............
          b.........#.
          """,
          0.5,
          0.5);

  @Test
  void aRobotDrivesThroughReleasedLanesWithoutSlowing() {
    scene.send('a', 11, 0);
    scene.runUntil(() -> scene.body('a').velocity().linear() == 0.5);

    scene.runUntil(() -> scene.body('a').velocity().linear() < 0.49);

    assertThat(scene.body('a').pose().position().distanceTo(scene.at(11, 0))).isLessThan(0.3);
  }

  @Test
  void aGoalWithAYawEndsFacingIt() {
    Goal goal = scene.send('a', new Spot(scene.at(2, 1), OptionalDouble.of(2.4)));
    scene.runUntil(() -> scene.outcome(goal).equals("REACHED"));

    assertThat(scene.body('a').pose().yaw()).isCloseTo(2.4, within(0.1));
    scene.assertAt('a', 2, 1);
  }

  @Test
  void aNewGoalReplacesTheOldEvenIfItIsWhereTheRobotStands() {
    Goal far = scene.send('a', 11, 0);
    scene.runUntil(() -> scene.body('a').pose().position().x() > scene.at(3, 0).x());

    Goal here = scene.send('a', 3, 0);
    scene.finish();

    assertThat(scene.outcome(far)).isEqualTo("REPLACED a new goal was given");
    assertThat(scene.outcome(here)).isEqualTo("REACHED");
    scene.assertAt('a', 3, 0);
  }

  @Test
  void aCancelledRobotStopsAtTheEndOfWhatWasReleased() {
    Goal goal = scene.send('a', 11, 0);
    scene.run(4);
    List<Point> released = scene.report('a').released();

    scene.coordinator.cancel(0, goal, "no longer needed");
    scene.finish();

    assertThat(scene.outcome(goal)).isEqualTo("CANCELLED no longer needed");
    assertThat(scene.body('a').pose().position().distanceTo(released.get(released.size() - 1)))
        .isLessThan(0.05);
  }

  @Test
  void aGoalInAWallIsRefusedAndTheOldOneStands() {
    Goal good = scene.send('a', 5, 0);
    Goal bad = scene.send('a', 10, 2);
    scene.finish();

    assertThat(scene.outcome(bad)).startsWith("REFUSED the goal (6.3, 0.3) is in a wall");
    assertThat(scene.outcome(good)).isEqualTo("REACHED");
  }

  @Test
  void aGoalWaitsWhileAnotherRobotHasJustReachedItAndThenGetsIt() {
    scene.send('a', 8, 1);
    Goal second = scene.send('b', 8, 1);
    scene.run(23);
    assertThat(scene.report('b').detail()).isEqualTo("a is parked on its goal");

    scene.finish();

    assertThat(scene.outcome(second)).isEqualTo("REACHED");
  }

  @Test
  void robotsThatAChangeDoesNotConcernKeepDriving() {
    scene.send('a', 11, 0);
    scene.runUntil(() -> scene.body('a').velocity().linear() == 0.5);

    for (int column = 3; column < 8; column++) {
      scene.send('b', column, 2);
      assertThat(scene.simulation.runUntil(() -> scene.body('a').velocity().linear() < 0.49, 1.5))
          .isFalse();
    }
  }

  @Test
  void aRobotKeepsItsPlaceWhenItsNewGoalIsThere() {
    scene.send('a', 0, 0);
    scene.run(2);
    Goal rival = scene.send('b', 0, 0);
    scene.run(2);

    Goal turn = scene.send('a', new Spot(scene.at(0, 0), OptionalDouble.of(2)));
    scene.run(10);

    assertThat(List.of(scene.outcome(turn), scene.outcome(rival)))
        .containsExactly("REACHED", "open");
  }

  @Test
  void aGoalThatKeepsChangingStarvesNoOther() {
    Goal steady = scene.send('a', 5, 0);

    for (int change = 0; change < 300; change++) {
      scene.send('b', 3 + change % 5, 2);
      scene.run(0.05);
    }

    assertThat(scene.outcome(steady)).isEqualTo("REACHED");
  }

  @Test
  void aCancelledRobotRollsOnIfItWouldBlockAnothersGoal() {
    var corridor = new Scene("a.b.........", 0.5, 0.5);
    Goal behind = corridor.send('a', 6, 0);
    Goal ahead = corridor.send('b', 11, 0);
    corridor.runUntil(() -> corridor.report('b').released().contains(corridor.at(5, 0)));

    corridor.coordinator.cancel(1, ahead, "");
    corridor.finish();

    assertThat(corridor.outcome(behind)).isEqualTo("REACHED");
    corridor.assertAt('b', 7, 0);
  }

  @Test
  void pauseStopsEveryoneAndResumeLosesNothing() {
    Goal goal = scene.send('a', 11, 0);
    scene.run(4);
    scene.coordinator.setPaused(true);
    scene.run(1);
    Pose stopped = scene.body('a').pose();

    scene.run(20);
    assertThat(scene.body('a').pose()).isEqualTo(stopped);
    assertThat(scene.report('a').status()).isEqualTo(RobotReport.Status.PAUSED);
    scene.coordinator.setPaused(false);
    scene.finish();

    assertThat(scene.outcome(goal)).isEqualTo("REACHED");
  }

  @Test
  void impossibleGoalsHoldUpNoOtherAndAreRefusedWithTheirReasons() {
    var split =
        new Scene(
            """
            a.b.#.#..
            ######.c.
            d..###...
            """,
            0.5,
            0.5,
            0.5,
            0.5);
    Goal pastB = split.send('a', 3, 0);
    Goal walledOff = split.send('d', 5, 0);
    Goal easy = split.send('c', 8, 2);

    split.run(12);
    assertThat(split.outcome(easy)).isEqualTo("REACHED");
    assertThat(split.outcome(walledOff))
        .isEqualTo("REFUSED no lanes that it fits lead to the goal");
    split.finish();

    assertThat(split.outcome(pastB))
        .isEqualTo("REFUSED the robots cannot get past each other to their goals");
  }
}
