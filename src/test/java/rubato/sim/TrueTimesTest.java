package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.execution.Goal;
import rubato.execution.LiveOrder;
import rubato.execution.Planning;
import rubato.execution.Site;
import rubato.model.Grid;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Sketch;
import rubato.model.Spot;
import rubato.model.Trip;
import rubato.model.Velocity;
import rubato.model.Waypoint;
import rubato.model.geometry.Angles;
import rubato.model.motion.Handling;
import rubato.model.motion.Leg;
import rubato.model.motion.Way;
import rubato.search.PlannerKind;
import rubato.search.Planners;
import rubato.trajectory.Rollout;
import rubato.trajectory.Trajectory;
import rubato.trajectory.Twist;

/** Plans, forecasts and trajectories against what the simulated robots then do. */
class TrueTimesTest {
  private static final Sketch HALL =
      new Sketch(22, 12, 0.05)
          .room(0.2, 0.2, 12, 11.6)
          .room(12.4, 0.2, 9.4, 11.6)
          .room(12, 2, 1, 2)
          .room(12, 8, 1, 1.7);

  private static List<Robot> fleet(String limits, int count) {
    double[] value = Stream.of(limits.split(" ")).mapToDouble(Double::parseDouble).toArray();
    return IntStream.range(0, count)
        .mapToObj(i -> new Robot("r" + i, value[0], value[1], value[2], value[3]))
        .toList();
  }

  private static Roadmap drawn(String... rows) {
    return Roadmap.of(new Grid(List.of(rows), 0.8)).withTolerance(0.15);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"0.18 0.31 1.9 0.9", "0.33 1 1.5 1", "0.53 1.5 1 0.5", "0.2 0.6 Infinity 1"})
  @Tag("long")
  void eachRobotArrivesWhenThePlanSays(String limits) {
    List<Robot> robots = fleet(limits, 6);
    Drive drive =
        Drive.finished(HALL.fittedTo(robots.get(0)), Drive.trips(HALL, robots, 1), Faults.NONE);

    for (int robot = 0; robot < robots.size(); robot++) {
      double planned = drive.planned.finish(robot);
      assertThat(drive.arrival(robot)).isCloseTo(planned, within(0.6 + 0.05 * planned));
    }
    assertThat(drive.cost()).isCloseTo(drive.planned.cost(), within(0.04 * drive.cost()));
  }

  @ParameterizedTest
  @CsvSource({
    "0.18 0.31 1.9 0.9, false",
    "0.33 1 1.5 1, false",
    "0.53 1.5 1 0.5, false",
    "0.3 1 1 0.8, true"
  })
  @Tag("long")
  void trajectoriesKeepTheLimitsAndAFollowerKeepsTheirTimes(String limits, boolean holonomic) {
    List<Robot> robots =
        fleet(limits, 6).stream().map(robot -> robot.withHolonomic(holonomic)).toList();
    Drive drive =
        new Drive(HALL.fittedTo(robots.get(0)), Drive.trips(HALL, robots, 2), Faults.NONE, false, 0)
            .finish();

    assertThat(drive.sent.size()).isGreaterThan(30);
    drive.sent.forEach(sent -> assertDrivable(sent, robots.get(0)));
    assertThat(drive.cost()).isCloseTo(drive.planned.cost(), within(0.06 * drive.cost()));
    assertThat(drive.worstMiss()).isLessThan(0.03);
    assertThat(drive.notes).isEmpty();
    if (holonomic) {
      assertThat(drive.simulation.bodies().get(0).pose().yaw())
          .isCloseTo(drive.trips.get(0).start().yaw().orElseThrow(), within(0.02));
    }
  }

  private static void assertDrivable(Drive.Sent sent, Robot robot) {
    List<Waypoint> points = sent.trajectory().waypoints();
    Waypoint first = points.get(0);
    assertThat(
            sent.trajectory().last().velocity().speed()
                + Math.abs(sent.trajectory().last().velocity().turn()))
        .isZero();
    assertThat(first.pose().position().distanceTo(sent.pose().position())).isLessThan(0.005);
    if (points.size() > 1) {
      assertThat(first.velocity().speed()).isCloseTo(sent.own().speed(), within(0.06));
    }
    for (int i = 1; i < points.size(); i++) {
      Waypoint from = points.get(i - 1);
      Waypoint to = points.get(i);
      double seconds = Micros.toSeconds(to.time() - from.time());
      Velocity a = from.velocity();
      Velocity b = to.velocity();
      var expected =
          new Point(
              from.pose().position().x() + (a.x() + b.x()) / 2 * seconds,
              from.pose().position().y() + (a.y() + b.y()) / 2 * seconds);
      assertThat(seconds).isPositive();
      assertThat(b.speed()).isLessThanOrEqualTo(robot.speed() + 1e-9);
      assertThat(Math.abs(b.turn())).isLessThanOrEqualTo(robot.turnRate());
      assertThat(Math.hypot(b.x() - a.x(), b.y() - a.y()) / seconds)
          .isLessThanOrEqualTo(1.01 * robot.acceleration());
      assertThat(to.pose().position().distanceTo(expected)).isLessThan(0.005);
      assertThat(Angles.between(from.pose().yaw(), to.pose().yaw()))
          .isCloseTo((a.turn() + b.turn()) / 2 * seconds, within(0.02));
      assertThat(robot.holonomic() ? b.speed() : b.along(to.pose().yaw()))
          .isCloseTo(b.speed(), within(1e-9));
    }
  }

  @Test
  void aBendIsTakenInACurveWithinTheRoom() {
    var robot = new Robot("r", 0.2, 0.4, 2, 1);
    Drive drive =
        Drive.finished(
            drawn("@@@.", "@@@.", "...."),
            List.of(new Trip(robot, Spot.at(0.4, 0.4, 0), Spot.at(2.8, 2))),
            Faults.NONE);
    List<Point> path = drive.paths.get(0);

    assertThat(
            IntStream.range(0, path.size())
                .filter(step -> path.get(step).x() > 1 && path.get(step).y() < 1.6)
                .mapToDouble(step -> drive.velocities.get(0).get(step).linear())
                .min()
                .orElseThrow())
        .isGreaterThan(0.15);
    assertThat(drive.velocities.get(0).stream().mapToDouble(Twist::angular).max().orElseThrow())
        .isGreaterThan(0.75 * robot.turnRate());
    assertThat(path.stream().mapToDouble(new Point(2.8, 0.4)::distanceTo).min().orElseThrow())
        .isBetween(0.03, 0.075);
  }

  @Test
  void aRobotThatWillHaveToWaitSlowsEarlyAndRollsOn() {
    List<Trip> trips =
        List.of(
            new Trip(new Robot("crossing", 0.2, 0.3, 2, 1), Spot.at(6, 2, -1.57), Spot.at(6, 0.4)),
            new Trip(
                new Robot("waiting", 0.2, 1.2, 2, 1), Spot.at(0.4, 1.2, 0), Spot.at(8.4, 1.2)));
    Drive drive =
        Drive.finished(drawn("@@@@@@@.@@@", "...........", "@@@@@@@.@@@"), trips, Faults.NONE);
    List<Point> path = drive.paths.get(1);

    assertThat(drive.planned.finish(1)).as("it is the second at the crossing").isGreaterThan(9);
    assertThat(
            IntStream.range(0, path.size())
                .filter(step -> path.get(step).x() > 1 && path.get(step).x() < 8)
                .mapToDouble(step -> drive.velocities.get(1).get(step).linear())
                .min()
                .orElseThrow())
        .isBetween(0.2, 0.8);
  }

  @Test
  void aRobotThatIsTooFastForItsCornerIsNotSentPastIt() {
    var way = new Way(Handling.of(new Robot("r", 0.2, 1.5, 2, 0.5), 0.5));
    way.extend(new Leg(new Point(0, 0), new Point(1, 0), 1.5, 0.15));
    way.extend(new Leg(new Point(1, 0), new Point(1, 5), 1.5, 0.15));

    Trajectory trajectory =
        Rollout.of(
            way, new Pose(0.3, 0, 0), new Velocity(1.5, 0, 0), OptionalDouble.empty(), 0, at -> 0);

    assertThat(trajectory.waypoints()).allMatch(point -> point.pose().position().x() < 1.11);
    assertThat(trajectory.last().pose().position()).isEqualTo(new Point(1, 5));
  }

  @Test
  void aSilentRobotIsNeverSentOnFromWhereItMightBe() {
    var drive =
        new Drive(
            drawn(".........."),
            List.of(
                new Trip(new Robot("r", 0.2, 1, 2, 1), Spot.at(0.4, 0.4, 0), Spot.at(7.6, 0.4))),
            Faults.NONE,
            false,
            0);
    drive.simulation.runFor(2.5);
    assertThat(
            drive.sent.get(drive.sent.size() - 1).trajectory().waypoints().stream()
                .map(Waypoint::place)
                .distinct())
        .containsSubsequence(2, 3, 4);
    drive.simulation.mishaps().disconnect(0, 6);
    drive.simulation.runFor(3);
    LiveOrder.repeatRelease(Simulations.coordinator(drive.simulation), 0);

    assertThat(drive.sent.get(drive.sent.size() - 1).trajectory().waypoints()).hasSize(1);
    drive.finish();
  }

  @Test
  void aHolonomicRobotThatOnlyTurnsIsGivenTheTime() {
    var robot = new Robot("r", 0.2, 1, 0.5, 1).withHolonomic(true);
    Drive drive =
        new Drive(
                drawn(".."),
                List.of(new Trip(robot, Spot.at(0.4, 0.4, 0), Spot.at(0.4, 0.4, 3))),
                Faults.NONE,
                false,
                0)
            .finish();

    assertThat(drive.planned.cost()).isCloseTo(drive.cost(), within(1.0)).isGreaterThan(6);
  }

  @Test
  void aGoalIsReachedOnlyAtRest() {
    var robot = new Robot("r", 0.2, 1, 2, 0.5);
    var drive =
        new Drive(
            drawn("......"),
            List.of(new Trip(robot, Spot.at(0.4, 0.4, 0), Spot.at(4.4, 0.4, 1))),
            new Faults(0, 0, 0, 0, 0, 0, 0, new Flaws(0.1, 0.2, 0, 1, 20, 0, 0, false)),
            true,
            0);

    assertThat(drive.simulation.runUntil(() -> drive.simulation.tally().openGoals() == 0, 60))
        .isTrue();
    assertThat(drive.simulation.bodies().get(0).velocity().linear()).isLessThan(0.01);
    assertThat(Math.abs(drive.simulation.bodies().get(0).velocity().angular())).isLessThan(0.05);
  }

  @Test
  void aRestlessRobotIsNamedAndTheOthersStartWithoutIt() {
    var scene = new Scene("a.....\n......\n......\nb.....", 0.5, 0.5);
    scene.simulation.observe(
        Simulation.Observer.ofSteps(
            () ->
                scene
                    .body('b')
                    .carryTo(
                        new Pose(scene.at(2, 3).moved(2 * scene.simulation.seconds(), 0.12), 0))));
    Goal goal = scene.send('a', 5, 0);

    scene.run(2);
    assertThat(scene.report('a').detail())
        .isEqualTo("the fleet starts once b has been seen at rest");
    scene.runUntil(() -> scene.outcome(goal).equals("REACHED"));

    assertThat(scene.simulation.seconds()).isLessThan(13);
    assertThat(scene.notes)
        .anyMatch(note -> note.contains("starting without b, which does not come to rest"));
  }

  @Test
  void fiftyNoisyRobotsStartWithinSeconds() {
    List<Robot> robots = fleet("0.15 0.5 2 1", 50);
    Roadmap roadmap = Roadmap.of(new Grid(List.of(".".repeat(50)), 0.6));
    var simulation =
        Simulations.of(
            Site.of(roadmap, 0.15, robots),
            IntStream.range(0, 50).mapToObj(place -> new Pose(roadmap.position(place), 0)).toList(),
            executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
            new Faults(0, 0, 0, 0, 0.03, 0, 0),
            0);

    assertThat(simulation.runToRest(4)).isTrue();
  }
}
