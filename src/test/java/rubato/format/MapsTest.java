package rubato.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.format.fleet.FleetRobot;
import rubato.format.graph.DrawnGraph;
import rubato.format.graph.RouteGraph;
import rubato.format.map.MovingAi;
import rubato.format.map.Nav2Map;
import rubato.format.tree.Documents;
import rubato.model.Grid;
import rubato.model.Lane;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.raster.Cell;
import rubato.search.Limits;
import rubato.search.PlannerKind;
import rubato.search.Planners;
import rubato.trajectory.Trajectory;

class MapsTest {
  static final String NAV2 =
      "image: floor.pgm\n"
          + "resolution: 0.05\n"
          + "origin: [-1, 2, 0]\n"
          + "negate: 0\n"
          + "occupied_thresh: 0.65\n"
          + "free_thresh: 0.196\n";
  static final String GRAPH =
      """
      {"features": [
       {"properties": {"id": 4}, "geometry": {"type": "Point", "coordinates": [0, 0]}},
       {"properties": {"id": 9}, "geometry": {"type": "Point", "coordinates": [4, 0]}},
       {"properties": {"id": 2}, "geometry": {"type": "Point", "coordinates": [4, 3]}},
       {"properties": {"id": 7}, "geometry": {"type": "Point", "coordinates": [0, 3]}},
       {"properties": {"startid": 4, "endid": 9, "metadata": {"speed_limit": 50}}, "geometry": {"type": "LineString"}},
       {"properties": {"startid": 9, "endid": 2, "metadata": {"abs_speed_limit": 0.25}}, "geometry": {"type": "MultiLineString"}},
       {"properties": {"startid": 2, "endid": 4}, "geometry": {"type": "LineString"}}]}
      """;

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text, StandardCharsets.ISO_8859_1);
  }

  /** Which pixels of a one-row map are free. */
  private String free(String yaml) throws IOException {
    Grid grid = Nav2Map.read(write("map.yaml", yaml), warnings::add);
    return IntStream.range(0, grid.columns())
        .mapToObj(column -> grid.isFree(new Cell(column, 0)) ? "." : "@")
        .collect(Collectors.joining());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "P2\n# made by hand\n3 1\n255\n0 205 254\n",
        "P2 3 # width\r\n1 1000\r\n0 804 1000",
        "P5\n3 1\n255\n\0\u00cd\u00fe",
        "P5\r\n3 1\r\n255\r\n\0\u00cd\u00fe",
        "P5\n#c\n3 1 65535\n\0\0\u00cd\u00cd\u00ff\0"
      })
  void everyKindOfPgmIsRead(String image) throws IOException {
    write("floor.pgm", image);

    assertThat(free(NAV2)).isEqualTo("@@.");
  }

  @ParameterizedTest
  @ValueSource(
      ints = {
        BufferedImage.TYPE_BYTE_GRAY,
        BufferedImage.TYPE_USHORT_GRAY,
        BufferedImage.TYPE_3BYTE_BGR,
        BufferedImage.TYPE_4BYTE_ABGR
      })
  void pngIsReadWithoutGamma(int type) throws IOException {
    var image = new BufferedImage(3, 1, type);
    int unit = type == BufferedImage.TYPE_USHORT_GRAY ? 257 : 1;
    int[] shades = {0, 205 * unit, 206 * unit};
    IntStream.range(0, 3)
        .forEach(
            x ->
                image.getRaster().setPixel(x, 0, new int[] {shades[x], shades[x], shades[x], 255}));
    ImageIO.write(image, "png", folder.resolve("floor.PNG").toFile());

    assertThat(free(NAV2.replace("floor.pgm", "floor.PNG"))).isEqualTo("@@.");
  }

  @Test
  void anyTransparencyIsUnknown() throws IOException {
    var image = new BufferedImage(2, 1, BufferedImage.TYPE_INT_ARGB);
    image.setRGB(0, 0, 2, 1, new int[] {0xFEFFFFFF, 0xFFFFFFFF}, 0, 2);
    ImageIO.write(image, "png", folder.resolve("floor.pgm").toFile());

    assertThat(free(NAV2)).isEqualTo("@.");
  }

  @Test
  void modesAndThresholdsAreAsInNav2WithWarningsForItsTraps() throws IOException {
    write("floor.pgm", "P2 3 1 255 0 205 254");

    assertThat(free(NAV2.replace("negate: 0", "negate: true"))).isEqualTo(".@@");
    assertThat(free(NAV2 + "mode: Raw")).isEqualTo(".@@");
    assertThat(warnings).isEmpty();
    assertThat(free(NAV2.replace("0.196", "0.25").replace("2, 0]", "2, 0.1]"))).isEqualTo("@..");
    assertThat(warnings)
        .satisfiesExactly(
            grey -> assertThat(grey).contains("grey 205"),
            yaw -> assertThat(yaw).contains("has a yaw"));
  }

  @Test
  void aHugeImageIsRefusedByItsHeader() throws IOException {
    write("floor.pgm", "P5 90000 90000 255 ");

    assertThatThrownBy(() -> free(NAV2)).hasMessageContaining("90000 by 90000 pixels");
  }

  /**
   * Two rooms of 2 by 4 m. The wall has a door of 0.4 m near the bottom, and one of 0.7 m above.
   */
  private FleetFile.Findings rooms(String extra) throws IOException {
    String pixels =
        IntStream.range(0, 80 * 80)
            .mapToObj(
                index -> {
                  int y = 79 - index / 80;
                  return index % 80 / 2 == 20 && !(y >= 7 && y < 15) && !(y >= 59 && y < 73)
                      ? "0"
                      : "254";
                })
            .collect(Collectors.joining(" "));
    write("floor.pgm", "P2 80 80 255 " + pixels);
    write("map.yaml", NAV2);
    return FleetFile.inspect(
        write(
            "fleet.yaml",
            "map: {file: map.yaml, cell: 0.55"
                + extra
                + "}\n"
                + "robots:\n"
                + "- {name: slim, radius: 0.1, speed: 1, start: [0, 2.55], goal: [2, 2.55]}\n"
                + "- {name: wide, radius: 0.25, speed: 1, start: [-0.4, 3.1], goal: [2.4, 3.1]}"),
        null);
  }

  @Test
  void theGridIsShiftedToKeepDoorsOpenAndAWideRobotTakesTheWideDoor() throws IOException {
    FleetFile.Findings findings = rooms("");
    Problem problem = findings.orThrow().problem();
    List<Trajectory> trips =
        Trajectory.of(
            problem,
            Planners.create(PlannerKind.CCBS).plan(problem, Limits.none()).found().orElseThrow());

    assertThat(findings.warnings()).isEmpty();
    assertThat(trips.get(0).waypoints()).allMatch(point -> point.pose().position().y() < 3.2);
    assertThat(trips.get(1).waypoints()).anyMatch(point -> point.pose().position().y() > 5.2);
  }

  @Test
  void aGridThatCutsTheMapApartIsWarnedOf() throws IOException {
    assertThat(rooms(", offset: [0, 0.27]").warnings())
        .anyMatch(warning -> warning.contains("for a radius of 0.25 m, the grid cuts off"));
  }

  private Roadmap routeGraph(String text) throws IOException {
    DrawnGraph graph =
        RouteGraph.read(
            Documents.readJson(write("graph.geojson", text)), MapFolder.NO_PERMITS, warnings::add);
    return Roadmap.of(graph.places(), graph.lanes());
  }

  @Test
  void aRouteGraphHasOneWayLanesWithTheirLengthsAndLimits() throws IOException {
    MotionGraph graph =
        MotionGraph.of(routeGraph(GRAPH), new Robot("r", 0.2, 2, Robot.INSTANT_TURNS));

    assertThat(
            IntStream.range(0, 3)
                .mapToDouble(
                    place -> Micros.toSeconds(graph.duration(graph.lane(place, (place + 1) % 3)))))
        .containsExactly(4.0, 12.0, 2.5);
    assertThat(graph.lane(1, 0)).isEqualTo(-1);
  }

  @Test
  void pointsAtOneSpotBecomeOneAndALaneOverAPointIsSplitThere() throws IOException {
    Roadmap merged = routeGraph(GRAPH.replace("[0, 3]", "[4, 3]"));
    Roadmap split = routeGraph(GRAPH.replace("[0, 3]", "[1, 0]"));

    assertThat(merged.placeCount()).isEqualTo(3);
    assertThat(split.lanes())
        .filteredOn(lane -> lane.speedShare() == 0.5)
        .extracting(Lane::length)
        .containsExactly(1.0, 3.0);
    assertThat(warnings).hasSize(2);
  }

  @Test
  void lanesThatCrossAreAcceptedAndLongOnesDivided() throws IOException {
    write(
        "graph.GEOJSON",
        GRAPH.replace("\"startid\": 9, \"endid\": 2", "\"startid\": 9, \"endid\": 7"));
    Fleet fleet =
        FleetFile.read(
            write(
                "fleet.yaml",
                "map: {file: graph.GEOJSON}\nrobots: [{name: a, radius: 0.35, speed: 1}]"));

    assertThat(fleet.tolerance()).isEqualTo(0.15, within(1e-9));
    assertThat(fleet.roadmap().lanes()).hasSize(14).allMatch(lane -> lane.length() == 1);
  }

  @Test
  void aScenarioMayHaveSpacesForTabsAndBlankLines() throws IOException {
    Roadmap roadmap =
        Roadmap.of(
            MovingAi.readMap(
                write("a.MAP", "type octile\r\nheight 2\r\nwidth 3\r\nmap\r\n..T\r\n...\r\n\r\n"),
                1));
    Path scenario =
        write(
            "a.scen",
            "version 1\n\n0  my floor.map 3 2   0 0 2 1 3.0\n0\ta.map\t3\t2\t1\t1\t2\t0\t1\n");

    FleetRobot first =
        MovingAi.readScenario(scenario, roadmap, MovingAi.readDurations(write("d.txt", "\n4\n"), 1))
            .entries()
            .get(0);

    assertThat(first.goal()).contains(Spot.at(2.5, 0.5));
    assertThat(first.robot().speed()).isEqualTo(0.25);
    assertThatThrownBy(() -> MovingAi.readScenario(scenario, roadmap, List.of(1.0, 1.0)))
        .hasMessageEndingWith("a.scen:4: the goal of r1, cell [2, 0], is in a wall");
  }
}
