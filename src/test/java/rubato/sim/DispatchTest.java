package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.execution.Goal;
import rubato.execution.RobotReport;
import rubato.execution.Settings;
import rubato.model.Pose;

/** Which robot gets a job that is for any. */
class DispatchTest {
  private final Scene scene =
      new Scene(
          """
          a.A...........B
          ...............
          C.......b......
          """,
          1,
          1);

  private String taker(String job) {
    scene.runUntil(job, "going");
    return scene.jobs.get(job).robot();
  }

  @Test
  void notOneThatHasJustFallenSilent() {
    scene.run(2);
    scene.simulation.mishaps().disconnect(0, 20);
    scene.runUntil(() -> scene.report('a').status() == RobotReport.Status.SILENT);

    assertThat(taker(scene.job("", "A"))).isEqualTo("b");
  }

  @Test
  void oneThatHasJustReachedAGoalIsLeftToItsSenderForAWhile() {
    Goal goal = scene.send('a', 1, 0);
    scene.runUntil(() -> scene.outcome(goal).equals("REACHED"));
    assertThat(taker(scene.job("", "A 100"))).isEqualTo("b");

    String second = scene.job("", "C");
    scene.run(Settings.DEFAULTS.keepGoal() - 2);

    assertThat(scene.state(second))
        .isEqualTo(
            "queued 0 it waits for a, which is left a while at the goal that it has reached");
    assertThat(taker(second)).isEqualTo("a");
  }

  @Test
  void aJobThatNamesItNeedNotWaitForThat() {
    Goal goal = scene.send('a', 1, 0);
    scene.runUntil(() -> scene.outcome(goal).equals("REACHED"));

    String job = scene.job("a", "A 5");
    scene.run(1);

    assertThat(scene.state(job)).startsWith("going a");
  }

  @Test
  void aBusyRobotCountsFromItsLastStop() {
    scene.runUntil(scene.job("a", "A 1", "B 1"), "staying");

    assertThat(taker(scene.job("", "C"))).isEqualTo("b");
  }

  @Test
  void aJobWaitsForABusyRobotThatIsSoonerButNotForOneThatIsEverAboutToBeFree() {
    var slow = new Scene("aA.B.......b\n............", 1, 0.3);
    slow.run(1);
    slow.runUntil(slow.job("a", "A 1", "B 1"), "staying");
    slow.simulation.mishaps().slow(0, 0.02, 100);
    String job = slow.job("", "A");

    slow.run(3);
    assertThat(slow.state(job))
        .isEqualTo("queued 0 it waits for a, which is busy but will be there sooner");

    slow.runUntil(job, "going b");
    assertThat(slow.simulation.seconds()).isLessThan(40);
  }

  @Test
  void theSumOfTheWaysIsLeastThoughTheFirstJobHasANearerRobot() {
    var row = new Scene("B...a.A....b\n............", 1, 1);
    List<String> jobs = List.of(row.job("", "A 5"), row.job("", "B 5"));
    row.run(1);

    assertThat(jobs).map(row::state).containsExactly("going b 0", "going a 0");
  }

  @Test
  void aJobIsMatchedAgainUntilItsFirstStopAndNotAfter() {
    var row = new Scene("a..................A.b.B\n........................", 0.5, 0.5);
    String held = row.job("b", "B told");
    row.runUntil(held, "staying");
    String job = row.job("", "A 20", "B");
    row.runUntil(job, "going a");

    row.coordinator.jobs().proceed(held);
    row.runUntil(job, "staying b");
    row.finish();

    assertThat(row.state(job)).isEqualTo("done b 1");
  }

  @Test
  void aFarJobIsPassedOverForNearOnesOnlyUntilItIsOld() {
    var row = new Scene("aAB........C", 1);
    String far = row.job("", "C");
    row.simulation.observe(
        Simulation.Observer.ofSteps(
            () -> {
              if (row.coordinator.jobs().open().size() < 3) {
                row.job("", "A 1", "B 1");
              }
            }));

    row.run(20);
    assertThat(row.state(far)).startsWith("queued");

    row.runUntil(far, "done");
    assertThat(row.simulation.seconds()).isLessThan(100);
  }

  @Test
  void theAgeThatItNeedsGrowsNoFasterThanItsDistance() {
    var row = new Scene("aAB" + ".".repeat(30) + "C", 0.1);
    String far = row.job("", "C");
    row.simulation.observe(
        Simulation.Observer.ofSteps(
            () -> {
              if (row.coordinator.jobs().open().size() < 3) {
                row.job("", "A 1", "B 1");
              }
            }));

    // It is 180 s further off than the rest.
    assertThat(row.simulation.runUntil(() -> row.state(far).startsWith("going"), 1950)).isTrue();
  }

  @Test
  void oneRobotsOwnJobsKeepTheirOrderHoweverFarTheFirstIs() {
    List<String> jobs = List.of(scene.job("a", "B"), scene.job("a", "A"), scene.job("a", "C"));

    for (String job : jobs) {
      scene.runUntil(job, "done");
      assertThat(scene.coordinator.jobs().open()).hasSize(jobs.size() - 1 - jobs.indexOf(job));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Ba..Ab..", "B.a.....Ab"})
  void aJobGoesToTheRobotThatCanFinishItAndNoOtherBeginsIt(String lane) {
    var row = new Scene(lane, 0.5, 0.5);
    String job = row.job("", "A 1", "B");

    row.runUntil(job, "staying");
    row.finish();

    assertThat(row.state(job)).isEqualTo("done a 1");
    assertThat(row.simulation.seconds()).isLessThan(30);
  }

  @Test
  void norDoesItGoBackToOneThatCannotWhileTheOtherIsBusy() {
    var row = new Scene("B.a.......A.b.C", 0.5, 0.5);
    String held = row.job("a", "B told");
    row.runUntil(held, "staying");
    String job = row.job("", "A 1", "B");
    row.run(60);
    assertThat(row.state(job)).startsWith("queued 0 ");

    row.coordinator.jobs().proceed(held);
    row.finish();

    assertThat(row.state(job)).isEqualTo("done a 1");
  }

  @Test
  void aRobotThatIsOutOfServiceDoesNotHinderThat() {
    var rows = new Scene("..a........\n###########\nB.c.....A.b", 0.5, 0.5, 0.5);
    rows.run(2);
    rows.coordinator.changes().setInService("a", false);
    rows.run(2);
    String job = rows.job("", "A 1", "B");

    rows.run(90);

    assertThat(rows.state(job)).isEqualTo("done c 1");
  }

  @Test
  void itsTwelfthStopCountsToo() {
    var row = new Scene("B.a.....ACb", 0.5, 0.5);
    String job = row.job("", "A C A C A C A C A C A B".split(" "));

    row.finish();

    assertThat(row.state(job)).isEqualTo("done a 11");
  }

  @Test
  void distancesFollowARobotThatIsMoved() {
    scene.runUntil(scene.job("", "A"), "done");
    scene.simulation.mishaps().push(0, new Pose(scene.at(14, 2), 0));
    scene.run(5);

    assertThat(taker(scene.job("", "C"))).isEqualTo("b");
  }

  @Test
  void distancesFollowAnAreaThatIsClosed() {
    scene.runUntil(scene.job("", "B"), "done");
    scene.runUntil(scene.job("b", "B"), "done");
    assertThat(scene.metresTo('a', 0, 0)).isLessThan(0.1);

    scene.coordinator.changes().closeArea(scene.area("spill", 0, 1, 4, 1));
    scene.coordinator.changes().closeArea(scene.area("leak", 4, 0, 4, 1));
    scene.run(3);

    assertThat(taker(scene.job("", "C"))).isEqualTo("b");
  }

  @Test
  void aJobThatWaitsSaysForWhat() {
    Goal goal = scene.send('a', 14, 0);
    String own = scene.job("a", "A");
    scene.run(2);
    assertThat(scene.state(own)).isEqualTo("queued a 0 it waits for a to be free");

    scene.simulation.mishaps().switchOff(0, 100);
    scene.simulation.mishaps().switchOff(1, 100);
    scene.run(8);
    scene.coordinator.cancel(0, goal, "");
    String any = scene.job("", "A");
    scene.run(1);

    assertThat(scene.state(own))
        .isEqualTo("queued a 0 a cannot drive; see to it, or cancel the job");
    assertThat(scene.state(any)).isEqualTo("queued 0 a cannot drive; see to it, or cancel the job");
  }

  @Test
  void aJobPassesOnFromARobotThatGetsNoRoute() {
    var split = new Scene("a.c..A........b\n##.############", 1, 0.5, 0.01);
    String job = split.job("", "A");
    split.coordinator.changes().setInService("b", false);
    split.runUntil(job, "going a");
    split.simulation.mishaps().switchOff(2, 1000);
    split.coordinator.changes().setInService("b", true);

    split.runUntil(job, "done");

    assertThat(split.state(job)).isEqualTo("done b 0");
  }
}
