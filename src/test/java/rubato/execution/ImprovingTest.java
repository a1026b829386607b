package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Task;
import rubato.search.Planner;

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
  void aShortWayThatOpensIsTakenButNotWhileTheFleetIsPaused() {
    detour();
    pass(10);
    assertThat(coordinator.plansApplied()).isOne();

    coordinator.setPaused(false);
    obey(20);

    assertThat(at(0)).isEqualTo(new Point(8.5, 0.5));
    assertThat(coordinator.plansApplied()).isEqualTo(2);
  }

  @Test
  void aPlanThatIsNoBetterIsNotTakenThoughOneCouldBe() {
    detour();
    Planner real = planner;
    Roadmap cut =
        RING.closing(
            RING.lanes().stream()
                .filter(lane -> RING.position(lane.to()).equals(new Point(5.5, 0.5)))
                .collect(Collectors.toSet()));
    planner =
        (problem, limits) ->
            real.plan(
                new Problem(
                    problem.tasks().stream()
                        .map(
                            task ->
                                new Task(
                                    MotionGraph.driven(cut, task.robot()),
                                    task.start(),
                                    task.goal(),
                                    task.goalYaw()))
                        .toList()),
                limits);
    problems.clear();
    coordinator.setPaused(false);

    pass(30);

    assertThat(problems).hasSizeBetween(1, 4);
    assertThat(coordinator.plansApplied()).isOne();
  }

  @Test
  void aNewGoalEndsTheSearchForABetterPlanWhichIsTriedAgainLater() {
    begin(RING, 0.5, 0.5, 5.5, 6.5);
    close("spill", 5.4, 0, 5.6, 1);
    send(0, 8.5, 0.5);
    pass(1);
    coordinator.changes().reopenArea("spill");
    searchesRun = false;
    pass(2.5);
    Planner real = planner;
    List<Boolean> cancelled = new ArrayList<>();
    planner =
        (problem, limits) -> {
          cancelled.add(limits.cancelled().getAsBoolean());
          return real.plan(problem, limits);
        };

    send(1, 6.5, 6.5);
    pass(0.1);
    // Without a plan for b, nothing else calls for another look.
    coordinator.cancel(1, report(1).goal().orElseThrow(), "");
    searchesRun = true;
    pass(9);
    obey(20);

    assertThat(cancelled).startsWith(true);
    assertThat(at(0)).isEqualTo(new Point(8.5, 0.5));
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
}
