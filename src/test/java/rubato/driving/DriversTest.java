package rubato.driving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.atLeast;
import static org.mockito.Mockito.atMost;
import static org.mockito.Mockito.clearInvocations;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.motion.Handling;
import rubato.model.motion.Leg;

/** Robots that stand at the origin, and drive by themselves. */
class DriversTest {
  private static final Robot HEAVY = new Robot("heavy", 0.4, 1.5, 1, 0.5);
  private static final Point START = new Point(0, 0);
  private static final Leg HERE = new Leg(START, START, 1.5, 0.25);

  private final PathServer server = mock(PathServer.class);
  private long now;

  private static Release release(Point... ends) {
    return new Release(
        0,
        HERE,
        Stream.of(ends).map(end -> new Leg(START, end, 1.5, 0.25)).toList(),
        OptionalDouble.empty(),
        true,
        0.1,
        0);
  }

  private Driver pointing(PathServer.State state) {
    return pointing(HEAVY, server, state);
  }

  /** A driver whose mock of a server is ready, and always in one state. */
  static Driver pointing(Robot robot, PathServer server, PathServer.State state) {
    when(server.habits()).thenReturn(new Habits(0.5, 1, 1, 1, 0.3, 0.25, 0.1));
    when(server.isReady()).thenReturn(true);
    when(server.state()).thenReturn(state);
    return Driver.pointing(robot, 0.25, 0.5, server);
  }

  private void pass(Driver driver, double seconds) {
    for (long end = now + Micros.of(seconds); now < end; now += Micros.of(0.05)) {
      driver.observe(new Sighting(new Pose(START, 0), now, Optional.empty()));
      driver.tick(now, Driver.Order.GO, true);
    }
  }

  @Test
  void aControllerThatRunsWithNothingReleasedIsStopped() {
    Driver driver = pointing(PathServer.State.RUNNING);
    driver.assign(release(), now);
    clearInvocations(server);

    pass(driver, 0.2);

    verify(server, atLeast(1)).stop();
  }

  @Test
  void oneThatKeepsFailingIsAskedLessAndLessOften() {
    Driver driver = pointing(PathServer.State.FAILED);
    driver.assign(release(new Point(5, 0)), now);

    pass(driver, 60);

    verify(server, atLeast(4)).follow(any());
    verify(server, atMost(25)).follow(any());
  }

  @Test
  void brakesThatCannotBeTestedAreNotTrustedInATrajectory() {
    Driver driver = Driver.guiding(HEAVY, 0.25, 0.5);
    pass(driver, 1);

    assertThat(driver.handling().braking())
        .isEqualTo(Handling.of(HEAVY, 0.5).doubtingBrakes().braking());
  }

  @Test
  void aRobotThatIsTakenInAnewIsNotLedAlongItsOldLanes() {
    Driver driver = Driver.guiding(HEAVY, 0.25, 0.5);
    driver.assign(release(new Point(5, 0)), now);
    pass(driver, 1);

    driver.clear();
    driver.assign(release(new Point(0, 3)), now);

    assertThat(driver.trajectory(now, at -> 0).waypoints())
        .allMatch(point -> point.pose().position().x() < 0.25);
  }

  @ParameterizedTest
  @CsvSource({"1.02, 0.3, 0", "0.7, 0, 0", "0.9, 0, 1", "1.5, 0.2, 1"})
  void aLaneIsDrivenOnlyOnceTheRobotIsAtItsEndOrOnTheNext(double x, double y, int driven) {
    Driver driver = Driver.guiding(HEAVY, 0.25, 0.5);
    var corner = new Point(1, 0);
    List<Leg> legs =
        List.of(new Leg(START, corner, 1, 0.25), new Leg(corner, new Point(3, 0), 1, 0.25));

    driver.observe(new Sighting(new Pose(x, y, 0), 0, Optional.empty()));

    assertThat(driver.legsDriven(new Release(0, HERE, legs, OptionalDouble.empty(), true, 0.1, 0)))
        .isEqualTo(driven);
  }

  @Test
  void aRobotThatEndsBesideItsPlaceIsLedThere() {
    Driver driver = Driver.guiding(HEAVY, 0.25, 0.5);
    driver.observe(new Sighting(new Pose(0, 0.2, 0), 0, Optional.empty()));

    driver.assign(release(), 0);

    assertThat(driver.trajectory(0, at -> 0).last().pose().position().distanceTo(START))
        .isLessThan(0.01);
  }

  /**
   * What a robot is told once it has driven so far, turning so far before a sharp corner at (1, 0).
   */
  private List<Point> toldAfter(double driven, double cut) {
    Driver driver = Driver.guiding(HEAVY, 0.25, 0.5);
    var corner = new Point(1, 0);
    List<Leg> legs =
        List.of(new Leg(START, corner, 1, 0.01), new Leg(corner, new Point(1, 3), 1, 0.01));
    driver.assign(new Release(0, HERE, legs, OptionalDouble.empty(), true, 0.1, 0), 0);
    for (int step = 0; 0.025 * step <= driven; step++, now += Micros.of(0.05)) {
      double turned = Math.max(0, 0.025 * step - (1 - cut));
      driver.observe(
          new Sighting(
              new Pose(0.025 * step - turned, turned, turned > 0 ? Math.PI / 2 : 0),
              now,
              Optional.empty()));
    }
    return driver.trajectory(now, at -> 0).waypoints().stream()
        .map(point -> point.pose().position())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1})
  void aRobotThatHasTakenACornerIsNotSentBackToIt(double cut) {
    assertThat(toldAfter(1.75, cut)).allMatch(at -> at.y() > 0.7);
  }

  @ParameterizedTest
  @CsvSource({"0.3, 0", "0.45, 0.7"})
  void aRobotThatIsShortOfACornerIsLedRoundItEvenIfItVeers(double driven, double cut) {
    assertThat(toldAfter(driven, cut)).anyMatch(at -> at.distanceTo(new Point(1, 0)) < 0.1);
  }
}
