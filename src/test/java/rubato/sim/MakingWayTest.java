package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.execution.Goal;
import rubato.execution.RobotReport;
import rubato.execution.Site;
import rubato.model.Point;
import rubato.model.Spot;
import rubato.model.work.Job;
import rubato.model.work.Stop;

/** Robots that stand in another's way. */
class MakingWayTest {
  /** Robot b stays for a long time, and c and d are idle. All must move before a can get to G. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "a...bcd.G...",
        "a...dcb.G...",
        "a...cbd.G...",
        "a...b..Gdc.",
        "a...bdcG\n##.#####\n##.#####\n##.#####",
        "a...cdbG\n##.#####\n##.#####\n##.#####"
      })
  void aStopThatNeedsARowToMoveWaitsForAStayInIt(String drawing) {
    var scene = new Scene(drawing, 0.5, 0.5, 0.5, 0.5);
    scene.run(1);
    String stay =
        scene
            .coordinator
            .jobs()
            .submit(Job.of(Stop.at(scene.spot(drawing.indexOf('b'), 0), 7200)).by("b"));
    scene.run(2);
    String job = scene.job("a", "G");
    scene.run(90);
    scene.coordinator.jobs().cancel(stay);

    scene.finish();

    assertThat(scene.state(job)).isEqualTo("done a 0");
  }

  @Test
  void aRobotReturnsToItsGoalHoweverLongTheOtherTakesToPass() {
    var scene = new Scene("a...........\n######b#####", 0.03, 0.5);
    Goal passing = scene.send('a', 11, 0);
    scene.run(5);
    Goal own = scene.send('b', 6, 0);

    scene.finish();

    assertThat(scene.outcome(passing)).isEqualTo("REACHED");
    assertThat(scene.outcome(own)).isEqualTo("REACHED");
    scene.assertAt('b', 6, 0);
  }

  /** The parking spot of a lies beyond b, which has a goal or a parking spot where it starts. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void twoIdleRobotsThatCannotBothBeHomeStopPushingEachOther(boolean bothPark) {
    var scene =
        new Scene(
            "a.b.P..",
            entry ->
                entry.robot().name().equals("a")
                    ? entry.parkingAt(spot(4, 0))
                    : entry.parkingAt(spot(2, 0).filter(any -> bothPark)),
            0.5,
            0.5);
    scene.run(1);
    scene.send('b', 2, 0);
    scene.runUntil(scene.job("a", "P 1"), "done");
    scene.run(60);
    Point rests = scene.body('a').pose().position();

    for (int second = 0; second < 100; second++) {
      scene.run(1);
      assertThat(scene.body('a').pose().position().distanceTo(rests)).isLessThan(0.01);
    }
    assertThat(Math.min(scene.metresTo('a', 4, 0), scene.metresTo('b', 2, 0))).isLessThan(0.06);
  }

  /** Robots a to c park from the right end leftwards, beyond d, which is at its own spot. */
  @Test
  void robotsThatCannotGetToTheirParkingSpotsComeToRestAndGoOnceTheyCan() {
    var scene =
        new Scene(
            "cba...d.....",
            entry -> {
              int rank = entry.robot().name().charAt(0) - 'a';
              return entry.parkingAt(spot(rank < 3 ? 11 - rank : 6, 0));
            },
            0.5,
            0.5,
            0.5,
            0.5);
    scene.run(15);
    Point closedUp = scene.body('c').pose().position();
    scene.run(25);

    for (int second = 0; second < 100; second++) {
      scene.run(1);
      assertThat(scene.body('c').pose().position().distanceTo(closedUp)).isLessThan(0.01);
      assertThat(scene.coordinator.reports())
          .allMatch(one -> one.status() == RobotReport.Status.IDLE);
    }
    scene.simulation.carryOff(3);
    scene.coordinator.changes().removeRobot("d");
    scene.run(40);

    "abc".chars().forEach(robot -> scene.assertAt((char) robot, 11 - (robot - 'a'), 0));
  }

  @Test
  void aRowOfParkingSpotsIsFilledThoughTheInnermostRobotsComeLast() {
    var scene =
        new Scene(
            "AdB#######\nba........\nc..#######\n##########\neE........",
            entry -> parkingInRow(entry, 3),
            0.5,
            0.5,
            0.5,
            0.5,
            0.5);
    scene.run(1);
    scene.job("e", "E told");
    scene.job("b", "B 20");
    scene.runUntil(scene.job("a", "A 50"), "done");

    scene.run(60);

    "abcd".chars().forEach(robot -> scene.assertAt((char) robot, 7 - (robot - 'a'), 1));
  }

  @Test
  @Tag("long")
  void aRowIsSortedOnceThoughARobotKeepsWorkingAtItsMouth() {
    var scene =
        new Scene(
            "aA.e####\n....dcb.\nG..F####",
            entry -> parkingInRow(entry, 1),
            0.5,
            0.12,
            0.12,
            0.12,
            0.7);
    scene.run(15);
    String last = "";
    for (int job = 0; job < 8; job++) {
      last = scene.job("e", "F", "G", "A");
    }

    scene.runUntil(last, "done");
    scene.finish();

    assertThat(scene.notes).filteredOn(note -> note.endsWith("let each other by")).hasSize(1);
    "abcd".chars().forEach(robot -> scene.assertAt((char) robot, 7 - (robot - 'a'), 1));
  }

  @Test
  void aRobotThatGetsAJobWhileItsRowIsSortedDoesItAndThenParks() {
    var scene =
        new Scene(
            "aA..####\n....dcb.\nG...####", entry -> parkingInRow(entry, 1), 0.5, 0.3, 0.3, 0.3);
    scene.runUntil(() -> scene.notes.stream().anyMatch(note -> note.endsWith("let each other by")));
    scene.run(2);

    scene.runUntil(scene.job("d", "G 5"), "done");
    scene.run(150);

    "abcd".chars().forEach(robot -> scene.assertAt((char) robot, 7 - (robot - 'a'), 1));
  }

  @Test
  @Tag("long")
  void aRowOfIdleRobotsReturnsToItsGoalsEachTimeThatItHasMadeWay() {
    var scene = new Scene("Ee######\n...dcbaF\n..######", 0.5, 0.3, 0.7, 0.5, 0.5);
    scene.run(1);
    "abcd".chars().forEach(robot -> scene.send((char) robot, 6 - (robot - 'a'), 1));

    for (int pass = 0; pass < 3; pass++) {
      scene.runUntil(scene.job("e", "F 2", "E 90"), "done");

      "abcd".chars().forEach(robot -> scene.assertAt((char) robot, 6 - (robot - 'a'), 1));
    }
  }

  /** Robots a to d park from column 7 leftwards. */
  private static Site.Entry parkingInRow(Site.Entry entry, int row) {
    int rank = entry.robot().name().charAt(0) - 'a';
    return entry.parkingAt(spot(7 - rank, row).filter(any -> rank < 4));
  }

  /** Rows count from the bottom. */
  private static Optional<Spot> spot(int column, int row) {
    return Optional.of(
        new Spot(
            new Point((column + 0.5) * Scene.CELL, (row + 0.5) * Scene.CELL),
            OptionalDouble.empty()));
  }

  @Test
  void aJobThatFiveRobotsInACorridorCannotMakeWayForFails() {
    var scene = new Scene("#####.###\nadb...ce.", 1, 1, 1, 1, 1);
    scene.run(1);
    String job = scene.coordinator.jobs().submit(Job.of(Stop.at(scene.spot(6, 1), 2)).by("a"));

    scene.runUntil(job, "failed");

    assertThat(scene.state(job)).endsWith("the robots cannot get past each other to their goals");
  }
}
