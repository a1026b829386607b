package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.execution.Goal;
import rubato.execution.RobotReport;
import rubato.execution.Settings;
import rubato.execution.Site;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.trajectory.Trajectory;

/** Fleets that are planned in windows. Here a few robots count as a crowd. */
@Tag("long")
class CrowdTest {
  private static final String AISLES =
      """
      abcd.........
      .####.####...
      efgh.........
      .####.####...
      ijkl.........
      """;

  /** Robots a to d keep busy on the left, so that there is a crowd. */
  private static final String DEAD_END =
      """
      ab...#######
      ......e...f.
      cd...#######
      """;

  private static Scene crowded(String drawing, int robots, int crowd) {
    var scene =
        new Scene(
            drawing,
            IntStream.range(0, robots).mapToDouble(robot -> 0.4 + 0.1 * (robot % 3)).toArray());
    scene.coordinator.setSettings(Settings.DEFAULTS.withCrowd(crowd));
    return scene;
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
    scene.runUntil(() -> scene.report('a').planner().equals("crowd"));
  }

  private static int goalsIn(int seconds, Scene scene) {
    scene.simulation.observe(new EndlessGoals(1, seconds));
    scene.run(seconds);
    return scene.simulation.tally().reached().size();
  }

  @Test
  void roundsGetMoreDoneThanWholeRoutesAndEndWithTheCrowd() {
    Scene scene = crowded(AISLES, 12, 8);

    assertThat(goalsIn(200, scene)).isGreaterThan(goalsIn(200, crowded(AISLES, 12, 0)));
    assertThat(scene.coordinator.reports())
        .map(RobotReport::planner)
        .contains("crowd")
        .isSubsetOf("crowd", "ls-rmstar", "anytime");

    scene.finish();
    assertThat(scene.simulation.tally().endings())
        .allMatch(ending -> ending.end() == Goal.End.REACHED);
    assertThat(scene.notes).anyMatch(note -> note.contains("the crowd is over"));
  }

  @Test
  void aFleetAtRestGetsWholeRoutesFromThePlanner() {
    Scene scene = crowded(AISLES, 4, 2);
    IntStream.range(0, 4).forEach(robot -> scene.send((char) ('a' + robot), 12, robot));

    scene.finish();

    assertThat(scene.coordinator.reports())
        .allMatch(report -> report.planner().equals("ls-rmstar"));
  }

  @Test
  void aForecastLeadsToTheGoalThoughTheRouteDoesNot() {
    Scene scene = crowded(DEAD_END, 5, 3);
    keepBusy(scene);
    List<Trajectory> forecasts = new ArrayList<>();
    scene.simulation.observe(
        new Simulation.Observer() {
          @Override
          public void forecast(int robot, Trajectory trajectory) {
            forecasts.add(robot == 4 ? trajectory : null);
          }
        });

    Goal goal = scene.send('e', 11, 1);
    scene.run(0.3);
    double due = scene.simulation.seconds() + scene.report('e').secondsToGo();

    assertThat(forecasts)
        .anyMatch(one -> one != null && one.last().pose().position().equals(scene.at(11, 1)));
    assertThat(scene.report('e').planner()).isEqualTo("crowd");
    scene.runUntil(() -> scene.outcome(goal).equals("REACHED"));
    assertThat(scene.simulation.seconds()).isCloseTo(due, within(2.0));
  }

  @Test
  void aDeadlockIsUndoneByThePlanner() {
    Scene scene = crowded(DEAD_END, 6, 3);
    keepBusy(scene);

    Goal goal = scene.send('e', 11, 1);
    scene.runUntil(() -> scene.outcome(goal).equals("REACHED"));

    assertThat(scene.simulation.seconds()).isLessThan(120);
    assertThat(scene.notes)
        .anyMatch(note -> note.matches(".* planned .*e.* by (ls-rmstar|anytime).*"));
  }

  @Test
  void aRobotThatStaysBesideADeadlockIsNoPartOfIt() {
    Scene scene = crowded(DEAD_END.replace("ab...", "ab.gS"), 7, 3);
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
    Scene scene = crowded(DEAD_END.replace("......e", ".....#e"), 6, 3);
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
        crowded("ab..." + wall + "....." + mouth + "ef" + ".".repeat(30) + "\ncd..." + wall, 6, 3);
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
    scene.coordinator.setSettings(Settings.DEFAULTS.withCrowd(3));
    keepBusy(scene);

    Goal goal = scene.send('e', 4, 1);
    scene.run(11);

    assertThat(scene.report('e').planner()).isEqualTo("crowd");
    assertThat(scene.outcome(goal)).isEqualTo("REACHED");
  }

  @Test
  void aGoalThatNoLanesLeadToIsRefusedAtOnce() {
    Scene scene = crowded(DEAD_END.replace("......e", ".....#e"), 5, 3);
    keepBusy(scene);

    Goal goal = scene.send('e', 3, 1);
    scene.run(1);

    assertThat(scene.outcome(goal)).isEqualTo("REFUSED no lanes that it fits lead to the goal");
  }

  @Test
  void aStayIsNotDisturbedAndWhoeverItKeepsWaitingIsToldSo() {
    Scene scene = crowded(DEAD_END.replace("e...f.", "e.S..f"), 6, 3);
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
    Scene scene = crowded(DEAD_END, 5, 3);
    keepBusy(scene);
    scene.coordinator.changes().closeArea(scene.area("spill", 9, 1, 9, 1));

    Goal goal = scene.send('e', 11, 1);
    scene.run(30);

    assertThat(scene.report('e').detail()).contains("'spill' blocks the only way");
    scene.coordinator.changes().reopenArea("spill");
    scene.runUntil(() -> scene.outcome(goal).equals("REACHED"));
  }
}
