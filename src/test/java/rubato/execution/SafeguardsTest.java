package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.model.Micros;
import rubato.model.Plan;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.model.Robot;
import rubato.model.Route;
import rubato.model.Spot;
import rubato.model.Velocity;
import rubato.model.work.Area;
import rubato.search.Limits;
import rubato.trajectory.Twist;

/** Each of these fails if one safeguard is taken out, though nothing would touch in most runs. */
class SafeguardsTest extends Rig {
  @Test
  void aSilentRobotIsToldToStopGetsNoMoreAndIsToldAgainWhenItIsBack() {
    setOff();
    silent.add(0);
    pass(0.4);
    assertThat(isToldToStop(0)).isFalse();

    pass(0.2);
    assertThat(isToldToStop(0)).isTrue();
    assertThat(status(0)).isEqualTo("silent");
    silent.clear();
    pass(0.05);

    assertThat(isToldToStop(0)).isFalse();
  }

  @Test
  void aSteeredRobotIsStoppedWhenItIsSilentPausedOrShutDown() {
    build(entry("a", true), entry("b", true));
    setOff();
    assertThat(commands.get(0).linear()).isPositive();
    silent.add(0);
    pass(0.65);
    assertThat(commands.get(0)).isEqualTo(Twist.STOP);
    silent.clear();
    pass(0.3);
    assertThat(commands.get(0).linear()).isPositive();

    coordinator.setPaused(true);
    assertThat(coordinator.hasRestedSincePause(0)).isFalse();
    pass(1.5);
    assertThat(commands.get(0)).isEqualTo(Twist.STOP);
    assertThat(coordinator.hasRestedSincePause(0)).isTrue();
    coordinator.setPaused(false);
    assertThat(coordinator.hasRestedSincePause(0)).isFalse();
    pass(0.3);
    assertThat(commands.get(0).linear()).isPositive();

    coordinator.shutDown();
    assertThat(commands.get(0)).isEqualTo(Twist.STOP);
    assertThat(isToldToStop(0)).isTrue();
  }

  @Test
  void nothingIsReleasedToARobotThatIsSilentOrPaused() {
    send(0, 11.5, 0.5);
    send(1, 11.5, 1.5);
    pass(1);
    silent.add(0);
    pass(0.6);
    coordinator.setPaused(true);
    finishSearch();
    assertThat(released(1)).hasSize(1);

    coordinator.setPaused(false);
    pass(0.1);

    assertThat(released(0)).hasSize(1);
    assertThat(released(1)).hasSize(4);
    assertThat(commands).as("they drive by themselves").isEmpty();
  }

  @Test
  void posesThatAreOldOrNoNumbersAreIgnoredAndNoneIsFromTheFuture() {
    pass(1);

    coordinator.pose(0, new Pose(5.5, 0.5, 0), now - Micros.of(0.3), now);
    coordinator.pose(0, new Pose(Double.NaN, 0.5, 0), now, now);
    coordinator.pose(
        0, poses.get(0), Optional.of(new Velocity(Double.NaN, 0, 0)), now + Micros.of(100), now);
    assertThat(report(0).pose()).contains(poses.get(0));
    silent.add(0);
    pass(0.7);

    assertThat(status(0)).isEqualTo("silent");
  }

  @Test
  void aRouteIsCutWhereAStrayHasClosedItsLanes() {
    setOff();
    put(1, 5.5, 0.8);
    pass(0.05);
    silent.add(1);
    pass(0.05);
    assertThat(bound.get(0)).isEqualTo(new Point(4.5, 0.5));

    move(0, 3.5, 0.5);

    assertThat(releasedUpTo(0)).isLessThan(5);
    assertThat(notes).noneMatch(note -> note.contains("halted"));
  }

  @Test
  void aRobotIsHaltedAtOnceByAStrayInItsWayButNotByOneBehindIt() {
    setOff();
    move(0, 1.2, 0.5);
    coordinator.pose(1, new Pose(0.75, 0.7, 0), now, now);
    assertThat(status(0)).isEqualTo("driving");

    coordinator.pose(1, new Pose(2.5, 0.8, 0), now + 1, now + 1);

    assertThat(report(0).detail()).isEqualTo("it could touch b, which is off the roadmap");
    assertThat(isToldToStop(0)).isTrue();
  }

  @Test
  void aHaltedRobotKeepsItsLanesUntilItIsSeenAtRestAfterTheOrder() {
    setOff();
    pass(1);
    coordinator.changes().closeArea(new Area("x", List.of(new Point(3, 0), new Point(4, 1))));
    pass(0.4);
    assertThat(releasedUpTo(0)).as("its poses are from before it could have heard").isEqualTo(3.5);

    move(0, 2, 0.5);
    assertThat(releasedUpTo(0)).isEqualTo(3.5);
    assertThat(status(0)).isEqualTo("halted");
    pass(1);

    assertThat(released(0)).singleElement().matches(at -> at.x() < 2.1);
  }

  @Test
  void aRobotOffItsLaneFreesNoFloorByPassingBesideIt() {
    setOff();
    put(1, 11.5, 1.5);
    pass(1);
    put(0, 0.5, 0.9);
    move(0, 2.5, 0.5);

    assertThat(released(0)).hasSize(4);
    assertThat(status(0)).isEqualTo("off_roadmap");
  }

  @Test
  void aStrayIsNotTakenInWhileItIsSilentOrOnFloorThatAnotherHolds() {
    setOff();
    silent.add(0);
    put(1, 2.5, 0.6);
    pass(2);
    assertThat(status(1)).isEqualTo("off_roadmap");
    assertThat(released(1)).isEmpty();
    silent.add(1);
    pass(0.6);

    coordinator.changes().removeRobot("a");
    pass(1);
    assertThat(released(1)).isEmpty();
    silent.remove(1);
    pass(1);

    assertThat(released(1)).isNotEmpty();
  }

  @Test
  void aStalledRobotGetsNoMoreAndNobodyWaitsBehindIt() {
    send(0, 11.5, 0.5);
    pass(1);
    finishSearch();
    searchesRun = true;
    pass(4.2);

    assertThat(status(0)).isEqualTo("stalled");
    assertThat(bound.get(0)).isEqualTo(new Point(3.5, 0.5));
    move(0, 1, 0.5);
    assertThat(notes).contains("a is back");
  }

  @ParameterizedTest
  @CsvSource({"1, 3, 3.5", "1, 6, 6.5", "0.1, 0, 10.5"})
  void asMuchIsReleasedAsTheHorizonAndTheBrakesCallFor(
      double acceleration, double horizon, double upTo) {
    build(
        new Site.Entry(new Robot("a", 0.2, 1, 2, acceleration), true, Optional.empty()),
        entry("b", true));
    coordinator.setSettings(
        new Settings(horizon, 0.5, 0.5, 4, 10, 1.5, 0.05, 0.1, 0.15, 30, 15, 30));
    send(0, 11.5, 0.5);
    pass(1);

    finishSearch();

    assertThat(releasedUpTo(0)).isBetween(upTo, acceleration < 1 ? 12 : upTo + 1);
  }

  @Test
  void aLaneThatLeadsBackIsNotReleasedTogetherWithTheWayThere() {
    setOff();
    send(0, 0.5, 0.5);
    coordinator.changes().closeArea(new Area("x", List.of(new Point(1.2, 1.2), new Point(9, 2))));
    searchesRun = true;

    move(0, 2.9, 0.5);
    assertThat(releasedUpTo(0)).isEqualTo(3.5);
    move(0, 3.5, 0.5);

    assertThat(releasedUpTo(0)).isLessThan(3);
  }

  @Test
  void theFleetDoesNotStartWhileARobotStillDrivesButDoesNotWaitForEver() {
    send(0, 11.5, 0.5);
    searchesRun = true;

    move(1, 3, 1.5);
    assertThat(released(0)).isEmpty();
    assertThat(report(0).detail()).isEqualTo("the fleet starts once b has been seen at rest");
    move(1, 6, 1.5);

    assertThat(released(0)).hasSizeGreaterThan(1);
    assertThat(released(1)).isEmpty();
    assertThat(notes)
        .anyMatch(note -> note.startsWith("starting without b, which does not come to rest"));
  }

  @Test
  void withNoTimeoutTheFleetWaitsForARobotThatIsNeverHeardFrom() {
    coordinator.setSettings(new Settings(3, 0.5, 0.5, 4, 0, 1.5, 0.05, 0.1, 0.15, 30, 15, 30));
    silent.add(1);

    pass(15);
    assertThat(released(0)).isEmpty();
    coordinator.changes().setInService("b", false);
    pass(0.3);

    assertThat(released(0)).isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRobotThatIsNeverHeardFromIsAvoidedWhereItIsExpectedOrSaidToBe(boolean expected) {
    build(
        entry("a", false),
        new Site.Entry(
            new Robot("b", 0.2, 1, 2), false, Optional.of(new Point(expected ? 2.5 : 9.5, 0.5))));
    silent.add(1);
    if (!expected) {
      coordinator.roughlyAt(1, new Point(2.5, -0.5), 0.9);
      coordinator.roughlyAt(1, new Point(Double.NaN, 0), 1);
    }
    send(0, 4.5, 0.5);
    searchesRun = true;

    pass(11);
    coordinator.roughlyAt(0, new Point(5, 5), 1);

    assertThat(released(0)).hasSize(4).doesNotContain(new Point(2.5, 0.5));
    assertThat(status(0)).isEqualTo("driving");
    assertThat(notes)
        .anyMatch(
            note ->
                note.contains(
                    expected
                        ? "its place is unknown, and it is taken to stand at (2.5, 0.5)"
                        : "last known to be at (2.5, -0.5)"));
  }

  @Test
  void aGoalIsReachedOnlyAtRestThereAndFacingItsWay() {
    List<Goal.Outcome> outcomes = new ArrayList<>();
    coordinator.goal(0, Spot.at(1.5, 0.5, 1.5), outcomes::add);
    searchesRun = true;
    pass(1.5);
    move(0, 1.5, 0.5);
    pass(1);
    assertThat(outcomes).as("facing another way").isEmpty();
    poses.set(0, new Pose(1.5, 0.68, 1.5));
    pass(1);
    assertThat(outcomes).as("beside it").isEmpty();
    poses.set(0, new Pose(1.5, 0.5, 1.5));
    pass(0.15);
    assertThat(outcomes).as("not yet at rest").isEmpty();

    pass(1);

    assertThat(outcomes).containsExactly(new Goal.Outcome(Goal.End.REACHED, ""));
    assertThat(coordinator.lastOutcome(0)).contains(outcomes.get(0));
  }

  @Test
  void aRobotThatIsTakenOutOfServiceKeepsItsLanesUntilItRestsAndIsThenFollowed() {
    setOff();
    coordinator.changes().setInService("a", false);
    assertThat(isToldToStop(0)).isTrue();
    silent.add(0);
    pass(5);
    assertThat(released(0)).hasSize(4);
    silent.clear();
    put(0, 1, 0.5);
    move(0, 4.5, 0.8);
    assertThat(coordinator.snapshot().floor().whereabouts().get("a").along())
        .hasSize(5)
        .anyMatch(at -> at.x() > 4.4);
    pass(1);
    assertThat(released(0)).isEmpty();

    move(0, 2.5, 1.5);
    send(1, 4.5, 1.5);
    searchesRun = true;
    pass(1);

    assertThat(released(1)).hasSizeGreaterThan(2).doesNotContain(new Point(2.5, 1.5));
    assertThat(status(0)).isEqualTo("out_of_service");
  }

  @Test
  void aRobotThatIsBackInServiceBeforeItHasStoppedMustStillComeToRest() {
    setOff();
    coordinator.changes().setInService("a", false);
    coordinator.changes().setInService("a", true);

    move(0, 1.5, 0.5);
    assertThat(isToldToStop(0)).isTrue();
    assertThat(released(0)).hasSize(4);
    pass(1);

    assertThat(status(0)).isEqualTo("idle");
  }

  @Test
  void aRemovedRobotIsStoppedOnceAndThenLeftAlone() {
    build(entry("a", true), entry("b", true));
    setOff();

    coordinator.changes().removeRobot("a");
    assertThat(commands.remove(0)).isEqualTo(Twist.STOP);
    assertThat(isToldToStop(0)).isTrue();
    put(0, 0.5, 1.4);
    pass(1);

    assertThat(commands).doesNotContainKey(0);
    assertThat(List.of(status(0), status(1))).containsExactly("removed", "idle");
    assertThat(coordinator.snapshot().floor().whereabouts()).containsOnlyKeys("b");
  }

  @ParameterizedTest
  @CsvSource({"0.5, true, true", "0.69, true, false", "0.5, false, false"})
  void aGivenPlanIsDrivenOnlyFromItsStartsAndToItsGoals(
      double x, boolean sameGoals, boolean driven) {
    Problem problem = sideBySide();
    coordinator.expect(problem, planner.plan(problem, Limits.none()).found().orElseThrow());
    put(0, x, 0.5);
    if (!sameGoals) {
      send(0, 3.5, 0.5);
    }

    pass(1);

    assertThat(released(1).size() > 1).isEqualTo(driven);
  }

  @Test
  void aGivenPlanThatIsNotValidIsRefused() {
    Problem problem = sideBySide();
    var standing =
        new Plan(problem.tasks().stream().map(task -> Route.from(task.start()).build()).toList());

    assertThatThrownBy(() -> coordinator.begin(problem, standing, poses, 0))
        .isInstanceOf(RuntimeException.class);
    coordinator.begin(
        problem, planner.plan(problem, Limits.none()).found().orElseThrow(), poses, 0);
    pass(0.1);

    assertThat(released(0)).hasSize(4);
  }
}
