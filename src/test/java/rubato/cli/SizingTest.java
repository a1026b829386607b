package rubato.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SizingTest {
  @TempDir Path folder;

  private Path fleet(String battery) throws IOException {
    return Files.writeString(
        folder.resolve("fleet.yaml"),
        """
        map: {cell: 1, rows: [.........., .........., .........., ..........]}
        stations:
          in: [[0.5, 0.5], [0.5, 2.5]]
          out: [[9.5, 0.5], [9.5, 2.5]]
          press: [5.5, 0.5]
          plugs: [[3.5, 3.5], [6.5, 3.5]]
        chargers: plugs
        robots: [{name: a, radius: 0.2, speed: 1, start: [2.5, 1.5], %s}]
        """
            .formatted(battery));
  }

  /** So many arrive, so many seconds apart. */
  private Path jobs(int count, int apart, String stops, int stay) throws IOException {
    return Files.writeString(
        folder.resolve("jobs.csv"),
        IntStream.range(0, count)
            .mapToObj(
                job -> job * apart + "," + (job * apart + 60) + "," + stops + "," + stay + "\n")
            .collect(Collectors.joining("", "time,due,stops,stay\n", "")));
  }

  @Test
  void aReportHasTheRateTheLeadTimesAndTheUse() throws IOException {
    Ran ran = Ran.rubato("simulate", fleet(""), "--jobs", jobs(4, 100, "press", 70));

    assertThat(ran.status()).isZero();
    assertThat(ran.out())
        .contains(
            "38.9 jobs an hour",
            "lead time: 70.",
            "late jobs: 4 of 4",
            "stations in use: press 7",
            "bottleneck: none");
  }

  @Test
  void aSweepNamesTheFleetThatIsEnoughAndPlotsAll() throws IOException {
    Ran ran =
        Ran.rubato(
            "sweep",
            fleet(""),
            "--jobs",
            jobs(14, 20, "in > out", 3),
            "--robots",
            "1-3",
            "--out",
            folder);

    assertThat(ran.out())
        .contains(
            "as any: 2 robots",
            "with 1 robot and 2 chargers: the robots",
            "with 3 robots and 2 chargers: none");
    assertThat(Files.readAllLines(folder.resolve("sweep.csv"))).hasSize(4);
    assertThat(folder.resolve("sweep.svg")).content().contains("jobs an hour");
  }

  @Test
  void aStationOrTheChargersAreNamedWhereMoreRobotsWouldNotHelp() throws IOException {
    assertThat(
            Ran.rubato(
                    "sweep",
                    fleet(""),
                    "--jobs",
                    jobs(8, 0, "in > press", 20),
                    "--robots",
                    "4",
                    "--out",
                    folder)
                .out())
        .contains("chargers: the station 'press'");
    Path weak = fleet("battery: {driving: 150, charging: 300, charge: 0.3}");
    assertThat(
            Ran.rubato(
                    "sweep",
                    weak,
                    "--jobs",
                    jobs(8, 0, "in > out", 0),
                    "--robots",
                    "4",
                    "--chargers",
                    "1",
                    "--out",
                    folder)
                .out())
        .contains("1 charger: the chargers");
  }

  @Test
  void aFleetThatGetsStuckForWantOfAChargerIsNoAnswer() throws IOException {
    Path weak = fleet("battery: {driving: 100, charging: 50}");
    Files.writeString(weak, "parking: plugs", StandardOpenOption.APPEND);
    Ran ran =
        Ran.rubato(
            "sweep",
            weak,
            "--jobs",
            jobs(8, 0, "in > out", 0),
            "--robots",
            "1",
            "--chargers",
            "0-1",
            "--out",
            folder);

    assertThat(ran.out()).contains("as any: 1 robot and 1 charger", "with 1 robot: the chargers");
  }

  @ParameterizedTest
  @CsvSource({
    "--robots, 0, from 1 up",
    "--robots, 500, no room for",
    "--chargers, 3, has 2 chargers"
  })
  void aSizeThatCannotBeIsRefused(String option, String value, String complaint)
      throws IOException {
    Ran ran =
        Ran.rubato(
            "sweep", fleet(""), "--jobs", jobs(1, 0, "in", 0), option, value, "--out", folder);

    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.err()).contains(complaint);
  }
}
