package rubato.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RouteGraphTest {
  private static final String FILE = "file: g.geojson";

  private final MapFolder files;

  RouteGraphTest(@TempDir Path folder) {
    files = new MapFolder(folder);
  }

  private void write(String... features) {
    files.write(
        "g.geojson", "{\"features\": [\n" + String.join(",\n", features).replace('\'', '"') + "]}");
  }

  private static String point(int id, double x, String more) {
    return "{'properties': {'id': "
        + id
        + more
        + "}, 'geometry': {'type': 'Point', 'coordinates': ["
        + x
        + ", 0]}}";
  }

  private static String line(int from, int to, String more, String coordinates) {
    return "{'properties': {'startid': "
        + from
        + ", 'endid': "
        + to
        + more
        + "}, 'geometry': {'type': 'MultiLineString', 'coordinates': "
        + coordinates
        + "}}";
  }

  @Test
  void placesAndLanesAreNumberedAsGivenAndARepeatedLaneKeepsItsLimit() {
    write(
        line(7, 3, ", 'metadata': {'abs_speed_limit': 2}", "[]"),
        point(7, 4, ""),
        point(3, 0, ""),
        point(5, 1, ""),
        line(3, 5, "", "[]"),
        line(3, 5, ", 'metadata': {'abs_speed_limit': 1}", "[]"));

    assertThat(files.graph(FILE).names()).containsExactly("id 7", "id 3", "id 5", "id 5");
    assertThat(files.lanes(FILE)).containsExactly("7>5 2", "5>3 2", "3>5 1");
  }

  @ParameterizedTest
  @CsvSource({"map, /map, 0", "map, '', 0", "site, site, 1", "'', site, 1"})
  void oneFrameIsTakenAsThatOfTheMap(String first, String second, int warnings) {
    write(point(1, 0, ", 'frame': '" + first + "'"), point(2, 1, ", 'frame': '" + second + "'"));

    assertThat(files.graph(FILE).places()).hasSize(2);
    assertThat(files.warnings())
        .hasSize(warnings)
        .allMatch(one -> one.contains("'site', not 'map'"));
  }

  @Test
  void aSecondFrameIsRefused() {
    write(point(1, 0, ", 'frame': 'dock'"), point(2, 1, ""));

    assertThat(files.problems(FILE))
        .singleElement()
        .asString()
        .startsWith("g.geojson:2: this point is in the frame 'dock', and others are in 'map'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          , 'metadata': {'speed_limit': 0.85}    | []                     | at 0.85% of their speed
          , 'metadata': {'speed_limit': 1}       | [[0], 'x', null]       | at 1% of their speed
          , 'metadata': {'speed_limit': 0}       | 7                      | that means no limit
          , 'cost': 9, 'overridable': false      | []                     | a fixed cost
          , 'metadata': {'speed_limit': 2}       | [[[0,0],[2,3],[4,0]]]  | up to 3 m off the straight
          """)
  void whatIsNotHonouredIsNamedAndTheLaneStays(String more, String coordinates, String warning) {
    write(point(1, 0, ""), point(2, 4, ""), line(1, 2, more, coordinates));

    assertThat(files.lanes(FILE)).containsExactly("1>2");
    assertThat(files.warnings())
        .singleElement()
        .asString()
        .startsWith("g.geojson:4: ")
        .contains(warning);
  }

  @Test
  void everyProblemIsListedAndNoneThatFollowsFromAnother() {
    write(
        point(1, 0, ""),
        point(2, 4, "").replace("4.0", "'four'"),
        point(1, 8, ""),
        line(1, 2, "", "[]"),
        line(8, 9, "", "[]"));

    assertThat(files.problems(FILE))
        .containsExactly(
            "g.geojson:3: this item of coordinates must be a number, not 'four'",
            "g.geojson:4: two points have the id 1; give each its own",
            "g.geojson:6: there is no point with the id 8",
            "g.geojson:6: there is no point with the id 9");
  }
}
