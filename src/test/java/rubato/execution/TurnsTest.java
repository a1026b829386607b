package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Spot;
import rubato.model.work.FloorState;
import rubato.model.work.Job;
import rubato.model.work.Snapshot;
import rubato.model.work.Stop;
import rubato.model.work.Work;

/** Who has the claim on a spot that several want. */
class TurnsTest extends Rig {
  @Test
  void aRobotWithARouteKeepsItsClaimHoweverLateItIs() {
    begin(ROADMAP, 0.5, 0.5, 0.5, 1.5);
    send(0, 11.5, 0.5);
    pass(1);
    send(1, 11.5, 0.5);
    pass(40);
    assertThat(destination(0)).isEqualTo(new Point(11.5, 0.5));

    send(0, 11.5, 0.5);
    pass(1);

    assertThat(destination(0)).isEqualTo(new Point(11.5, 0.5));
    assertThat(report(1).waitsFor()).isEqualTo("a");
  }

  @Test
  void aQueuedRobotGoesToItsNewGoalAndNotToTheOldOne() {
    begin(ROADMAP, 0.5, 0.5, 0.5, 1.5);
    send(0, 11.5, 0.5);
    send(1, 11.5, 0.5);
    pass(1);

    send(1, 5.5, 1.5);
    pass(1);

    assertThat(destination(1)).isEqualTo(new Point(5.5, 1.5));
  }

  @Test
  void aGoalLosesItsClaimAtOnceToAnAreaThatIsClosedOverIt() {
    begin(ROADMAP, 0.5, 0.5);
    send(0, 11.5, 0.5);
    pass(1);

    close("spill", 11, 0, 12, 1);
    pass(0.1);
    assertThat(report(0).destination()).isNotEqualTo(Optional.of(new Point(11.5, 0.5)));

    obey(5);

    assertThat(report(0).detail()).startsWith("its goal is in the closed area 'spill'");
  }

  @Test
  void aRobotThatIsAlreadyAtItsGoalIsToldTheYawWhenItsTurnComes() {
    begin(ROADMAP, 0.5, 0.5);
    pass(1);
    close("spill", 0, 0, 12, 2);
    pass(1);
    coordinator.goal(0, Spot.at(0.5, 0.5, 2), outcome -> {});
    pass(0.3);

    coordinator.changes().reopenArea("spill");
    pass(0.2);

    assertThat(told.get(0).last().pose().yaw()).isEqualTo(2);
  }

  @Test
  void aRobotIsNotToldItsGoalsYawForAnotherPlace() {
    begin(ROADMAP, 0.5, 0.5);
    pass(1);
    searchesRun = false;

    coordinator.goal(0, Spot.at(5.5, 0.5, 2), outcome -> {});
    pass(0.2);
    LiveOrder.repeatRelease(coordinator, 0);

    assertThat(told.get(0).last().pose().yaw()).isZero();
  }

  @Test
  void aRobotThatStaysKeepsFacingTheWayOfItsStop() {
    begin(ROADMAP, 0.5, 0.5);
    poses.set(0, new Pose(0.5, 0.5, 1.8));
    coordinator.jobs().submit(Job.of(Stop.at(Spot.at(0.5, 0.5, 2), 100)));
    pass(2);

    LiveOrder.repeatRelease(coordinator, 0);

    assertThat(status(0)).isEqualTo("staying");
    assertThat(told.get(0).last().pose().yaw()).isEqualTo(2);
  }

  @Test
  void aSpotBesideAnEndlessStayKeepsNobodyFromTheOneBeyondIt() {
    begin(ROADMAP, 5.3, 0.5, 0.5, 1.5, 11.5, 0.5);
    job("a", 5.3, 0.5, Stop.UNTIL_TOLD);
    pass(2);
    send(1, 5.6, 0.5);
    pass(35);

    send(2, 5.9, 0.5);
    pass(1);

    assertThat(destination(2)).isEqualTo(new Point(5.9, 0.5));
  }

  @Test
  void butOneBesideAStayThatEndsIsKeptForTheRobotThatHasWaited() {
    begin(ROADMAP, 5.3, 0.5, 0.5, 1.5, 11.5, 0.5);
    job("a", 5.3, 0.5, 100);
    pass(2);
    send(1, 5.6, 0.5);
    pass(35);

    send(2, 5.9, 0.5);
    pass(1);

    assertThat(report(2).waitsFor()).isEqualTo("b");
  }

  @Test
  void rivalsWithNoWayToASpotAreStillRefusedInTurn() {
    begin(grid("...#...", "...#..."), 0.5, 0.5, 0.5, 1.5);
    pass(1);

    send(0, 6.5, 0.5);
    send(1, 6.5, 0.5);
    pass(3);

    assertThat(List.of(0, 1))
        .allMatch(robot -> coordinator.lastOutcome(robot).orElseThrow().end() == Goal.End.REFUSED);
  }

  @Test
  void theSameGoalGivenTwiceIsStillOpenAndIsSaved() {
    var goal = new Goal(1, Spot.at(5.5, 0.5));

    coordinator.goal(0, goal);
    coordinator.goal(0, goal);

    assertThat(coordinator.snapshot().work().goals()).containsKey("a");
  }

  @Test
  void aGoalThatHasEndedIsNotSaved() {
    send(0, 0.5, 0.5);

    pass(2);

    assertThat(coordinator.snapshot().work().goals()).isEmpty();
  }

  @Test
  void aSavedGoalThatCannotBeTakenUpIsNamed() {
    Map<String, Spot> goals =
        Map.of("a", Spot.at(50, 50), "b", Spot.at(0.5, 1.5), "z", Spot.at(1, 1));

    coordinator.restore(
        new Snapshot(new Work(goals, List.of(), 0, Map.of(), Set.of()), FloorState.NONE), 0);
    pass(2);

    assertThat(notes)
        .filteredOn(note -> note.contains("saved goal"))
        .singleElement()
        .asString()
        .startsWith("refused the saved goal of a");
    assertThat(notes).anyMatch(note -> note.endsWith("not in the fleet, and is kept: z"));
  }

  @Test
  void aRobotThatDiesWithAllOfItsWayReleasedStillLosesItsClaim() {
    begin(ROADMAP, 0.5, 0.5, 11.5, 1.5);
    coordinator.setSettings(Settings.DEFAULTS);
    send(0, 2.5, 0.5);
    pass(1);
    silent.add(0);

    pass(36);

    assertThat(report(0).destination()).isEmpty();
    assertThat(report(0).goal()).isPresent();
  }

  @Test
  void aClaimThatHasLedToNoRouteGoesBackToAnOlderGoalOnceThatCanUseIt() {
    inLane(10.5, 6.5);
    job("a", 11.5, 1.5, 1);
    pass(25);
    coordinator.changes().setInService("a", false);
    pass(1);
    send(1, 11.5, 1.5);
    pass(10);
    searchesRun = false;

    coordinator.changes().setInService("a", true);
    pass(3);

    assertThat(report(1).waitsFor()).isEqualTo("a");
    assertThat(destination(0)).isEqualTo(new Point(11.5, 1.5));
  }

  @Test
  void itGoesBackAlsoToASpotBesideAndFromARobotThatIsNearOnlyThroughAWall() {
    String row = ".".repeat(30);
    begin(grid(row, "." + "#".repeat(29), row), 13.5, 0.5, 29.5, 2.5);
    job("a", 29.2, 0.5, 1);
    pass(35);
    coordinator.changes().setInService("a", false);
    pass(1);
    searchesRun = false;
    send(1, 29.5, 0.5);
    pass(10);
    assertThat(destination(1)).isEqualTo(new Point(29.5, 0.5));

    coordinator.changes().setInService("a", true);
    pass(3);

    assertThat(report(1).waitsFor()).isEqualTo("a");
    assertThat(destination(0)).isEqualTo(new Point(29.2, 0.5));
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

  @Test
  void aRivalThatAnOldGoalHasLetGoFirstKeepsTheClaim() {
    inLane(3.5, 11.5);
    closeLane("spill", 4.4, 4.6);
    send(0, 6.5, 1.5);
    pass(28);
    send(1, 6.5, 1.5);

    obey(15);

    assertThat(coordinator.lastOutcome(1).orElseThrow().end()).isEqualTo(Goal.End.REACHED);
  }

  @Test
  void anOldGoalHasItsTurnBackOnceTheRobotThatBarredAllIsRemoved() {
    begin(LANE, 2.5, 1.5, 0.5, 1.5, 5.5, 1.5);
    coordinator.setSettings(Settings.DEFAULTS);
    pass(1);
    silent.add(2);
    pass(5);
    send(0, 11.5, 1.5);
    pass(25);
    send(1, 11.5, 1.5);
    pass(15);
    assertThat(report(0).waitsFor()).isEqualTo("b");

    coordinator.changes().removeRobot("c");
    pass(1);

    assertThat(report(1).waitsFor()).isEqualTo("a");
  }
}
