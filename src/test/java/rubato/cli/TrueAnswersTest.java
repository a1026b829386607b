package rubato.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rubato.cli.Ran.rubato;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.format.Fleet;
import rubato.format.FleetFile;
import rubato.sim.Simulations;

/** No command says that all is well when it is not. */
class TrueAnswersTest {
  private static final String TWO_ROOMS =
      """
      map: {cell: 1, rows: ["..#.."]}
      stations: {yard: [4.5, 0.5], dock: [1.5, 0.5]}
      robots: [{name: r, radius: 0.3, speed: 1, start: [0.5, 0.5]}]
      """;

  private final Path folder;

  TrueAnswersTest(@TempDir Path folder) {
    this.folder = folder;
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("fleet.yaml"), text);
  }

  private Ran check(String text) throws IOException {
    return rubato("check", write(text), "--out", folder.resolve("map.svg"));
  }

  @Test
  void checkNamesEachJobThatNoRobotCanDo() throws IOException {
    Ran ran =
        check(
            TWO_ROOMS
                + "jobs: [{id: fetch, robot: r, stops: [yard]}, {stops: [dock]}, {stops: [dock,"
                + " yard]}]");

    assertThat(ran.status()).isEqualTo(Exit.BAD_INPUT);
    assertThat(ran.err())
        .contains(
            "2 problems",
            "the job 'fetch' cannot be done: no lanes lead r from (0.5, 0.5) to yard",
            "job 3 of 3 cannot be done: no lanes lead r from dock to yard");
  }

  @Test
  void checkNamesAParkingSpotThatARobotCannotGetBackTo() throws IOException {
    Files.writeString(
        folder.resolve("nav.yaml"),
        "levels: {L1: {vertices: [[0, 0, {name: garage}], [5, 0, {name: press}]], lanes: [[0,"
            + " 1]]}}");
    String fleet =
        "map: {file: nav.yaml}\n"
            + "robots: [{name: r, radius: 0.3, speed: 1, start: [0, 0], parking: garage}]\n";

    assertThat(check(fleet).status()).isZero();
    assertThat(check(fleet + "jobs: [{stops: [press]}]").err())
        .contains("no lanes lead r from press to its parking spot garage");
  }

  @ParameterizedTest
  @ValueSource(strings = {"check", "plan", "simulate"})
  void aStartThatIsTooNearAWallIsRefused(String command) throws IOException {
    String fleet = TWO_ROOMS.replace("start: [0.5", "start: [0.1");

    Ran ran = command.equals("check") ? check(fleet) : rubato(command, write(fleet));

    assertThat(ran.status()).isEqualTo(Exit.BAD_INPUT);
    assertThat(ran.err()).contains("the start of r (0.1, 0.5) is 0.1 m from a wall");
  }

  @Test
  void planHasNothingToSayOfJobs() throws IOException {
    Ran ran = rubato("plan", write(TWO_ROOMS + "jobs: [{stops: [dock]}]"));

    assertThat(ran.status()).isEqualTo(Exit.BAD_INPUT);
    assertThat(ran.err()).contains("'rubato simulate' runs jobs").doesNotContain("optimal");
  }

  @Test
  void simulateEndsAtOnceIfNoJobCanStart() throws IOException {
    Ran ran =
        rubato(
            "simulate",
            write(TWO_ROOMS + "jobs: [{stops: [yard]}, {id: job-1, stops: [dock, yard]}]"));

    assertThat(ran.status()).isEqualTo(Exit.NO_SOLUTION);
    assertThat(ran.out())
        .containsPattern("job-2: failed after [01]\\.\\d s: no lanes")
        .contains("job-1: failed after 0 s", "0 of 2 jobs done");
  }

  @Test
  void progressFollowsTheTimeAlsoIfTheLastJobIsMostOfIt() throws IOException {
    Fleet fleet =
        FleetFile.read(
            write(
                TWO_ROOMS
                    + "jobs: ["
                    + "{stops: [dock]}, ".repeat(12)
                    + "{stops: [{at: [0.5, 0.5], stay: 60}]}]"));
    var simulation = Simulations.of(fleet);
    simulation.service().sendFileWork();
    Map<Double, Double> shares = new TreeMap<>();
    simulation.observe(new RunProgress(fleet, 0, share -> shares.put(simulation.seconds(), share)));

    assertThat(simulation.runToRest(200)).isTrue();

    assertThat(shares)
        .hasSizeGreaterThan(60)
        .allSatisfy(
            (time, share) -> assertThat(share).isCloseTo(time / simulation.seconds(), within(0.1)));
  }
}
