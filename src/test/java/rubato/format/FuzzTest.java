package rubato.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import rubato.format.graph.RouteGraph;
import rubato.format.map.GreyImage;
import rubato.format.map.KeepoutMask;
import rubato.format.map.MovingAi;
import rubato.format.map.Nav2Map;
import rubato.format.plan.PlanFile;
import rubato.format.tree.Documents;
import rubato.model.BadInputException;
import rubato.model.Grid;
import rubato.model.Roadmap;

/** Damaged files give a result or a complaint, and never any other exception. */
class FuzzTest {
  private static final int ROUNDS = Integer.getInteger("rubato.fuzz", 600);
  private static final List<String> SPLINTERS =
      List.of(
          "-1",
          "0",
          "1e308",
          "99999999999",
          "1e-300",
          "null",
          "[",
          "]",
          "{",
          "}",
          "\"",
          ":",
          ",",
          "\n",
          " ",
          "#",
          "&a",
          "*a",
          "<<: ",
          "!!",
          "\0",
          "\u00ff",
          "- ",
          "? ");

  @TempDir Path folder;

  static Stream<Arguments> formats() {
    Roadmap floor = Roadmap.of(new Grid(List.of("...", "..."), 1));
    return Stream.of(
        format(
            "fleet",
            FleetFileTest.CLEAN + "    pose: {type: amcl, origin: [1, 2]}\n",
            file -> FleetFile.read(file).problem()),
        format(
            "map",
            "type octile\nheight 2\nwidth 3\nmap\n..T\n...\n",
            file -> Roadmap.of(MovingAi.readMap(file, 1))),
        format(
            "scenario",
            "version 1\n0\ta.map\t3\t2\t1\t1\t2\t0\t1\n",
            file -> MovingAi.readScenario(file, floor, List.of(1.0)).problem()),
        format("durations", "1\n2.5\n", file -> MovingAi.readDurations(file, 2)),
        format("plain PGM", "P2\n# c\n3 2\n255\n0 205 254 1 2 3\n", GreyImage::read),
        format("binary PGM", "P5\n2 1\n65535\nabcd", GreyImage::read),
        format("Nav2 map", MapsTest.NAV2, file -> Nav2Map.read(file, warning -> {})),
        format(
            "route graph",
            MapsTest.GRAPH,
            file -> RouteGraph.read(Documents.readJson(file), MapFolder.NO_PERMITS, warning -> {})),
        format("route graph by content", MapsTest.GRAPH, section("file: damaged")),
        format("RMF nav graph", RmfGraphTest.GRAPH, section("file: damaged")),
        format(
            "LIF layout",
            LifLayoutTest.LAYOUT.replace(LifLayoutTest.DOWN_RULE, LifLayoutTest.CURVE),
            section("file: damaged")),
        format(
            "keep-out mask",
            MapsTest.NAV2 + "mode: scale\n",
            file -> KeepoutMask.read(file, warning -> {}).over(new Grid(List.of("..."), 1))),
        format("plan", StoredFilesTest.PLAN, file -> PlanFile.read(file, StoredFilesTest.PROBLEM)),
        format("goals", StoredFilesTest.GOALS, GoalFile::readWork),
        format(
            "parameters",
            "/**:\n  ros__parameters:\n    a: {b: 1}\n    c: [1]\n",
            ParamsFile::read));
  }

  private static Arguments format(String name, String sample, Consumer<Path> reader) {
    return Arguments.of(name, sample, reader);
  }

  /** Reads a map section that lies beside the damaged file. */
  private static Consumer<Path> section(String keys) {
    return file -> new MapFolder(file.resolveSibling(".").normalize()).read(keys);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("formats")
  @Tag("long")
  void survives(String name, String sample, Consumer<Path> reader) throws IOException {
    Files.writeString(folder.resolve("floor.pgm"), "P2 2 1 255 0 254");
    var random = new Random(name.hashCode());
    for (int round = 0; round < ROUNDS; round++) {
      var text = new StringBuilder(sample);
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length() + 1);
        text.replace(
            at,
            Math.min(text.length(), at + random.nextInt(random.nextInt(20) == 0 ? 200 : 5)),
            random.nextBoolean() ? SPLINTERS.get(random.nextInt(SPLINTERS.size())) : "");
      }
      Path file = Files.writeString(folder.resolve("damaged"), text, StandardCharsets.ISO_8859_1);

      Throwable thrown = catchThrowable(() -> reader.accept(file));

      if (thrown != null) {
        assertThat(thrown)
            .as(text.toString())
            .isInstanceOf(BadInputException.class)
            .hasMessageContaining(folder.toString());
      }
    }
  }
}
