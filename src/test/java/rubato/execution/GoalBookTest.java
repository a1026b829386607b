package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.junit.jupiter.api.Test;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.RoadmapBuilder;
import rubato.model.Spot;

/** Goals that are repeated, and claims that lapse. */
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
  void aRepeatedGoalKeepsItsRouteAndItsTurn() {
    setOff();
    send(1, 11.5, 0.5);
    pass(1);
    searches.forEach(Runnable::run);
    searches.clear();
    pass(0.1);

    Goal again = send(0, 11.5, 0.5);
    pass(0.1);

    assertThat(report(0).goal()).contains(again);
    assertThat(report(0).destination()).contains(new Point(11.5, 0.5));
    assertThat(report(1).waitsFor()).isEqualTo("a");
  }

  @Test
  void oneThatIsRepeatedInAQueueKeepsItsPlaceThere() {
    poses.add(new Pose(1.5, 1.5, 0));
    build(entry("a", false), entry("b", false), entry("c", false));
    setOff();
    send(1, 11.5, 0.5);
    pass(8);
    send(2, 11.5, 0.5);
    pass(1);

    Goal again = send(1, 11.5, 0.5);
    send(0, 5.5, 0.5);
    pass(0.1);

    assertThat(report(1).goal()).contains(again);
    assertThat(report(1).destination()).contains(new Point(11.5, 0.5));
  }

  @Test
  void aRobotCannotKeepASpotForEverByRepeatingItsGoal() {
    ignoreStalls();
    searchesRun = true;
    send(0, 0.5, 0.5);
    pass(2);
    send(1, 0.5, 0.5);
    for (int repeats = 0; repeats < 2; repeats++) {
      pass(12);
      send(0, 0.5, 0.5);
      pass(0.5);
      assertThat(report(1).destination()).isNotEqualTo(Optional.of(new Point(0.5, 0.5)));
    }

    pass(12);
    send(0, 0.5, 0.5);
    pass(0.5);
    assertThat(report(1).destination()).contains(new Point(0.5, 0.5));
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
  void aClaimLapsesForWantOfAPlanButNotDuringAPause() {
    send(0, 5.5, 0.5);
    pass(3);
    send(1, 5.5, 0.5);
    coordinator.setPaused(true);
    pass(40);
    coordinator.setPaused(false);
    pass(20);
    assertThat(report(1).waitsFor()).isEqualTo("a");

    pass(15);

    assertThat(report(0).waitsFor()).isEqualTo("b");
  }

  @Test
  void aSpotBetweenTwoBusyOnesGetsItsTurn() {
    poses.add(new Pose(11.5, 0.5, 0));
    build(entry("a", false), entry("b", false), entry("c", false));
    coordinator.setPaused(true);
    send(0, 5.3, 0.5);
    pass(1);
    send(1, 5.6, 0.5);
    pass(35);

    send(2, 5.9, 0.5);
    pass(1);
    coordinator.setPaused(false);

    assertThat(report(1).waitsFor()).isEqualTo("a");
    assertThat(report(2).waitsFor()).isEqualTo("b");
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

    assertThat(report(1).detail()).isEqualTo("a is bound for the same place");
  }
}
