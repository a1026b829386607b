package rubato.model.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.model.Grid;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Plan;
import rubato.model.Point;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Sketch;
import rubato.model.Spot;
import rubato.model.Terrain;
import rubato.model.Trip;
import rubato.model.berth.Berth;
import rubato.model.roadmap.Overlay;
import rubato.search.Limits;
import rubato.search.PlannerKind;
import rubato.search.Planners;
import rubato.trajectory.Trajectory;

class FittedRoadmapTest {
  private static final Robot SMALL = new Robot("small", 0.15, 1, 2);
  private static final Robot LARGE = new Robot("large", 0.5, 1, 2);

  private static Plan plan(Problem problem) {
    return Planners.create(PlannerKind.AUTO).plan(problem, Limits.none()).found().orElseThrow();
  }

  private static List<Point> path(Roadmap roadmap, Robot robot, Spot start, Spot goal) {
    Problem problem = Problem.between(roadmap, List.of(new Trip(robot, start, goal)));
    return Trajectory.of(problem, plan(problem)).get(0).waypoints().stream()
        .map(point -> point.pose().position())
        .distinct()
        .toList();
  }

  @Property(seed = "3", tries = 8)
  @Tag("long")
  void aRobotGetsWhereverItHasRoomAndNoLaneComesNearAWall(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    Sketch sketch = Sketch.random(seed, new double[] {0.02, 0.05, 0.08, 0.1}[random.nextInt(4)]);
    var robot = new Robot("r", random.nextDouble(0.08, 0.6), 1, 2);
    Roadmap roadmap = sketch.fittedTo(robot, SMALL);
    List<Point> floor = sketch.largestPart(robot.radius() + 0.15);
    List<Berth> berths =
        random
            .ints(60, 0, floor.size())
            .mapToObj(i -> Berth.require(roadmap, robot, floor.get(i), "a point"))
            .toList();
    Grid walls = sketch.grid();

    BitSet reached =
        MotionGraph.of(roadmap.reaching(berths), robot)
            .reachableFrom(roadmap.reaching(berths).placeOf(berths.get(0).at(), robot));

    for (Berth berth : berths) {
      Roadmap alone = roadmap.reaching(List.of(berth));
      assertThat(
              MotionGraph.of(alone, robot).reachableFrom(alone.placeOf(berth.at(), robot)).stream()
                  .filter(roadmap::isLaid))
          .as("from %s", berth.at())
          .anyMatch(reached::get);
    }
    assertThat(roadmap.lanes())
        .filteredOn(lane -> roadmap.fits(robot, lane))
        .isNotEmpty()
        .allMatch(
            lane ->
                IntStream.rangeClosed(0, 8)
                    .allMatch(
                        i ->
                            walls.wallDistance(
                                    roadmap
                                        .position(lane.from())
                                        .towards(roadmap.position(lane.to()), i / 8.0),
                                    1)
                                > robot.radius() + 0.06));
  }

  @ParameterizedTest
  @ValueSource(longs = {93053, 93054, 93065, 93074})
  void noPlaceIsAnIslandOnAFloorThatIsAllOfAPiece(long seed) {
    Roadmap roadmap = Sketch.random(seed, 0.05).fittedTo(SMALL);

    assertThat(MotionGraph.of(roadmap, SMALL).reachableFrom(0).cardinality())
        .isEqualTo(roadmap.placeCount());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 11, 34, 45, 73})
  void aNarrowCorridorHasOneStraightLaneAlongItsMiddle(int degrees) {
    var from = new Point(1, 1);
    Point to = from.moved(Math.toRadians(degrees), 10);
    var robot = new Robot("r", 0.33, 1, 2);
    Roadmap roadmap =
        new Sketch(12, 12, 0.05).corridor(from.x(), from.y(), to.x(), to.y(), 1.05).fittedTo(robot);

    assertThat(roadmap.lanes())
        .filteredOn(
            lane -> Math.abs(roadmap.position(lane.from()).fractionAlong(from, to) - 0.5) < 0.3)
        .hasSizeBetween(10, 14)
        .allMatch(lane -> roadmap.position(lane.to()).distanceToSegment(from, to) < 0.05)
        .allMatch(
            lane ->
                Math.abs(
                        Math.sin(
                            roadmap.position(lane.from()).bearingTo(roadmap.position(lane.to()))
                                - Math.toRadians(degrees)))
                    < 0.03);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.15, 1.4, 1.9, 2.2, 3})
  void smallRobotsPassInAnAisleWhateverElseIsInTheFleet(double width) {
    Roadmap roadmap = new Sketch(14, 9, 0.05).corridor(1, 2, 13, 7, width).fittedTo(SMALL, LARGE);
    Spot one = Spot.at(2.2, 2.5);
    Spot other = Spot.at(11.8, 6.5);
    Problem problem =
        Problem.between(
            roadmap,
            List.of(
                new Trip(SMALL, one, other),
                new Trip(new Robot("second", 0.15, 1, 2), other, one)));

    // Neither has time to wait until the other is through.
    assertThat(Micros.toSeconds(plan(problem).makespan())).isLessThan(1.7 * 10.4);
  }

  @Property(seed = "5", tries = 30)
  void twoRobotsSwapInSmallRoomsOfAnyShape(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    var robot = new Robot("one", random.nextDouble(0.1, 0.5), 1, 2);
    double forTwo = 4 * (robot.radius() + 0.15);
    var from = new Point(3.5, 3.5);
    double bearing = random.nextDouble(1.5);
    var sketch = new Sketch(12, 12, 0.05);
    Point to;
    if (random.nextBoolean()) {
      to = from.moved(bearing, 6);
      double diameter = forTwo * random.nextDouble(1.45, 1.8);
      sketch
          .corridor(from.x(), from.y(), to.x(), to.y(), 2 * robot.radius() + 0.4)
          .round(from.x(), from.y(), diameter)
          .round(to.x(), to.y(), diameter);
    } else {
      to = from.moved(bearing, forTwo * random.nextDouble(1.3, 2.5));
      Point back = from.moved(bearing, -robot.radius() - 0.4);
      Point front = to.moved(bearing, robot.radius() + 0.4);
      sketch.corridor(
          back.x(), back.y(), front.x(), front.y(), forTwo * random.nextDouble(1.25, 1.6));
    }
    Spot one = Spot.at(from.x(), from.y());
    Spot other = Spot.at(to.x(), to.y());
    Problem swap =
        Problem.between(
            sketch.fittedTo(robot),
            List.of(
                new Trip(robot, one, other),
                new Trip(new Robot("other", robot.radius(), 1, 2), other, one)));

    assertThat(Planners.create(PlannerKind.AUTO).plan(swap, Limits.none()).found()).isPresent();
  }

  @Test
  void openFloorIsCrossedOnDiagonals() {
    List<Point> path =
        path(
            new Sketch(10, 10, 0.05).room(0.2, 0.2, 9.6, 9.6).fittedTo(SMALL),
            SMALL,
            Spot.at(1.03, 1.11),
            Spot.at(8.77, 6.42));

    assertThat(path).startsWith(new Point(1.03, 1.11)).endsWith(new Point(8.77, 6.42));
    assertThat(
            IntStream.range(1, path.size())
                .mapToDouble(i -> path.get(i - 1).distanceTo(path.get(i)))
                .sum())
        .isLessThan(1.1 * Math.hypot(7.74, 5.31));
  }

  @Test
  void aRoomyWayIsPreferredWhenItCostsLittle() {
    Sketch twoWays =
        new Sketch(14, 6, 0.05)
            .room(0.2, 0.2, 2.8, 5.6)
            .room(11, 0.2, 2.8, 5.6)
            .room(3, 2.3, 8, 0.5)
            .room(3, 3.2, 8, 0.8);

    assertThat(path(twoWays.fittedTo(SMALL), SMALL, Spot.at(1, 2.55), Spot.at(13, 2.55)))
        .filteredOn(at -> at.x() > 4 && at.x() < 10)
        .isNotEmpty()
        .allMatch(at -> at.y() > 3);
  }

  @Test
  void theSurveyGivesEachSizeItsShareAndNamesItsDoors() {
    Sketch rooms =
        new Sketch(12.6, 4.4, 0.05)
            .room(0.2, 0.2, 4, 4)
            .room(4.3, 0.2, 4, 4)
            .room(8.4, 0.2, 4, 4)
            .room(4, 1, 1, 1.5)
            .room(8, 2, 1, 0.85);
    Roadmap roadmap = rooms.fittedTo(SMALL, LARGE);

    List<Survey> sizes = Survey.of(roadmap, List.of(LARGE, SMALL), List.of());

    assertThat(sizes.get(0).share()).isGreaterThan(0.99);
    assertThat(sizes.get(0).doors()).isEmpty();
    assertThat(sizes.get(1).share()).isCloseTo(0.66, within(0.02));
    assertThat(sizes.get(1).doors())
        .singleElement()
        .satisfies(
            door -> {
              assertThat(door.width()).isCloseTo(0.85, within(0.01));
              assertThat(door.at().distanceTo(new Point(8.35, 2.425))).isLessThan(0.1);
            });
  }

  @Test
  void theSurveyNamesAnAisleThatAGridMisses() {
    Sketch aisles =
        new Sketch(8, 8, 0.05).room(0.1, 0.1, 7.8, 2).room(1, 2, 1, 5.5).room(4.4, 2, 1, 5.5);
    var robot = new Robot("r", 0.33, 1, 2);
    Roadmap grid =
        new Overlay(Terrain.of(aisles.grid(), 0.02), 1, List.of(robot))
            .roadmapAt(new Point(0.5, 0.5));

    Survey survey = Survey.of(grid, List.of(robot), List.of()).get(0);

    assertThat(survey.share()).isLessThan(0.9);
    assertThat(survey.doors())
        .singleElement()
        .satisfies(
            door -> {
              assertThat(door.at().x()).isCloseTo(4.9, within(0.05));
              assertThat(door.width()).isGreaterThan(door.needed());
            });
  }
}
