package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.junit.jupiter.api.Test;
import rubato.model.Lane;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.RoadmapBuilder;
import rubato.model.Spot;
import rubato.model.work.FloorState;
import rubato.model.work.Job;
import rubato.model.work.Snapshot;
import rubato.model.work.Stop;
import rubato.model.work.Work;

/** Goals that are repeated, and spots that several robots want. */
class GoalBookTest extends Rig {
  private static Spot facing(double x, double y, double yaw) {
    return new Spot(new Point(x, y), OptionalDouble.of(yaw));
  }

  @Test
  void aYawThatIsNoNumberIsRefused() {
    coordinator.goal(0, facing(3.5, 0.5, Double.NaN), outcome -> {});

    assertThat(coordinator.lastOutcome(0).orElseThrow().reason())
        .contains("has a yaw that is not a number");
  }

  @Test
  void aRepeatedGoalKeepsItsRoute() {
    setOff();

    Goal again = send(0, 11.5, 0.5);
    pass(0.1);

    assertThat(report(0).goal()).contains(again);
    assertThat(report(0).secondsToGo()).isPositive();
    assertThat(searches).isEmpty();
  }

  @Test
  void aRobotCannotKeepASpotForEverByRepeatingItsGoal() {
    ignoreStalls();
    searchesRun = true;
    send(0, 0.5, 0.5);
    pass(2);
    send(1, 0.5, 0.5);
    for (int repeats = 0; repeats < 12 && report(1).goal().isPresent(); repeats++) {
      assertThat(at(0).equals(new Point(0.5, 0.5)) || now > Micros.of(15)).isTrue();
      obey(3);
      send(0, 0.5, 0.5);
    }

    assertThat(report(1).goal()).isEmpty();
  }

  @Test
  void aNewYawForTheSameGoalReachesTheRobotAtOnce() {
    searchesRun = true;
    coordinator.goal(0, facing(1.5, 0.5, 0), outcome -> {});
    pass(1);

    coordinator.goal(0, facing(1.5, 0.5, 2), outcome -> {});

    assertThat(told.get(0).last().pose().yaw()).isCloseTo(2, within(0.1));
  }

  @Test
  void aSteeredRobotMustFaceItsGoalMoreExactlyThanOneThatDrivesByItself() {
    build(entry("a", true), entry("b", false));
    searchesRun = true;
    coordinator.goal(0, facing(0.5, 0.5, 0.2), outcome -> {});
    coordinator.goal(1, facing(0.5, 1.5, 0.2), outcome -> {});

    pass(3);

    assertThat(report(0).goal()).isPresent();
    assertThat(report(1).goal()).isEmpty();
  }

  @Test
  void twoRobotsAreNotSentToOneParkingSpot() {
    Optional<Spot> charger = Optional.of(Spot.at(5.5, 0.5));
    build(entry("a", false).parkingAt(charger), entry("b", false).parkingAt(charger));

    pass(4);

    assertThat(coordinator.reports())
        .map(RobotReport::destination)
        .doesNotHaveDuplicates()
        .contains(Optional.of(new Point(5.5, 0.5)));
  }

  @Test
  void goalsInOneMutexGroupAreTakenInTurn() {
    var builder = new RoadmapBuilder();
    for (double y : new double[] {0.5, 1.5}) {
      int start = builder.place(new Point(0.5, y), Set.of());
      builder.lane(new Lane(start, builder.place(new Point(3.5, y), Set.of("lift")), 3), Set.of());
    }
    build(builder.graph(), entry("a", false), entry("b", false));
    send(0, 3.5, 0.5);
    pass(1);

    send(1, 3.5, 1.5);
    pass(1);

    searchesRun = true;
    obey(8);

    assertThat(coordinator.reports())
        .map(RobotReport::detail)
        .filteredOn(detail -> !detail.isEmpty())
        .singleElement()
        .asString()
        .endsWith("is parked on its goal");
  }

  @Test
  void aGoalWaitsForAnAreaThatIsClosedOverIt() {
    begin(ROADMAP, 0.5, 0.5);
    send(0, 11.5, 0.5);
    pass(1);

    close("spill", 11, 0, 12, 1);

    obey(5);

    assertThat(report(0).detail()).startsWith("its goal is in the closed area 'spill'");
  }

  @Test
  void aRobotThatIsAlreadyAtItsGoalIsToldTheYawOnceThatIsOpen() {
    begin(ROADMAP, 0.5, 0.5);
    pass(1);
    close("spill", 0, 0, 12, 2);
    pass(1);
    coordinator.goal(0, Spot.at(0.5, 0.5, 2), outcome -> {});
    pass(0.3);

    coordinator.changes().reopenArea("spill");
    pass(0.5);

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
}
