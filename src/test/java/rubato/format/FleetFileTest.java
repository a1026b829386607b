package rubato.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import rubato.format.fleet.FleetRobot;
import rubato.model.Robot;
import rubato.model.Spot;

class FleetFileTest {
  static final String CLEAN =
      """
      # Café floor
      map:
        cell: 0.6
        rows: ["....", ".@@."]
      robots:
        - name: no
          radius: 0.15
          speed: 0.5
          turn_rate: 1.5
          start: [0.3, 0.3, 0]
          goal: [2.1, 0.9]
      """;

  @TempDir Path folder;

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("my fleet.YAML"), text);
  }

  private List<String> problems(String text) throws IOException {
    FleetFile.Findings findings = FleetFile.inspect(write(text), null);
    List<String> problems = new ArrayList<>(findings.problems());
    findings.fleet().ifPresent(fleet -> fleet.tasks(problems::add));
    return problems.stream()
        .map(problem -> problem.substring(problem.indexOf(".YAML") + 5))
        .toList();
  }

  static Stream<byte[]> savedForms() {
    String windows = CLEAN.replace("\n", "\r\n\r\n");
    return Stream.of(
        CLEAN.getBytes(StandardCharsets.UTF_8),
        ("\uFEFF" + windows).getBytes(StandardCharsets.UTF_8),
        windows.getBytes(Charset.forName("windows-1252")),
        ("\uFEFF" + windows).getBytes(StandardCharsets.UTF_16LE),
        CLEAN.getBytes(StandardCharsets.UTF_16),
        CLEAN.getBytes(StandardCharsets.UTF_16LE),
        ("# " + "─".repeat(24) + "\n" + CLEAN).getBytes(StandardCharsets.UTF_16),
        ("# " + "─".repeat(24) + "\n" + CLEAN).getBytes(StandardCharsets.UTF_16LE),
        CLEAN.replace('\n', '\r').replace(": ", ":\u00A0").getBytes(StandardCharsets.UTF_8));
  }

  @ParameterizedTest
  @MethodSource("savedForms")
  void everyWayOfSavingGivesTheSameFleet(byte[] bytes) throws IOException {
    Fleet fleet = FleetFile.read(Files.write(folder.resolve("fleet.yaml"), bytes));

    assertThat(fleet.entries())
        .containsExactly(
            FleetRobot.of(new Robot("no", 0.15, 0.5, 1.5))
                .between(Spot.at(0.3, 0.3, 0), Spot.at(2.1, 0.9)));
    assertThat(fleet.roadmap().placeCount()).isEqualTo(6);
    assertThat(fleet.tolerance()).isCloseTo(0.15, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
              turn_rate: 1.5 | turnrate: 1.5   | :9: unknown key 'turnrate'; did you mean 'turn_rate'?
              turn_rate: 1.5 | speed: 1        | :9: the key 'speed' is repeated; it is also at line 8
              turn_rate: 1.5 | turn_rate:      | :9: turn_rate has no value (robot 'no')
              speed: 0.5     | speed: 0,5      | :8: speed '0,5' has a decimal comma; write '0.5' (robot 'no')
              speed: 0.5     | speed: 0        | :8: speed must be above 0, not 0 (robot 'no')
              speed: 0.5     | speed: .nan     | :8: speed must be a number, not '.nan' (robot 'no')
              [2.1, 0.9]     | [2,1, 0,9]      | :11: goal must be [x, y] or [x, y, yaw]; write decimals with a point, not a comma (robot 'no')
              [2.1, 0.9]     | [2,1, 0.9]      | :11: goal has '2,1', which may be one number or two; write 2.1, or put a space after the comma (robot 'no')
              [2.1, 0.9]     | [0.9, 0.3]      | : the goal of no (0.9, 0.3) is in a wall; the nearest spot where the robot can stand is (0.9
              [0.3, 0.3, 0]  | [-4, 0.3]       | : the start of no (-4, 0.3) is off the map; the nearest spot where the robot can stand is (0.17, 0.
              radius: 0.15   | radius: 0.3     | : no fits nowhere on this map, with a radius of 0.3 m
              name: no       | name: r-1       | :6: the name 'r-1' is not valid in a ROS topic
              .@@.           | .@@             | :4: map row 2 has 3 cells, but the first has 4
              cell: 0.6      | cell: [0.6      | :4: this is not valid YAML
              `# Café floor` | version: 2      | :1: this file is version 2, and this release reads up to version 1
          """)
  void aMistakeIsNamedWithItsLine(String right, String wrong, String message) throws IOException {
    assertThat(problems(CLEAN.replace(right, wrong)))
        .singleElement()
        .asString()
        .startsWith(message);
  }

  @Test
  void allProblemsAreReportedAtOnce() throws IOException {
    assertThat(
            problems(
                """
                map: {cell: 1, rows: ["..."]}
                robots:
                  - &usual {name: a, radius: 0.2, speed: 1, start: [0.5, 0.5], goal: [1.5, 0.5]}
                  - {<<: *usual, name: b}
                  - {<<: *usual, name: a, speed: fast}
                  - {<<: *usual, name: c, start: [2.5, 0.5], goal: [9, 9], drive: {topic: /a/cmd_vel}}
                """))
        .containsExactly(
            ":5: two robots are named a",
            ":5: speed must be a number, not 'fast' (robot 'a')",
            ": a and c share the drive topic /a/cmd_vel",
            ": a and b share the start (0.5, 0.5); give each a place of its own",
            ": a and b share the goal (1.5, 0.5); give each a place of its own",
            ": the goal of c (9, 9) is off the map; the nearest spot where the robot can stand is"
                + " (2.78, 0.78), 10.308 m away");
  }

  @Test
  void limitsAreEnforcedBeforeMemoryIsSpent() throws IOException {
    String laughs =
        "a0: &a0 [x, x]\n"
            + IntStream.range(1, 25)
                .mapToObj(
                    i -> "a" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ",").repeat(9) + "]\n")
                .collect(Collectors.joining());

    assertThat(problems(laughs)).singleElement().asString().contains("too many values");
    assertThat(problems("map: &loop [*loop]"))
        .singleElement()
        .asString()
        .contains("nested more than 30 deep");
    assertThat(problems("map: " + "[".repeat(50_000)))
        .singleElement()
        .asString()
        .containsIgnoringCase("nesting depth");
    assertThat(problems(CLEAN + "  - {}\n".repeat(10_000)))
        .singleElement()
        .asString()
        .contains("from 1 to 10000 robots");
    assertThatThrownBy(() -> FleetFile.read(Path.of("/dev/zero")))
        .hasMessageContaining("larger than the limit of 64 MB");
  }
}
