package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Spot;

/** Where robots idle and park. */
class HomesTest extends Rig {
  private static final Roadmap HALL =
      grid(Collections.nCopies(6, "............").toArray(String[]::new));
  private static final Roadmap BAYS =
      grid("....########....", "................", "....########....");

  @Test
  void aRobotThatIsAddedAgainDoesNotDriveToWhereItWasRemoved() {
    begin(ROADMAP, 0.5, 0.5, 0.5, 1.5);
    job("b", 0.5, 1.5, 100);
    pass(2);
    coordinator.changes().removeRobot("b");

    put(1, 7.5, 1.5);
    coordinator.changes().addRobot(entry("b", false));
    obey(5);

    assertThat(destination(1)).isEqualTo(new Point(7.5, 1.5)).isEqualTo(at(1));
  }

  @Test
  void aRobotStaysAtAGoalForAWhileBeforeItGoesToParkAndIsThenLeftInPeace() {
    build(entry("a", false).parkingAt(Optional.of(Spot.at(0.5, 0.5))), entry("b", false));
    searchesRun = true;
    send(0, 2.5, 0.5);
    obey(15);
    assertThat(at(0)).isEqualTo(new Point(2.5, 0.5));

    obey(10);
    assertThat(at(0)).isEqualTo(new Point(0.5, 0.5));
    told.clear();
    pass(3);
    assertThat(told).isEmpty();
  }

  @Test
  void aRobotThatIsSetDownAtItsParkingSpotIsToldItsYaw() {
    build(entry("a", false).parkingAt(Optional.of(Spot.at(0.5, 0.5, 2))), entry("b", false));

    pass(4);

    assertThat(told.get(0).last().pose().yaw()).isEqualTo(2);
  }

  @Test
  void aRobotDoesNotSetOutForAParkingSpotThatIsAnothersGoal() {
    build(entry("a", false).parkingAt(Optional.of(Spot.at(5.5, 0.5))), entry("b", false));
    send(1, 5.5, 0.5);
    pass(1);

    for (int step = 0; step < 80; step++) {
      pass(0.05);
      assertThat(destination(0)).isEqualTo(new Point(0.5, 0.5));
    }
  }

  @Test
  void aRobotThatWasSetDownReturnsAfterItHasSteppedAside() {
    begin(BAYS, 0.5, 1.5, 10.5, 1.5);
    pass(1);

    send(0, 15.5, 1.5);
    obey(30);

    assertThat(List.of(at(0), at(1))).containsExactly(new Point(15.5, 1.5), new Point(10.5, 1.5));
  }

  @Test
  void aRobotThatIsInALaneByChanceDoesNotReturnThere() {
    begin(BAYS, 0.5, 1.5, 10.5, 1.5);
    job("b", 10.5, 1.5, 0);
    pass(3);

    send(0, 15.5, 1.5);
    obey(30);

    assertThat(at(0)).isEqualTo(new Point(15.5, 1.5));
    assertThat(at(1).x()).isGreaterThan(12);
  }

  @Test
  void aParkedRobotThatIsNudgedOffTheLanesGoesToTheNearestPlace() {
    begin(ROADMAP, 3.5, 0.5);
    pass(1);

    put(0, 3.85, 0.75);
    pass(2);
    obey(4);

    assertThat(at(0)).isEqualTo(new Point(3.5, 0.5));
  }

  @Test
  void aRobotThatIsPushedWhileItStepsAsideStillReturns() {
    begin(BAYS, 0.5, 1.5, 10.5, 1.5);
    pass(1);
    send(0, 15.5, 1.5);
    obey(3);
    assertThat(at(1).x()).isBetween(11.0, 12.5);

    put(1, 13.5, 2.5);
    obey(40);

    assertThat(at(1)).isEqualTo(new Point(10.5, 1.5));
  }

  @Test
  void twoRobotsThatLoseTheirPlacesAtOnceDoNotChooseTheSame() {
    begin(HALL, 0.5, 0.5, 1.5, 0.5, 0.5, 1.5);
    pass(1);

    close("spill", 0, 0, 2, 2);

    for (int step = 0; step < 10; step++) {
      pass(0.05);
      assertThat(coordinator.reports())
          .flatMap(report -> report.destination().stream().toList())
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void robotsThatAreSetDownAllButTouchingAreLeftWhereTheyAre() {
    begin(ROADMAP, 3.3, 0.5, 3.703, 0.5);

    pass(5);

    assertThat(List.of(destination(0), destination(1))).containsExactly(at(0), at(1));
  }

  @Test
  void aRobotThatHasLeftItsBerthsBehindSharesTheSitesRoadmapAgain() {
    begin(ROADMAP, 0.5, 0.5);
    send(0, 1.8, 0.8);
    obey(5);
    send(0, 3.5, 0.5);
    obey(4);

    send(0, 5.5, 0.5);
    pass(1);

    assertThat(coordinator.parts().routes.order.lastVisit(0).graph.roadmap().isAsLaid()).isTrue();
  }

  @Test
  void aRobotThatWasMovedWhileOutOfServiceDoesNotDriveBack() {
    begin(ROADMAP, 0.5, 0.5);
    pass(1);
    coordinator.changes().setInService("a", false);
    pass(1);
    move(0, 3.5, 0.5);

    coordinator.changes().setInService("a", true);
    obey(6);

    assertThat(at(0)).isEqualTo(new Point(3.5, 0.5));
  }
}
