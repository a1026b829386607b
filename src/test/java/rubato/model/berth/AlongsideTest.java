package rubato.model.berth;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.model.Grid;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.RoadmapBuilder;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.Terrain;
import rubato.model.Trip;
import rubato.model.geometry.Hold;
import rubato.search.Limits;
import rubato.search.PlannerKind;
import rubato.search.Planners;

class AlongsideTest {
  private static final Robot ROBOT = new Robot("a", 0.3, 1, 2);

  private final RoadmapBuilder builder = new RoadmapBuilder();

  /** Places along y = 2. */
  private void places(double... xs) {
    Arrays.stream(xs).forEach(x -> builder.place(new Point(x, 2), Set.of()));
  }

  private void lane(int from, int to, double length) {
    builder.lane(new Lane(from, to, length), Set.of());
  }

  private Roadmap roadmap(Terrain terrain) {
    return builder.dividedGraph(1, terrain, List.of(ROBOT)).withTolerance(0.15);
  }

  private static List<Alongside.Way> ways(Roadmap roadmap, Point at, Point... others) {
    return Alongside.waysOut(
        roadmap,
        Berth.find(roadmap, ROBOT, at, 1.5)
            .orElseThrow()
            .among(Arrays.stream(others).map(other -> Hold.disc(other, 0.3)).toList()));
  }

  @Test
  void aRobotBesideALaneHasAWayAheadBeforeAnotherComes() {
    places(1, 9);
    lane(0, 1, 8);

    assertThat(ways(roadmap(null), new Point(5, 2.6)))
        .map(Alongside.Way::end)
        .containsExactly(new Point(5, 2.6).moved(0, 3 * (0.3 + 0.15)));
    assertThat(ways(roadmap(null), new Point(5, 2.1))).isEmpty();
  }

  @Test
  void itBacksOutOnlyIfAnotherStandsAhead() {
    places(1, 9);
    lane(0, 1, 8);
    var at = new Point(5.2, 2);

    assertThat(ways(roadmap(null), at, new Point(4.55, 2)))
        .singleElement()
        .matches(way -> way.end().x() > at.x());
    assertThat(ways(roadmap(null), at, new Point(5.85, 2))).anyMatch(way -> way.end().x() < at.x());
  }

  @ParameterizedTest
  @ValueSource(doubles = {4.6, 4.8, 4.9, 5.1})
  void aWayEndsShortOfAPillar(double x) {
    places(1, 9);
    lane(0, 1, 8);
    Grid walls =
        new Grid(
            IntStream.range(0, 40)
                .mapToObj(row -> ".".repeat(58) + (row < 15 ? "##" : "..") + ".".repeat(40))
                .toList(),
            0.1);
    var at = new Point(x, 2.5);

    assertThat(ways(roadmap(Terrain.of(walls, 0.02)), at, new Point(x, 1.8)))
        .isNotEmpty()
        .allMatch(way -> walls.wallDistance(at, way.end(), 1) >= 0.32 - 1e-6);
  }

  @ParameterizedTest
  @ValueSource(doubles = {4.4, 4.7, 4.95})
  void noWayLeadsOffADeadEndOrOnToALaneBeyond(double x) {
    places(1, 5, 5.2, 9);
    lane(0, 1, 4);
    lane(1, 0, 4);
    lane(2, 3, 3.8);

    assertThat(ways(roadmap(null), new Point(x, 2), new Point(x - 0.65, 2)))
        .isNotEmpty()
        .allMatch(way -> way.end().x() < 5);
  }

  @Test
  void aWayHasTheLimitsAndGroupsOfAllLanesThatItPasses() {
    places(1, 5, 5.2, 9);
    lane(0, 1, 4);
    builder.lane(new Lane(1, 2, 0.2, 0.1, 1, Double.POSITIVE_INFINITY), Set.of("door"));
    lane(2, 3, 3.8);
    Roadmap graph = roadmap(null);
    Berth berth =
        Berth.require(graph, ROBOT, new Point(4.5, 2), "the start")
            .among(List.of(Hold.disc(new Point(3.85, 2), 0.3)));

    Roadmap reaching = graph.reaching(List.of(berth));

    assertThat(reaching.lanes())
        .filteredOn(lane -> reaching.position(lane.from()).x() < 5)
        .filteredOn(lane -> reaching.position(lane.to()).x() > 5)
        .isNotEmpty()
        .allMatch(lane -> lane.speedLimit() == 0.1)
        .allMatch(lane -> reaching.groups(lane.from(), lane.to()).contains("door"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.31, 0.5, 0.7, 0.85, 1.2})
  void startsAbreastOfAOneWayLaneHaveAPlan(double off) {
    places(1, 9);
    lane(0, 1, 8);
    Problem problem =
        Problem.between(
            roadmap(null),
            List.of(
                new Trip(ROBOT, Spot.at(3.5, 2 + off), Spot.at(9, 2)),
                new Trip(new Robot("b", 0.3, 1, 2), Spot.at(3.5, 2 - off), Spot.at(7, 2))));

    assertThat(Planners.create(PlannerKind.LS_RMSTAR).plan(problem, Limits.none()).found())
        .isPresent();
  }
}
