package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import rubato.execution.Settings;

/** A robot that is planned to pass first is held up far from the spot. */
class OvertakingTest {
  /** Little is released, and no robot counts as stalled. */
  private static final Settings SHORT_RELEASES =
      new Settings(1, 0.5, 0.5, 100, 10, 1.5, 0.05, 0.1, 0.15, 30, 15, 30);

  private static Scene withALateRobot(String drawing, int column, int row) {
    var scene = new Scene(drawing, 1, 0.3);
    scene.coordinator.setSettings(SHORT_RELEASES);
    scene.send('a', 14, 4);
    scene.send('b', column, row);
    scene.run(1);
    scene.simulation.mishaps().slow(0, 0, 40);
    return scene;
  }

  @Test
  void anotherGoesFirstAtACrossing() {
    Scene scene =
        withALateRobot(
            """
            ##########b####
            ##########.####
            ##########.####
            ##########.####
            a..............
            ##########.####
            """,
            10,
            5);

    scene.run(20);

    scene.assertAt('b', 10, 5);

    scene.finish();
  }

  @Test
  void oneThatWouldThenStandInTheWayMakesWayAgain() {
    Scene scene =
        withALateRobot(
            """
            ##########b####
            ##########.####
            ##########.####
            ##########.####
            a..............
            """,
            12,
            4);

    scene.run(20);

    assertThat(scene.notes).noneMatch(note -> note.contains("internal error"));
    scene.finish();
    scene.assertAt('a', 14, 4);
    scene.assertAt('b', 12, 4);
  }

  @Test
  void itGoesFirstThroughTheWholeOfACorridorThatTheyMeetHeadOnIn() {
    Scene scene =
        withALateRobot(
            """
            ##########b####
            ##########.####
            ##########.####
            ##########.####
            a..............
            ########.######
            """,
            8,
            5);

    scene.run(22);

    scene.assertAt('b', 8, 5);
    scene.finish();
  }

  @Test
  void atManyCrossingsEveryNewOrderIsValidAndHasNoCycle() {
    var random = new Random(1);
    List<String> notes = new ArrayList<>();
    long plans = 0;

    for (int trial = 0; trial < 12; trial++) {
      var scene =
          new Scene(
              """
              #####d#e#f#
              #####.#.#.#
              #####.#.#.#
              #####.#.#.#
              a..........
              #####.#.#.#
              b..........
              #####.#.#.#
              c..........
              #####.#.#.#
              """,
              random.doubles(6, 0.4, 1).toArray());
      scene.coordinator.setSettings(SHORT_RELEASES);
      for (int street = 0; street < 3; street++) {
        scene.send((char) ('a' + street), 10, 4 + 2 * street);
        scene.send((char) ('d' + street), 5 + 2 * street, 9);
      }
      scene.run(0.7);
      random.ints(2, 0, 6).forEach(robot -> scene.simulation.mishaps().slow(robot, 0, 20));
      scene.finish();
      notes.addAll(scene.notes);
      plans += scene.coordinator.plansApplied() - 1;
    }

    assertThat(plans).isGreaterThan(8);
    assertThat(notes).noneMatch(note -> note.contains("internal error"));
  }
}
