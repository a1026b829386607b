package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import rubato.execution.Settings;

/** A robot that is planned to pass first is held up far from the spot. */
class OvertakingTest {
  private static Scene withALateRobot(String drawing, int column, int row) {
    var scene = new Scene(drawing, 1, 0.3);
    scene.coordinator.setSettings(new Settings(1, 0.5, 0.5, 100, 10, 1.5, 0.05, 0.1, 1, 30));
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
    scene.finish();
  }
}
