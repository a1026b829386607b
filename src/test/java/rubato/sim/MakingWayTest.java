package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.execution.Goal;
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
}
