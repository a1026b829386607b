package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.execution.Jobs;
import rubato.execution.Planning;
import rubato.execution.RobotReport;
import rubato.execution.Site;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.work.Job;
import rubato.model.work.Stop;
import rubato.search.PlannerKind;
import rubato.search.Planners;

class JobsTest {
  private static final String HALL =
      """
      a....A.....B
      ............
      C.........b.
      """;

  private final Scene scene = new Scene(HALL, 0.5, 0.5);
  private final Jobs jobs = scene.coordinator.jobs();

  @Test
  void aJobMakesItsStopsInOrderAndStaysAsLongAsAsked() {
    List<String> stages = new ArrayList<>();
    List<Double> times = new ArrayList<>();
    scene.simulation.observe(
        new Watcher() {
          @Override
          public void jobChanged(JobReport job) {
            stages.add(job.stage().label() + " " + job.stop());
            times.add(scene.simulation.seconds());
          }
        });
    var last = new Spot(scene.at(2, 1), OptionalDouble.of(2));

    jobs.submit(Job.of(Stop.at("A", 7), Stop.at(last, 0)).by("a"));
    scene.finish();

    assertThat(stages)
        .containsExactly("queued 0", "going 0", "staying 0", "going 1", "staying 1", "done 1");
    assertThat(times.get(3) - times.get(2)).isCloseTo(7, within(0.06));
    scene.assertAt('a', 2, 1);
    assertThat(scene.body('a').pose().yaw()).isCloseTo(2, within(0.1));
  }

  @Test
  void aStayUntilToldLastsUntilThen() {
    String job = scene.job("a", "A told", "C");
    assertThatThrownBy(() -> jobs.proceed(job)).hasMessageContaining("is not at a stop");
    scene.run(100);
    assertThat(scene.state(job))
        .isEqualTo("staying a 0 a is staying at A until the job 'job-1' is told to proceed");
    assertThat(scene.report('a').status()).isEqualTo(RobotReport.Status.STAYING);

    jobs.proceed(job);
    scene.finish();

    assertThat(scene.state(job)).isEqualTo("done a 1");
  }

  @Test
  void aJobGoesToTheRobotThatWillBeThereSoonestByTheLanesAndItsSpeed() {
    var walled =
        new Scene(
            """
            a#A.........c
            .#.####b#####
            .#.##########
            .#.##########
            ...##########
            """,
            0.5,
            0.2,
            0.6);

    String job = walled.job("", "A");
    walled.finish();

    assertThat(walled.state(job)).isEqualTo("done c 0");
  }

  @Test
  void aJobWaitsForABusyRobotThatIsSoonerButNotForOneThatIsNot() {
    scene.runUntil(scene.job("b", "B 3"), "staying");
    String near = jobs.submit(Job.of(Stop.at(scene.spot(11, 1), 100)));
    scene.runUntil(near, "staying");
    assertThat(scene.state(near)).startsWith("staying b");

    String other = scene.job("", "B");
    scene.runUntil(other, "done");

    assertThat(scene.state(other)).isEqualTo("done a 0");
  }

  @Test
  void aJobGoesOnlyToARobotThatFitsThroughTheDoor() {
    var wide = new Robot("wide", 0.45, 1, 2);
    var slim = new Robot("slim", 0.15, 0.3, 2);
    var simulation =
        Simulations.of(
            Site.of(PursuedFleet.ONE_DOOR.fittedTo(wide, slim), 0.15, List.of(wide, slim)),
            List.of(new Pose(3, 1.5, 0), new Pose(1, 6, 0)),
            executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
            Faults.NONE,
            0);
    Jobs board = Simulations.coordinator(simulation).jobs();
    board.submit(Job.of(Stop.at(Spot.at(2, 3), 0), Stop.at(Spot.at(6, 3), 0)));

    assertThat(simulation.runToRest(100)).isTrue();
    assertThat(simulation.bodies().get(1).pose().position().distanceTo(new Point(6, 3)))
        .isLessThan(0.06);

    Simulations.coordinator(simulation).changes().setInService("slim", false);
    board.submit(Job.of(Stop.at(Spot.at(6, 5), 0)));
    simulation.runFor(5);
    assertThat(board.open().get(0).detail()).startsWith("slim is out of service");
  }

  @Test
  void jobsForOneRobotRunInOrderAndCanBeCancelledAtAnyStage() {
    String first = scene.job("a", "B");
    String second = scene.job("a", "A told");
    String third = scene.job("a", "B");
    String fourth = scene.job("a", "C");
    scene.run(4);
    assertThat(scene.state(second)).isEqualTo("queued a 0 a is doing the job 'job-1'");

    jobs.cancel(third);
    jobs.cancel(first);
    scene.runUntil(second, "staying");
    jobs.cancel(second);
    scene.finish();

    assertThat(Stream.of(first, second, third, fourth).map(scene::state))
        .containsExactly("cancelled a 0", "cancelled a 0", "cancelled a 0", "done a 0");
    scene.assertAt('a', 0, 2);
  }

  @Test
  void aGoalDoesNotInterruptAJobNorAJobAGoal() {
    Goal goal = scene.send('a', 3, 1);
    String job = scene.job("a", "A 5");
    scene.runUntil(job, "staying");
    assertThat(scene.outcome(goal)).isEqualTo("REACHED");

    assertThat(scene.outcome(scene.send('a', 0, 0)))
        .isEqualTo("REFUSED a is doing the job 'job-1'; cancel that first");
  }

  @Test
  void aBadJobIsRefusedWithItsCauseAndLeavesNothing() {
    jobs.submit(Job.of(Stop.at("A", 1)).named("job-1"));

    assertThatThrownBy(() -> scene.job("", "Z"))
        .hasMessage("there is no station 'Z'; the site has A, B, C");
    assertThatThrownBy(() -> scene.job("z", "A"))
        .hasMessage("there is no robot 'z'; the fleet has a, b");
    assertThatThrownBy(() -> jobs.submit(Job.of(Stop.at("A", 1), Stop.at(Spot.at(50, 50), 0))))
        .hasMessageStartingWith("the stop (50, 50)");
    assertThatThrownBy(() -> jobs.submit(Job.of(Stop.at("A", 1)).named("job-1")))
        .hasMessage("the job 'job-1' is open already");
    assertThatThrownBy(() -> Stop.at("A", Double.NaN)).hasMessageStartingWith("a stay is from 0");
    assertThatThrownBy(Job::of).hasMessage("a job has from 1 to 200 stops, not 0");
    assertThatThrownBy(() -> jobs.cancel("x"))
        .hasMessage("there is no open job 'x'; the fleet has job-1");
    assertThat(jobs.open()).hasSize(1);
    assertThat(scene.job("", "B")).isEqualTo("job-2");
    IntStream.range(2, 20_000).forEach(more -> scene.job("", "B"));
    assertThatThrownBy(() -> scene.job("", "B"))
        .hasMessage("20000 jobs are open, which is the limit");
  }

  @Test
  void aJobThatItsRobotCannotGetToFails() {
    var split = new Scene("a..#A", 0.5);
    String job = split.job("a", "A");

    split.finish();

    assertThat(split.state(job)).isEqualTo("failed a 0 no lanes lead a from (0.3, 0.3) to A");
  }

  @Test
  void anotherTakesOverFromADeadRobotUnlessThatHasBegunTheJob() {
    String job = scene.job("", "A 1", "B");
    scene.runUntil(job, "going a");
    scene.simulation.mishaps().switchOff(0, 1000);
    scene.runUntil(job, "going b 1");
    scene.simulation.mishaps().switchOff(1, 1000);

    scene.run(100);

    assertThat(scene.state(job)).startsWith("going b 1 b is silent");
  }

  @Test
  void anIdleRobotReturnsToItsParkingSpotAndLeavesThatToAGoal() {
    var spot = new Spot(scene.at(1, 1), OptionalDouble.of(1));
    var parked =
        new Scene(
            HALL,
            entry ->
                entry.parkingAt(Optional.of(spot).filter(any -> entry.robot().name().equals("a"))),
            0.5,
            0.5);
    parked.runUntil(parked.job("a", "B"), "done");
    parked.run(25);
    parked.assertAt('a', 1, 1);

    String visit =
        parked.coordinator.jobs().submit(Job.of(Stop.at(spot, 5), Stop.at("B", 0)).by("b"));
    parked.runUntil(visit, "done");
    parked.finish();

    parked.assertAt('a', 1, 1);
    assertThat(parked.body('a').pose().yaw()).isCloseTo(1, within(0.1));
  }

  @Test
  void robotsStayAtStationsThatAreSideBySide() {
    var left = new Spot(scene.at(5, 1), OptionalDouble.empty());
    var right = new Spot(scene.at(5, 1).moved(0, 0.4), OptionalDouble.empty());
    String first = jobs.submit(Job.of(Stop.at(left, Stop.UNTIL_TOLD)).by("a"));
    scene.runUntil(first, "staying");
    Pose there = scene.body('a').pose();

    scene.runUntil(jobs.submit(Job.of(Stop.at(right, 1)).by("b")), "staying");

    assertThat(scene.body('a').pose()).isEqualTo(there);
  }

  @Test
  void aRobotThatIsMovedOffItsStopLeavesThatToOthersAndDoesNotDriveBack() {
    String first = scene.job("a", "A told");
    scene.runUntil(first, "staying");
    String second = scene.job("b", "A");

    scene.simulation.mishaps().push(0, new Pose(scene.at(2, 1), 0));
    scene.runUntil(second, "done");

    scene.assertAt('a', 2, 1);
    assertThat(scene.state(first)).endsWith("told to proceed, but has been moved to (1.5, 0.9)");
  }

  @Test
  void aRobotThatDiesInItsStayIsNamedAsWhatBlocksTheStation() {
    scene.runUntil(scene.job("a", "A told"), "staying");
    String second = scene.job("b", "A");

    scene.simulation.mishaps().switchOff(0, Double.POSITIVE_INFINITY);
    scene.run(40);

    assertThat(scene.state(second)).contains("a blocks the only way; switch it on");
  }

  @ParameterizedTest
  @CsvSource({"A 5, false", "A 100, true", "A told, true"})
  void aRobotWaitsForAStayToEndUnlessTheWayRoundIsQuicker(String stay, boolean goesRound) {
    var ring =
        new Scene(
            """
            ##.####
            b.aA..B
            .##.##.
            .#####.
            .#####.
            .#####.
            .#####.
            .#####.
            .......
            """,
            0.5,
            0.3);
    ring.runUntil(ring.job("a", stay), "staying");

    String job = ring.job("b", "B");
    ring.runUntil(
        () ->
            ring.state(job).startsWith("done")
                || ring.metresTo('b', 0, 1) > 0.5 && ring.metresTo('b', 0, 2) < 0.1);

    assertThat(ring.state(job)).startsWith(goesRound ? "going" : "done");
  }
}
