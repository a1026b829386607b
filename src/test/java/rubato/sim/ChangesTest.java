package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.execution.Changes;
import rubato.execution.Goal;
import rubato.execution.Jobs;
import rubato.execution.RobotReport;
import rubato.execution.Site;
import rubato.model.BadInputException;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.work.Area;
import rubato.model.work.Job;
import rubato.model.work.Stop;
import rubato.trajectory.Twist;

class ChangesTest {
  private static final String TWO_WAYS =
      """
      a...........
      .##########.
      b...........
      """;

  private final Scene scene = new Scene(TWO_WAYS, 0.5, 0.5);
  private final Changes changes = scene.coordinator.changes();

  private static Site.Entry entry(String name, double radius) {
    return new Site.Entry(new Robot(name, radius, 0.5, 2), true, Optional.empty());
  }

  @Test
  void anAddedRobotIsKeptClearOfAndTakesWork() {
    Goal goal = scene.send('a', 11, 0);
    scene.run(2);

    assertThat(Simulations.add(scene.simulation, entry("c", 0.12), new Pose(scene.at(7, 0), 0)))
        .isEqualTo(2);
    scene.run(2);
    Goal own = scene.send('c', 5, 2);
    scene.finish();

    assertThat(List.of(scene.outcome(goal), scene.outcome(own))).containsOnly("REACHED");
    assertThatThrownBy(() -> changes.addRobot(entry("c", 0.1)))
        .hasMessage("the fleet has a robot 'c' already");
    assertThatThrownBy(() -> changes.addRobot(entry("d", 2))).isInstanceOf(BadInputException.class);
    assertThatThrownBy(
            () -> changes.addRobot(entry("d", 0.1).parkingAt(Optional.of(scene.spot(5, 1)))))
        .hasMessageStartingWith("the parking spot of d");
    assertThat(scene.coordinator.reports()).hasSize(3);
  }

  @Test
  void aDeadRobotKeepsItsFloorUntilItIsRemovedAndGetsItsNumberBack() {
    Goal own = scene.send('a', 11, 0);
    scene.run(4);
    Point held = scene.report('a').released().get(2);
    scene.simulation.carryOff(0);
    Goal rival = scene.send('b', new Spot(held, OptionalDouble.empty()));
    scene.run(200);
    assertThat(scene.outcome(rival)).isEqualTo("open");

    changes.removeRobot("a");
    scene.finish();

    assertThat(scene.outcome(rival)).isEqualTo("REACHED");
    assertThat(scene.outcome(own)).isEqualTo("CANCELLED the robot was removed");
    assertThat(scene.outcome(scene.send('a', 0, 0))).isEqualTo("REFUSED a has been removed");
    assertThat(Simulations.add(scene.simulation, entry("a", 0.15), new Pose(scene.at(0, 2), 0)))
        .isZero();
    Goal again = scene.send('a', 11, 2);
    scene.finish();
    assertThat(scene.outcome(again)).isEqualTo("REACHED");
  }

  @Test
  void aRemovedRobotsOwnJobsFailAndTheOthersPassOn() {
    Jobs jobs = scene.coordinator.jobs();
    String any = jobs.submit(Job.of(Stop.at(scene.spot(6, 0), 0)));
    scene.runUntil(any, "going a");
    String own = jobs.submit(Job.of(Stop.at(scene.spot(3, 0), 0)).by("a"));
    scene.simulation.carryOff(0);

    changes.removeRobot("a");
    scene.finish();

    assertThat(List.of(scene.state(any), scene.state(own)))
        .containsExactly("done b 0", "failed a 0 a was removed");
  }

  @Test
  void aRobotOutOfServiceStopsCanBeDrivenByHandAndResumesItsJob() {
    String job = scene.coordinator.jobs().submit(Job.of(Stop.at(scene.spot(11, 0), 0)).by("a"));
    scene.run(4);

    changes.setInService("a", false);
    scene.run(3);
    assertThat(scene.report('a').status()).isEqualTo(RobotReport.Status.OUT_OF_SERVICE);
    assertThat(scene.report('a').released()).isEmpty();
    assertThat(scene.state(job))
        .isEqualTo("queued a 0 a is out of service; return it to service, or cancel the job");
    assertThat(scene.outcome(scene.send('a', 0, 0))).isEqualTo("REFUSED a is out of service");
    double stoppedAt = scene.body('a').pose().position().x();
    for (int step = 0; step < 100; step++) {
      scene.body('a').command(new Twist(0.3, 0));
      scene.run(Simulation.STEP);
    }
    assertThat(scene.body('a').pose().position().x() - stoppedAt).isCloseTo(1.5, within(0.1));
    Goal past = scene.send('b', 8, 0);
    scene.runUntil(() -> scene.outcome(past).equals("REACHED"));

    changes.setInService("a", true);
    scene.finish();

    assertThat(scene.state(job)).isEqualTo("done a 0");
  }

  @Test
  void takingARobotOutOfServiceCancelsItsGoalAndFreesItsClaim() {
    Goal own = scene.send('a', 11, 1);
    scene.run(3);
    Goal rival = scene.send('b', 11, 1);

    changes.setInService("a", false);
    scene.run(20);

    assertThat(scene.outcome(own)).isEqualTo("CANCELLED the robot was taken out of service");
    assertThat(scene.outcome(rival)).isEqualTo("REACHED");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 2, 4.5})
  void noRobotEntersAClosedAreaThoughItsLanesAreReleased(double after) {
    Area spill = scene.area("spill", 5, 0, 6, 0);
    Goal goal = scene.send('a', 10, 0);
    scene.run(after);

    changes.closeArea(spill);
    scene.runUntil(
        () -> {
          Point at = scene.body('a').pose().position();
          assertThat(spill.distanceTo(at, at)).isGreaterThan(0.15);
          return scene.outcome(goal).equals("REACHED");
        });
  }

  @Test
  void goalsInAndBehindAClosedAreaWaitUntilItIsOpenAgain() {
    changes.closeArea(scene.area("spill", 5, 0, 6, 2));
    Goal inside = scene.send('a', 5, 0);
    Goal behind = scene.send('b', 11, 2);
    scene.run(60);
    assertThat(scene.report('a').detail())
        .isEqualTo("its goal is in the closed area 'spill'; reopen that, or cancel");
    assertThat(scene.report('b').detail())
        .isEqualTo("the closed area 'spill' blocks the only way; reopen it");
    assertThatThrownBy(() -> changes.reopenArea("x"))
        .hasMessage("there is no closed area 'x'; the site has spill");

    changes.reopenArea("spill");
    scene.finish();

    assertThat(List.of(scene.outcome(inside), scene.outcome(behind))).containsOnly("REACHED");
  }

  @Test
  void robotsInsideAnAreaLeaveItWhenItIsClosed() {
    Goal reached = scene.send('a', 1, 0);
    scene.send('b', 2, 2);
    scene.runUntil(() -> scene.outcome(reached).equals("REACHED"));
    Area room = scene.area("room", 0, 0, 4, 2);

    changes.closeArea(room);
    scene.run(15);

    assertThat(scene.simulation.bodies())
        .allMatch(body -> room.distanceTo(body.pose().position(), body.pose().position()) > 0.15);
  }

  @Test
  void anAreaMustBeAPolygon() {
    var a = new Point(0, 0);
    assertThatThrownBy(() -> new Area("x", List.of(a)))
        .hasMessageContaining("from 2 to 200 corners");
    assertThatThrownBy(() -> new Area("x", List.of(a, new Point(Double.NaN, 1))))
        .hasMessageContaining("not a number");
    assertThatThrownBy(
            () -> new Area("x", List.of(a, new Point(1, 1), new Point(1, 0), new Point(0, 1))))
        .hasMessageContaining("sides cross");
    assertThatThrownBy(() -> new Area("", List.of(a, new Point(1, 1))))
        .hasMessageContaining("needs a name");
  }

  @Test
  void aRobotThatGoesFirstGivesUpItsDetourWhenTheAreaIsReopened() {
    var ring =
        new Scene(
            """
            a.......
            .######.
            .######.
            .######.
            .######.
            .######.
            .######.
            .######.
            ........
            ########
            b.......
            """,
            0.2,
            0.1);
    ring.coordinator.changes().closeArea(ring.area("spill", 3, 0, 4, 0));
    Goal goal = ring.send('a', 7, 0);
    ring.run(6);
    ring.send('b', 7, 10);

    ring.coordinator.changes().reopenArea("spill");
    ring.run(55);

    assertThat(ring.outcome(goal)).isEqualTo("REACHED");
  }
}
