package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.execution.Settings;

/** A robot that is planned to pass first is held up far from the spot. */
class OvertakingTest {
  /** Little is released, no robot counts as stalled, and no better plan is taken. */
  private static final Settings ONLY_REORDERING =
      new Settings(1, 0.5, 0.5, 100, 10, 1.5, 0.05, 0.1, 1, 30, 15, 30, 20);

  private static Scene withALateRobot(String drawing, int column, int row) {
    var scene = new Scene(drawing, 1, 0.3);
    scene.coordinator.setSettings(ONLY_REORDERING);
    scene.send('a', 14, 4);
    scene.send('b', column, row);
    scene.run(1);
    scene.simulation.mishaps().slow(0, 0, 40);
    return scene;
  }

  @Test
  void anotherGoesFirstAtACrossingWithNoNewPlan() {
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
    assertThat(scene.notes).anyMatch(note -> note.endsWith("b goes before a, which is late"));
    assertThat(scene.coordinator.plansApplied()).isOne();
    scene.finish();
  }

  @Test
  void butNotIfItWouldThenStandInTheWay() {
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

    assertThat(scene.report('b').detail()).isEqualTo("a passes first");
    assertThat(scene.notes).noneMatch(note -> note.contains("internal error"));
    scene.finish();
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
    assertThat(scene.coordinator.plansApplied()).isOne();
    scene.finish();
  }

  @ParameterizedTest
  @CsvSource({"2, true", "50, false"})
  void anOverdueGoalIsNotDelayedForAYoungerOne(double secondsYounger, boolean goesFirst) {
    var scene = new Scene("#######b#\na........\n#######.#", 0.5, 0.1);
    scene.coordinator.setSettings(ONLY_REORDERING);
    scene.simulation.mishaps().slow(0, 0, 100);
    scene.send('a', 8, 1);
    scene.run(secondsYounger);
    scene.send('b', 7, 2);

    scene.run(30);

    assertThat(scene.notes.stream().anyMatch(note -> note.contains("b goes before a")))
        .as(scene.notes::toString)
        .isEqualTo(goesFirst);
  }

  @Test
  void atManyCrossingsEveryNewOrderIsValidAndHasNoCycle() {
    var random = new Random(1);
    List<String> notes = new ArrayList<>();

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
      scene.coordinator.setSettings(ONLY_REORDERING);
      for (int street = 0; street < 3; street++) {
        scene.send((char) ('a' + street), 10, 4 + 2 * street);
        scene.send((char) ('d' + street), 5 + 2 * street, 9);
      }
      scene.run(0.7);
      random.ints(2, 0, 6).forEach(robot -> scene.simulation.mishaps().slow(robot, 0, 20));
      scene.finish();
      notes.addAll(scene.notes);
    }

    assertThat(notes).filteredOn(note -> note.contains("goes before")).hasSizeGreaterThan(8);
    assertThat(notes).noneMatch(note -> note.contains("internal error"));
  }
}
