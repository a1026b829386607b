package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.execution.JobReport;
import rubato.model.Pose;

/** How stays and the robots that want to pass them take turns. */
class StaysTest {
  private static final String CORRIDOR =
      """
      ...#####...
      b.aA.C..c.B
      ...#####...
      """;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRobotPassesBetweenStaysThatFollowEachOtherOnOneSpot(boolean oneJob) {
    var scene = new Scene(CORRIDOR, 0.5, 0.5);
    String[] stops = Stream.generate(() -> "A 10").limit(oneJob ? 6 : 1).toArray(String[]::new);
    IntStream.range(0, oneJob ? 1 : 6).forEach(more -> scene.job("a", stops));
    scene.runUntil("job-1", "staying");

    scene.runUntil(scene.job("b", "B"), "done");

    assertThat(scene.simulation.seconds()).isLessThan(40);
    scene.finish();
    assertThat(scene.jobs.values()).allMatch(job -> job.stage() == JobReport.Stage.DONE);
  }

  @Test
  void staysThatOverlapInTimeLetItPassToo() {
    var scene = new Scene(CORRIDOR, 0.5, 0.5, 0.5);
    scene.job("a", "A 8", "A 8", "A 50", "A 50");
    scene.runUntil(scene.job("c", "C 30", "C 30", "C 30"), "staying");
    String passing = scene.job("b", "B");

    scene.runUntil(passing, "done");

    assertThat(scene.state("job-1")).doesNotStartWith("done");
    assertThat(scene.simulation.seconds()).isLessThan(100);
  }

  @Test
  void noStayWaitsForARobotThatMoreThanStaysKeepFromItsGoal() {
    var scene = new Scene(CORRIDOR, 0.5, 0.5, 0.5);
    String often = scene.job("a", "A 8", "A 8", "A 8");
    scene.runUntil(scene.job("c", "C told"), "staying");
    scene.job("b", "B");

    scene.runUntil(often, "done");

    assertThat(scene.simulation.seconds()).isLessThan(30);
  }

  @Test
  void aStayBeginsThoughAnOlderGoalCanNeverPassAndThatIsRefused() {
    var scene = new Scene("baA.B", 0.5, 0.5);
    scene.runUntil(
        scene.job("a", Stream.generate(() -> "A 5").limit(30).toArray(String[]::new)), "staying");

    scene.runUntil(scene.job("b", "B"), "failed");

    assertThat(scene.jobs.get("job-1").stop()).isBetween(1, 10);
  }

  @Test
  void aRobotThatIsBackAtItsStopIsWaitedForAsBefore() {
    var scene = new Scene("aA...\n....b", 0.5, 0.5);
    String first = scene.job("a", "A told");
    scene.runUntil(first, "staying");
    String second = scene.job("b", "A");

    scene.simulation.mishaps().disconnect(0, 45);
    scene.run(55);

    assertThat(scene.report('b').detail())
        .isEqualTo("a stays at A until the job 'job-1' is told to proceed");
    scene.coordinator.jobs().proceed(first);
    scene.runUntil(second, "done");
  }

  @Test
  void aStayDoesNotEndWhileItsRobotIsOutOfService() {
    var scene = new Scene("aA..B", 0.5);
    String job = scene.job("a", "A 3", "B");
    scene.runUntil(job, "staying");

    scene.coordinator.changes().setInService("a", false);
    scene.run(10);

    assertThat(scene.state(job)).startsWith("staying a 0");
    scene.coordinator.changes().setInService("a", true);
    scene.runUntil(job, "done");
  }

  @Test
  void aRobotThatWasPushedOffItsStopDoesNotDriveBackDuringItsStay() {
    var scene = new Scene("a.A......b\n..........\n..........\n", 0.5, 0.2);
    String own = scene.job("a", "A 8", "A 1");
    scene.runUntil(own, "staying");
    String rival = scene.job("b", "A 1");
    scene.simulation.mishaps().push(0, new Pose(scene.at(2, 2), 0));

    scene.run(5);

    assertThat(scene.state(own)).contains("has been moved");
    scene.finish();
    assertThat(scene.state(rival)).startsWith("done");
  }
}
