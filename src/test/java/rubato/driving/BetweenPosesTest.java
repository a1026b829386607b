package rubato.driving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.motion.Leg;
import rubato.trajectory.Trajectory;
import rubato.trajectory.Twist;

/** A driver goes by where the robot must be by now, and not by where it was last seen. */
class BetweenPosesTest {
  private static final Robot ROBOT = new Robot("r", 0.2, 1, 2, 4);
  private static final Point START = new Point(0, 0);

  private static Release upTo(double x) {
    return new Release(
        0,
        new Leg(START, START, 1, 0.2),
        List.of(new Leg(START, new Point(x, 0), 1, 0.2)),
        OptionalDouble.empty(),
        true,
        0.05,
        0);
  }

  @Test
  void aSteeredRobotIsBrakedInTimeThoughNoPoseComes() {
    List<Twist> commands = new ArrayList<>();
    Driver driver = Driver.steering(ROBOT, 0.2, 0.25, commands::add);
    driver.observe(new Sighting(new Pose(START, 0), 0, Optional.empty()));
    driver.assign(upTo(0.5), 0);

    LongStream.range(0, 30)
        .forEach(step -> driver.tick(Micros.of(0.06) * step, Driver.Order.GO, false));

    assertThat(0.06 * commands.stream().mapToDouble(Twist::linear).sum()).isBetween(0.4, 0.6);
  }

  @Test
  void aTrajectoryBeginsWhereTheRobotHasGotToSince() {
    Driver driver = Driver.guiding(ROBOT, 0.2, 0.25);
    driver.assign(upTo(5), 0);
    IntStream.rangeClosed(0, 20)
        .forEach(
            step ->
                driver.observe(
                    new Sighting(
                        new Pose(0.05 * step, 0, 0), Micros.of(0.05 * step), Optional.empty())));

    Trajectory sent = driver.trajectory(Micros.of(1.3), at -> 0);

    assertThat(sent.waypoints().get(0).pose().position().x()).isCloseTo(1.3, within(0.05));
  }
}
