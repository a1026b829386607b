package rubato.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rubato.format.plan.PlanFile;
import rubato.format.text.Csv;
import rubato.format.text.OutputFile;
import rubato.model.Drawn;
import rubato.model.Micros;
import rubato.model.Problem;
import rubato.model.Route;
import rubato.model.Spot;

/** The texts here are version 1 of their formats, and must open in every release. */
class StoredFilesTest {
  static final String PLAN =
      """
      {"format": "rubato-plan", "version": 1, "status": "solved", "planner": "ls-rmstar", "cost": 3.0,
       "robots": [{"name": "a", "waypoints": [{"t": 0.0, "x": 0.5, "y": 0.5, "yaw": 0.0, "cell": [0, 0]},
         {"t": 1.0, "x": 0.5, "y": 0.5, "yaw": 0.0}, {"t": 3.0, "x": 1.5, "y": 0.5, "yaw": 0.0}]}]}
      """;
  static final String GOALS =
      """
      {"format": "rubato-goals", "version": 1, "goals": [{"robot": "a", "x": 1.5, "y": -2.0, "yaw": 3.0}, {"robot": "b", "x": 0, "y": 1}]}
      """;
  static final Problem PROBLEM = Drawn.drawn("aA").secondsPerLane(2);

  @TempDir Path folder;

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("file.json"), text);
  }

  @Test
  void aPlanIsReadAndValidated() throws IOException {
    assertThat(PlanFile.read(write(PLAN), PROBLEM).routes())
        .containsExactly(Route.from(0).move(1, Micros.of(1), Micros.of(3)).build());
    assertThatThrownBy(
            () -> PlanFile.read(write(PLAN.replace("\"t\": 3.0", "\"t\": 2.5")), PROBLEM))
        .hasMessageEndingWith("a takes 1.5 s for a move of 2 s");
    assertThatThrownBy(() -> PlanFile.read(write(GOALS), PROBLEM))
        .hasMessageEndingWith("this is not a rubato-plan file");
  }

  @Test
  void goalsSurviveReadingAndWriting() throws IOException {
    Path file = write(GOALS);
    GoalFile.write(file, GoalFile.readWork(file));

    assertThat(GoalFile.readWork(file).goals())
        .isEqualTo(Map.of("a", Spot.at(1.5, -2, 3), "b", Spot.at(0, 1)));
  }

  @Test
  void anOutputThatIsNotCommittedLeavesTheOldFileAndNoLitter() throws IOException {
    Path file = write("old");
    try (var output = new OutputFile(file)) {
      output.append("new");
    }

    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).hasSize(1);
  }

  @Test
  void textInCsvStaysText() {
    assertThat(Csv.row("=1+1", "a,\"b\"", -1.5, -2, null))
        .isEqualTo("'=1+1,\"a,\"\"b\"\"\",-1.5,-2,\n");
  }
}
