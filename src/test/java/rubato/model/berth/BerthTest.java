package rubato.model.berth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.model.Grid;
import rubato.model.Lane;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.RoadmapBuilder;
import rubato.model.Robot;
import rubato.model.Sketch;
import rubato.model.Spot;
import rubato.model.Terrain;
import rubato.model.Trip;
import rubato.model.fit.FittedRoadmap;
import rubato.search.Limits;
import rubato.search.PlannerKind;
import rubato.search.Planners;

class BerthTest {
  private static final Robot ROBOT = new Robot("r", 0.2, 1, Robot.INSTANT_TURNS);
  private static final Sketch ROOM = new Sketch(8, 5, 0.05).room(0.5, 0.5, 7, 4);

  private static Robot named(String name) {
    return new Robot(name, 0.2, 1, Robot.INSTANT_TURNS);
  }

  private static double seconds(Roadmap roadmap, Trip... trips) {
    Problem problem = Problem.between(roadmap, List.of(trips));
    return Micros.toSeconds(
        Planners.create(PlannerKind.LS_RMSTAR)
            .plan(problem, Limits.none())
            .found()
            .orElseThrow()
            .cost());
  }

  /** A one-way square with sides of 10 m, whose first may be in a mutex group. */
  private static Roadmap square(Set<String> groupsOfFirst) {
    var builder = new RoadmapBuilder();
    List.of(new Point(0, 0), new Point(10, 0), new Point(10, 10), new Point(0, 10))
        .forEach(at -> builder.place(at, Set.of()));
    IntStream.range(0, 4)
        .forEach(
            i -> builder.lane(new Lane(i, (i + 1) % 4, 10), i == 0 ? groupsOfFirst : Set.of()));
    return builder.dividedGraph(1, null, List.of(ROBOT)).withTolerance(0.15);
  }

  @Test
  void pointsAlongALaneKeepItsDirection() {
    Roadmap square = square(Set.of());

    assertThat(seconds(square, new Trip(ROBOT, Spot.at(2.2, 0), Spot.at(2.7, 0))))
        .isCloseTo(0.5, within(1e-5));
    assertThat(seconds(square, new Trip(ROBOT, Spot.at(2.7, 0), Spot.at(2.2, 0))))
        .isCloseTo(39.5, within(1e-4));
  }

  @Test
  void aPointBesideALaneIsReachedAtARightAngle() {
    assertThat(seconds(square(Set.of()), new Trip(ROBOT, Spot.at(0, 0), Spot.at(4.5, 1.2))))
        .isCloseTo(5.7, within(1e-5));
    assertThatThrownBy(() -> Berth.require(square(Set.of()), ROBOT, new Point(4.5, 2), "the goal"))
        .hasMessage(
            "the goal (4.5, 2) is off the roadmap; the nearest spot where the robot can stand is"
                + " (4.5, 0), 2 m away");
  }

  @Test
  void aFollowerWaitsForAPieceOfALongLaneUnlessThatIsAMutexGroup() {
    Trip[] trips = {
      new Trip(named("a"), Spot.at(0, 0), Spot.at(10, 3)),
      new Trip(named("b"), Spot.at(0, 1), Spot.at(10, 1))
    };

    assertThat(seconds(square(Set.of()), trips)).isCloseTo(13 + 13, within(1e-4));
    assertThat(seconds(square(Set.of("aisle")), trips)).isCloseTo(13 + 21, within(1e-4));
  }

  @Test
  void aPointTooCloseToAWallNamesTheNearestSpot() {
    assertThatThrownBy(
            () -> Berth.require(ROOM.fittedTo(ROBOT), ROBOT, new Point(3, 0.6), "the goal"))
        .hasMessageStartingWith(
            "the goal (3, 0.6) is 0.1 m from a wall, and the robot needs 0.22 m")
        .hasMessageEndingWith("0.12 m away");
  }

  @Test
  void aKeepOutAreaIsNeitherCrossedNorStoodIn() {
    Grid allowed =
        new Sketch(8, 5, 0.05).room(0.5, 0.5, 3, 4).room(4.5, 0.5, 3, 4).room(3, 3.5, 2, 1).grid();
    Roadmap roadmap =
        FittedRoadmap.of(new Terrain(ROOM.grid(), allowed, 0.08, 0.02), List.of(ROBOT), 0.15);

    assertThat(seconds(roadmap, new Trip(ROBOT, Spot.at(2, 1), Spot.at(6, 1)))).isGreaterThan(7);
    assertThatThrownBy(() -> Berth.require(roadmap, ROBOT, new Point(4, 1), "the goal"))
        .hasMessageContaining("is in a keep-out area");
  }

  @Test
  void bodiesThatOverlapAreRefusedByName() {
    assertThatThrownBy(
            () ->
                seconds(
                    ROOM.fittedTo(ROBOT),
                    new Trip(named("a"), Spot.at(2, 1), Spot.at(6, 1)),
                    new Trip(named("b"), Spot.at(2.3, 1), Spot.at(6, 3))))
        .hasMessage(
            "a and b would overlap by 0.1 m at their starts (2, 1) and (2.3, 1); move them further"
                + " apart");
  }

  @Test
  void berthsThatAreLeftBehindGoAndTheRestKeepTheirLanes() {
    Roadmap laid = ROOM.fittedTo(ROBOT);
    var kept = new Point(5.31, 2.17);
    Roadmap both =
        laid.reaching(
            Stream.of(new Point(2.13, 1.77), kept)
                .map(at -> Berth.require(laid, ROBOT, at, ""))
                .toList());

    Roadmap one = both.keeping(Set.of(both.placeOf(kept, ROBOT)));

    assertThat(one.placeCount()).isEqualTo(laid.placeCount() + 1);
    assertThat(MotionGraph.of(one, ROBOT).neighbours(one.placeOf(kept, ROBOT)).sorted().toArray())
        .isEqualTo(
            MotionGraph.of(both, ROBOT).neighbours(both.placeOf(kept, ROBOT)).sorted().toArray());
    assertThat(both.keeping(Set.of(0)).isAsLaid()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"2.95, true", "2.8, false"})
  void aGoalJustBehindOnAOneWayLaneNeedsNoLapIfARobotMayMissByThatMuch(double x, boolean near) {
    double seconds = seconds(square(Set.of()), new Trip(ROBOT, Spot.at(3, 0), Spot.at(x, 0)));

    assertThat(seconds < 1).isEqualTo(near);
  }
}
