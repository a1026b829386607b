package rubato.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static rubato.cli.Ran.rubato;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.execution.Goal;
import rubato.execution.Planning;
import rubato.execution.Site;
import rubato.format.Fleet;
import rubato.format.FleetFile;
import rubato.format.GoalFile;
import rubato.format.fleet.FleetRobot;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Spot;
import rubato.search.PlannerKind;
import rubato.search.Planners;
import rubato.sim.Faults;
import rubato.sim.Simulations;

/**
 * The plans and goals in this folder were written by earlier releases, for the fleets beside them.
 */
class ReleasedFilesTest {
  private static final Path FILES = Path.of("src/test/resources/rubato/released");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"drawn", "occupancy", "graph"})
  void aPlanChecksAtItsOwnCostAndIsDrivenToTheExactGoals(String name) throws IOException {
    Path fleet = FILES.resolve(name + ".yaml");
    Path plan = FILES.resolve(name + "-plan.json");
    double cost = new ObjectMapper().readTree(plan.toFile()).get("cost").asDouble();
    Path trace = folder.resolve("trace.csv");

    Ran check = rubato("check", fleet, plan, "--out", folder.resolve("map.svg"));
    Ran drive = rubato("simulate", fleet, "--plan", plan, "--trace", trace);

    assertThat(check.out())
        .contains("the plan is valid, and costs " + Numbers.brief(cost) + " s", "no problems");
    assertThat(drive.out())
        .contains("3 of 3 goals reached", " 0 contacts")
        .doesNotContain("planned 3");
    List<String> rows = Files.readAllLines(trace);
    List<FleetRobot> robots = FleetFile.read(fleet).entries();
    for (int i = 0; i < 3; i++) {
      String[] last = rows.get(rows.size() - 3 + i).split(",");
      Point goal = robots.get(i).goal().or(robots.get(i)::start).orElseThrow().position();
      assertThat(
              goal.distanceTo(new Point(Double.parseDouble(last[2]), Double.parseDouble(last[3]))))
          .isLessThan(0.05);
    }
  }

  @Test
  void aPlanIsJudgedByTheRuleThatItWasMadeUnder() throws IOException {
    // With so much tolerance, robots on neighbouring places would overlap.
    Path fleet =
        Files.writeString(
            folder.resolve("fleet.yaml"),
            Files.readString(FILES.resolve("drawn.yaml")) + "tolerance: 0.2\n");
    String text = Files.readString(FILES.resolve("drawn-plan.json"));
    Path asNew =
        Files.writeString(
            folder.resolve("new.json"),
            text.replace("\"status\"", "\"holds\":\"floor\",\"status\""));
    Path broken =
        Files.writeString(
            folder.resolve("broken.json"), text.replaceFirst("\"x\":0.9", "\"x\":1.5"));
    Path drawing = folder.resolve("map.svg");

    assertThat(rubato("check", fleet, FILES.resolve("drawn-plan.json"), "--out", drawing).status())
        .isZero();
    assertThat(rubato("simulate", fleet, "--plan", FILES.resolve("drawn-plan.json")).out())
        .contains("3 of 3 goals reached");
    assertThat(rubato("check", fleet, asNew, "--out", drawing).err()).contains("is not valid");
    assertThat(rubato("check", fleet, broken, "--out", drawing).err()).contains("is not valid");
  }

  @Test
  void aPlanStillOpensWhereALaneRunsOverANodeAndForbidsRotation() {
    Ran drive =
        rubato("simulate", FILES.resolve("yard.yaml"), "--plan", FILES.resolve("yard-plan.json"));

    assertThat(drive.out())
        .as(drive.err())
        .contains("2 of 2 goals reached", " 0 contacts")
        .doesNotContain("planned 2");
  }

  @Test
  void storedGoalsAreReached() {
    Fleet fleet = FleetFile.read(FILES.resolve("drawn.yaml"));
    Map<String, Spot> goals = GoalFile.readWork(FILES.resolve("drawn-goals.json")).goals();
    var simulation =
        Simulations.of(
            Site.of(fleet.roadmap(), fleet.tolerance(), fleet.robots()),
            fleet.startPoses(),
            executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
            Faults.NONE,
            0);
    Simulations.coordinator(simulation).goal(0, new Goal(1, goals.get("quick")));
    Simulations.coordinator(simulation).goal(1, new Goal(2, goals.get("heavy")));

    assertThat(simulation.runToRest(200)).isTrue();
    assertThat(simulation.tally().reached())
        .extracting(ending -> ending.goal().spot())
        .containsExactlyInAnyOrder(Spot.at(3.8, 1.4, 1.57), Spot.at(0.3, 0.9));
  }

  @Test
  void goalsThatOverlapButNameTwoCellsStillOpen() throws IOException {
    Path fleet =
        Files.writeString(
            folder.resolve("fleet.yaml"),
            """
            map: {cell: 1, rows: ["....", "...."]}
            robots:
              - {name: a, radius: 0.3, speed: 1, start: [0.5, 0.5], goal: [2.8, 0.5]}
              - {name: b, radius: 0.3, speed: 1, start: [0.5, 1.5], goal: [3.2, 0.5]}
            """);

    Ran ran = rubato("simulate", fleet);

    assertThat(ran.status()).isZero();
    assertThat(ran.err())
        .contains("the goal of a overlaps that of b; plans use the place (2.5, 0.5)");
  }

  @Test
  void aPointThatOnlyNamesACellStillOpensButIsNotCalledReached() throws IOException {
    Path fleet =
        Files.writeString(
            folder.resolve("fleet.yaml"),
            """
            map: {cell: 1, rows: ["..."]}
            robots: [{name: a, radius: 0.3, speed: 1, start: [0.5, 0.5], goal: [2.9, 0.5]}]
            """);

    Ran ran = rubato("simulate", fleet);

    assertThat(ran.status()).isZero();
    assertThat(ran.err())
        .contains(
            "the goal of a (2.9, 0.5) is 0.1 m from a wall",
            "0.22 m away; plans use the place (2.5, 0.5) instead");
    assertThat(ran.out()).contains("a stopped 0.4 m from its goal", "0 of 1 goals reached");
  }
}
