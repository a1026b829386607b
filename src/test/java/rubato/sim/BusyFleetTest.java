package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.execution.Goal;
import rubato.execution.Site;
import rubato.model.Pose;
import rubato.model.Robot;

/** Goals that come into a fleet that never rests. */
@Tag("long")
class BusyFleetTest {
  private static final String AISLES =
      """
      abcd.........
      .####.####...
      efgh.........
      .####.####...
      ijkl.........
      """;

  /** Robots a to d keep busy on the left. */
  private static final String DEAD_END =
      """
      ab...#######
      ......e...f.
      cd...#######
      """;

  private static Scene sceneOf(String drawing, int robots) {
    return new Scene(
        drawing,
        IntStream.range(0, robots).mapToDouble(robot -> 0.4 + 0.1 * (robot % 3)).toArray());
  }

  private static void keepBusy(Scene scene) {
    int[] trips = new int[4];
    scene.simulation.observe(
        Simulation.Observer.ofSteps(
            () ->
                IntStream.range(0, 4)
                    .filter(robot -> !scene.simulation.tally().hasGoal(robot))
                    .forEach(
                        robot ->
                            scene.send(
                                (char) ('a' + robot),
                                robot % 2,
                                (robot / 2 + trips[robot]++) % 2 * 2))));
    scene.run(3);
  }

  @Test
  void aFleetAtRestGetsWholeRoutesFromThePlanner() {
    Scene scene = sceneOf(AISLES, 4);
    IntStream.range(0, 4).forEach(robot -> scene.send((char) ('a' + robot), 12, robot));

    scene.runUntil(() -> !scene.notes.isEmpty());

    assertThat(scene.notes.get(0)).contains("planned a, b, c, d by ls-rmstar, at most 1.");
    assertThat(scene.coordinator.reports())
        .allMatch(report -> report.planner().equals("ls-rmstar"));
    scene.finish();
  }

  @Test
  void aDeadlockIsUndoneByThePlanner() {
    Scene scene = sceneOf(DEAD_END, 6);
    keepBusy(scene);

    Goal goal = scene.send('e', 11, 1);
    scene.runUntil(() -> scene.outcome(goal).equals("REACHED"));

    assertThat(scene.simulation.seconds()).isLessThan(120);
    assertThat(scene.notes)
        .anyMatch(note -> note.matches(".* planned .*e.* by (ls-rmstar|anytime).*"));
  }

  @Test
  void aRobotThatStaysBesideADeadlockIsNoPartOfIt() {
    Scene scene = sceneOf(DEAD_END.replace("ab...", "ab.gS"), 7);
    keepBusy(scene);
    String job = scene.job("g", "S told");
    scene.runUntil(job, "staying");
    assertThat(scene.jobs.get(job).stage().isOpen()).isTrue();

    Goal goal = scene.send('e', 11, 1);
    scene.runUntil(() -> scene.outcome(goal).equals("REACHED"));

    assertThat(scene.notes)
        .filteredOn(note -> note.matches(".* planned .* by .*"))
        .anyMatch(note -> note.matches(".* planned .*e, f.* by .*"))
        .noneMatch(note -> note.matches(".* planned .*f, g by .*"));
    scene.assertAt('g', 4, 0);
  }

  @Test
  void anImpossibleGoalIsRefusedWhileTheOthersGoOn() {
    Scene scene = sceneOf(DEAD_END.replace("......e", ".....#e"), 6);
    keepBusy(scene);

    Goal goal = scene.send('e', 11, 1);
    scene.runUntil(() -> !scene.outcome(goal).equals("open"));

    assertThat(scene.outcome(goal)).startsWith("REFUSED the robots cannot get past each other");
    assertThat(scene.simulation.tally().reached().size())
        .isGreaterThan((int) scene.simulation.seconds() / 5);
  }

  @ParameterizedTest
  @CsvSource({"., REACHED", "#, REFUSED"})
  void inALongDeadEndTwoRobotsDoNotPushEachOtherToAndFro(String mouth, String outcome) {
    String wall = "#".repeat(33) + "\n";
    Scene scene =
        sceneOf("ab..." + wall + "....." + mouth + "ef" + ".".repeat(30) + "\ncd..." + wall, 6);
    keepBusy(scene);
    Goal own = scene.send('f', 9, 1);
    scene.runUntil(() -> scene.outcome(own).equals("REACHED"));

    Goal goal = scene.send('e', 37, 1);
    scene.simulation.runUntil(() -> !scene.outcome(goal).equals("open"), 400);

    assertThat(scene.outcome(goal)).startsWith(outcome);
  }

  @Test
  void aRobotThatTurnsSlowlySetsOutAtOnce() {
    var scene =
        new Scene(
            DEAD_END.replace('f', '.'),
            entry ->
                new Site.Entry(
                    new Robot(entry.robot().name(), 0.15, 0.5, 0.7), true, Optional.empty()),
            0.5,
            0.5,
            0.5,
            0.5,
            0.5);
    keepBusy(scene);

    Goal goal = scene.send('e', 4, 1);
    scene.run(11);

    assertThat(scene.outcome(goal)).isEqualTo("REACHED");
  }

  @Test
  void aGoalThatNoLanesLeadToIsRefusedAtOnce() {
    Scene scene = sceneOf(DEAD_END.replace("......e", ".....#e"), 5);
    keepBusy(scene);

    Goal goal = scene.send('e', 3, 1);
    scene.run(1);

    assertThat(scene.outcome(goal)).isEqualTo("REFUSED no lanes that it fits lead to the goal");
  }

  @Test
  void aStayIsNotDisturbedAndWhoeverItKeepsWaitingIsToldSo() {
    Scene scene = sceneOf(DEAD_END.replace("e...f.", "e.S..f"), 6);
    keepBusy(scene);
    String job = scene.job("e", "S told");
    scene.runUntil(job, "staying");
    Pose there = scene.body('e').pose();

    Goal goal = scene.send('f', 3, 1);
    scene.run(30);

    assertThat(scene.body('e').pose()).isEqualTo(there);
    assertThat(scene.report('f').detail()).startsWith("e blocks the way");
    scene.coordinator.jobs().proceed(job);
    scene.runUntil(() -> scene.outcome(goal).equals("REACHED"));
  }

  @Test
  void aClosedAreaIsWaitedForAndNotEntered() {
    Scene scene = sceneOf(DEAD_END, 5);
    keepBusy(scene);
    scene.coordinator.changes().closeArea(scene.area("spill", 9, 1, 9, 1));

    Goal goal = scene.send('e', 11, 1);
    scene.run(30);

    assertThat(scene.report('e').detail()).contains("'spill' blocks the only way");
    scene.coordinator.changes().reopenArea("spill");
    scene.runUntil(() -> scene.outcome(goal).equals("REACHED"));
  }
}
