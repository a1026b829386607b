package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.search.Limits;

/** What may happen between windows, and while one is under way. */
class WindowsTest extends Rig {
  /** Two rows that are walled off, over a lane with a bay at (9.5, 0.5). */
  private static final Roadmap FLOORS =
      grid(
          ".".repeat(30),
          ".".repeat(30),
          "#".repeat(30),
          ".".repeat(12) + "#".repeat(18),
          "#########.##" + "#".repeat(18));

  /**
   * Robots a and b are in the lane. Robots c and d stand above with goals, so that the fleet is not
   * at rest.
   */
  private void underWay(double a, double b) {
    begin(FLOORS, a, 1.5, b, 1.5, 0.5, 3.5, 0.5, 4.5);
    coordinator.setSettings(patientFor(30));
    send(2, 29.5, 3.5);
    pass(1);
    send(3, 29.5, 4.5);
    pass(1);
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
    underWay(0.5, 11.5);

    for (double x : new double[] {5.5, 6.5, 7.5, 8.5, 6.5, 5.5}) {
      send(0, x, 1.5);
      pass(0.1);

      assertThat(bound).containsEntry(0, new Point(x, 1.5));
    }
  }

  @Test
  void noWindowsAreMadeInAPauseButForNewGoals() {
    underWay(0.5, 11.5);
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
    underWay(4.5, 11.5);
    send(0, 10.5, 1.5);
    obey(1.6);

    send(0, 0.5, 1.5);
    obey(20);

    assertThat(at(0)).isEqualTo(new Point(0.5, 1.5));
    assertThat(report(0).goal()).isEmpty();
  }

  @Test
  void aWindowThatWasMadeBeforeARobotWasMovedIsNeverApplied() {
    underWay(0.5, 11.5);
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
    underWay(0.5, 11.5);
    beginWindow(() -> send(0, 5.5, 1.5));
    coordinator.setSettings(Settings.DEFAULTS);
    long plans = coordinator.plansApplied();
    silent.add(0);
    pass(5);

    endWindow();

    assertThat(coordinator.plansApplied()).isEqualTo(plans);
    assertThat(bound).doesNotContainKey(0);
  }

  @Test
  void aGoalBehindAClosedAreaSaysSoAndOneThatNoLanesLeadToIsRefused() {
    underWay(0.5, 11.5);
    closeLane("spill", 2.4, 2.6);

    send(0, 5.5, 1.5);
    send(1, 20.5, 3.5);
    pass(2);

    assertThat(report(0).detail())
        .isEqualTo("the closed area 'spill' blocks the only way; reopen it");
    assertThat(coordinator.lastOutcome(1).map(Goal.Outcome::end)).contains(Goal.End.REFUSED);
  }

  @Test
  void anIdleRobotThatAWindowMovesAsideIsNotLateForIt() {
    underWay(0.5, 5.5);

    send(0, 11.5, 1.5);
    while (at(1).equals(new Point(5.5, 1.5)) && now < Micros.of(60)) {
      obey(0.05);
    }

    assertThat(report(1).secondsToGo()).isGreaterThan(10);
    assertThat(report(1).lateness()).isLessThan(1);
  }

  @Test
  void aWayThatOpensDuringAWindowIsTaken() {
    underWay(0.5, 11.5);
    closeLane("spill", 2.4, 2.6);
    pass(1);
    beginWindow(() -> send(0, 5.5, 1.5));
    coordinator.changes().reopenArea("spill");
    pass(0.2);

    endWindow();

    searchesRun = true;
    obey(8);
    assertThat(at(0)).isEqualTo(new Point(5.5, 1.5));
  }

  @Test
  void aWindowThatFailsIsNamedAndLeavesTheRoutesAlone() {
    underWay(0.5, 11.5);
    List<Point> released = released(3);
    limits =
        () -> {
          throw new IllegalStateException("broken");
        };
    pass(3);

    assertThat(notes).anyMatch(note -> note.matches("no plan for the fleet: .*broken"));
    assertThat(released(3)).isEqualTo(released);
    limits = Limits::none;
    obey(40);
    assertThat(at(3)).isEqualTo(new Point(29.5, 4.5));
  }

  @Test
  void aGoalBetweenPlacesIsReachedAndLeftAgain() {
    underWay(0.5, 11.5);

    for (double x : new double[] {3.8, 6.2, 1.5}) {
      send(0, x, 1.5);
      obey(8);

      assertThat(at(0)).isEqualTo(new Point(x, 1.5));
    }
    assertThat(notes).noneMatch(note -> note.contains("internal error"));
  }

  @Test
  void aRobotWhoseGoalIsCancelledComesToRestAndTheOthersGoOn() {
    underWay(0.5, 11.5);
    Goal goal = send(0, 10.5, 1.5);
    obey(1.6);

    coordinator.cancel(0, goal, "");
    obey(12);

    assertThat(status(0)).isEqualTo("idle");
    assertThat(at(0).x()).isLessThan(9);
    assertThat(notes).noneMatch(note -> note.contains("internal error"));
  }

  @Test
  void aNewGoalAtTheVeryEndOfARouteIsANewPath() {
    underWay(0.5, 11.5);
    send(0, 10.5, 1.5);
    obey(1.6);
    double end = releasedUpTo(0);

    send(0, end, 1.5);
    pass(0.2);

    assertThat(bound).containsEntry(0, new Point(end, 1.5));
  }

  @Test
  void theOldPathIsWithdrawnThoughTheNewGoalHasNoneYet() {
    underWay(0.5, 11.5);
    send(0, 10.5, 1.5);
    obey(1.6);

    beginWindow(() -> send(0, 0.5, 1.5));

    assertThat(bound).containsEntry(0, new Point(releasedUpTo(0), 1.5));
  }

  @Test
  void thePlannerTakesOnlyTheRobotsAboutADeadlock() {
    double[] xy =
        IntStream.range(0, 80).mapToDouble(i -> i % 2 == 0 ? i + 0.5 : i < 4 ? 0.5 : 2.5).toArray();
    begin(grid(".".repeat(80), "#".repeat(80), "......" + "#".repeat(74)), xy);
    send(0, 5.5, 0.5);
    obey(60);

    assertThat(problems.get(problems.size() - 1).tasks()).hasSize(32);
    assertThat(coordinator.lastOutcome(0).map(Goal.Outcome::end)).contains(Goal.End.REFUSED);
  }
}
