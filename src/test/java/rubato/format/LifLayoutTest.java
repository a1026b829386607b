package rubato.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LifLayoutTest {
  static final String LAYOUT =
      """
      {"metaInformation": {"lifVersion": "1.0.0"}, "layouts": [
       {"layoutId": "hall", "layoutName": "Main hall", "layoutLevelId": "0", "nodes": [
        {"nodeId": "A", "nodePosition": {"x": 0, "y": 0}, "vehicleTypeNodeProperties": [{"vehicleTypeId": "tug"}]},
        {"nodeId": "B", "nodePosition": {"x": 0, "y": 4}, "vehicleTypeNodeProperties": [{"vehicleTypeId": "tug"}]}],
        "edges": [
        {"edgeId": "up", "startNodeId": "A", "endNodeId": "B", "vehicleTypeEdgeProperties": [{"vehicleTypeId": "tug", "maxSpeed": 0.5}]},
        {"edgeId": "down", "startNodeId": "B", "endNodeId": "A", "vehicleTypeEdgeProperties": [{"vehicleTypeId": "tug", "rotationAllowed": true}]}]}
      ]}
      """;
  static final String CURVE =
      """
      "trajectory": {"degree": 2, "knotVector": [0, 0, 0, 1, 1, 1], "controlPoints": [{"x": 0, "y": 4}, {"x": 1, "y": 2, "weight": 1}, {"x": 0, "y": 0}]}\
      """;
  static final String DOWN_RULE = "\"rotationAllowed\": true";
  private static final String ANNEX =
      """
      ,{"layoutId": "annex", "layoutLevelId": "1", "nodes": [
        {"nodeId": "C", "nodePosition": {"x": 5, "y": 0}, "vehicleTypeNodeProperties": [{"vehicleTypeId": "tug"}]}],
        "edges": [{"edgeId": "over", "startNodeId": "C", "endNodeId": "A", "vehicleTypeEdgeProperties": [{"vehicleTypeId": "tug"}]}]}
      ]}
      """;
  private static final String TWO_LAYOUTS = LAYOUT.replace("\n]}\n", "\n" + ANNEX);
  private static final String FILE = "file: a.lif";

  private final MapFolder files;

  LifLayoutTest(@TempDir Path folder) {
    files = new MapFolder(folder);
  }

  @Test
  void edgesAreOneWayLanesWithTheirLimits() {
    files.write("a.lif", LAYOUT);

    assertThat(files.lanes(FILE)).containsExactly("A>B 0.5", "B>A");
    assertThat(files.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"hall", "Main hall", "0"})
  void aLayoutIsChosenByItsIdNameOrLevel(String level) {
    files.write("a.lif", TWO_LAYOUTS);

    assertThat(files.lanes(FILE + ", level: " + level)).containsExactly("A>B 0.5", "B>A");
    assertThat(files.problems(FILE))
        .containsExactly(
            "fleet.yaml:1: a.lif has 2 levels; set map.level to one of 'hall' ('Main hall', level"
                + " '0'), 'annex' (level '1')");
  }

  @Test
  void anEdgeJoinsLayoutsOnlyOnOneLevel() {
    files.write("a.lif", TWO_LAYOUTS);
    assertThat(files.lanes(FILE + ", level: annex")).isEmpty();
    assertThat(files.warnings())
        .singleElement()
        .asString()
        .startsWith("a.lif:10: edge 'over' reaches node 'A' of another layout");

    files.write(
        "a.lif", TWO_LAYOUTS.replace("\"layoutLevelId\": \"1\"", "\"layoutLevelId\": \"0\""));
    assertThat(files.lanes(FILE + ", level: 0")).containsExactly("A>B 0.5", "B>A", "C>A");
  }

  @Test
  void aVehicleTypeGetsItsOwnNodesEdgesAndLimits() {
    String both = LAYOUT.replace("0.5}", "0.5}, {\"vehicleTypeId\": \"cart\", \"maxSpeed\": 2}");
    files.write("a.lif", both.replace("\"tug\"}", "\"tug\"}, {\"vehicleTypeId\": \"cart\"}"));

    assertThat(files.problems(FILE))
        .containsExactly(
            "fleet.yaml:1: a.lif has 2 vehicle types; set map.vehicle_type to one of 'tug',"
                + " 'cart'");
    assertThat(files.lanes(FILE + ", vehicle_type: tug")).containsExactly("A>B 0.5", "B>A");
    assertThat(files.lanes(FILE + ", vehicle_type: cart")).containsExactly("A>B 2");
    assertThat(files.warnings())
        .singleElement()
        .asString()
        .contains("edge 'down' is not for the vehicle type 'cart'");

    files.write("a.lif", both);
    assertThat(files.problems(FILE + ", vehicle_type: cart"))
        .singleElement()
        .asString()
        .contains("no place that robots may use");
  }

  @Test
  void nodesThatAllNameNoTypeAreOpen() {
    files.write("a.lif", LAYOUT.replace("{\"vehicleTypeId\": \"tug\"}", ""));

    assertThat(files.lanes(FILE)).containsExactly("A>B 0.5", "B>A");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "rotationAtEndNodeAllowed": "CW"                        | 1 | restricts rotation at its end
          "maxRotationSpeed": 1                                   | 1 | a turn_rate within it
          "vehicleOrientation": 3.14                              | 1 | backwards or sideways
          "vehicleOrientation": 0, "orientationType": "GLOBAL"    | 1 | backwards or sideways
          "maxHeight": 2                                          | 1 | limits the height
          "reentryAllowed": false                                 | 1 | forbids re-entry
          "corridor": {}                                          | 2 | unknown property 'corridor'
          "actions": [{"actionType": "honk"}]                     | 2 | offers the action 'honk'
          "loadRestriction": {"loaded": false, "unloaded": false} | 1 | left out
          "maxSpeed": 0                                           | 1 | left out
          """)
  void whatIsNotHonouredIsNamed(String rule, int lanes, String warning) {
    files.write("a.lif", LAYOUT.replace(DOWN_RULE, rule));

    assertThat(files.lanes(FILE)).hasSize(lanes);
    assertThat(files.warnings())
        .singleElement()
        .asString()
        .startsWith("a.lif:7: edge 'down' ")
        .contains(warning);
  }

  @Test
  void rulesThatRobotsKeepAnywayAreNotNamed() {
    files.write(
        "a.lif",
        LAYOUT.replace(
            DOWN_RULE,
            "\"vehicleOrientation\": -1.57, \"orientationType\": \"GLOBAL\","
                + " \"rotationAtEndNodeAllowed\": \"BOTH\", "
                + CURVE.replace("\"x\": 1", "\"x\": 0")));

    assertThat(files.lanes(FILE)).hasSize(2);
    assertThat(files.warnings()).isEmpty();
  }

  /** The middle of this curve is w / (1 + w) of the way to its middle control point. */
  @ParameterizedTest
  @CsvSource({"1, 0.5, 1", "3, 0.75, 1", "0.1, 0.091, 2"})
  void aCurveIsDrivenStraightOnlyIfItStaysClose(String weight, String metres, int lanes) {
    files.write(
        "a.lif",
        LAYOUT.replace(DOWN_RULE, CURVE.replace("\"weight\": 1", "\"weight\": " + weight)));

    assertThat(files.lanes(FILE)).hasSize(lanes);
    assertThat(files.warnings()).singleElement().asString().contains("curves " + metres + " m off");
  }

  @Test
  void everyProblemIsListed() {
    files.write(
        "a.lif", LAYOUT.replace("0.5", "-1").replace(DOWN_RULE, CURVE.replace("0, 0, 0, ", "0, ")));
    assertThat(files.problems(FILE))
        .satisfiesExactly(
            speed ->
                assertThat(speed).isEqualTo("a.lif:6: maxSpeed must be from 0 to 1000, not -1"),
            knots -> assertThat(knots).startsWith("a.lif:7: knotVector must be 6 numbers"));

    files.write("a.lif", LAYOUT.replace("\"nodeId\": \"B\"", "\"nodeId\": \"A\""));
    assertThat(files.problems(FILE))
        .containsExactly(
            "a.lif:4: two nodes have the id 'A'; give each its own",
            "a.lif:6: there is no node with the id 'B'",
            "a.lif:7: there is no node with the id 'B'");
  }
}
