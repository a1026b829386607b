package rubato.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.format.graph.DrawnGraph;
import rubato.model.Point;

class RmfGraphTest {
  static final String GRAPH =
      """
      building_name: mill
      levels:
        cellar: {lanes: [], vertices: []}
        L1:
          vertices:
          - [0, 0, {name: a}]
          - [4, 0, {name: b, mutex: gate}]
          - [4, 3, {name: ''}]
          lanes:
          - [0, 1, {speed_limit: 0.5}]
          - [1, 0, {speed_limit: 0, mutex: ''}]
          - [1, 2, {mutex: ramp, orientation_constraint: forward}]
      """;
  private static final String FILE = "file: 0.yaml";

  private final MapFolder files;

  RmfGraphTest(@TempDir Path folder) {
    files = new MapFolder(folder);
  }

  @Test
  void lanesAreOneWayWithTheirLimitsAndGroups() {
    files.write("0.yaml", GRAPH);
    DrawnGraph graph = files.graph(FILE);

    assertThat(files.lanes(FILE)).containsExactly("a>b 0.5", "b>a", "b>vertex 2");
    assertThat(graph.placeGroups()).isEqualTo(Map.of(1, Set.of("gate")));
    assertThat(graph.laneGroups()).isEqualTo(Map.of(graph.lanes().get(2), Set.of("ramp")));
    assertThat(files.warnings()).isEmpty();
  }

  @Test
  void groupsSurviveMergingAndSplitting() {
    files.write(
        "0.yaml",
        """
        levels:
          L1:
            vertices: [[0, 0], [2, 0], [4, 0, {mutex: p}], [4, 0, {mutex: q}]]
            lanes: [[0, 2, {mutex: long}], [0, 3, {mutex: twin, speed_limit: 1}], [2, 3, {mutex: r}]]
        """);
    DrawnGraph graph = files.graph(FILE);

    assertThat(files.lanes(FILE)).containsExactly("vertex 0>vertex 1 1", "vertex 1>vertex 2 1");
    assertThat(graph.lanes())
        .allMatch(lane -> Set.of("long", "twin").equals(graph.laneGroups().get(lane)));
    assertThat(graph.placeGroups())
        .isEqualTo(Map.of(3, Set.of("long", "twin"), 2, Set.of("p", "q", "r")));
  }

  @Test
  void aKeyChoosesAmongLevels() {
    files.write("0.yaml", GRAPH + "  02: {vertices: [[9, 9]]}\n");

    assertThat(files.graph(FILE + ", level: 02").places()).containsExactly(new Point(9, 9));
    assertThat(files.problems(FILE))
        .containsExactly("fleet.yaml:1: 0.yaml has 2 levels; set map.level to one of 'L1', '02'");
    assertThat(files.problems(FILE + ", level: 2"))
        .containsExactly(
            "fleet.yaml:1: 0.yaml has no level '2'; set map.level to one of 'L1', '02'");
  }

  @Test
  void noLaneLeadsIntoALift() {
    files.write("0.yaml", GRAPH.replace("name: a", "name: a, lift: north"));
    assertThat(files.lanes(FILE)).containsExactly("b>vertex 2");
    assertThat(files.graph(FILE).places()).hasSize(2);
    assertThat(files.warnings())
        .singleElement()
        .asString()
        .startsWith("0.yaml:6: 'a' is in the lift 'north'");

    files.write("0.yaml", GRAPH.replace("mutex: ramp", "demo_mock_floor_name: L2"));
    assertThat(files.lanes(FILE)).containsExactly("a>b 0.5", "b>a");
    assertThat(files.warnings()).singleElement().asString().contains("mock lift");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          mutex: ramp | undock_name: bay           | 12 | serves the dock 'bay'
          mutex: ramp | is_bidirectional: true     | 12 | it is one-way
          mutex: ramp | speedlimit: 1              | 12 | unknown option 'speedlimit'
          mutex: gate | is_passthrough_point: true | 7  | robots may wait there
          """)
  void whatIsNotHonouredIsNamedAndTheLanesStay(
      String old, String option, int line, String warning) {
    files.write("0.yaml", GRAPH.replace(old, option));

    assertThat(files.lanes(FILE)).hasSize(3);
    assertThat(files.warnings())
        .singleElement()
        .asString()
        .startsWith("0.yaml:" + line + ": ")
        .contains(warning);
  }

  @Test
  void manyDoorsShareOneWarning() {
    files.write(
        "0.yaml",
        "levels:\n L1:\n  vertices: ["
            + IntStream.rangeClosed(0, 300)
                .mapToObj(x -> "[" + x + ", 0]")
                .collect(Collectors.joining(", "))
            + "]\n  lanes:\n"
            + IntStream.range(0, 300)
                .mapToObj(i -> "  - [" + i + ", " + (i + 1) + ", {door_name: d" + i + "}]\n")
                .collect(Collectors.joining()));

    assertThat(files.lanes(FILE)).isEmpty();
    assertThat(files.warnings())
        .singleElement()
        .asString()
        .endsWith("(and 299 more like it, at lines 6, 7, 8, 9, 10, ...)");
  }

  @Test
  void everyProblemIsListed() {
    files.write(
        "0.yaml",
        GRAPH.replace("[4, 3,", "[4,5, 3,").replace("0.5", "0,5").replace("[1, 0,", "[3, -1,"));

    assertThat(files.problems(FILE))
        .containsExactly(
            "0.yaml:8: a vertex must be [x, y, {options}]; write decimals with a point, not a"
                + " comma",
            "0.yaml:10: unknown option '5'; write decimals with a point, not a comma",
            "0.yaml:11: there is no vertex 3; those of this level are 0 to 2",
            "0.yaml:11: there is no vertex -1; those of this level are 0 to 2");
  }
}
