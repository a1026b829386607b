package rubato.driving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.mockito.Mockito.mock;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.motion.Leg;
import rubato.trajectory.Trajectory;

class PathDriverTest {
  @Test
  void thePathIsTheLanesAsTheyAreAndTurnsOnlyAtAGoal() {
    Driver driver = Driver.pointing(new Robot("r", 0.2, 1, 2), 0.15, 0.5, mock(PathServer.class));
    var start = new Point(0, 0);
    List<Leg> legs =
        List.of(
            new Leg(start, new Point(1, 0), 1, 0.15),
            new Leg(new Point(1, 0), new Point(1, 1), 1, 0.15));
    driver.observe(new Sighting(new Pose(0.2, 0.05, 0), 0, Optional.empty()));

    driver.assign(
        new Release(0, new Leg(start, start, 1, 0.15), legs, OptionalDouble.of(3), false, 0.1, 0),
        0);
    Trajectory onTheWay = driver.trajectory(0, at -> 0);
    driver.assign(
        new Release(0, new Leg(start, start, 1, 0.15), legs, OptionalDouble.of(3), true, 0.1, 0),
        0);

    assertThat(onTheWay.waypoints())
        .extracting(point -> point.pose().position())
        .containsExactly(new Point(0.2, 0.05), new Point(1, 0), new Point(1, 1));
    assertThat(driver.trajectory(0, at -> 0).last().pose()).isEqualTo(new Pose(1, 1, 3));
  }

  @ParameterizedTest
  @CsvSource({"0.2, 0.2", "0.5, 0.47"})
  void aRobotIsForecastAtItsFilesSpeedUntilItIsSeenToBeFaster(double real, double forecast) {
    Driver driver =
        DriversTest.pointing(
            new Robot("r", 0.2, 0.2, 2), mock(PathServer.class), PathServer.State.RUNNING);
    var start = new Point(0, 0);
    var leg = new Leg(start, new Point(9, 0), 0.2, 0.25);
    driver.assign(
        new Release(
            0,
            new Leg(start, start, 0.2, 0.25),
            List.of(leg),
            OptionalDouble.empty(),
            true,
            0.1,
            0),
        0);

    for (int step = 0; step < 160; step++) {
      driver.observe(
          new Sighting(new Pose(real * step / 20, 0, 0), 50_000L * step, Optional.empty()));
      driver.tick(50_000L * step, Driver.Order.GO, true);
    }

    assertThat(driver.handling().speed()).isCloseTo(forecast, within(0.04));
  }

  @Test
  void whatFollowsAStopIsNotDrivenOnTheWayThere() {
    Driver driver =
        DriversTest.pointing(
            new Robot("r", 0.2, 0.5, 2), mock(PathServer.class), PathServer.State.STOPPED);
    List<Point> line =
        List.of(new Point(0, 0), new Point(1, 0), new Point(1, 0.04), new Point(0.8, 1));
    var release =
        new Release(
            0,
            new Leg(line.get(0), line.get(0), 0.5, 0.25),
            IntStream.range(0, 3)
                .mapToObj(i -> new Leg(line.get(i), line.get(i + 1), 0.5, 0.25))
                .toList(),
            OptionalDouble.empty(),
            true,
            0.1,
            0);
    driver.observe(new Sighting(new Pose(0.8, 0.02, 0), 0, Optional.empty()));

    driver.assign(release, 0);
    driver.tick(0, Driver.Order.GO, true);

    assertThat(driver.legsDriven(release)).isZero();
  }
}
