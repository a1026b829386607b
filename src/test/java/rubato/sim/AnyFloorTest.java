package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.execution.Goal;
import rubato.execution.Note;
import rubato.execution.Planning;
import rubato.execution.RobotReport;
import rubato.execution.Site;
import rubato.model.Grid;
import rubato.model.Lane;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.RoadmapBuilder;
import rubato.model.Robot;
import rubato.model.Sketch;
import rubato.model.Spot;
import rubato.model.Terrain;
import rubato.model.roadmap.Overlay;
import rubato.search.PlannerKind;
import rubato.search.Planners;
import rubato.trajectory.Trajectory;

/** Driving where robots hold floor and not places. Set rubato.soak for more seeds. */
class AnyFloorTest {
  private static final Sketch HALL = new Sketch(10, 6, 0.05).room(0.5, 0.5, 9, 5);

  private final List<String> notes = new ArrayList<>();
  private Simulation simulation;

  private void begin(
      Roadmap roadmap, List<Robot> robots, List<Pose> poses, Faults faults, long seed) {
    simulation =
        Simulations.of(
            Site.of(roadmap, 0.15, robots),
            poses,
            executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
            faults,
            seed);
    simulation.observe(
        new Watcher() {
          @Override
          public void note(Note note) {
            notes.add(Numbers.brief(simulation.seconds()) + " " + note.text());
          }
        });
  }

  private String story() {
    return String.join("\n", notes.subList(Math.max(0, notes.size() - 25), notes.size()))
        + "\n"
        + Simulations.coordinator(simulation).reports().stream()
            .map(String::valueOf)
            .collect(Collectors.joining("\n"));
  }

  /** Sends each robot to a point, and has them all get there. */
  private void visit(List<Point> goals) {
    for (int robot = 0; robot < goals.size(); robot++) {
      Simulations.coordinator(simulation)
          .goal(robot, new Goal(robot, new Spot(goals.get(robot), OptionalDouble.empty())));
    }
    boolean cameToRest = simulation.runToRest(900);

    assertThat(simulation.contacts().found()).as(this::story).isEmpty();
    assertThat(cameToRest).as(this::story).isTrue();
    assertThat(notes).noneMatch(note -> note.contains("internal error"));
    assertThat(simulation.tally().endings())
        .as(this::story)
        .noneMatch(ending -> ending.end() == Goal.End.REFUSED);
  }

  private void assertAt(List<Point> goals) {
    IntStream.range(0, goals.size())
        .forEach(
            robot ->
                assertThat(position(robot).distanceTo(goals.get(robot)))
                    .as(this::story)
                    .isLessThan(0.05));
  }

  private Point position(int robot) {
    return simulation.bodies().get(robot).pose().position();
  }

  private static List<Robot> alike(int count) {
    return IntStream.range(0, count).mapToObj(i -> new Robot("r" + i, 0.2, 0.6, 2)).toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @Tag("long")
  void robotsLeaveARowOfChargersAndComeBackInAnotherOrder(boolean fitted) {
    List<Robot> robots = alike(5);
    Roadmap roadmap =
        fitted
            ? HALL.fittedTo(robots.get(0))
            : new Overlay(Terrain.of(HALL.grid(), 0.02), 0.7, robots)
                .roadmapAt(new Point(0.2, 0.2));
    List<Point> chargers =
        IntStream.range(0, 5).mapToObj(i -> new Point(3 + 0.46 * i, 0.76)).toList();
    begin(
        roadmap, robots, chargers.stream().map(at -> new Pose(at, -1.5)).toList(), Faults.NONE, 0);

    simulation.runFor(5);
    assertThat(IntStream.range(0, 5).mapToObj(this::position)).containsExactlyElementsOf(chargers);
    List<Point> onlyTheMiddle = List.of(chargers.get(0), chargers.get(1), new Point(8.13, 4.21));
    visit(onlyTheMiddle);
    assertAt(onlyTheMiddle);
    assertThat(position(1)).isEqualTo(chargers.get(1));
    List<Point> shuffled = IntStream.of(4, 2, 0, 1, 3).mapToObj(chargers::get).toList();
    visit(shuffled);
    assertAt(shuffled);
  }

  @Test
  void aRobotThatDriftsTowardsAWallIsStoppedBeforeItsRoomIsUsedUp() {
    List<Robot> robots = List.of(new Robot("r", 0.3, 1, 2).withTolerance(0.3));
    begin(
        new Sketch(12, 2, 0.05).room(0.5, 0.6, 11, 0.8).fittedTo(robots.get(0)),
        robots,
        List.of(new Pose(1.2, 1, 0)),
        Faults.NONE,
        0);
    Simulations.coordinator(simulation).goal(0, new Goal(1, Spot.at(10.5, 1)));
    simulation.runUntil(() -> position(0).x() > 5, 30);

    assertThat(simulation.bodies().get(0).velocity().linear()).isBetween(0.5, 0.7);
    simulation.mishaps().push(0, new Pose(5, 1.085, 0));
    visit(List.of(new Point(10.5, 1)));
    assertThat(notes).anyMatch(note -> note.contains("close to a wall"));
  }

  @Test
  void eachRobotHasItsOwnTolerance() {
    List<Robot> robots =
        List.of(
            new Robot("loose", 0.2, 0.5, 2).withTolerance(0.4), new Robot("exact", 0.2, 0.5, 2));
    begin(
        HALL.fittedTo(robots.get(0)),
        robots,
        List.of(new Pose(2, 3, 0), new Pose(7, 3, 0)),
        Faults.NONE,
        0);
    simulation.runFor(3);
    simulation.mishaps().push(0, new Pose(2, 3.18, 0));
    simulation.mishaps().push(1, new Pose(7, 3.25, 0));
    simulation.runFor(0.3);

    assertThat(notes)
        .filteredOn(note -> note.contains("off its lane"))
        .singleElement()
        .asString()
        .contains("exact is");
  }

  @Test
  void onlyOneRobotAtATimeIsInAMutexGroup() {
    var builder = new RoadmapBuilder();
    for (int row = 0; row < 2; row++) {
      int first = builder.place(new Point(0, 3 * row), Set.of());
      IntStream.of(2, 8, 10).forEach(x -> builder.place(new Point(x, 3 * (first / 4)), Set.of()));
      IntStream.range(0, 3)
          .forEach(
              i ->
                  builder.lane(
                      new Lane(first + i, first + i + 1, i == 1 ? 6 : 2),
                      i == 1 ? Set.of("floor") : Set.of()));
    }
    begin(
        builder.dividedGraph(0.7, null, alike(2)),
        alike(2),
        List.of(new Pose(0.4, 0, 0), new Pose(0.4, 3, 0)),
        new Faults(6, 0, 0, 0, 0, 0, 0),
        0);
    simulation.observe(
        Simulation.Observer.ofSteps(
            () ->
                assertThat(
                        IntStream.of(0, 1)
                            .filter(robot -> Math.abs(position(robot).x() - 5) < 2.9)
                            .count())
                    .isLessThan(2)));

    visit(List.of(new Point(9.5, 0), new Point(9.5, 3)));
    assertAt(List.of(new Point(9.5, 0), new Point(9.5, 3)));
  }

  @Test
  void nobodyIsPlannedThroughABodyThatIsWiderThanItsHold() {
    List<Robot> robots =
        IntStream.range(0, 3).mapToObj(i -> new Robot("r" + i, 0.4, 0.6, 2)).toList();
    begin(
        HALL.fittedTo(robots.get(0)),
        robots,
        List.of(new Pose(5, 3.1, 0), new Pose(5, 3.55, 0), new Pose(1.5, 3, 0)),
        Faults.NONE,
        0);
    Simulations.coordinator(simulation).goal(1, new Goal(1, Spot.at(8.5, 4.8)));
    assertThat(simulation.runToRest(100)).isTrue();

    for (double y = 2.2; y < 4; y += 0.3) {
      Simulations.coordinator(simulation)
          .goal(2, new Goal(2, Spot.at(position(2).x() < 5 ? 7.5 : 2.5, y)));
      assertThat(simulation.runToRest(100)).isTrue();
    }

    assertThat(simulation.contacts().found()).containsExactly("r0 and r1");
  }

  @Test
  void aGoalBesideASilentRobotWaitsIfThatStandsOffItsPlace() {
    List<Robot> robots = alike(2);
    begin(
        HALL.fittedTo(robots.get(0)),
        robots,
        List.of(new Pose(5, 3, 0), new Pose(8, 5, 0)),
        Faults.NONE,
        0);
    simulation.runFor(2);
    simulation.mishaps().push(0, new Pose(5.09, 3, 0));
    simulation.runFor(1);
    Simulations.coordinator(simulation).goal(1, new Goal(1, Spot.at(5.45, 3)));
    simulation.mishaps().disconnect(0, 60);
    simulation.runFor(50);

    assertThat(simulation.contacts().found()).isEmpty();
    assertThat(Simulations.coordinator(simulation).reports().get(1).waitsFor()).isEqualTo("r0");
    visit(List.of());
    assertAt(List.of(new Point(5, 3), new Point(5.45, 3)));
  }

  @Test
  void aRobotThatCannotBeTakenInDoesNotKeepLiftingItsNeighbour() {
    List<Robot> robots = List.of(new Robot("small", 0.11, 0.6, 2), new Robot("big", 0.4, 0.6, 2));
    begin(
        HALL.fittedTo(robots.toArray(Robot[]::new)),
        robots,
        List.of(new Pose(2.3, 2, 0), new Pose(2, 2, 0)),
        Faults.NONE,
        0);
    List<Integer> told = new ArrayList<>();
    simulation.runFor(3);
    simulation.observe(
        new Watcher() {
          @Override
          public void released(int robot, Trajectory trajectory) {
            told.add(robot);
          }
        });
    simulation.runFor(10);

    assertThat(told).isEmpty();
  }

  @Test
  void ofTwoRobotsFoundInOneMutexGroupOneBacksOut() {
    var builder = new RoadmapBuilder();
    int[] xs = {0, 2, 8, 10};
    IntStream.of(xs).forEach(x -> builder.place(new Point(x, 0), Set.of()));
    for (int i = 0; i < 3; i++) {
      Set<String> groups = i == 1 ? Set.of("corridor") : Set.of();
      builder.lane(new Lane(i, i + 1, xs[i + 1] - xs[i]), groups);
      builder.lane(new Lane(i + 1, i, xs[i + 1] - xs[i]), groups);
    }
    begin(
        builder.dividedGraph(0.7, null, alike(2)),
        alike(2),
        List.of(new Pose(4, 0, 0), new Pose(6, 0, 0)),
        Faults.NONE,
        0);
    List<Point> goals = List.of(new Point(8.6, 0), new Point(10, 0));

    visit(goals);
    assertAt(goals);
  }

  @Test
  void lanesThatTheSiteHasClosedStayClosedForAGoalBetweenPlaces() {
    Roadmap open = Roadmap.of(new Grid(List.of("......", "......"), 1));
    Set<Lane> across =
        open.lanes().stream()
            .filter(lane -> open.position(lane.from()).x() < 3 != open.position(lane.to()).x() < 3)
            .collect(Collectors.toSet());
    begin(open.closing(across), alike(1), List.of(new Pose(0.5, 0.5, 0)), Faults.NONE, 0);
    Simulations.coordinator(simulation).goal(0, new Goal(1, Spot.at(5.5, 0.6)));
    Simulations.coordinator(simulation).goal(0, new Goal(2, Spot.at(1e200, 0)));
    simulation.runToRest(30);

    assertThat(simulation.tally().endings())
        .extracting(Tally.Ending::reason)
        .containsExactly(
            "the goal (1.0E200, 0) is not a position", "no lanes that it fits lead to the goal");
  }

  static LongStream seeds() {
    long first = Long.getLong("rubato.soakFrom", 0);
    return LongStream.range(first, first + Long.getLong("rubato.soak", 8));
  }

  /** Fitted roadmaps and grids in turn, with every fault, and starts and goals anywhere. */
  @ParameterizedTest
  @MethodSource("seeds")
  @Tag("long")
  void mixedFleetsReachExactGoalsWithoutContact(long seed) {
    var random = new SplittableRandom(seed);
    boolean fitted = seed % 4 != 3;
    Sketch sketch = fitted ? Sketch.random(seed, 0.05) : HALL;
    List<Robot> robots =
        IntStream.range(0, random.nextInt(3, 9))
            .mapToObj(
                i ->
                    new Robot(
                        "r" + i,
                        new double[] {0.11, 0.18, 0.33}[i % (fitted ? 3 : 2)],
                        random.nextDouble(0.3, 1),
                        random.nextDouble(1, 2.5)))
            .toList();
    Roadmap roadmap =
        fitted
            ? sketch.fittedTo(robots.toArray(Robot[]::new))
            : new Overlay(Terrain.of(sketch.grid(), 0.02), 0.66, robots)
                .roadmapAt(new Point(0.3, 0.3));
    List<Point> floor = sketch.largestPart(0.33 + 0.15);
    var faults =
        new Faults(
            random.nextDouble(6),
            random.nextDouble(0.6),
            random.nextDouble(0.4),
            random.nextDouble(1),
            random.nextDouble(0.008),
            Simulation.STEP * random.nextInt(3),
            random.nextDouble(0.2));
    begin(
        roadmap,
        robots,
        apart(robots, floor, random).stream()
            .map(at -> new Pose(at, random.nextDouble(-3, 3)))
            .toList(),
        faults,
        seed);

    for (int round = 0; round < 3; round++) {
      List<Point> goals = apart(robots, floor, random);
      IntStream.range(0, goals.size())
          .forEach(
              robot ->
                  Simulations.coordinator(simulation)
                      .goal(
                          robot,
                          new Goal(robot, new Spot(goals.get(robot), OptionalDouble.empty()))));
      simulation.runFor(20);
    }
    simulation.endMishaps();
    List<Point> goals = apart(robots, floor, random);
    visit(goals);
    assertThat(Simulations.coordinator(simulation).reports())
        .allMatch(report -> report.status() == RobotReport.Status.IDLE);
  }

  /** Points with at least 0.1 m between the robots, so that many holds overlap. */
  private static List<Point> apart(List<Robot> robots, List<Point> floor, SplittableRandom random) {
    List<Point> points = new ArrayList<>();
    while (points.size() < robots.size()) {
      Point at = floor.get(random.nextInt(floor.size()));
      double radius = robots.get(points.size()).radius();
      if (IntStream.range(0, points.size())
          .allMatch(i -> points.get(i).distanceTo(at) > radius + robots.get(i).radius() + 0.1)) {
        points.add(at);
      }
    }
    return points;
  }
}
