package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.execution.Goal;
import rubato.execution.Planning;
import rubato.execution.Site;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.work.Job;
import rubato.model.work.Stop;
import rubato.search.PlannerKind;
import rubato.search.Planners;

/** Whose turn it is, and where the others wait. */
class QueuesTest {
  private static final String HALL =
      """
      ...............
      ...............
      .......S.......
      ...............
      ...............
      ...............
      abcde..........
      """;

  private static double[] alike(int robots) {
    return DoubleStream.generate(() -> 1).limit(robots).toArray();
  }

  /** Robot a stays at S, and the others queue for it in the given order. */
  private static Scene queued(Scene scene, String robots) {
    return queued(scene, robots, 8);
  }

  private static Scene queued(Scene scene, String robots, double secondsApart) {
    scene.runUntil(scene.job("a", "S told"), "staying");
    for (char robot : robots.toCharArray()) {
      scene.job("" + robot, "S 1");
      scene.run(secondsApart);
    }
    scene.run(12);
    return scene;
  }

  private static Point at(Scene scene, char robot) {
    return scene.body(robot).pose().position();
  }

  @Test
  void nobodyWaitsInOrBehindAClosedArea() {
    var scene = new Scene(HALL, alike(2));
    scene.coordinator.changes().closeArea(scene.area("spill", 0, 0, 14, 0));
    scene.coordinator.changes().closeArea(scene.area("left", 4, 1, 5, 3));
    scene.coordinator.changes().closeArea(scene.area("right", 9, 1, 10, 3));

    queued(scene, "b");

    assertThat(scene.metresTo('b', 7, 2)).isLessThan(1.4);
    assertThat(at(scene, 'b').y()).isLessThan(scene.at(7, 2).y());
  }

  @Test
  void aRobotThatIsNearByTheLanesGoesBeforeOneThatIsOnlyBehindTheWall() {
    var scene =
        new Scene(
            """
            a#S....b
            .#####..
            .#####..
            ........
            """,
            alike(2));
    scene.run(2);
    String far = scene.job("a", "S 1");
    String near = scene.job("b", "S 1");

    scene.runUntil(near, "staying");

    assertThat(scene.state(far)).startsWith("going");
  }

  @Test
  void aGoalInAClosedAreaKeepsNobodyFromTheSpotBesideIt() {
    var scene = new Scene(HALL, alike(2));
    scene.coordinator.changes().closeArea(scene.area("spill", 0, 0, 7, 2));
    scene.send('a', new Spot(scene.at(7, 2).moved(0, 0.45), OptionalDouble.empty()));
    scene.run(2);

    Goal beside = scene.send('b', 8, 2);
    scene.run(15);

    assertThat(scene.outcome(beside)).isEqualTo("REACHED");
  }

  @Test
  void onAOneWayLoopNoRobotDrivesALapToWaitBeforeItsStop() {
    List<Point> places =
        Stream.of(0, 2, 4, 8).map(x -> new Point(x, 0)).collect(Collectors.toList());
    places.addAll(List.of(new Point(8, 5), new Point(0, 5), new Point(2, -1)));
    List<Lane> lanes =
        Stream.of("01", "12", "23", "34", "45", "50", "16", "61")
            .map(ends -> new int[] {ends.charAt(0) - '0', ends.charAt(1) - '0'})
            .map(
                ends ->
                    new Lane(ends[0], ends[1], places.get(ends[0]).distanceTo(places.get(ends[1]))))
            .toList();
    var simulation =
        Simulations.of(
            Site.of(
                Roadmap.of(places, lanes),
                0.15,
                List.of(new Robot("a", 0.25, 1, 2), new Robot("b", 0.25, 1, 2))),
            List.of(new Pose(4, 0, 0), new Pose(2, -1, 0)),
            executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
            Faults.NONE,
            1);
    Simulations.coordinator(simulation)
        .jobs()
        .submit(Job.of(Stop.at(Spot.at(4, 0), 20), Stop.at(Spot.at(8, 5), 0)).by("a"));
    simulation.runFor(3);
    Simulations.coordinator(simulation).jobs().submit(Job.of(Stop.at(Spot.at(4, 0), 0)).by("b"));

    assertThat(simulation.runToRest(40)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {40, 70, 100})
  void theQueueIsInItsOldOrderOnceTheWayIsOpenAgain(int closedFor) {
    var scene =
        new Scene(
            """
            a....###
            b......A
            c....###
            """,
            0.5,
            0.5,
            0.5);
    scene.coordinator.changes().closeArea(scene.area("spill", 5, 1, 5, 1));
    List<String> jobs = new ArrayList<>();
    for (String robot : List.of("a", "b", "c")) {
      jobs.add(scene.job(robot, "A told"));
      scene.run(25);
    }
    scene.run(closedFor);

    scene.coordinator.changes().reopenArea("spill");

    for (String job : jobs) {
      scene.runUntil(job, "staying");
      scene.coordinator.jobs().proceed(job);
    }
    assertThat(scene.coordinator.jobs().open()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"bcde", "edcb", "cebd"})
  void robotsWaitNearAStationAndThoseThatCameWellBeforeOthersTakeItFirst(String order) {
    var scene = queued(new Scene(HALL, alike(5)), order, 15);
    "bcde".chars().forEach(robot -> assertThat(scene.metresTo((char) robot, 7, 2)).isLessThan(2));

    scene.coordinator.jobs().proceed("job-1");

    for (int job = 2; job <= 5; job++) {
      scene.runUntil("job-" + job, "done");
      assertThat(scene.coordinator.jobs().open()).hasSize(5 - job);
    }
  }

  @Test
  void aRobotThatWaitsInALaneLetsAnotherThrough() {
    var scene =
        new Scene(
            """
            c###a###.....
            ....S........
            .#######...b.
            """,
            alike(3));
    queued(scene, "b");
    Goal beyond = scene.send('c', 12, 1);
    scene.run(5);

    scene.coordinator.jobs().proceed("job-1");
    scene.runUntil(
        () -> scene.outcome(beyond).equals("REACHED") && scene.state("job-2").startsWith("done"));

    assertThat(scene.simulation.seconds()).isLessThan(60);
  }

  @Test
  void aRobotThatWaitsMakesRoomForAGoalWhereItStands() {
    var scene = queued(new Scene(HALL, alike(3)), "b");

    Goal taken = scene.send('c', new Spot(at(scene, 'b'), OptionalDouble.empty()));
    scene.run(15);

    assertThat(scene.outcome(taken)).isEqualTo("REACHED");
  }

  @Test
  void aStationIsNotKeptEmptyForARobotThatIsFarOff() {
    var scene = new Scene("a...................B.bS\n........................", 0.2, 1);
    String far = scene.job("a", "S 1");
    scene.run(2);

    scene.runUntil(scene.job("b", "S", "B", "S", "B", "S", "B"), "done");

    assertThat(scene.state(far)).startsWith("going");
    assertThat(scene.simulation.seconds()).isLessThan(35);
  }
}
