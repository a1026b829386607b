package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.execution.Goal;
import rubato.execution.RobotReport;
import rubato.execution.Site;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.work.Area;
import rubato.model.work.FloorState;
import rubato.model.work.Job;
import rubato.model.work.Snapshot;
import rubato.model.work.Stop;
import rubato.model.work.Whereabouts;
import rubato.model.work.Work;

class RestartTest {
  private static final String HALL =
      """
      a....A.....B
      ............
      b..........C
      """;

  private static Scene kept(boolean steered) {
    var scene =
        new Scene(
            HALL, entry -> new Site.Entry(entry.robot(), steered, Optional.empty()), 0.5, 0.5);
    scene.keepState();
    return scene;
  }

  @Test
  void nothingIsReleasedThatARestartWouldNotKnowOf() {
    var scene = new Scene(HALL, 0.5, 0.5);
    Deque<Snapshot> mayBeFound = new ArrayDeque<>(List.of(Snapshot.EMPTY));
    Deque<Runnable> writes = new ArrayDeque<>();
    scene.coordinator.keepWith(
        (snapshot, done) -> {
          mayBeFound.add(snapshot);
          writes.add(done);
        });
    var random = new SplittableRandom(1);
    int checked = 0;

    for (int step = 0; step < 3000; step++) {
      if (step % 50 == 0) {
        scene.send("ab".charAt(random.nextInt(2)), random.nextInt(12), random.nextInt(3));
      }
      if (!writes.isEmpty() && random.nextInt(20) == 0) {
        writes.remove().run();
        mayBeFound.remove();
      }
      scene.run(Simulation.STEP);
      assertThat(writes).hasSizeLessThan(2);
      for (RobotReport report : scene.coordinator.reports()) {
        if (report.released().size() > 1) {
          checked++;
          assertThat(mayBeFound)
              .allMatch(
                  snapshot ->
                      snapshot
                          .floor()
                          .whereabouts()
                          .get(report.name())
                          .along()
                          .containsAll(report.released()));
        }
      }
    }

    assertThat(checked).isGreaterThan(2000);
  }

  @ParameterizedTest
  @CsvSource({"true, 1.2", "true, 4", "true, 6.05", "false, 1.3", "false, 5"})
  @Tag("long")
  void theOthersKeepClearOfARobotThatDiedWhileTheCoordinatorWasDown(boolean steered, double after) {
    Scene scene = kept(steered);
    scene.send('a', 11, 0);
    scene.run(after);
    scene.simulation.mishaps().disconnect(0, 1000);
    scene.restart(5);
    scene.run(20);
    assertThat(scene.notes)
        .anyMatch(
            note -> note.contains("without a, which has sent no pose; it was last known to be"));

    Goal ahead = scene.send('b', 10, 0);
    scene.runUntil(() -> scene.outcome(ahead).equals("REACHED"));
    scene.send('b', new Spot(scene.body('a').pose().position(), OptionalDouble.empty()));
    scene.run(30);
    scene.restart(0);
    scene.run(40);

    assertThat(scene.report('b').detail()).startsWith("a blocks the only way");
  }

  @Test
  void aRobotThatIsHeardOnceWhileItDrivesAnOldReleaseKeepsAllOfThat() {
    Scene scene = kept(false);
    scene.send('a', 11, 0);
    scene.run(5);
    List<Point> released = scene.report('a').released();
    scene.restart(0);
    scene.run(Simulation.STEP * 2);
    scene.simulation.mishaps().disconnect(0, 1000);

    scene.send('b', new Spot(released.get(released.size() - 1), OptionalDouble.empty()));
    scene.run(40);

    assertThat(scene.report('b').waitsFor()).isEqualTo("a");
  }

  @Test
  void aRobotWhosePlaceIsUnknownIsWarnedOf() {
    Scene scene = kept(true);
    scene.simulation.mishaps().switchOff(1, 1000);

    scene.run(12);

    assertThat(scene.notes)
        .anyMatch(
            note ->
                note.endsWith(
                    "its place is unknown; if it is on the floor, robots may drive into it"));
  }

  @Test
  void jobsGoOnFromTheirStopsAndAStayLastsItsTime() {
    Scene scene = kept(true);
    String staying = scene.job("", "A 30", "B");
    String going = scene.job("b", "C", "A");
    String queued = scene.job("b", "C");
    scene.runUntil(staying, "staying");
    double began = scene.simulation.seconds();
    scene.runUntil(going, "going b 1");
    scene.run(2);
    Pose there = scene.body('a').pose();

    scene.restart(0);
    assertThat(scene.coordinator.jobs().open())
        .extracting(job -> job.job().id() + " " + job.robot() + " " + job.stop())
        .containsExactly("job-1 a 0", "job-2 b 1", "job-3 b 0");
    scene.runUntil(() -> !scene.body('a').pose().equals(there));

    assertThat(scene.simulation.seconds() - began).isBetween(30.0, 33.0);
    scene.finish();
    assertThat(Stream.of(staying, going, queued).map(scene::state))
        .containsExactly("done a 1", "done b 1", "done b 0");
    assertThat(scene.job("", "A")).isEqualTo("job-4");
  }

  @Test
  void aQueueKeepsItsOrder() {
    Scene scene = kept(true);
    Simulations.add(
        scene.simulation,
        new Site.Entry(new Robot("c", 0.15, 0.5, 2), true, Optional.empty()),
        new Pose(scene.at(5, 1), 0));
    String holder = scene.job("c", "A told");
    scene.runUntil(holder, "staying");
    scene.send('b', 5, 0);
    scene.run(20);
    String later = scene.job("a", "A told");
    scene.run(20);

    scene.restart(0);
    scene.run(2);
    scene.coordinator.jobs().proceed(holder);
    scene.run(12);

    assertThat(scene.state(later)).endsWith("b is parked on its goal");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStopKeepsItsAgeWhenAnotherRobotTakesItOver(boolean restarts) {
    Scene scene = kept(true);
    for (int i = 0; i < 2; i++) {
      Simulations.add(
          scene.simulation,
          new Site.Entry(new Robot("cd".substring(i, i + 1), 0.15, 0.5, 2), true, Optional.empty()),
          new Pose(scene.at(5 + 2 * i, 1), 0));
    }
    scene.runUntil(scene.job("c", "A 140"), "staying");
    String first = scene.job("", "A told");
    scene.run(60);
    String later = scene.job("a", "A told");
    scene.run(20);

    scene.coordinator.changes().setInService("d", false);
    scene.run(1);
    if (restarts) {
      scene.restart(0);
    }
    scene.runUntil(first, "staying b");

    assertThat(scene.state(later)).startsWith("going a");
  }

  @Test
  void goalsAreasAndChangesToTheFleetOutliveIt() {
    Scene scene = kept(true);
    Simulations.add(
        scene.simulation,
        new Site.Entry(new Robot("c", 0.15, 0.5, 2), true, Optional.empty()),
        new Pose(scene.at(3, 1), 0));
    scene.run(2);
    Area area = scene.area("spill", 7, 0, 7, 1);
    scene.coordinator.changes().closeArea(area);
    scene.coordinator.changes().setInService("a", false);
    scene.coordinator.changes().removeRobot("b");
    scene.simulation.carryOff(1);
    scene.send('c', 11, 0);
    scene.coordinator.keepSoon();
    scene.run(0.5);

    scene.restart(1);
    scene.finish();

    assertThat(scene.coordinator.changes().closedAreas()).containsExactly(area);
    assertThat(scene.coordinator.reports())
        .extracting(report -> report.status().label())
        .containsExactly("out_of_service", "removed", "idle");
    scene.assertAt('c', 11, 0);
  }

  @Test
  void whatWasSavedOfRobotsAndStationsThatAreGoneIsKeptOrEndsWithItsReason() {
    Scene scene = kept(true);
    var floor =
        new FloorState(
            Map.of("x", Whereabouts.at(new Point(1, 1))), Set.of("x"), Set.of(), List.of());
    var ownerless =
        new Work.Open(Job.of(Stop.at("A", 1)).named("own"), "x", 0, OptionalDouble.empty(), 0);
    var homeless =
        new Work.Open(Job.of(Stop.at("Z", 1)).named("lost"), "", 0, OptionalDouble.empty(), 0);

    scene.coordinator.restore(
        new Snapshot(
            new Work(
                Map.of("x", Spot.at(1, 1)), List.of(ownerless, homeless), 7, Map.of(), Set.of()),
            floor),
        0);

    assertThat(scene.coordinator.snapshot())
        .isEqualTo(
            new Snapshot(
                new Work(Map.of("x", Spot.at(1, 1)), List.of(ownerless), 7, Map.of(), Set.of()),
                floor));
    assertThat(scene.state("own"))
        .isEqualTo("queued x 0 x is not in the fleet; add it, or cancel the job");
    assertThat(scene.state("lost")).startsWith("failed 0 there is no station 'Z'");
  }

  @Test
  void aRobotThatWasOnTheFloorAndIsNotInTheFleetGetsAWarning() {
    var scene = new Scene("a..", 0.5);
    var gone = Map.of("gone", new Whereabouts(List.of(scene.at(2, 0)), 0.1));

    scene.coordinator.restore(
        new Snapshot(
            new Work(Map.of(), List.of(), 0, Map.of(), Set.of()),
            new FloorState(gone, Set.of(), Set.of(), List.of())),
        0);

    assertThat(scene.notes).singleElement().asString().endsWith("are not in the fleet: gone");
  }
}
