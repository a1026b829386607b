package rubato.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("long")
class ThroughputTest {
  @TempDir Path folder;

  private Path map(String name) throws IOException {
    return Files.writeString(
        folder.resolve(name),
        "type octile\nheight 3\nwidth 12\nmap\n............\n.@@@@..@@@@.\n............\n");
  }

  private List<String> bench(Path file, String sizes, String... options) throws IOException {
    Object[] words =
        Stream.concat(
                Stream.of(
                    "bench",
                    "throughput",
                    file,
                    "--robots",
                    sizes,
                    "--seconds",
                    120,
                    "--out",
                    folder),
                Stream.of(options))
            .toArray();
    assertThat(Ran.rubato(words).status()).isZero();
    return Files.readAllLines(folder.resolve("throughput.csv"));
  }

  @Test
  void aRobotAloneIsAboutAsQuickUnderTheBaselineAndSlowerThanFreeFlow() throws IOException {
    List<String> rows = bench(map("two <aisles>.map"), "1,4");
    double[] alone =
        Arrays.stream(rows.get(1).split(","))
            .skip(2)
            .limit(3)
            .mapToDouble(Double::parseDouble)
            .toArray();

    assertThat(alone[1]).as("baseline").isBetween(0.55 * alone[0], alone[0]);
    assertThat(alone[2]).as("Rubato").isBetween(0.55 * alone[0], alone[0]);
    assertThat(rows.get(2)).startsWith("two <aisles>,4,").endsWith(",0");
    assertThat(folder.resolve("throughput.svg"))
        .content()
        .contains("two &lt;aisles&gt;", "guided PIBT", "free flow");
    assertThat(bench(map("two <aisles>.map"), "1,4")).isEqualTo(rows);
  }

  @Test
  void queuesAtBothEndsOfAPassageLetEachOtherOut() throws IOException {
    String halls = (".".repeat(12) + "@".repeat(8) + ".".repeat(12) + "\n").repeat(5);
    String passage = (".".repeat(32) + "\n").repeat(2);
    Path file =
        Files.writeString(
            folder.resolve("halls.map"),
            "type octile\nheight 12\nwidth 32\nmap\n" + halls + passage + halls);

    String[] row = bench(file, "50").get(1).split(",");

    assertThat(Double.parseDouble(row[4])).as("goals a minute").isGreaterThan(60);
    assertThat(Double.parseDouble(row[5])).as("longest standstill").isLessThan(30);
  }

  @Test
  void atOneDoorNoRobotStandsForAMinute() throws IOException {
    String rooms = ".......@@@.......\n".repeat(4);
    Path file =
        Files.writeString(
            folder.resolve("door.map"),
            "type octile\nheight 9\nwidth 17\nmap\n" + rooms + ".".repeat(17) + "\n" + rooms);

    String[] row = bench(file, "24").get(1).split(",");

    assertThat(Double.parseDouble(row[4])).as("goals a minute").isGreaterThan(30);
    assertThat(Double.parseDouble(row[5])).as("longest standstill").isLessThan(60);
  }

  @Test
  void aFleetFilesRobotsAreRepeated() throws IOException {
    assertThat(bench(Path.of("config/jobs.yaml"), "5").get(1)).startsWith("jobs,5,");
  }

  @ParameterizedTest
  @CsvSource({
    "--seconds, 10, say how many with --robots",
    "--robots, 29, has no room for 29 robots",
    "--robots, 0, --robots takes numbers from 1",
    "--seconds, NaN, --seconds must be from 1"
  })
  void badInputIsNamed(String option, String value, String cause) throws IOException {
    assertThat(
            Ran.rubato("bench", "throughput", map("a.map"), option, value, "--out", folder).err())
        .contains(cause);
  }

  @Test
  void aFloorOfOnePlaceAndAFileForAFolderAreNamed() throws IOException {
    Path one =
        Files.writeString(folder.resolve("one.map"), "type octile\nheight 1\nwidth 1\nmap\n.\n");

    assertThat(Ran.rubato("bench", "throughput", one, "--robots", 1, "--out", folder).err())
        .contains("has no two places");
    assertThat(Ran.rubato("bench", "throughput", map("a.map"), "--robots", 1, "--out", one).err())
        .contains("there is a file of that name");
  }

  @Test
  void withEndlessGoalsAStartIsNoGoalReached() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("fleet.yaml"),
            "map: {cell: 1, rows: ['........']}\n"
                + "robots: [{name: a, radius: 0.2, speed: 0.1, start: [0.5, 0.5]}]");

    assertThat(Ran.rubato("simulate", file, "--endless", 5).out())
        .contains("1 of 1 goals reached", " 0 per minute");
  }
}
