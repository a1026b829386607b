package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.junit.jupiter.api.Test;
import rubato.execution.JobReport;
import rubato.execution.Settings;
import rubato.execution.Site;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.work.FloorState;
import rubato.model.work.Job;
import rubato.model.work.Snapshot;
import rubato.model.work.Stop;
import rubato.model.work.Work;

/** What becomes of a job whose robot cannot go on. */
class JobTroubleTest {
  @Test
  void aJobThatIsBetweenStopsGetsItsRobotBackBeforeAnOlderOne() {
    var scene =
        new Scene(
            """
            aA.B..C
            .......
            """,
            0.5);
    scene.coordinator.changes().setInService("a", false);
    String older = scene.job("", "C");
    scene.coordinator.changes().closeArea(scene.area("spill", 5, 0, 6, 1));
    scene.coordinator.changes().setInService("a", true);
    String begun = scene.job("a", "A told", "B");
    scene.runUntil(begun, "staying");

    scene.coordinator.changes().setInService("a", false);
    scene.coordinator.jobs().proceed(begun);
    assertThat(scene.jobs.get(begun).stage()).isEqualTo(JobReport.Stage.QUEUED);
    scene.coordinator.changes().reopenArea("spill");
    scene.run(3);
    scene.coordinator.changes().setInService("a", true);
    scene.runUntil(begun, "done");

    assertThat(scene.state(older)).doesNotStartWith("done");
  }

  @Test
  void aJobForAnyRobotFailsOnlyOnceEachHasTriedInVain() {
    var scene = new Scene("Bab.A", 1, 1);
    scene.coordinator.setSettings(
        new Settings(3, 0.5, 0.5, 4, 10, 1.5, 0.05, 0.1, 0.15, 2, 15, 30));
    String job = scene.job("", "A", "B");
    scene.runUntil(job, "going b");
    scene.runUntil(job, "going a");

    scene.runUntil(job, "failed");

    assertThat(scene.state(job))
        .matches("failed . . . cannot get to .: the robots cannot get past each other.*");
  }

  @Test
  void aJobFailsIfItsRobotReturnsTooWideForItsStop() {
    var scene =
        new Scene(
            """
            a.....
            ......
            """,
            0.5);
    var job =
        new Work.Open(
            Job.of(Stop.at(new Spot(scene.at(5, 1).moved(0, 0.08), OptionalDouble.empty()), 1))
                .named("own"),
            "wide",
            0,
            OptionalDouble.empty(),
            0);
    scene.coordinator.restore(
        new Snapshot(new Work(Map.of(), List.of(job), 0, Map.of(), Set.of()), FloorState.NONE), 0);

    Simulations.add(
        scene.simulation,
        new Site.Entry(new Robot("wide", 0.25, 0.5, 2), true, Optional.empty()),
        new Pose(scene.at(2, 1), 0));
    scene.runUntil("own", "failed");

    assertThat(scene.state("own")).contains("the stop (3.38, 0.3)");
  }
}
