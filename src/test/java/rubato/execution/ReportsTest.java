package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import rubato.model.Spot;
import rubato.model.work.Stop;

/** What a robot's report says at each point of its life. */
class ReportsTest extends Rig {
  private String line(int robot) {
    RobotReport report = report(robot);
    return String.join(" | ", status(robot), report.detail(), report.waitsFor())
        .replace("|  |", "| |")
        .strip();
  }

  @Test
  void aTripIsPlannedThenDrivenWithAForecastAndThenOver() {
    pass(1);
    assertThat(report(0).secondsToGo()).isZero();
    send(0, 5.5, 0.5);
    pass(0.2);
    assertThat(status(0)).isEqualTo("planning");
    assertThat(report(0).secondsToGo()).isNaN();

    finishSearch();
    put(0, 0.5, 0.6);
    pass(2);
    searchesRun = true;
    assertThat(report(0).secondsToGo()).isBetween(5.0, 9.0);
    assertThat(report(0).lateness()).isBetween(1.0, 3.0);
    assertThat(report(0).offLane()).isCloseTo(0.1, within(0.01));

    obey(7);
    assertThat(status(0)).isEqualTo("idle");
    assertThat(List.of(report(0).secondsToGo(), report(0).lateness())).containsOnly(0.0);
  }

  @Test
  void aRobotAtItsGoalDrivesUntilItFacesTheRightWay() {
    coordinator.goal(0, Spot.at(0.5, 0.5, 2), outcome -> {});

    pass(1);

    assertThat(status(0)).isEqualTo("driving");
  }

  @Test
  void aRobotNamesTheOneThatPassesFirst() {
    inLane(0.5, 1.5);
    send(0, 10.5, 1.5);
    send(1, 11.5, 1.5);

    pass(1);

    assertThat(line(0)).isEqualTo("waiting | b passes first | b");
  }

  @Test
  void aRobotSaysWhyItsGoalIsTaken() {
    begin(ROADMAP, 0.5, 0.5, 11.5, 1.5);
    send(0, 0.5, 0.5);
    pass(1);

    send(1, 0.5, 0.5);
    obey(13);
    assertThat(line(1)).isEqualTo("waiting | a is parked on its goal | a");

    coordinator.cancel(1, report(1).goal().orElseThrow(), "");
    job("a", 0.5, 0.5, Stop.UNTIL_TOLD);
    pass(1);
    send(1, 0.5, 0.5);
    pass(1);
    assertThat(line(1))
        .isEqualTo("waiting | a stays at (0.5, 0.5) until the job 'job-1' is told to proceed | a");
  }

  @Test
  void aRobotThatBlocksTheOnlyWayIsNamedWithWhatAPersonCanDo() {
    inLane(0.5, 3.5);
    pass(1);
    coordinator.changes().setInService("b", false);
    assertThat(report(1).detail()).isEqualTo("it keeps its lanes until it is seen at rest");
    pass(2);

    send(0, 5.5, 1.5);
    pass(1);

    assertThat(line(0))
        .isEqualTo("waiting | b blocks the only way; it is out of service, so move it | b");
    assertThat(report(1).detail()).isEqualTo("a person can return it to service, or remove it");
  }

  @Test
  void aJobSaysWhatHindersItsRobotAndNothingWhileThatDrives() {
    begin(ROADMAP, 0.5, 0.5);
    job("a", 11.5, 0.5, 0);
    pass(1.5);
    assertThat(coordinator.jobs().open()).map(JobReport::detail).containsExactly("");

    coordinator.setPaused(true);

    assertThat(coordinator.jobs().open()).map(JobReport::detail).containsExactly("a is paused");
  }

  @Test
  void aRobotThatFallsSilentBeforeTheStartIsNamed() {
    pass(0.1);
    silent.add(1);

    pass(11);

    assertThat(notes).containsExactly("starting without b, which has fallen silent at (0.5, 1.5)");
  }
}
