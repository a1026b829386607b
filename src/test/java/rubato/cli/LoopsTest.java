package rubato.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static rubato.cli.Ran.rubato;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rubato.model.Point;

/** Jobs on one-way loops, where no robot can pass another. */
class LoopsTest {
  @TempDir Path folder;

  private double seconds;
  private double metres;

  private Path loop(int width, int height, String rest) throws IOException {
    Files.writeString(
        folder.resolve("loop.yaml"),
        """
        levels:
          L1:
            vertices: [[0, 0, {}], [W, 0, {}], [W, H, {}], [0, H, {}]]
            lanes: [[0, 1, {}], [1, 2, {}], [2, 3, {}], [3, 0, {}]]
        """
            .replace("W", "" + width)
            .replace("H", "" + height));
    return Files.writeString(folder.resolve("fleet.yaml"), "map: {file: loop.yaml}\n" + rest);
  }

  private void simulate(Path file) throws IOException {
    Path trace = folder.resolve("trace.csv");
    Ran ran = rubato("simulate", file, "--trace", trace);
    assertThat(ran.status()).as(ran.out() + ran.err()).isZero();
    List<String> lines = Files.readAllLines(trace);
    List<String> columns = List.of(lines.get(0).split(","));
    Map<String, Point> last = new HashMap<>();
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",");
      var at =
          new Point(
              Double.parseDouble(cells[columns.indexOf("x")]),
              Double.parseDouble(cells[columns.indexOf("y")]));
      Point before = last.put(cells[columns.indexOf("robot")], at);
      metres += before == null ? 0 : before.distanceTo(at);
      seconds = Double.parseDouble(cells[0]);
    }
  }

  @Test
  void stopsInDrivingOrderTakeNoSecondLap() throws IOException {
    simulate(
        loop(
            12,
            8,
            """
            robots:
              - {name: back, radius: 0.3, speed: 0.7, start: [0, 0, 0]}
              - {name: front, radius: 0.3, speed: 0.7, start: [2, 0, 0]}
            jobs:
              - {robot: front, stops: [{at: [12, 4], stay: 5}, {at: [0, 4], stay: 5}]}
              - {robot: back, stops: [{at: [6, 8], stay: 5}]}
            """));

    assertThat(metres).as("34 m and 26 m").isBetween(57.0, 61.0);
    assertThat(seconds).isLessThan(70);
  }

  @Test
  void fourRobotsDoSixJobsInUnderThreeLaps() throws IOException {
    simulate(
        loop(
            14,
            6,
            """
            stations: {p: [4.7, 0], q: [9.3, 0], d: [4.7, 6], e: [9.3, 6]}
            robots:
              - {name: r0, radius: 0.3, speed: 1, start: [1, 0]}
              - {name: r1, radius: 0.3, speed: 1, start: [11, 0]}
              - {name: r2, radius: 0.3, speed: 1, start: [13, 6]}
              - {name: r3, radius: 0.3, speed: 1, start: [3, 6]}
            jobs:
            """
                + Stream.of("pd", "qd", "qe", "qe", "pd", "qd")
                    .map(
                        job ->
                            job.replaceAll(
                                "(.)(.)", "  - {stops: [{at: $1, stay: 5}, {at: $2, stay: 5}]}\n"))
                    .collect(Collectors.joining())));

    assertThat(seconds).isLessThan(120);
  }

  @Test
  void aFastRobotIsNoNearerWhereLanesLimitItsSpeed() throws IOException {
    Path file =
        loop(
            14,
            6,
            """
            robots:
              - {name: slow, radius: 0.3, speed: 0.5, start: [6, 0]}
              - {name: fast, radius: 0.3, speed: 2, start: [1, 0]}
            jobs: [{id: j, stops: [[10, 0]]}]
            """);
    Path graph = folder.resolve("loop.yaml");
    Files.writeString(
        graph, Files.readString(graph).replace("[0, 1, {}]", "[0, 1, {speed_limit: 0.5}]"));

    assertThat(rubato("simulate", file).out()).contains("j: done by slow");
  }

  @Test
  @Tag("long")
  void moreRobotsDoNoFewerJobs() throws IOException {
    Path file =
        loop(
            14,
            6,
            """
            robots: [{name: r, radius: 0.3, speed: 1, start: [1, 0]}]
            jobs:
              - {stops: [{at: [4, 0], stay: 5}, {at: [4, 6], stay: 5}]}
              - {stops: [{at: [7, 0], stay: 5}, {at: [10, 6], stay: 5}]}
              - {stops: [{at: [10, 0], stay: 5}, {at: [7, 6], stay: 5}]}
            """);

    Ran ran =
        rubato("bench", "jobs", file, "--robots", "1,4,10", "--seconds", 400, "--out", folder);

    assertThat(ran.status()).as(ran.err()).isZero();
    List<Integer> done =
        Files.readAllLines(folder.resolve("jobs.csv")).stream()
            .skip(1)
            .map(row -> Integer.parseInt(row.split(",")[3]))
            .toList();
    assertThat(done.get(1)).isGreaterThanOrEqualTo(3 * done.get(0));
    assertThat(done.get(2)).isGreaterThan(done.get(1) * 3 / 2);
  }
}
