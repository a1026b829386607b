package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.Spot;
import rubato.search.Limits;

/** What may happen between the windows of a crowd, and while one is under way. */
class WindowsTest extends Rig {
  /** Two rows that are walled off, over a lane with a bay at (9.5, 0.5). */
  private static final Roadmap FLOORS =
      grid(
          ".".repeat(30),
          ".".repeat(30),
          "#".repeat(30),
          ".".repeat(12) + "#".repeat(18),
          "#########.##" + "#".repeat(18));

  /** Robots a and b are in the lane. Robots c and d stand above with goals, and so are a crowd. */
  private void crowd(double a, double b) {
    begin(FLOORS, a, 1.5, b, 1.5, 0.5, 3.5, 0.5, 4.5);
    coordinator.setSettings(patientFor(30).withCrowd(2));
    send(2, 29.5, 3.5);
    pass(1);
    send(3, 29.5, 4.5);
    pass(1);
    assertThat(report(3).planner()).isEqualTo("crowd");
  }

  /** Leaves one window under way, which has seen all that was asked for until now. */
  private void beginWindow(Runnable request) {
    while (coordinator.isPlanning()) {
      pass(0.05);
    }
    searchesRun = false;
    request.run();
    pass(0.05);
    assertThat(searches).hasSize(1);
  }

  private void endWindow() {
    searches.remove().run();
    pass(0.05);
  }

  @Test
  void aNewGoalHasItsWindowAtOnceThoughNoneIsDue() {
    crowd(0.5, 11.5);

    for (double x : new double[] {5.5, 6.5, 7.5, 8.5, 6.5, 5.5}) {
      send(0, x, 1.5);
      pass(0.1);

      assertThat(bound).containsEntry(0, new Point(x, 1.5));
    }
  }

  @Test
  void noWindowsAreMadeInAPauseButForNewGoals() {
    crowd(0.5, 11.5);
    coordinator.setPaused(true);
    pass(0.5);
    searchesRun = false;

    pass(5);
    assertThat(searches).isEmpty();

    send(0, 5.5, 1.5);
    pass(0.1);
    assertThat(searches).hasSize(1);
  }

  @Test
  void aRobotThatChangesItsMindDrivesOnToItsNewGoal() {
    crowd(4.5, 11.5);
    send(0, 10.5, 1.5);
    obey(1.6);

    send(0, 0.5, 1.5);
    obey(20);

    assertThat(at(0)).isEqualTo(new Point(0.5, 1.5));
    assertThat(report(0).goal()).isEmpty();
  }

  @Test
  void aWindowThatWasMadeBeforeARobotWasMovedIsNeverApplied() {
    crowd(0.5, 11.5);
    beginWindow(() -> send(0, 5.5, 1.5));
    long plans = coordinator.plansApplied();
    put(1, 10.5, 1.5);
    pass(2);

    endWindow();

    assertThat(coordinator.plansApplied()).isEqualTo(plans);
    assertThat(bound).doesNotContainKey(0);
  }

  @Test
  void norIsOneThatWouldQueueOthersBehindARobotThatHasSinceFallenSilent() {
    crowd(0.5, 11.5);
    beginWindow(() -> send(0, 5.5, 1.5));
    coordinator.setSettings(Settings.DEFAULTS.withCrowd(2));
    long plans = coordinator.plansApplied();
    silent.add(0);
    pass(5);

    endWindow();

    assertThat(coordinator.plansApplied()).isEqualTo(plans);
    assertThat(bound).doesNotContainKey(0);
  }

  @Test
  void aGoalBehindAClosedAreaSaysSoAndOneThatNoLanesLeadToIsRefused() {
    crowd(0.5, 11.5);
    closeLane("spill", 2.4, 2.6);

    send(0, 5.5, 1.5);
    send(1, 20.5, 3.5);
    pass(2);

    assertThat(report(0).detail())
        .isEqualTo("the closed area 'spill' blocks the only way; reopen it");
    assertThat(coordinator.lastOutcome(1).map(Goal.Outcome::end)).contains(Goal.End.REFUSED);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRobotThatBeginsAStayDuringAWindowIsNotMovedByIt(boolean stays) {
    crowd(0.5, 3.5);
    beginWindow(() -> send(1, 8.5, 1.5));
    if (stays) {
      coordinator.cancel(1, report(1).goal().orElseThrow(), "");
      job("b", 3.5, 1.5, 100);
    }
    pass(1);

    endWindow();

    assertThat(released(1).size() == 1).isEqualTo(stays);
    assertThat(status(1)).isEqualTo(stays ? "staying" : "driving");
  }

  @Test
  void anIdleRobotThatAWindowMovesAsideIsNotLateForIt() {
    crowd(0.5, 5.5);

    send(0, 11.5, 1.5);
    while (at(1).equals(new Point(5.5, 1.5)) && now < Micros.of(60)) {
      obey(0.05);
    }

    assertThat(report(1).planner()).isEqualTo("crowd");
    assertThat(report(1).secondsToGo()).isGreaterThan(10);
    assertThat(report(1).lateness()).isLessThan(1);
  }

  @Test
  void aWayThatOpensDuringAWindowIsTaken() {
    crowd(0.5, 11.5);
    closeLane("spill", 2.4, 2.6);
    pass(1);
    beginWindow(() -> send(0, 5.5, 1.5));
    coordinator.changes().reopenArea("spill");
    pass(0.2);

    endWindow();

    assertThat(report(0).status()).isEqualTo(RobotReport.Status.PLANNING);
    searchesRun = true;
    obey(8);
    assertThat(at(0)).isEqualTo(new Point(5.5, 1.5));
  }

  @Test
  void aWindowThatFailsIsNamedAndLeavesTheRoutesAlone() {
    crowd(0.5, 11.5);
    List<Point> released = released(3);
    limits =
        () -> {
          throw new IllegalStateException("broken");
        };

    pass(1);

    assertThat(notes).anyMatch(note -> note.matches("no plan for the crowd: .*broken"));
    assertThat(released(3)).isEqualTo(released);
    limits = Limits::none;
    obey(40);
    assertThat(at(3)).isEqualTo(new Point(29.5, 4.5));
  }

  @Test
  void whenWindowsAreSwitchedOffEveryGoalGetsAWholeRoute() {
    crowd(0.5, 11.5);

    coordinator.setSettings(patientFor(30).withCrowd(0));
    pass(1);

    assertThat(report(3).planner()).isEqualTo("repair");
    assertThat(report(3).secondsToGo()).isBetween(29.0, 33.0);
  }

  @Test
  void aRobotGivesUpAParkingSpotThatWindowsDoNotBringItTo() {
    crowd(0.5, 11.5);
    coordinator.changes().removeRobot("a");
    poses.set(0, new Pose(8.5, 1.5, 0));
    coordinator.changes().addRobot(entry("a", false).parkingAt(Optional.of(Spot.at(0.5, 1.5))));
    put(1, 5.5, 1.5);
    close("spill", 9.2, 0, 9.8, 0.8);
    silent.addAll(List.of(2, 3));
    pass(4);
    assertThat(destination(0)).isEqualTo(new Point(0.5, 1.5));

    for (int second = 0; second < 90 && destination(0).x() < 1; second++) {
      obey(1);
    }

    assertThat(destination(0).x()).isGreaterThan(1);
    assertThat(report(0).planner()).isEqualTo("crowd");
  }

  @Test
  void aGoalBetweenPlacesIsReachedAndLeftAgain() {
    crowd(0.5, 11.5);

    for (double x : new double[] {3.8, 6.2, 1.5}) {
      send(0, x, 1.5);
      obey(8);

      assertThat(at(0)).isEqualTo(new Point(x, 1.5));
    }
    assertThat(report(0).planner()).isEqualTo("crowd");
    assertThat(notes).noneMatch(note -> note.contains("internal error"));
  }

  @Test
  void thePlannerTakesOnlyTheRobotsAboutADeadlockAndTheRestKeepTheirRoutes() {
    begin(
        grid(".".repeat(200), ".".repeat(200), "#".repeat(200), "......" + "#".repeat(194)),
        0.5,
        0.5,
        2.5,
        0.5,
        0.5,
        2.5,
        0.5,
        3.5,
        2.5,
        2.5,
        2.5,
        3.5,
        4.5,
        2.5,
        4.5,
        3.5);
    coordinator.setSettings(patientFor(30).withCrowd(2));
    for (int robot = 7; robot >= 2; robot--) {
      send(robot, at(robot).x() + 190, at(robot).y());
      obey(0.5);
    }
    problems.clear();

    send(0, 5.5, 0.5);
    while (problems.isEmpty() && now < Micros.of(90)) {
      obey(0.1);
    }

    assertThat(problems.get(0).tasks())
        .map(task -> task.robot().name())
        .hasSize(6)
        .contains("a", "b");
    assertThat(notes).noneMatch(note -> note.contains("internal error"));
  }

  @Test
  void aRobotWhoseGoalIsCancelledComesToRestAndTheCrowdGoesOn() {
    crowd(0.5, 11.5);
    Goal goal = send(0, 10.5, 1.5);
    obey(1.6);

    coordinator.cancel(0, goal, "");
    obey(12);

    assertThat(status(0)).isEqualTo("idle");
    assertThat(at(0).x()).isLessThan(9);
    assertThat(notes).noneMatch(note -> note.contains("internal error"));
  }
}
