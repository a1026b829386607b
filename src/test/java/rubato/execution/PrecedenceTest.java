package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.search.Planner;

/** Whom a search may move, and who must make way. */
class PrecedenceTest extends Rig {
  /** Above a wall is a row of its own, and below it a lane with a bay. */
  private static final Roadmap TWO_FLOORS =
      grid("............", "############", "............", "####.#######");

  @Test
  void thePlannerMovesOthersPastEachOtherWhileARobotStays() {
    begin(TWO_FLOORS, 0.5, 3.5, 0.5, 1.5, 2.5, 1.5);
    job("a", 0.5, 3.5, 100);
    pass(2);

    send(1, 2.5, 1.5);
    send(2, 0.5, 1.5);
    obey(20);

    assertThat(poses)
        .map(Pose::position)
        .containsExactly(new Point(0.5, 3.5), new Point(2.5, 1.5), new Point(0.5, 1.5));
    assertThat(notes).noneMatch(note -> note.contains("internal error"));
  }

  @Test
  void aYoungerGoalMakesWayForOneWhosePlansKeepFailing() {
    inLane(0.5, 2.5);
    failIf(ends -> ends.contains(new Point(7.5, 1.5)));
    searchesRun = false;
    send(0, 11.5, 1.5);
    pass(0.3);
    send(1, 7.5, 1.5);
    searchesRun = true;

    obey(40);

    assertThat(List.of(at(0), at(1))).containsExactly(new Point(11.5, 1.5), new Point(7.5, 1.5));
  }

  @Test
  void aGoalThatIsImpossibleOnlyWhileABayIsClosedIsNotRefused() {
    inLane(0.5, 2.5);
    close("spill", 9.2, 0, 9.8, 0.8);
    send(0, 11.5, 1.5);
    obey(50);
    assertThat(report(0).detail())
        .isEqualTo("robots cannot get past each other while part of the floor is closed to them");

    coordinator.changes().reopenArea("spill");
    obey(25);

    assertThat(at(0)).isEqualTo(new Point(11.5, 1.5));
  }

  @Test
  void aGoalThatWouldBeImpossibleWithAllLanesOpenIsRefused() {
    begin(grid("......", "######", "......"), 0.5, 0.5, 2.5, 0.5);
    close("spill", 0, 2.2, 1, 3);
    send(0, 5.5, 0.5);

    obey(50);

    assertThat(coordinator.lastOutcome(0).orElseThrow().end()).isEqualTo(Goal.End.REFUSED);
  }

  @Test
  void aGoalWhosePlansFailIsTriedLessAndLessOften() {
    begin(grid("......"), 0.5, 0.5, 2.5, 0.5);
    letThePlannerFail();
    send(0, 5.5, 0.5);

    pass(60);

    assertThat(problems).hasSizeBetween(4, 8);
  }

  @Test
  void failuresAreForgottenOnceARobotHasItsRoute() {
    inLane(0.5, 2.5);
    Planner real = planner;
    letThePlannerFail();
    send(0, 11.5, 1.5);
    pass(1);
    planner = real;
    pass(5);
    assertThat(bound).containsEntry(0, new Point(11.5, 1.5));
    searchesRun = false;

    closeLane("spill", 10.4, 10.6);
    pass(0.5);

    assertThat(report(0).detail()).doesNotContain("no plan");
    assertThat(coordinator.parts().replanning.trouble(coordinator.parts().roster.get(0))).isEmpty();
  }

  @Test
  void aNewGoalKeepsTheTurnsAndLanesThatAreReleased() {
    begin(grid("............", ".###########", "..##########"), 1.5, 0.5);
    send(0, 11.5, 2.5);
    pass(1);
    List<Point> released = released(0);
    searchesRun = false;

    send(0, 0.5, 0.5);
    pass(0.1);
    finishSearch();

    assertThat(bound).containsEntry(0, new Point(0.5, 0.5));
    assertThat(released(0)).startsWith(released.toArray(Point[]::new));
  }

  @Test
  void robotsThatMakeWayParkAtPlacesOfTheirOwnOffTheWay() {
    begin(grid("........", "#####..#"), 0.5, 1.5, 2.5, 1.5, 3.5, 1.5);
    job("b", 2.5, 1.5, 0);
    job("c", 3.5, 1.5, 0);
    pass(3);
    failIf(ends -> ends.stream().filter(end -> end.y() == 1.5).count() > 1);

    send(0, 7.5, 1.5);
    pass(2.9);
    obey(20);

    assertThat(poses)
        .map(Pose::position)
        .containsExactlyInAnyOrder(new Point(7.5, 1.5), new Point(5.5, 0.5), new Point(6.5, 0.5));
  }

  /** The planner finds nothing for problems with certain ends. */
  private void failIf(Predicate<List<Point>> hard) {
    Planner real = planner;
    letThePlannerFail();
    Planner failing = planner;
    planner =
        (problem, limits) ->
            (hard.test(
                        problem.tasks().stream()
                            .map(task -> task.graph().roadmap().position(task.goal()))
                            .toList())
                    ? failing
                    : real)
                .plan(problem, limits);
  }

  @Test
  void aYoungerGoalNeverGoesBeforeAnOlderOneHoweverOverdueItIs() {
    inLane(0.5, 6.5);
    closeLane("spill", 2.4, 2.6);
    send(0, 11.5, 1.5);
    pass(10);
    send(1, 10.5, 1.5);
    pass(50);

    coordinator.changes().reopenArea("spill");
    pass(1);

    assertThat(bound).containsEntry(0, new Point(11.5, 1.5));
  }

  /** Robot 0 waits in a closed bay for so long, and then robot 1 sets out to pass its goal. */
  private void waitAndBePassed(double age, double from) {
    begin(grid(".".repeat(40), "#".repeat(30) + "." + "#".repeat(9)), 30.5, 0.5, from, 1.5);
    pass(1);
    close("spill", 30, 0.95, 31, 1.05);
    send(0, 28.5, 1.5);
    pass(age);
    send(1, 39.5, 1.5);
    pass(0.5);
    coordinator.changes().reopenArea("spill");
  }

  @ParameterizedTest
  @CsvSource({"65, 0.5", "65, 22.5"})
  void anOldGoalDoesNotWaitLongForAYoungerOneToPassItsSpot(double age, double from) {
    waitAndBePassed(age, from);

    obey(6);
    assertThat(report(0).goal()).isEmpty();

    obey(70);
    assertThat(List.of(at(0), at(1))).containsExactly(new Point(28.5, 1.5), new Point(39.5, 1.5));
  }

  @Test
  void anOverdueGoalThatHasNoRouteStillMakesWay() {
    inLane(8.5, 11.5);
    closeLane("spill", 1.4, 1.6);
    send(0, 0.5, 1.5);
    pass(50);

    send(1, 4.5, 1.5);
    obey(30);

    assertThat(at(1)).isEqualTo(new Point(4.5, 1.5));
  }
}
