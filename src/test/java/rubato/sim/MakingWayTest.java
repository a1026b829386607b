package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.execution.Goal;
import rubato.model.Point;
import rubato.model.Spot;
import rubato.model.work.Job;
import rubato.model.work.Stop;

/** Robots that stand in another's way. */
class MakingWayTest {
  /** Robot b stays for a long time, and c and d are idle. All must move before a can get to G. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "a...bcd.G...",
        "a...dcb.G...",
        "a...cbd.G...",
        "a...b..Gdc.",
        "a...bdcG\n##.#####\n##.#####\n##.#####",
        "a...cdbG\n##.#####\n##.#####\n##.#####"
      })
  void aStopThatNeedsARowToMoveWaitsForAStayInIt(String drawing) {
    var scene = new Scene(drawing, 0.5, 0.5, 0.5, 0.5);
    scene.run(1);
    String stay =
        scene
            .coordinator
            .jobs()
            .submit(Job.of(Stop.at(scene.spot(drawing.indexOf('b'), 0), 7200)).by("b"));
    scene.run(2);
    String job = scene.job("a", "G");
    scene.run(90);
    scene.coordinator.jobs().cancel(stay);

    scene.finish();

    assertThat(scene.state(job)).isEqualTo("done a 0");
  }

  @Test
  void aRobotReturnsToItsGoalHoweverLongTheOtherTakesToPass() {
    var scene = new Scene("a...........\n######b#####", 0.03, 0.5);
    Goal passing = scene.send('a', 11, 0);
    scene.run(5);
    Goal own = scene.send('b', 6, 0);

    scene.finish();

    assertThat(scene.outcome(passing)).isEqualTo("REACHED");
    assertThat(scene.outcome(own)).isEqualTo("REACHED");
    scene.assertAt('b', 6, 0);
  }

  /** The parking spot of a lies beyond b, which has a goal or a parking spot where it starts. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void twoIdleRobotsThatCannotBothBeHomeStopPushingEachOther(boolean bothPark) {
    var scene =
        new Scene(
            "a.b.P..",
            entry ->
                entry.robot().name().equals("a")
                    ? entry.parkingAt(inRow(4))
                    : entry.parkingAt(inRow(2).filter(any -> bothPark)),
            0.5,
            0.5);
    scene.run(1);
    scene.send('b', 2, 0);
    scene.runUntil(scene.job("a", "P 1"), "done");
    scene.run(1500);

    int moving = 0;
    for (int second = 0; second < 500; second++) {
      Point before = scene.body('a').pose().position();
      scene.run(1);
      moving += scene.body('a').pose().position().distanceTo(before) > 0.01 ? 1 : 0;
    }

    assertThat(moving).isLessThan(bothPark ? 50 : 1);
    assertThat(Math.min(scene.metresTo('a', 4, 0), scene.metresTo('b', 2, 0))).isLessThan(0.06);
  }

  private static Optional<Spot> inRow(int column) {
    return Optional.of(
        new Spot(new Point((column + 0.5) * Scene.CELL, Scene.CELL / 2), OptionalDouble.empty()));
  }

  @Test
  void aJobThatFiveRobotsInACorridorCannotMakeWayForFails() {
    var scene = new Scene("#####.###\nadb...ce.", 1, 1, 1, 1, 1);
    scene.run(1);
    String job = scene.coordinator.jobs().submit(Job.of(Stop.at(scene.spot(6, 1), 2)).by("a"));

    scene.runUntil(job, "failed");

    assertThat(scene.state(job)).endsWith("the robots cannot get past each other to their goals");
  }
}
