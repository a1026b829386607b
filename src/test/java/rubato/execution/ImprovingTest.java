package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import rubato.model.Point;
import rubato.model.Roadmap;

/** When a running plan is replaced for no other reason than that a better one exists. */
class ImprovingTest extends Rig {
  /** A ring, and a row above it that is walled off. */
  private static final Roadmap RING =
      grid(
          "............",
          "############",
          "............",
          ".##########.",
          ".##########.",
          ".##########.",
          "............");

  /** Robot a gets the long way round, and then the short one opens. */
  private void detour() {
    begin(RING, 0.5, 0.5, 5.5, 6.5);
    close("spill", 5.4, 0, 5.6, 1);
    coordinator.setPaused(true);
    send(0, 8.5, 0.5);
    pass(1);
    assertThat(report(0).secondsToGo()).isGreaterThan(20);
    coordinator.changes().reopenArea("spill");
  }

  @Test
  void aShortWayThatOpensIsTaken() {
    detour();

    coordinator.setPaused(false);
    obey(20);

    assertThat(at(0)).isEqualTo(new Point(8.5, 0.5));
    assertThat(coordinator.plansApplied()).isEqualTo(2);
  }

  @Test
  void goalsThatComeTogetherForAFleetAtRestAreOneSearch() {
    pass(1);
    send(0, 5.5, 0.5);
    pass(0.05);
    send(1, 5.5, 1.5);
    pass(0.1);

    finishSearch();

    assertThat(bound).containsEntry(0, new Point(5.5, 0.5)).containsEntry(1, new Point(5.5, 1.5));
    assertThat(notes).anyMatch(note -> note.startsWith("planned a, b by ls-rmstar"));
  }

  @Test
  void routesThatNothingBeatsStayAsTheyAreHoweverLateTheRobotsAre() {
    begin(RING, 0.5, 0.5, 5.5, 6.5);
    send(0, 8.5, 0.5);
    send(1, 11.5, 6.5);
    pass(30);

    assertThat(coordinator.plansApplied()).isOne();
    assertThat(coordinator.reports()).map(RobotReport::planner).containsOnly("ls-rmstar");
  }
}
