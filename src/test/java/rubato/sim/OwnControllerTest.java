package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.driving.PathServer;
import rubato.execution.RobotReport;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.Sketch;
import rubato.model.Spot;

/** Robots that follow paths by themselves, as with Nav2. Set rubato.soak for more seeds. */
class OwnControllerTest extends PursuedFleet {
  @Test
  @Tag("long")
  void fourPassOneDoorAndEndAtTheirGoalsWhenTheForecastSays() {
    start(
        ONE_DOOR,
        Spot.at(1, 1, 3),
        Spot.at(7, 3, 2),
        Spot.at(1.5, 3, 1),
        Spot.at(6, 1, -1),
        Spot.at(7, 1, 0),
        Spot.at(1, 4),
        Spot.at(6, 4, 2),
        Spot.at(2.5, 0.8, 3));
    simulation.runFor(1.5);
    double forecast =
        1.5
            + Simulations.coordinator(simulation).reports().stream()
                .mapToDouble(RobotReport::secondsToGo)
                .max()
                .orElseThrow();

    finish(200);

    assertThat(simulation.seconds()).isCloseTo(forecast, within(0.2 * forecast));
    assertThat(notesWith("off its lane")).isZero();
    assertThat(IntStream.range(0, 4).mapToDouble(this::miss)).allMatch(metres -> metres <= 0.08);
    assertThat(simulation.bodies().get(0).pose().yaw()).isCloseTo(2, within(0.3));
  }

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("rubato.soak", 4));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  @Tag("long")
  void noneStraysOnAnyFloor(long seed) {
    Sketch floor = Sketch.random(seed, 0.05);
    start(
        floor,
        Drive.trips(floor, List.of(KIND, KIND, KIND, KIND), seed).stream()
            .flatMap(trip -> Stream.of(trip.start(), trip.goal()))
            .toArray(Spot[]::new));

    finish(600);

    assertThat(notes).noneMatch(note -> note.contains("off its lane") || note.contains("blocked"));
  }

  @Test
  void noPathLeavesTheFloorThatItsRobotHolds() {
    start(ONE_DOOR, Spot.at(1, 3), Spot.at(7, 3), Spot.at(7, 1), Spot.at(1, 1));
    List<Double> beyond = new ArrayList<>();
    List<List<Pose>> paths = servers.get(0).paths;
    simulation.observe(
        Simulation.Observer.ofSteps(
            () -> {
              List<Point> held = Simulations.coordinator(simulation).reports().get(0).released();
              paths.forEach(
                  path ->
                      beyond.add(
                          IntStream.range(0, held.size())
                              .mapToDouble(
                                  i ->
                                      path.get(path.size() - 1)
                                          .position()
                                          .distanceToSegment(
                                              held.get(Math.max(0, i - 1)), held.get(i)))
                              .min()
                              .orElseThrow()));
              paths.clear();
            }));

    finish(200);

    assertThat(beyond).hasSizeGreaterThan(5).allMatch(metres -> metres <= KIND.tolerance());
  }

  @Test
  void aGoalCloserThanTheControllersToleranceIsStillDrivenTo() {
    start(ONE_DOOR, Spot.at(2, 3, 0), Spot.at(2, 3.18));

    finish(30);

    assertThat(miss(0)).isLessThan(0.06);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.08, 0.16, 0.25})
  void aGoalThatFacesAWallIsReachedInHopsAndTheWallIsNoBlockage(double gap) {
    kind = new Robot("r", KIND.radius(), 0.6, 2, 2);
    start(ONE_DOOR, Spot.at(2.5, 4, 3), Spot.at(0.2 + KIND.radius() + gap, 4));

    finish(25);

    assertThat(notesWith("blocked")).isZero();
    assertThat(miss(0)).isLessThan(Math.max(0.08, 0.28 - gap));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.36, 0.45})
  void robotsParkSideBySide(double pitch) {
    start(
        ONE_DOOR,
        Spot.at(1, 3, 0),
        Spot.at(1.2, 0.6, 1.57),
        Spot.at(2, 3.8, 0),
        Spot.at(1.2 + pitch, 0.6, 1.57),
        Spot.at(3, 2.5, 0),
        Spot.at(1.2 + 2 * pitch, 0.6, 1.57));

    finish(60);

    assertThat(notesWith("off its lane")).isLessThan(3);
    assertThat(notesWith("closed for")).isZero();
  }

  @Test
  void goalsThatLeaveLessThanAControllerMissesByAreTakenInTurn() {
    start(ONE_DOOR, Spot.at(1, 3, 0), Spot.at(1.2, 1), Spot.at(2, 3.8, 0), Spot.at(1.53, 1));
    double[] least = {1};
    simulation.observe(
        Simulation.Observer.ofSteps(
            () ->
                least[0] =
                    Math.min(
                        least[0],
                        simulation
                            .bodies()
                            .get(0)
                            .pose()
                            .position()
                            .distanceTo(simulation.bodies().get(1).pose().position()))));

    simulation.runToRest(90);

    assertThat(simulation.tally().reached()).hasSize(2);
    assertThat(least[0]).isGreaterThan(2 * KIND.radius() + 0.05);
  }

  @ParameterizedTest
  @CsvSource({"0.1, true", "0.15, false"})
  void aRobotThatIsOffItsTightSpotIsInNobodysWayWhileItsBodyIsWithinIt(
      double radius, boolean within) {
    body = radius;
    start(
        ONE_DOOR,
        Spot.at(1.2, 1.5, -1.57),
        Spot.at(1.2, 0.6),
        Spot.at(1.56, 0.6, 0),
        Spot.at(1.56, 0.6));
    simulation.runUntil(() -> simulation.tally().openGoals() == 0, 20);
    notes.clear();
    Point at = simulation.bodies().get(0).pose().position();

    simulation.mishaps().push(0, new Pose(at.x() + 0.055, at.y(), -1.57));
    simulation.runFor(3);

    assertThat(notesWith("off its lane") == 0).as(notes::toString).isEqualTo(within);
  }

  @Test
  void aControllerThatCannotTurnIsNotAskedToAndItsRobotStays() {
    start(ONE_DOOR, Spot.at(1, 3, 0), Spot.at(3, 3, 3));
    servers.get(0).turns = false;

    simulation.runFor(30);

    assertThat(miss(0)).isLessThan(0.1);
    assertThat(servers.get(0).paths)
        .noneMatch(path -> path.size() == 2 && path.get(0).equals(path.get(1)));
    assertThat(servers.get(0).shortfalls).isNotEmpty();
  }

  @Test
  void aServerThatNeverSaysThatItHasFinishedHoldsNobodyUp() {
    start(ONE_DOOR, Spot.at(1, 3, 2), Spot.at(7, 3, 1));
    servers.get(0).lingers = true;

    finish(45);

    assertThat(notesWith("stalled")).isZero();
    assertThat(servers.get(0).state()).isEqualTo(PathServer.State.STOPPED);
  }

  @Test
  void aServerThatIsInactiveIsTriedLessAndLessOftenAndForEver() {
    start(ONE_DOOR, Spot.at(1, 1.5), Spot.at(7, 1.5));
    servers.get(0).active = false;

    simulation.runFor(120);
    assertThat(waits().get(0)).isLessThan(1);
    assertThat(waits().subList(6, waits().size()))
        .hasSizeGreaterThan(10)
        .allMatch(wait -> wait > 7 && wait < 9);
    assertThat(notesWith("blocked")).isZero();
    servers.get(0).active = true;

    finish(40);
  }

  @Test
  void aSuccessThatComesTooEarlyIsNamedAndTriedAgain() {
    start(ONE_DOOR, Spot.at(1, 3), Spot.at(3, 3));
    servers.get(0).finish = 0.8;

    simulation.runFor(60);
    assertThat(simulation.tally().reached()).isEmpty();
    assertThat(servers.get(0).shortfalls).isNotEmpty().allMatch(metres -> metres > 0.4);
    assertThat(waits()).hasSizeLessThan(25).last().matches(wait -> wait > 7);
    servers.get(0).finish = 0.25;

    finish(30);
  }

  @Test
  void aRobotWhosePosesCeaseIsStopped() {
    start(ONE_DOOR, Spot.at(2, 0.8, 1.6), Spot.at(2, 6.2));
    simulation.runFor(4);
    Body body = simulation.bodies().get(0);
    assertThat(body.velocity().linear()).isGreaterThan(0.3);

    simulation.mishaps().disconnect(0, 5);
    simulation.runFor(1);

    assertThat(body.velocity().linear()).isLessThan(0.01);
    finish(30);
  }
}
