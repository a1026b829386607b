package rubato.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GuidedPibtTest {
  @TempDir Path folder;

  private static double goalsPerMinute(Path fleet, int robots) {
    return LongStream.range(0, 3)
        .mapToDouble(
            seed ->
                GuidedPibt.goalsPerMinute(
                    Workload.of(fleet, List.of(robots), seed).get(0), 300, seed))
        .average()
        .orElseThrow();
  }

  /** Were each change of mind charged as a turn, the larger fleet would yield no more. */
  @Test
  void slowTurnersThatChangeTheirMindsWhileTheyWaitRunUpNoDebt() throws IOException {
    Path fleet =
        Files.writeString(
            folder.resolve("open.yaml"),
            """
            map: {cell: 1, rows: [%s]}
            robots: [{name: a, radius: 0.2, speed: 1, turn_rate: 0.5, start: [0.5, 0.5]}]
            """
                .formatted("'..........',".repeat(10)));

    assertThat(goalsPerMinute(fleet, 30)).isGreaterThan(1.2 * goalsPerMinute(fleet, 12));
  }
}
