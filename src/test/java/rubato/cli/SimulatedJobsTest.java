package rubato.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulatedJobsTest {
  private static final Path FLEET = Path.of("config/jobs.yaml");

  @Test
  void theJobsOfAFleetFileAreDoneAndTheRobotsPark(@TempDir Path folder) throws IOException {
    Path trace = folder.resolve("trace.csv");

    Ran ran = Ran.rubato("simulate", FLEET, "--trace", trace);

    assertThat(ran.status()).isZero();
    assertThat(ran.out())
        .contains("sweep: done by cow after", "4 of 4 jobs done in", "0 contacts")
        .doesNotContain("goals reached");
    List<String> rows = Files.readAllLines(trace);
    assertThat(rows.subList(rows.size() - 3, rows.size()))
        .allMatch(row -> Math.abs(Double.parseDouble(row.split(",")[2]) - 0.35) < 0.06);
  }

  @Test
  void aJobThatFailsFailsTheRun(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("fleet.yaml"),
            """
            map: {cell: 1, rows: ['....']}
            robots:
              - {name: a, radius: 0.2, speed: 1, start: [0.5, 0.5]}
              - {name: b, radius: 0.2, speed: 1, start: [1.5, 0.5]}
            jobs: [{id: past, robot: a, stops: [[3.5, 0.5]]}]
            """);

    Ran ran = Ran.rubato("simulate", file);

    assertThat(ran.status()).isEqualTo(3);
    assertThat(ran.out()).contains("past: failed");
    assertThat(ran.err()).contains("1 of 1 jobs failed");
  }

  @Test
  void aStayThatNobodyWouldEndIsRefused(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("fleet.yaml"),
            Files.readString(FLEET).replace("stay: 10", "stay: until_told"));

    assertThat(Ran.rubato("simulate", file).err()).contains("nobody tells it; give seconds");
  }
}
