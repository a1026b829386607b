package rubato.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.model.BadInputException;
import rubato.model.Grid;
import rubato.model.MotionGraph;
import rubato.model.Plan;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.Task;
import rubato.model.fit.Survey;
import rubato.model.work.Stations;
import rubato.search.Limits;
import rubato.search.PlannerKind;
import rubato.search.Planners;

class ExperimentTest {
  private static Problem problem(
      int columns, int rows, double cell, int robots, double speed, String name) {
    Roadmap roadmap = Roadmap.of(new Grid(Collections.nCopies(rows, ".".repeat(columns)), cell));
    return new Problem(
        IntStream.range(0, robots)
            .mapToObj(
                i -> {
                  MotionGraph graph =
                      MotionGraph.of(
                          roadmap,
                          new Robot(name + i, 0.05, speed / (1 + i % 2), Robot.INSTANT_TURNS));
                  return new Task(graph, i, roadmap.placeCount() - 1 - i, OptionalDouble.empty());
                })
            .toList());
  }

  private static Experiment export(Problem problem, boolean fit) {
    Function<Problem, Optional<Plan>> planner =
        placed -> Planners.create(PlannerKind.AUTO).plan(placed, Limits.none()).found();
    return Experiment.of(
        problem, Optional.empty(), planner.andThen(Optional::orElseThrow), planner, fit);
  }

  @Test
  void whatWasChangedIsTold() {
    assertThat(export(problem(12, 8, 0.6, 2, 0.9, "r"), true).changes())
        .containsExactly(
            "the map is scaled by 0.452, so places are 0.271 m apart",
            "all speeds are multiplied by 0.2, so that the fastest is 0.18 m/s",
            "the turn rate is 2 rad/s for all robots",
            "the radius is the Robotarium's 0.0925 m of clearance for all robots",
            "some starts are less than 0.5 m apart, so the robots are set down further apart and"
                + " drive to their starts first");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          12 | 8  | 0.25 | 21 | 0.1   | has 20 robots, and this fleet has 21
          12 | 8  | 0.25 | 1  | 0.004 | and the Robotarium allows 900 s
          8  | 6  | 0.2  | 1  | 0.1   | too fine for the Robotarium: places are 0.2 m apart, and its robots need 0.22 m; the option 'fit'
          12 | 8  | 0.6  | 1  | 0.1   | its places span 6.6 by 4.2 m, and there is room for 3.1 by 1.9 m; the option 'fit'
          9  | 6  | 0.35 | 20 | 0.1   | no room to stage 20 so; the option 'fit'
          32 | 32 | 1    | 1  | 0.1   | use a map of at most 15 by 9 cells
          """)
  void whatTheTestbedWouldRefuseIsRefusedWithNumbersAndARemedy(
      int columns, int rows, double cell, int robots, double speed, String message) {
    assertThatThrownBy(() -> export(problem(columns, rows, cell, robots, speed, "r"), false))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.25, 0.3, 0.35, 0.4, 0.45})
  @Tag("long")
  void twentyRobotsCanBeStagedOnAnyGridThatMayBeFitted(double cell) {
    assertThat(
            export(
                    problem((int) (3.1 / cell) + 1, (int) (1.9 / cell) + 1, cell, 20, 0.18, "r"),
                    true)
                .script(Experiment.Language.PYTHON))
        .contains("\"staging\": [");
  }

  @Test
  void namesCannotBreakOutOfStrings() {
    Experiment quotes = export(problem(3, 1, 0.5, 1, 0.1, "'\"\\{{plan}}"), false);
    Experiment lines = export(problem(3, 1, 0.5, 1, 0.1, "a\né"), false);

    assertThat(quotes.script(Experiment.Language.PYTHON))
        .contains("Robot(\"'\\U00000022\\U0000005c{{plan}}0\", ");
    assertThat(quotes.script(Experiment.Language.MATLAB)).contains("names = {'''\"\\{{plan}}0'};");
    assertThat(lines.script(Experiment.Language.PYTHON))
        .contains("Robot(\"a\\U0000000a\\U000000e90\", ");
    assertThat(lines.script(Experiment.Language.MATLAB))
        .contains("names = {char([97, 10, 233, 48])};");
  }

  @Test
  void namesCannotBreakOutOfDrawings() {
    Problem problem = problem(3, 1, 1, 1, 1, "</script><b>");

    assertThat(
            MapDrawing.of(
                problem.roadmap(),
                Stations.of(Map.of("<b>dock", Spot.at(0, 0))),
                problem.tasks(),
                Survey.of(
                    problem.roadmap(),
                    problem.tasks().stream().map(Task::robot).toList(),
                    problem.tasks())))
        .contains(">&lt;b&gt;dock</text>", ">station</text>")
        .doesNotContain("<b>");
  }
}
