package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.model.Pose;
import rubato.model.work.Job;
import rubato.model.work.Stop;

class FairnessTest {
  private static final String CORRIDOR =
      """
      b..#######..c
      ...#######...
      a.....S......
      ...#######...
      d..#######..e
      """;

  private static double[] alike(int robots) {
    return DoubleStream.generate(() -> 0.5).limit(robots).toArray();
  }

  /** Sends each robot but the first from one end of the corridor to the other, for ever. */
  private static void shuttle(Scene scene, int robots) {
    int[] sides = {0, 0, 12, 0, 12};
    scene.simulation.observe(
        Simulation.Observer.ofSteps(
            () -> {
              for (int robot = 1; robot < robots; robot++) {
                if (!scene.simulation.tally().hasGoal(robot)) {
                  sides[robot] = 12 - sides[robot];
                  scene.send((char) ('a' + robot), sides[robot], new int[] {0, 0, 1, 3, 4}[robot]);
                }
              }
            }));
  }

  @ParameterizedTest
  @CsvSource({"1, 7", "2, 0", "2, 11", "3, 5", "3, 23", "4, 0", "4, 9", "4, 17", "4, 30"})
  @Tag("long")
  void aStopInACorridorIsReachedAmongShuttlesWhichThenGoOn(int shuttles, double after) {
    var scene = new Scene(CORRIDOR, alike(1 + shuttles));
    shuttle(scene, 1 + shuttles);
    scene.run(after);

    Goal stop = scene.send('a', 6, 2);
    scene.runUntil(() -> scene.outcome(stop).equals("REACHED"));
    assertThat(scene.simulation.seconds() - after).isLessThan(90);
    int before = scene.simulation.tally().reached().size();
    scene.run(120);

    assertThat(
            scene.simulation.tally().reached().stream()
                .skip(before)
                .map(Tally.Ending::robot)
                .distinct())
        .hasSize(shuttles);
  }

  @Test
  void aStayInTheCorridorIsNotDisturbedAndTheShuttlesAreToldWhy() {
    var scene = new Scene(CORRIDOR, alike(5));
    shuttle(scene, 5);
    scene.run(10);
    String job = scene.job("a", "S 40");
    scene.runUntil(job, "staying");
    assertThat(scene.simulation.seconds()).isLessThan(100);
    Pose there = scene.body('a').pose();

    scene.run(39);

    assertThat(scene.body('a').pose()).isEqualTo(there);
    assertThat(scene.report('b').detail()).matches("a blocks the way; it stays at S for . s more");
    int before = scene.simulation.tally().reached().size();
    scene.run(60);
    assertThat(scene.simulation.tally().reached().size()).isGreaterThan(before + 3);
    assertThat(scene.metresTo('a', 6, 2))
        .as("it is idle, and has left the corridor")
        .isGreaterThan(2);
  }

  @Test
  @Tag("long")
  void eightRobotsKeepAStationBusyAndAllGetTheirTurn() {
    var scene =
        new Scene(
            """
            ......S......
            .............
            .............
            .............
            .............
            .............
            abcd.....efgh
            """,
            alike(8));
    Map<String, Integer> visits = new TreeMap<>();
    BiConsumer<String, Integer> send =
        (robot, column) ->
            scene
                .coordinator
                .jobs()
                .submit(Job.of(Stop.at("S", 10), Stop.at(scene.spot(column, 6), 0)).by(robot));
    IntStream.range(0, 8 * 4)
        .forEach(i -> send.accept("" + (char) ('a' + i % 8), i % 8 < 4 ? i % 8 : i % 8 + 5));
    scene.simulation.observe(
        new Watcher() {
          @Override
          public void jobChanged(JobReport job) {
            if (job.stage() == JobReport.Stage.STAYING && job.stop() == 0) {
              visits.merge(job.robot(), 1, Integer::sum);
            }
          }
        });

    scene.run(400);

    assertThat(visits.values().stream().mapToInt(count -> count).sum() * 10.0 / 400)
        .isGreaterThan(0.6);
    assertThat(visits.values()).hasSize(8).allMatch(count -> count >= 3);
  }

  @Test
  void robotsQueueNearAStationAndOutOfTheOneLaneThatLeadsThere() {
    var scene =
        new Scene(
            """
            a.......#####
            b.......#####
            c...........S
            d.......#####
            ........#####
            """,
            alike(4));
    String first = scene.job("c", "S told");
    scene.runUntil(first, "staying");
    List.of("a", "b", "d").forEach(robot -> scene.job(robot, "S 1"));

    scene.run(40);

    for (char robot : "abd".toCharArray()) {
      assertThat(scene.metresTo(robot, 7, 2)).isBetween(0.5, 2.5);
      assertThat(scene.body(robot).pose().position().x()).isLessThan(scene.at(8, 2).x() - 0.3);
      assertThat(scene.report(robot).detail())
          .isEqualTo("c stays at S until the job 'job-1' is told to proceed");
    }
    scene.coordinator.jobs().proceed(first);
    scene.finish();
    assertThat(scene.jobs.values()).allMatch(job -> job.stage() == JobReport.Stage.DONE);
  }

  @Test
  void anIdleRobotMakesWayEvenFromTheEndOfAnAisle() {
    var scene =
        new Scene(
            """
            a..####
            ......b
            ...####
            """,
            alike(2));
    Goal goal = scene.send('a', 6, 1);

    scene.finish();

    assertThat(scene.outcome(goal)).isEqualTo("REACHED");
    assertThat(scene.simulation.seconds()).isLessThan(30);
  }

  @Test
  void aDeadRobotsGoalIsFreeWithinAMinuteAndItQueuesAgainWhenItIsBack() {
    var scene =
        new Scene(
            """
            a...........
            ............
            b...........
            """,
            alike(2));
    Goal own = scene.send('a', 11, 1);
    scene.run(3);
    scene.simulation.mishaps().switchOff(0, 100);
    Goal rival = scene.send('b', 11, 1);

    scene.run(57);
    assertThat(scene.outcome(rival)).isEqualTo("REACHED");
    assertThat(scene.report('a').released()).hasSizeGreaterThan(1);
    scene.finish();

    assertThat(scene.outcome(own)).isEqualTo("REACHED");
  }

  @Test
  void aRobotThatIsCutOffKeepsNoOtherFromItsGoal() {
    var scene =
        new Scene(
            """
            a.c.....
            ####...b
            """,
            alike(3));
    scene.run(2);
    scene.simulation.mishaps().switchOff(2, 1000);
    scene.run(5);
    scene.send('a', 6, 0);
    scene.run(1);
    Goal rival = scene.send('b', 6, 0);

    scene.run(10);
    assertThat(scene.outcome(rival)).isEqualTo("REACHED");
    assertThat(scene.report('a').detail())
        .isEqualTo("c blocks the only way; switch it on, or take it off the floor and remove it");
  }

  @Test
  void anImpossibleGoalIsRefusedWhileARobotIsSilentButNotOneThatOnlyThatRobotHinders() {
    var scene =
        new Scene(
            """
            a.b.#d.e...
            ######c####
            """,
            alike(5));
    scene.run(2);
    scene.simulation.mishaps().switchOff(2, 200);
    scene.run(5);
    Goal never = scene.send('a', 3, 0);
    Goal later = scene.send('d', 10, 0);

    scene.run(100);

    assertThat(scene.outcome(never))
        .isEqualTo("REFUSED the robots cannot get past each other to their goals");
    assertThat(scene.outcome(later)).isEqualTo("open");
  }

  @Test
  void aRobotThatKeepsAskingForItsOwnSpotMustLetOthersHaveIt() {
    var scene = new Scene("a....\n....b", alike(2));
    scene.run(2);
    scene.send('a', 0, 0);
    Goal rival = scene.send('b', 0, 0);

    for (int again = 0; again < 12; again++) {
      scene.run(5);
      scene.send('a', 0, 0);
    }

    assertThat(scene.outcome(rival)).isEqualTo("REACHED");
  }
}
