package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.execution.Wait;
import rubato.model.work.Refusal;

/** A job that no robot is at work on says why, or is refused. */
class WaitingJobsTest {
  private static final String CORRIDOR = "a...b...A";

  private static Wait waitOf(Scene scene, String id) {
    return scene.coordinator.jobs().open().stream()
        .filter(job -> job.job().id().equals(id))
        .findFirst()
        .orElseThrow()
        .awaited();
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 8})
  void itNamesTheAreaThatIsInTheWayOrOverItsStop(int column) {
    var scene = new Scene(CORRIDOR, 0.5);
    scene.run(2);
    scene.coordinator.changes().closeArea(scene.area("spill", column, 0, column, 0));
    String id = scene.job("", "A");
    scene.run(3);

    assertThat(waitOf(scene, id)).isEqualTo(Wait.Kind.AREA_IN_WAY.about("spill"));
    assertThat(scene.state(id)).endsWith("the closed area 'spill' blocks the only way; reopen it");
  }

  @Test
  void itNamesTheDeadRobotThatIsInTheWay() {
    var scene = new Scene(CORRIDOR, 0.5, 0.5);
    scene.run(2);
    scene.simulation.mishaps().switchOff(1, 1000);
    scene.run(6);
    String id = scene.job("", "A");
    scene.run(3);

    assertThat(waitOf(scene, id)).isEqualTo(Wait.Kind.SILENT_IN_WAY.of("b"));
  }

  @Test
  void itNamesTheDeadRobotThatAloneCouldDoIt() {
    var scene = new Scene("a.#.b...A", 0.5, 0.5);
    scene.run(2);
    scene.simulation.mishaps().switchOff(1, 1000);
    scene.run(6);
    String id = scene.job("", "A");
    scene.run(3);

    assertThat(waitOf(scene, id)).isEqualTo(Wait.Kind.STUCK_ROBOT.of("b"));
  }

  @Test
  void itNamesTheBusyRobotThatItPrefersToAnIdleOne() {
    var scene = new Scene("a" + ".".repeat(40) + "bBA", 0.5, 0.5);
    scene.runUntil(scene.job("b", "B 10"), "staying");
    String id = scene.job("", "A");
    scene.run(1);

    assertThat(waitOf(scene, id)).isEqualTo(Wait.Kind.SOONER_ROBOT.of("b"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a"})
  void oneThatNoLanesLeadToIsRefusedOrFailsAsSoonAsTheRobotsAreSeen(String robot) {
    var scene = new Scene("a.#.A", 0.5);
    String early = scene.job(robot, "A");
    scene.run(2);

    assertThat(scene.state(early))
        .startsWith("failed")
        .endsWith("no lanes lead a from (0.3, 0.3) to A");
    assertThatThrownBy(() -> scene.job(robot, "A"))
        .isInstanceOf(Refusal.class)
        .hasMessage("no lanes lead a from (0.3, 0.3) to A");
  }
}
