package rubato.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadedLanesTest extends GraphRuns {
  /** The straight way from A to B has a rule, and that over C has none. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'loaded': false, 'unloaded': true                            | pick | crate | true
          'loaded': false, 'unloaded': true                            | look | crate | false
          'loaded': true, 'unloaded': false                            | pick | crate | false
          'loaded': true, 'unloaded': false                            | look | crate | true
          'loaded': true, 'unloaded': true, 'loadSetNames': ['crate']  | pick | crate | false
          'loaded': true, 'unloaded': true, 'loadSetNames': ['crate']  | pick | drum  | true
          'loaded': true, 'unloaded': true, 'loadSetNames': ['crate']  | pick | ''    | true
          """)
  void aRobotKeepsToTheEdgesThatAdmitItsLoad(
      String rule, String action, String load, boolean detours) throws IOException {
    Ran ran =
        simulate(
            lif(
                "S -3 0",
                "A 0 0",
                "B 6 0",
                "C 3 3",
                "SA",
                "AB 'loadRestriction': {" + rule + "}",
                "AC",
                "CB"),
            "",
            "start: [-3, 0]",
            "jobs: [{load: %s, stops: [{at: [0, 0], action: %s}, [6, 0]]}]"
                .formatted(load, action));

    assertThat(ran.status()).as(ran.err()).isZero();
    assertThat(trace.stream().anyMatch(sample -> sample.y() > 2)).isEqualTo(detours);
  }

  @Test
  void aWayThatWasPlannedBeforeThePickLeadsNoLoadIntoADeadEnd() throws IOException {
    String only = " 'loadRestriction': {'loaded': %s, 'unloaded': %s}";
    Ran ran =
        simulate(
            lif(
                "S -3 0",
                "A 0 0",
                "B 6 0",
                "C 3 3",
                "SA",
                "AB" + only.formatted(true, false),
                "AC",
                "CB" + only.formatted(false, true)),
            "",
            "start: [-3, 0]",
            "jobs: [{stops: [{at: [0, 0], action: pick}, [6, 0]]}]");

    assertThat(ran.status()).as(ran.out()).isZero();
  }

  @Test
  void aJobWhoseLoadHasNoWayIsRefused() throws IOException {
    Ran ran =
        simulate(
            lif("A 0 0", "B 6 0", "AB 'loadRestriction': {'loaded': false, 'unloaded': true}"),
            "",
            "start: [0, 0]",
            "jobs: [{stops: [{at: [0, 0], action: pick}, [6, 0]]}]");

    assertThat(ran.status()).isNotZero();
    assertThat(ran.out() + ran.err()).contains("no lanes lead").contains("load");
  }
}
