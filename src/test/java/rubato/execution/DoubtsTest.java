package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Spot;
import rubato.model.work.Job;
import rubato.model.work.Stop;
import rubato.search.PlanResult;
import rubato.search.Planner;
import rubato.search.WorkClock;

/** What follows from searches in one lane, where robots cannot pass. */
class DoubtsTest extends Rig {

  @Test
  void aRobotWithNoPlanForItsNewGoalDoesNotGoOnToItsOldOne() {
    inLane(2.5, 0.5);
    send(0, 8.5, 1.5);
    pass(1);
    letThePlannerFail();
    send(0, 11.5, 1.5);
    closeLane("leak", 10.4, 10.6);
    pass(1);
    move(0, 5.5, 1.5);

    assertThat(releasedUpTo(0)).isEqualTo(5.5);
  }

  @Test
  void aFailureIsSaidOnce() {
    begin(grid("......"), 0.5, 0.5, 2.5, 0.5);
    letThePlannerFail();
    send(0, 5.5, 0.5);
    pass(40);

    assertThat(notes)
        .filteredOn(note -> note.startsWith("no plan"))
        .isNotEmpty()
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aGoalIsRefusedOnlyWhileItIsStillProvenImpossible(boolean provenToTheEnd) {
    begin(grid("......"), 0.5, 0.5, 2.5, 0.5);
    send(0, 5.5, 0.5);
    pass(25);
    assertThat(coordinator.lastOutcome(0)).isEmpty();

    if (!provenToTheEnd) {
      letThePlannerFail();
    }
    pass(60);

    assertThat(coordinator.lastOutcome(0).isPresent()).isEqualTo(provenToTheEnd);
  }

  @Test
  void aWayThatOpensDuringTheSearchIsTaken() {
    inLane(0.5, 11.5);
    closeLane("spill", 2.4, 2.6);
    pass(1);
    searchesRun = false;
    send(0, 5.5, 1.5);
    pass(0.2);
    coordinator.changes().reopenArea("spill");
    pass(0.2);

    searchesRun = true;
    pass(1);

    assertThat(bound).containsEntry(0, new Point(5.5, 1.5));
  }

  @Test
  void soIsOneOnWhichAStayEnds() {
    inLane(0.5, 2.5);
    String job =
        coordinator.jobs().submit(Job.of(Stop.at(Spot.at(2.5, 1.5), Stop.UNTIL_TOLD)).by("b"));
    pass(2);
    searchesRun = false;
    send(0, 5.5, 1.5);
    pass(0.2);
    coordinator.jobs().proceed(job);
    pass(0.2);

    searchesRun = true;
    pass(1);

    assertThat(bound).containsEntry(0, new Point(5.5, 1.5));
  }

  @Test
  void aRobotGivesUpAParkingSpotThatNoPlanLeadsTo() {
    letThePlannerFail();
    build(LANE, entry("a", false).parkingAt(Optional.of(Spot.at(0.5, 1.5))), entry("b", false));
    closeLane("spill", 5.4, 5.6);
    put(0, 3.5, 1.5);
    put(1, 1.5, 1.5);
    pass(3);
    assertThat(report(0).destination()).contains(new Point(0.5, 1.5));
    searchesRun = true;
    obey(25);

    assertThat(status(0)).isEqualTo("idle");
    assertThat(destination(0).x()).isGreaterThan(1);
    assertThat(notes).noneMatch(note -> note.startsWith("no plan"));
  }

  @Test
  void whatFailedForOneGoalIsNotHeldAgainstTheNext() {
    inLane(0.5, 11.5);
    closeLane("spill", 4.4, 4.6);
    send(0, 7.5, 1.5);
    pass(2);
    assertThat(report(0).detail()).contains("spill");

    send(0, 2.5, 1.5);
    pass(0.5);

    assertThat(bound).containsEntry(0, new Point(2.5, 1.5));
  }

  @Test
  void aGoalIsRefusedOnlyOnceItHasBeenProvenImpossibleForAWhile() {
    begin(grid("......"), 0.5, 0.5, 2.5, 0.5);
    Planner real = planner;
    letThePlannerFail();
    send(0, 5.5, 0.5);
    pass(100);
    assertThat(report(0).goal()).isPresent();

    planner = real;
    pass(25);
    assertThat(report(0).goal()).isPresent();

    pass(30);
    assertThat(coordinator.lastOutcome(0).orElseThrow().end()).isEqualTo(Goal.End.REFUSED);
  }

  @Test
  void aGoalWhoseSearchesTimeOutIsTriedAgainAtOnceWhenLanesOpen() {
    begin(LANE, 0.5, 1.5, 2.5, 1.5);
    close("spill", 9.2, 0, 9.8, 0.8);
    letThePlannerFail();
    send(0, 11.5, 1.5);
    pass(35);
    problems.clear();

    coordinator.changes().reopenArea("spill");
    pass(0.5);

    assertThat(problems).isNotEmpty();
  }

  @Test
  void nothingIsSearchedForARobotThatIsCutOffUntilItIsCarriedPastWhatBarsIt() {
    inLane(0.5, 11.5);
    closeLane("spill", 4.4, 4.6);
    send(0, 7.5, 1.5);
    pass(5);
    searchesRun = false;
    pass(5);
    assertThat(searches).isEmpty();
    searchesRun = true;

    put(0, 6.5, 1.5);
    pass(2);
    obey(5);

    assertThat(at(0)).isEqualTo(new Point(7.5, 1.5));
  }

  @Test
  void howeverShortThePatienceAGoalIsNotRefusedBeforeTheOthersHaveMadeWay() {
    begin(grid("......"), 0.5, 0.5, 2.5, 0.5);
    coordinator.setSettings(patientFor(0.5));
    send(0, 3.5, 0.5);

    obey(20);

    assertThat(coordinator.lastOutcome(0).orElseThrow().end()).isEqualTo(Goal.End.REACHED);
  }

  @Test
  void aGoalWhereAnotherRobotCannotLeaveSaysSo() {
    Roadmap row = grid("....");
    begin(
        row.closing(
            row.lanes().stream()
                .filter(lane -> row.position(lane.from()).x() > 3)
                .collect(Collectors.toSet())),
        0.5,
        0.5,
        3.5,
        0.5);
    send(0, 3.5, 0.5);
    obey(20);

    assertThat(report(0).detail()).isEqualTo("there is no room to park");
    assertThat(notes).noneMatch(note -> note.contains("internal error"));
  }

  @Test
  void oneLongSearchRunsAtATimeAndEndsWithItsGoal() {
    begin(grid("......"), 0.5, 0.5, 2.5, 0.5);
    List<Boolean> cancelled = new ArrayList<>();
    planner =
        (problem, given) -> {
          WorkClock.charge(given, WorkClock.STEPS_PER_SECOND);
          cancelled.add(given.cancelled().getAsBoolean());
          return new PlanResult.LimitReached(PlanResult.Limit.TIME, "the time was up", 0);
        };
    holdsBackground = true;
    Goal goal = send(0, 5.5, 0.5);
    pass(15);
    assertThat(background).hasSize(1);

    coordinator.cancel(0, goal, "");
    pass(0.1);
    background.remove().run();

    assertThat(cancelled).containsExactly(false, true);
  }
}
