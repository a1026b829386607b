package rubato.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.InstanceOfAssertFactories.DOUBLE;
import static rubato.cli.Ran.rubato;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.bench.Sample;

/** What a graph forbids is not driven, by the true poses of a simulated run. */
class ForbiddenTest extends GraphRuns {

  private static final String DOOR =
      """
      doors: {fire: {endpoints: [[1, -0.6], [1, 0.6]], map: L1}}
      levels:
        L1:
          vertices: [[0, 0], [5, 0], [0, 3], [5, 3]]
          lanes: [[0, 1, {OPTION}], [0, 2], [2, 3], [3, 1]]
      """;

  private boolean wentRound() {
    assertThat(trace).last().extracting(Sample::x).asInstanceOf(DOUBLE).isCloseTo(5, within(0.05));
    return trace.stream().anyMatch(at -> at.y() > 2);
  }

  private static String square(String ruleOfTheShortWay) {
    return lif("A 0 0", "B 5 0", "C 0 3", "D 5 3", "AB " + ruleOfTheShortWay, "AC", "CD", "DB");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'rotationAtEndNodeAllowed': 'NONE'                                  | rotationAtEndNodeAllowed
          'rotationAtStartNodeAllowed': 'CW'                                  | rotationAtStartNodeAllowed
          'maxRotationSpeed': 1                                               | maxRotationSpeed
          'vehicleOrientation': 3.14                                          | vehicleOrientation
          'maxHeight': 2                                                      | maxHeight
          'minHeight': 0.1                                                    | minHeight
          'reentryAllowed': false                                             | reentryAllowed
          'actions': [{'actionType': 'honk', 'requirementType': 'REQUIRED'}]  | actions
          """)
  void anEdgeWithARuleThatCannotBeKeptIsUsedOnlyOnceThatIsWaived(String rule, String key)
      throws IOException {
    Ran ran = simulate(square(rule), "start: [0, 0], goal: [5, 0]");
    assertThat(wentRound()).isTrue();
    assertThat(ran.err()).contains("edge 'AB'", "add " + key + " to map.waive");

    simulate(square(rule), ", waive: [" + key + "]", "start: [0, 0], goal: [5, 0]", "");

    assertThat(wentRound()).isFalse();
  }

  @Test
  void rulesThatTheFleetKeepsAnywayCloseNothing() throws IOException {
    String rules = "'maxRotationSpeed': 1, 'vehicleOrientation': 0, 'minHeight': 0";

    assertThat(simulate(square(rules), "turn_rate: 1, start: [0, 0], goal: [5, 0]").err())
        .isEmpty();
    assertThat(wentRound()).isFalse();
    simulate(
        square(rules),
        "turn_rate: 1, start: [0, 0], goal: [5, 0], holonomic: true, drive: {type: trajectory}");
    assertThat(wentRound()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'theta': 1.57                                                      | true
          'theta': 0                                                         | false
          'actions': [{'actionType': 'scan', 'requirementType': 'REQUIRED'}] | true
          'actions': [{'actionType': 'pick', 'requirementType': 'OPTIONAL'}] | false
          """)
  void aNodeIsPassedOnlyAsItsRulesAllow(String rule, boolean round) throws IOException {
    simulate(
        lif("A 0 0", "M 2 0 " + rule, "B 5 0", "C 0 3", "D 5 3", "AM", "MB", "AC", "CD", "DB"),
        "start: [0, 0], goal: [5, 0]");

    assertThat(wentRound()).isEqualTo(round);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          door_name: fire                  |                                                  | true
          door_name: fire                  | doors: {fire: {control: none}}                   | false
          door_name: fire                  | doors: {"*": {control: none}}                    | false
          door_name: fire                  | doors: {"*": {control: none}, fire: {control: rmf}} | true
          speed_limit: 1                   |                                                  | true
          orientation_constraint: backward | doors: {fire: {control: none}}                   | true
          """)
  void aDoorIsShutUnlessItHasNoControl(String option, String doors, boolean round)
      throws IOException {
    simulate(
        DOOR.replace("OPTION", option),
        "",
        "start: [0, 0], goal: [5, 0]",
        doors == null ? "" : doors);

    assertThat(wentRound()).isEqualTo(round);
  }

  @Test
  void noLastStretchLeadsThroughAShutDoor() throws IOException {
    Ran ran = simulate(DOOR.replace("[0, 1, {OPTION}], ", ""), "start: [0, 0], goal: [1.4, 0.3]");

    assertThat(ran.status()).isEqualTo(Exit.BAD_INPUT);
    assertThat(ran.err()).contains("leads through the shut door 'fire'");
  }

  @ParameterizedTest
  @CsvSource({"5, 1.4, 2", "5, 0.8, 2", "4.9, 1.45, 2", "5, -1, 0", "3, 1, 0"})
  void noLastStretchLeadsAlongAnEdgeThatIsLeftOut(double x, double y, int status)
      throws IOException {
    Ran ran =
        simulate(
            lif("A 0 0", "B 5 0", "F 5 1.4 fork", "AB", "BF fork"),
            "start: [0, 0], goal: [" + x + ", " + y + "]");

    assertThat(ran.status()).as(ran.err()).isEqualTo(status);
  }

  @ParameterizedTest
  @ValueSource(strings = {"{'open': {'type': 'door'}}", "[{'type': 'open'}]"})
  void anEdgeWithOperationsIsNotDriven(String operations) throws IOException {
    String graph =
        """
        {'features': [
          {'properties': {'id': 0}, 'geometry': {'type': 'Point', 'coordinates': [0, 0]}},
          {'properties': {'id': 1}, 'geometry': {'type': 'Point', 'coordinates': [5, 0]}},
          {'properties': {'startid': 0, 'endid': 1, 'operations': ALL}, 'geometry': {'type': 'LineString'}}]}
        """;

    Ran ran =
        simulate(
            graph.replace("ALL", operations).replace('\'', '"'), "start: [0, 0], goal: [5, 0]");

    assertThat(ran.status()).isEqualTo(Exit.NO_SOLUTION);
    assertThat(ran.err()).contains("has the operation 'open'", "add operations to map.waive");
  }

  @ParameterizedTest
  @CsvSource({
    "'0, 0', '5, 5', 3",
    "'5, -5', '10, 0', 3",
    "'0, 0', '10, 0', 0",
    "'5, -5', '5, 5', 0",
    "'5, 0', '5, 5', 0",
    "'0, 0', '5, 0', 0",
    "'5, -5', '5, 0', 0",
    "'5.3, 0', '10, 0', 0"
  })
  void aLaneThatRunsOverANodeIsNoJunction(String start, String goal, int status)
      throws IOException {
    String graph = lif("A 0 0", "B 10 0", "C 5 -5", "X 5 0", "D 5 5", "AB", "CX", "XD");

    assertThat(simulate(graph, "start: [" + start + "], goal: [" + goal + "]").status())
        .isEqualTo(status);
    assertThat(
            simulate(graph, "", "start: [" + start + "]", "jobs: [{stops: [[" + goal + "]]}]")
                .status())
        .isEqualTo(status);
  }

  @Test
  void norIsAStopWhereTwoLanesCross() throws IOException {
    Ran ran =
        simulate(
            lif("A 0 0", "B 10 0", "C 4.4 -5", "D 4.4 5", "AB", "CD"),
            "",
            "start: [0, 0]",
            "jobs: [{stops: [[4.4, 0], [4.4, 5]]}]");

    assertThat(ran.status()).isEqualTo(Exit.NO_SOLUTION);
  }

  @ParameterizedTest
  @CsvSource({
    "'0, 0', '10, 0', 4.4",
    "'4.4, -5', '4.4, 5', 4.4",
    "'5, -5', '5, 5', 5",
    "'0, 0', '10, 0', 5"
  })
  void aCrossingIsReachedByEitherLane(String start, String end, String x) throws IOException {
    Ran ran =
        simulate(
            lif("A 0 0", "B 10 0", "C " + x + " -5", "D " + x + " 5", "AB", "CD"),
            "",
            "start: [" + start + "]",
            "jobs: [{stops: [[" + x + ", 0], [" + end + "]]}]");

    assertThat(ran.status()).as(ran.err() + ran.out()).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"'actions': [{'actionType': 'open', 'requirementType': 'REQUIRED'}]", "fork"})
  void anEdgeWithoutLengthThatIsLeftOutIsNotPassed(String rule) throws IOException {
    String graph = lif("A 0 0", "B 5 0", "C 5 0", "D 9 0", "AB", "CD", "BC " + rule);

    assertThat(simulate(graph, "start: [0, 0], goal: [9, 0]").status()).isNotZero();
  }

  @Test
  void nodesOfTwoMapsAtOneSpotAreNoJunction() throws IOException {
    String graph =
        lif("A 0 0", "B 5 0", "C 5 0", "D 9 0", "AB", "CD")
            .replaceAll("(\"nodeId\": \"[AB]\")", "$1, \"mapId\": \"down\"")
            .replaceAll("(\"nodeId\": \"[CD]\")", "$1, \"mapId\": \"up\"");

    Ran ran = simulate(graph, "start: [0, 0], goal: [9, 0]");

    assertThat(ran.status()).isNotZero();
    assertThat(ran.err()).contains("add mapId to map.waive");
  }
}
