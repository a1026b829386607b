package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.junit.jupiter.api.Test;
import rubato.model.BadInputException;
import rubato.model.Lane;
import rubato.model.Micros;
import rubato.model.Plan;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.RoadmapBuilder;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.Task;
import rubato.model.Velocity;
import rubato.model.work.FloorState;
import rubato.model.work.Job;
import rubato.model.work.Snapshot;
import rubato.model.work.Stop;
import rubato.model.work.Whereabouts;
import rubato.model.work.Work;
import rubato.search.Limits;

/** What the front door checks and passes on by itself. */
class CoordinatorTest extends Rig {
  @Test
  void aRemovedRobotsPosesAreIgnored() {
    pass(1);
    coordinator.changes().removeRobot("b");
    put(1, 3.5, 1.5);

    pass(1);

    assertThat(report(1).poseAge()).isGreaterThan(0.9);
  }

  @Test
  void aVelocityThatIsNoNumberNeverReachesTheWheels() {
    build(entry("a", true), entry("b", true));
    setOff();

    // A velocity counts only once it has been seen to agree with the poses.
    for (int step = 0; step < 50; step++, now += Micros.of(0.05)) {
      var velocity =
          step < 40 ? new Velocity(1, 0, 0) : new Velocity(Double.NaN, 0, Double.POSITIVE_INFINITY);
      coordinator.pose(0, new Pose(0.5 + 0.05 * step, 0.5, 0), Optional.of(velocity), now, now);
      coordinator.tick(now);
      assertThat(commands.get(0).linear() + commands.get(0).angular()).isFinite();
    }
    assertThat(commands.get(0).linear()).isPositive();
  }

  @Test
  void aRoughPlaceThatIsNoNumberIsIgnored() {
    coordinator.roughlyAt(1, new Point(3.5, 0.5), 0.2);
    String guess = coordinator.guess(1);

    coordinator.roughlyAt(1, new Point(Double.NaN, 0.5), 0.2);

    assertThat(coordinator.guess(1)).isEqualTo(guess);
  }

  @Test
  void aGivenPlanIsReleasedAndForecastWithoutAWait() {
    Problem problem = sideBySide();
    long late = Micros.of(1000);

    coordinator.begin(
        problem, planner.plan(problem, Limits.none()).found().orElseThrow(), poses, late);
    assertThat(bound).containsEntry(0, new Point(5.5, 0.5));
    coordinator.tick(late);

    assertThat(released(0)).hasSize(4);
    assertThat(searches).isEmpty();
  }

  @Test
  void aRobotIsToldToStandAtItsFirstPoseAndAgainOnRequest() {
    coordinator.pose(0, poses.get(0), 1, 1);
    assertThat(isToldToStop(0)).isTrue();
    setOff();
    told.clear();

    LiveOrder.repeatRelease(coordinator, 0);

    assertThat(isToldToStop(0)).isFalse();
  }

  @Test
  void aSecondPauseDoesNotStopARobotThatSomeoneDrivesByHand() {
    pass(1);
    assertThat(coordinator.isPaused()).isFalse();
    coordinator.setPaused(true);
    pass(2);
    assertThat(coordinator.hasRestedSincePause(0)).isTrue();

    coordinator.setPaused(true);

    assertThat(coordinator.isPaused()).isTrue();
    assertThat(coordinator.hasRestedSincePause(0)).isTrue();
  }

  @Test
  void aGoalThatWasRefusedOutsideIsOnRecord() {
    coordinator.refuse(0, "no such frame");

    assertThat(coordinator.lastOutcome(0))
        .contains(new Goal.Outcome(Goal.End.REFUSED, "no such frame"));
  }

  @Test
  void aBetterPlanIsLookedForOnlyOnceTheFleetIsLate() {
    ignoreStalls();
    searchesRun = true;
    pass(12);
    searchesRun = false;
    setOff();

    pass(4);
    assertThat(searches).isEmpty();
    pass(2);
    assertThat(searches).hasSize(1);
  }

  @Test
  void aGivenPlanThatIsValidOnlyWithoutTheSitesToleranceIsRefused() {
    var roadmap =
        Roadmap.of(
            List.of(new Point(0.5, 0.5), new Point(3.5, 0.5), new Point(2, 1), new Point(2, 3)),
            List.of(new Lane(0, 1, 3), new Lane(2, 3, 2)));
    build(roadmap, entry("a", false), entry("b", false));
    var problem =
        new Problem(
            List.of(
                Task.of(roadmap, entry("a", false).robot(), Spot.at(0.5, 0.5), Spot.at(3.5, 0.5)),
                Task.of(roadmap, entry("b", false).robot(), Spot.at(2, 1), Spot.at(2, 1))));
    Plan plan = planner.plan(problem, Limits.none()).found().orElseThrow();

    assertThatThrownBy(() -> coordinator.expect(problem, plan))
        .hasMessageContaining("invalid plan");
  }

  @Test
  void aGivenPlanIsNotDrivenIfARobotHasFallenSilentSinceItWasSeen() {
    Problem problem = sideBySide();
    coordinator.expect(problem, planner.plan(problem, Limits.none()).found().orElseThrow());
    pass(0.1);
    silent.add(1);

    pass(12);

    assertThat(released(0)).hasSize(1);
    assertThat(searches).hasSize(1);
  }

  @Test
  void aFleetWithNoRobotOnTheRoadmapCanBeTicked() {
    setOff();
    pass(3);
    List.of("a", "b").forEach(coordinator.changes()::removeRobot);
    searchesRun = true;

    pass(20);

    assertThat(notes).noneMatch(note -> note.contains("internal error"));
    assertThat(coordinator.reports())
        .allMatch(report -> report.status() == RobotReport.Status.REMOVED);
  }

  @Test
  void whenAllPosesCeaseTheTicksAloneStopTheFleet() {
    setOff();
    silent.addAll(Set.of(0, 1));

    pass(0.7);

    assertThat(isToldToStop(0)).isTrue();
  }

  @Test
  void aPoseIsAnsweredAtOnceWithACommandAndWithMoreLanes() {
    build(entry("a", true), entry("b", true));
    setOff();
    commands.clear();
    double before = releasedUpTo(0);

    coordinator.pose(0, new Pose(2.5, 0.5, 0), now, now);

    assertThat(commands).containsKey(0);
    assertThat(releasedUpTo(0)).isGreaterThan(before);
  }

  @Test
  void aSavedStayIsCountedFromTheRestoringOnWhateverClock() {
    now = Micros.of(1000);
    var stay =
        new Work.Open(
            Job.of(Stop.at(Spot.at(0.5, 0.5), 50)).named("tea"), "a", 0, OptionalDouble.of(20), 0);

    coordinator.restore(
        new Snapshot(new Work(Map.of(), List.of(stay), 0, Map.of(), Set.of()), FloorState.NONE),
        now);
    pass(19.5);
    assertThat(status(0)).isEqualTo("staying");

    pass(1);
    assertThat(status(0)).isEqualTo("idle");
  }

  @Test
  void aFleetOfWhichOnlyARoughPlaceIsKnownStartsAfterItsTimeout() {
    silent.addAll(Set.of(0, 1));
    coordinator.roughlyAt(1, new Point(3.5, 0.5), 0.2);

    pass(11);

    assertThat(notes).anyMatch(note -> note.startsWith("starting without b"));
  }

  @Test
  void aRobotThatCannotJoinTheFleetIsRefusedAndLeavesNothing() {
    Changes changes = coordinator.changes();

    assertThatThrownBy(() -> changes.addRobot(entry("a", false)))
        .hasMessage("the fleet has a robot 'a' already");
    assertThatThrownBy(
            () -> changes.addRobot(entry("c", false).parkingAt(Optional.of(Spot.at(50, 50)))))
        .hasMessageContaining("the parking spot of c");
    assertThatThrownBy(
            () ->
                changes.addRobot(new Site.Entry(new Robot("c", 3, 1, 2), false, Optional.empty())))
        .isInstanceOf(BadInputException.class);
    assertThat(coordinator.reports()).hasSize(2);
  }

  @Test
  void norMayOneThatIsTooWideForAGraph() {
    var builder = new RoadmapBuilder();
    builder.lane(
        new Lane(
            builder.place(new Point(0.5, 0.5), 0, 0.3),
            builder.place(new Point(3.5, 0.5), 0, 0.3),
            3),
        Set.of());
    begin(builder.graph(), 0.5, 0.5);

    assertThatThrownBy(
            () ->
                coordinator
                    .changes()
                    .addRobot(new Site.Entry(new Robot("c", 0.5, 1, 2), false, Optional.empty())))
        .hasMessageStartingWith("c is too wide for every place");
  }

  @Test
  void aRemovedRobotsGoalIsCancelledAndOneThatIsAddedAgainHasNoPast() {
    send(1, 5.5, 1.5);

    coordinator.changes().removeRobot("b");
    assertThat(coordinator.lastOutcome(1))
        .contains(new Goal.Outcome(Goal.End.CANCELLED, "the robot was removed"));
    assertThat(coordinator.changes().removedRobots()).containsExactly("b");

    coordinator.changes().addRobot(entry("b", false));
    assertThat(coordinator.lastOutcome(1)).isEmpty();
  }

  @Test
  void aPoseThatArrivesAfterANewerOneIsIgnored() {
    pass(1);

    coordinator.pose(0, new Pose(5.5, 0.5, 0), now - Micros.of(0.3), now);

    assertThat(report(0).pose()).contains(poses.get(0));
    assertThat(status(0)).isEqualTo("idle");
  }

  @Test
  void aRobotThatWasSavedAsOutOfServiceIsNotSavedSoOnceItIsBack() {
    var floor =
        new FloorState(Map.of("b", Whereabouts.at(at(1))), Set.of("b"), Set.of(), List.of());
    coordinator.restore(new Snapshot(Work.NONE, floor), 0);
    assertThat(notes).isEmpty();

    coordinator.changes().setInService("b", true);

    assertThat(coordinator.snapshot().floor().outOfService()).isEmpty();
  }
}
