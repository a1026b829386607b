package rubato.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static rubato.cli.Ran.rubato;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobsBenchTest {
  private static final String SITE =
      """
      map: {cell: 1, rows: ['..........', '.########.', '..........']}
      stations: {in: [0.5, 1.5], out: [9.5, 1.5]}
      robots:
        - {name: a, radius: 0.2, speed: 1, start: [2.5, 0.5]}
        - {name: b, radius: 0.2, speed: 0.6, start: [7.5, 2.5]}
      """;

  private static final String JOBS = "jobs: [{stops: [{at: in, stay: 3}, {at: out, stay: 3}]}]";

  @TempDir Path folder;

  private Ran bench(String jobs, Object... options) throws IOException {
    Path file = Files.writeString(folder.resolve("a <site>.yaml"), SITE + jobs);
    return rubato(
        Stream.concat(Stream.of("bench", "jobs", file, "--out", folder), Stream.of(options))
            .toArray());
  }

  @Test
  void itCountsJobsAndHoldsForecastsToTheirEnds() throws IOException {
    Ran ran = bench(JOBS, "--seconds", 180, "--robots", "1,2", "--open", 3);

    assertThat(ran.status()).as(ran.err()).isZero();
    List<String[]> rows =
        Files.readAllLines(folder.resolve("jobs.csv")).stream().map(row -> row.split(",")).toList();
    assertThat(rows.get(1))
        .as("a round takes about 35 s")
        .startsWith("a <site>.yaml", "1", "3", "5", "0", "100");
    assertThat(Double.parseDouble(rows.get(1)[9])).as("forecast error, %").isLessThan(5);
    assertThat(Integer.parseInt(rows.get(2)[3])).isBetween(7, 10);
    assertThat(ran.out()).contains("groups settled by LS-rM*");
    assertThat(folder.resolve("jobs.svg")).content().contains("a &lt;site&gt;");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "jobs: [] | --open | 1 | has no jobs",
        "jobs: [{stops: [in]}] | --open | 0 | --open takes a number from 1",
        "jobs: [{stops: [in]}] | --robots | 40 | has no room for 40 robots",
        "jobs: [{stops: [{at: in, stay: until_told}]}] | --open | 1 | nobody tells it",
        "jobs: [{robot: b, stops: [in]}] | --robots | 1 | a job is for b"
      })
  void badInputIsNamed(String jobs, String option, String value, String cause) throws IOException {
    Ran ran = bench(jobs, option, value);

    assertThat(ran.status()).isNotZero();
    assertThat(ran.err()).contains(cause);
  }
}
