package rubato.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.format.map.MapSources;
import rubato.model.Grid;
import rubato.model.Pose;
import rubato.model.raster.Cell;

class MapSourcesTest {
  private static final Grid RECEIVED = new Grid(List.of("...."), 1);

  private final MapFolder files;

  MapSourcesTest(@TempDir Path folder) {
    files = new MapFolder(folder);
    files.write("graph.geojson", MapsTest.GRAPH);
    files.write("cells.map", "type octile\nheight 1\nwidth 2\nmap\n..\n");
    image("floor", "4 2 255  254 254 254 254  254 254 254 0", 1, "0, 0, 0", "");
    image("mask", "1 1 255 0", 1, "1, 0, 0", "");
  }

  private void image(String name, String pgm, double resolution, String origin, String more) {
    files.write(name + ".pgm", "P2 " + pgm);
    files.write(
        name + ".yaml",
        MapsTest.NAV2
                .replace("floor", name)
                .replace("0.05", String.valueOf(resolution))
                .replace("-1, 2, 0", origin)
            + more);
  }

  private static String drawn(Grid grid) {
    return IntStream.range(0, grid.rows())
        .mapToObj(
            row ->
                IntStream.range(0, grid.columns())
                    .mapToObj(column -> grid.isFree(new Cell(column, row)) ? "." : "@")
                    .collect(Collectors.joining()))
        .collect(Collectors.joining("/"));
  }

  private String allowed() {
    return drawn(files.read("file: floor.yaml, keepout: mask.yaml").allowed().orElseThrow());
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.yaml", "a.json", "a.lif", "a.map", "a"})
  void kindsAreToldByContent(String name) {
    for (String text : List.of(MapsTest.GRAPH, RmfGraphTest.GRAPH, LifLayoutTest.LAYOUT)) {
      files.write(name, text);
      assertThat(files.read("file: " + name).graph()).isPresent();
    }
    files.write(name, "# the floor\n" + MapsTest.NAV2);
    assertThat(files.read("file: " + name).walls()).isPresent();
    files.write(name, "type octile\nheight 1\nwidth 2\nmap\n..\n");
    assertThat(files.read("cell: 1, file: " + name).cells()).isPresent();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aByteOrderMarkHidesNoKind(String encoding) throws IOException {
    Files.writeString(
        files.write("a", ""),
        "\uFEFF\r\n" + LifLayoutTest.LAYOUT.replace("\n ", "\n\t"),
        Charset.forName(encoding));

    assertThat(files.lanes("file: a")).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          levels: {L1: {elevation: 0, vertices: []}}            | building_map_generator nav
          <?xml version="1.0"?><model version="7.0.0" name="a"> | an openTCS plant model
          {"points": [], "paths": []}                           | an openTCS plant model
          {"metaInformation": {}, "origins": []}                | export the layout as LIF 1.0
          P2 1 1 255 0                                          | this is an image
          <svg/>                                                | no map that Rubato knows
          robots: []                                            | no map that Rubato knows
          {"layouts": [{"x": 1,5}]}                             | not valid JSON
          """)
  void otherFilesAreRecognised(String text, String problem) {
    files.write("a.txt", text);

    assertThat(files.problems("file: a.txt"))
        .singleElement()
        .asString()
        .startsWith("a.txt:1: ")
        .contains(problem);
  }

  @Test
  void aPngIsNotTakenForText() throws IOException {
    ImageIO.write(
        new BufferedImage(1, 1, BufferedImage.TYPE_BYTE_GRAY),
        "png",
        files.write("a.png", "").toFile());

    assertThat(files.problems("file: floor.yaml, keepout: a.png"))
        .singleElement()
        .asString()
        .contains("this is an image");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          file: graph.geojson, keepout: mask.yaml        | name one in 'walls'
          file: cells.map, cell: 1, keepout: mask.yaml   | this map is a MovingAI map
          rows: [..], cell: 1, keepout: mask.yaml        | this map is drawn in 'rows'
          file: floor.yaml, walls: floor.yaml            | walls goes with a graph
          file: graph.geojson, walls: cells.map          | 'cells.map' is a MovingAI map
          file: graph.geojson, level: L1                 | level goes with
          file: floor.yaml, vehicle_type: tug            | vehicle_type goes with a LIF layout
          topic: /map                                    | name a 'file' too
          """)
  void keysThatDoNotGoTogetherAreRefused(String keys, String problem) {
    assertThat(files.problems(keys))
        .singleElement()
        .asString()
        .startsWith("fleet.yaml:1: ")
        .contains(problem);
  }

  @Test
  void aGraphTakesWallsAndAMask() {
    MapSources sources = files.read("file: graph.geojson, walls: floor.yaml, keepout: mask.yaml");

    assertThat(sources.graph()).isPresent();
    assertThat(sources.walls().map(MapSourcesTest::drawn)).contains("..../...@");
    assertThat(sources.allowed().map(MapSourcesTest::drawn)).contains("..../.@.@");
    assertThat(files.read("file: graph.geojson, walls: floor.yaml").allowed()).isEmpty();
  }

  @Test
  void aReceivedMapIsTheWallsOfAGraphUnlessThereIsACell() {
    MapSources both =
        files.read("topic: m, file: graph.geojson, walls: gone.yaml, keepout: mask.yaml", RECEIVED);
    MapSources grid = files.read("topic: m, file: gone.geojson, cell: 1", RECEIVED);

    assertThat(both.graph()).isPresent();
    assertThat(both.allowed().map(MapSourcesTest::drawn)).contains(".@..");
    assertThat(grid.graph()).isEmpty();
    assertThat(
            List.of(
                both,
                grid,
                files.read("topic: m", RECEIVED),
                files.read("topic: m, file: floor.yaml", RECEIVED)))
        .allSatisfy(sources -> assertThat(sources.walls()).containsSame(RECEIVED));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2 2 255 254 254 254 0 | 0.1 | 2, 1, 0         | ..@./...@
          1 1 255 0             | 2   | -1, 0, 0        | @.../@..@
          1 1 255 0             | 1   | 0.5, 0, 0       | ..../@@.@
          2 1 255 254 0         | 1   | 3, 0, 1.5707963 | ..@./...@
          """)
  void aMaskOnAnotherRasterBlocksEachPixelThatItOverlaps(
      String pgm, double resolution, String origin, String expected) {
    image("mask", pgm, resolution, origin, "");

    assertThat(allowed()).isEqualTo(expected);
  }

  @Test
  void aMaskFitsATurnedMapWhoseResolutionWasAFloat() {
    var free = new BitSet();
    free.set(0, 4);
    var turned = new Grid(4, 1, 0.05f, new Pose(7, -3, 0.4), free);
    image("mask", "4 1 255 254 0 254 254", 0.05, "7, -3, 0.4", "");

    Grid allowed = files.read("topic: m, keepout: mask.yaml", turned).allowed().orElseThrow();

    assertThat(drawn(allowed)).isEqualTo(".@..");
    assertThat(allowed.toMap(4, 0).distanceTo(turned.toMap(4, 0))).isCloseTo(0, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "trinary, 0 128 254, unknown over 1 of",
    "scale, 0 128 254, from 1 to 99 over 1 of",
    "raw, 100 99 0, from 1 to 99 over 1 of",
    "raw, 100 255 0, unknown over 1 of"
  })
  void onlyFullyOccupiedPixelsKeepRobotsOut(String mode, String shades, String warning) {
    image("mask", "3 1 255 " + shades, 1, "0, 1, 0", "mode: " + mode);

    assertThat(allowed()).isEqualTo("@.../...@");
    assertThat(files.warnings())
        .singleElement()
        .asString()
        .startsWith("mask.yaml:1: ")
        .contains(warning);
  }

  @Test
  void aMaskThatMissesTheMapIsWarnedOf() {
    image("mask", "1 1 255 0", 1, "1e300, 0, 0", "");

    assertThat(allowed()).isEqualTo("..../...@");
    assertThat(files.warnings())
        .singleElement()
        .asString()
        .contains("closes none of the map's free floor");
  }

  @Test
  void theProblemsOfAllFilesAreListedTogether() {
    files.write("graph.geojson", MapsTest.GRAPH.replace("\"endid\": 9", "\"endid\": 1"));
    image("floor", "1 1 255 254", 0, "0, 0", "");

    assertThat(files.problems("file: graph.geojson, walls: floor.yaml, keepout: gone.yaml"))
        .map(problem -> problem.substring(0, problem.indexOf(": ")))
        .containsExactly("graph.geojson:6", "floor.yaml:2", "floor.yaml:3", "gone.yaml");
  }
}
