package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.RoadmapBuilder;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.work.FloorState;
import rubato.model.work.Job;
import rubato.model.work.Snapshot;
import rubato.model.work.Stop;
import rubato.model.work.Work;

/** What happens to a job when things are not as usual. */
class JobBoardTest extends Rig {
  private static final Site.Entry WIDE =
      new Site.Entry(new Robot("a", 0.3, 1, 2), false, Optional.empty());

  private List<String> stages() {
    return jobs.stream().map(job -> job.stage().label()).toList();
  }

  private static Work.Open staying(String id, String robot) {
    return new Work.Open(
        Job.of(Stop.at(Spot.at(0.5, 0.5), 50)).named(id), robot, 0, OptionalDouble.of(20), 0);
  }

  private void restore(Work.Open... open) {
    coordinator.restore(
        new Snapshot(new Work(Map.of(), List.of(open), 0, Map.of(), Set.of()), FloorState.NONE), 0);
  }

  @Test
  void aJobIsOpenUntilItsLastStayIsOver() {
    begin(ROADMAP, 0.5, 0.5);
    job("", 2.5, 0.5, 2);

    obey(10);

    assertThat(jobs)
        .map(job -> job.stage().label() + " " + job.stage().isOpen())
        .containsExactly("queued true", "going true", "staying true", "done false");
  }

  @Test
  void aCancelledJobEndsAtOnceAndItsRobotGetsNoMoreOfTheWay() {
    begin(ROADMAP, 0.5, 0.5);
    String job = job("", 11.5, 0.5, 0);
    pass(2);

    coordinator.jobs().cancel(job);
    obey(12);

    assertThat(stages()).containsExactly("queued", "going", "cancelled");
    assertThat(jobs).map(report -> report.stage().isOpen()).containsExactly(true, true, false);
    assertThat(at(0).x()).isLessThan(5);
  }

  @Test
  void aJobThatNamesItsRobotFailsWithoutSettingOutIfNoLanesLeadThere() {
    begin(grid("...#..."), 0.5, 0.5);
    job("a", 6.5, 0.5, 0);

    pass(4);

    assertThat(stages()).containsExactly("queued", "failed");
  }

  @Test
  void aFleetWithNoRobotsKeepsAJobForOneThatIsAdded() {
    begin(ROADMAP, 0.5, 0.5);
    coordinator.changes().removeRobot("a");
    job("", 3.5, 0.5, 0);

    coordinator.changes().addRobot(entry("a", false));
    obey(8);

    assertThat(stages()).endsWith("done");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aJobDoesNotGoToANearRobotThatIsTooWideForOneOfItsStops(int tight) {
    build(grid("............", "............", "############"), WIDE, entry("b", false));
    put(0, 0.5, 1.5);
    put(1, 11.5, 2.5);

    coordinator
        .jobs()
        .submit(
            Job.of(
                Stop.at(Spot.at(1.5, tight == 0 ? 1.27 : 1.5), 0),
                Stop.at(Spot.at(2.5, tight == 1 ? 1.27 : 1.5), 0)));
    pass(2);

    assertThat(jobs)
        .map(job -> job.stage().label() + " " + job.robot())
        .containsExactly("queued ", "going b");
  }

  @Test
  void aJobDoesNotGoToARobotThatFitsNoWayBackFromItsFirstStop() {
    var builder = new RoadmapBuilder();
    int[] line = IntStream.range(0, 4).map(i -> builder.place(new Point(2 * i, 0), 0, 1)).toArray();
    int narrow = builder.place(new Point(5, 3), 0, 0.25);
    IntStream.range(1, 4).forEach(i -> builder.lane(new Lane(line[i - 1], line[i], 2), Set.of()));
    builder.lane(new Lane(line[3], narrow, Math.hypot(1, 3)), Set.of());
    builder.lane(new Lane(narrow, line[2], Math.hypot(1, 3)), Set.of());
    build(builder.graph(), WIDE, entry("b", false));
    put(0, 2, 0);
    put(1, 0, 0);

    coordinator.jobs().submit(Job.of(Stop.at(Spot.at(6, 0), 0), Stop.at(Spot.at(4, 0), 0)));
    pass(2);

    assertThat(jobs).last().extracting(JobReport::robot).isEqualTo("b");
  }

  @Test
  void aJobPassesOnUntilItComesToTheOneRobotThatCanDoIt() {
    begin(grid("........"), 4.5, 0.5, 3.5, 0.5, 2.5, 0.5);
    build(
        grid("........"),
        entry("a", false),
        entry("b", false),
        new Site.Entry(new Robot("c", 0.2, 0.3, 2), false, Optional.empty()));
    job("", 0.5, 0.5, 0);

    obey(70);

    assertThat(jobs)
        .filteredOn(job -> job.stage() == JobReport.Stage.GOING)
        .map(JobReport::robot)
        .containsExactly("b", "a", "c");
    assertThat(stages()).endsWith("done");
  }

  @Test
  void onAFloorThatTakesSeveralRoundsToMeasureTheNearestStillGetsIt() {
    begin(
        grid(Collections.nCopies(250, ".".repeat(250)).toArray(String[]::new)),
        200.5,
        0.5,
        0.5,
        0.5);
    searchesRun = false;

    job("", 1.5, 0.5, 0);
    pass(2);

    assertThat(jobs).last().extracting(JobReport::robot).isEqualTo("b");
  }

  @Test
  void aJobIsNotKeptForARobotThatWaitsInAQueue() {
    begin(ROADMAP, 0.5, 0.5, 2.5, 0.5, 11.5, 1.5);
    job("a", 0.5, 0.5, Stop.UNTIL_TOLD);
    pass(2);
    job("b", 0.5, 0.5, 0);
    obey(3);

    job("", 0.5, 1.5, 0);
    pass(1);

    assertThat(jobs).last().extracting(JobReport::robot).isEqualTo("c");
  }

  @Test
  void aJobIsNotKeptForARobotWhoseLaterStopTakesLong() {
    begin(ROADMAP, 0.5, 0.5, 11.5, 1.5);
    coordinator
        .jobs()
        .submit(Job.of(Stop.at(Spot.at(0.5, 0.5), 2), Stop.at(Spot.at(1.5, 0.5), 100)).by("a"));
    pass(1.5);

    job("", 0.5, 1.5, 0);
    pass(0.5);

    assertThat(jobs).last().extracting(JobReport::robot).isEqualTo("b");
  }

  @Test
  void aSavedStayWhoseRobotIsGoneWaitsForThat() {
    restore(staying("tea", "z"));

    assertThat(coordinator.jobs().open())
        .singleElement()
        .extracting(JobReport::detail)
        .isEqualTo("z is not in the fleet; add it, or cancel the job");
  }

  @Test
  void ofTwoSavedStaysOfOneRobotTheSecondWaits() {
    restore(staying("tea", "a"), staying("milk", "a"));
    pass(2);

    assertThat(coordinator.jobs().open())
        .map(JobReport::detail)
        .containsExactly("a is staying at (0.5, 0.5) for 19 s more", "a is doing the job 'tea'");
  }

  @Test
  void jobsAreSavedInTheOrderInWhichTheyCameSoThatAStartRewritesNoOther() {
    begin(ROADMAP, 0.5, 0.5, 0.5, 1.5, 5.5, 1.5);
    coordinator.changes().setInService("c", false);
    String waiting = job("c", 5.5, 1.5, 0);
    String any = job("", 11.5, 0.5, 0);
    String own = job("b", 11.5, 1.5, 0);
    pass(2);

    assertThat(coordinator.snapshot().work().jobs())
        .map(open -> open.job().id())
        .containsExactly(waiting, any, own);
  }

  @Test
  void aRobotThatIsOutOfServiceDuringAStayIsStillNotMovedFromIt() {
    inLane(0.5, 2.5);
    job("b", 2.5, 1.5, Stop.UNTIL_TOLD);
    pass(2);
    coordinator.changes().setInService("b", false);
    pass(2);
    coordinator.changes().setInService("b", true);
    pass(2);

    send(0, 11.5, 1.5);
    obey(5);

    assertThat(at(1)).isEqualTo(new Point(2.5, 1.5));
    assertThat(report(0).waitsFor()).isEqualTo("b");
  }

  @Test
  void aSavedStayGoesOnThoughItsRobotIsNotHeardFrom() {
    restore(staying("tea", "a"));
    silent.add(0);

    pass(12);

    assertThat(coordinator.jobs().open())
        .map(JobReport::stage)
        .containsExactly(JobReport.Stage.STAYING);
  }

  @Test
  void aJobForAnyRobotIsTakenFromOneThatDiesWithAllOfItsWayReleased() {
    begin(ROADMAP, 0.5, 0.5, 11.5, 1.5);
    coordinator.setSettings(Settings.DEFAULTS);
    job("", 2.5, 0.5, 1);
    pass(1);
    silent.add(0);

    pass(40);

    assertThat(coordinator.jobs().open()).map(JobReport::robot).doesNotContain("a").hasSize(1);
  }
}
