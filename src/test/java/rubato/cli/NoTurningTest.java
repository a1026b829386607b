package rubato.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static rubato.cli.Ran.rubato;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** LIF edges on which rotation is not allowed. */
class NoTurningTest extends GraphRuns {
  private static String rails() {
    return lif("A 0 0", "B 8 0", "AB 'rotationAllowed': false", "BA 'rotationAllowed': false");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "start: [0, 0]}]\njobs: [{stops: [[4, 0], [2.1, 0], [5.3, 0], [0, 0]]",
        "start: [4, 0, 0], goal: [2, 0]",
        "start: [4, 0, 3.14], goal: [6, 0]",
        "start: [4.2, 0.015, 3.1], goal: [4.3, 0]",
        "start: [4, 0.02, 0], goal: [6, -0.02]",
        "start: [0, 0], goal: [5, 0, 0]",
        "start: [0, 0], goal: [5, 0, 3.14]",
        "start: [5, 0, 0], goal: [5, 0, 3.14]",
        "start: [0, 0]}]\njobs: [{stops: [[3.3, 0, 0], [3.3, 0, 3.14], [3.3, 0, 0]]"
      })
  void whereRotationIsForbiddenARobotTurnsOnlyAtTheNodes(String keys) throws IOException {
    Ran ran = simulate(rails(), keys);

    assertThat(ran.status()).as(ran.err() + ran.out()).isZero();
    assertThat(trace)
        .filteredOn(at -> at.x() > 0.3 && at.x() < 7.7)
        .isNotEmpty()
        .allMatch(at -> Math.abs(Math.sin(at.yaw())) < 0.35);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "start: [4, 0, 1.57]",
        "start: [0, 0], goal: [4, 0, 1.57]",
        "start: [0, 0], goal: [4.2, 1]",
        "start: [0, 0], goal: [4.2, 0.1]",
        "start: [0, 0], goal: [7.72, 1.2]",
        "start: [4, 0.25, 0]",
        "start: [0, 0], goal: [7.3, 0, 1.57], tolerance: 0.8"
      })
  void whatWouldNeedATurnThereIsRefused(String keys) throws IOException {
    Ran ran = simulate(rails(), keys);

    assertThat(ran.status()).isEqualTo(Exit.BAD_INPUT);
    assertThat(ran.err()).contains("no robot may turn");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aRobotThatMissesAStopOrTakesACornerDoesNotTurnThereEither(int seed) throws IOException {
    String rail = " 'rotationAllowed': false";
    options = List.of("--noise", 0.02, "--lag", 0.2, "--seed", seed);

    Ran ran =
        simulate(
            lif(
                "A 0 0",
                "B 8 0",
                "C 8 4",
                "D 0 4",
                "AB" + rail,
                "BC" + rail,
                "CD" + rail,
                "DA" + rail),
            "",
            "start: [0, 0]",
            "jobs: [{stops: [{at: [3, 0], stay: 2}, {at: [6.1, 0], stay: 2}, {at: [4, 4], stay:"
                + " 2}]}]");

    assertThat(ran.status()).as(ran.err() + ran.out()).isZero();
    assertThat(trace)
        .filteredOn(at -> at.x() > 0.3 && at.x() < 7.7)
        .allMatch(at -> Math.cos(at.yaw()) * (at.y() < 2 ? 1 : -1) > 0.9);
  }

  @Test
  void robotsDoNotMeetNoseToNoseWhereTheyMayNotTurn() throws IOException {
    Ran ran =
        simulate(
            lif(
                "A 0 0",
                "B 8 0",
                "C 0 3",
                "D 8 3",
                "E -3 0",
                "F 11 0",
                "AB 'rotationAllowed': false",
                "BA 'rotationAllowed': false",
                "AC",
                "CA",
                "BD",
                "DB",
                "AE",
                "EA",
                "BF",
                "FB"),
            "",
            "start: [-3, 0]}, {name: s, radius: 0.3, speed: 1, start: [11, 0]",
            "jobs: [{robot: r, stops: [{at: [3, 0], stay: 5}, [0, 3]]}, {robot: s, stops: [{at: [5,"
                + " 0], stay: 5}, [8, 3]]}]");

    assertThat(ran.status()).as(ran.err() + ran.out()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "8, 2"})
  void aRobotThereHasTheNodeAheadToItself(int other, int status) throws IOException {
    String second = "}, {name: s, radius: 0.3, speed: 1, start: [" + other + ", 0]";

    assertThat(simulate(rails(), "start: [3, 0, 0], goal: [4, 0, 0]" + second).status())
        .isEqualTo(status);
  }
}
