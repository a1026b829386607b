package rubato.driving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.model.Micros;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.Velocity;
import rubato.model.geometry.Angles;

class PoseFilterTest {
  private static final Robot ROBOT = new Robot("r", 0.2, 1, 2, 1);

  private final Random random = new Random(1);

  /**
   * The root mean square errors of position and speed, for a robot that speeds up and slows down.
   */
  private double[] errors(DoubleFunction<Optional<Velocity>> told) {
    Driver driver = Driver.guiding(ROBOT, 0.15, 0.5);
    double[] sums = new double[2];
    for (int step = 0; step < 1200; step++) {
      double time = step * 0.05;
      double x = 0.5 * time + 0.4 * Math.sin(time);
      double speed = 0.5 + 0.4 * Math.cos(time);
      driver.observe(
          new Sighting(
              new Pose(x + 0.03 * random.nextGaussian(), 0.03 * random.nextGaussian(), 0),
              Micros.of(time),
              told.apply(speed)));
      sums[0] += step < 200 ? 0 : Math.pow(driver.estimate().pose().position().x() - x, 2) / 1000;
      sums[1] += step < 200 ? 0 : Math.pow(driver.estimate().velocity().x() - speed, 2) / 1000;
    }
    assertThat(driver.estimate().noise()).isCloseTo(0.03, within(0.008));
    return new double[] {Math.sqrt(sums[0]), Math.sqrt(sums[1])};
  }

  @Test
  void measuredVelocitiesMakeTheEstimateBetter() {
    double[] without = errors(speed -> Optional.empty());
    double[] with = errors(speed -> Optional.of(new Velocity(speed, 0, 0)));

    assertThat(without[0]).isLessThan(0.025);
    assertThat(with[0]).isLessThan(0.75 * without[0]);
    assertThat(with[1]).isLessThan(0.5 * without[1]);
  }

  @Test
  void velocitiesThatThePosesContradictAreIgnored() {
    assertThat(errors(speed -> Optional.of(Velocity.ZERO))[0]).isLessThan(0.025);
    assertThat(errors(speed -> Optional.of(new Velocity(0, speed, 0)))[0]).isLessThan(0.025);
  }

  @Test
  void aShoveIsBelievedAtOnceHoweverNoisyThePoses() {
    Driver driver = Driver.steering(ROBOT, 0.15, 0.5, twist -> {});
    for (int step = 0; step <= 100; step++) {
      double x = (step == 100 ? 0.3 : 0) + 0.03 * random.nextGaussian();
      driver.observe(
          new Sighting(
              new Pose(x, 0.03 * random.nextGaussian(), 0),
              Micros.of(step * 0.05),
              Optional.empty()));
    }

    assertThat(driver.estimate().pose().position().x()).isGreaterThan(0.2);
  }

  @Test
  void nothingOfTheOldMotionIsKeptOverAGap() {
    Driver driver = Driver.guiding(ROBOT, 0.15, 0.5);
    for (int step = 0; step <= 40; step++) {
      driver.observe(
          new Sighting(
              new Pose(0.025 * step, 0.025 * step, 0.02 * step), 50_000L * step, Optional.empty()));
    }
    assertThat(driver.estimate().velocity().x()).isCloseTo(0.5, within(0.02));
    assertThat(driver.estimate().velocity().y()).isCloseTo(0.5, within(0.02));
    assertThat(driver.estimate().velocity().turn()).isCloseTo(0.4, within(0.02));

    driver.observe(new Sighting(new Pose(2, 2, 1.5), Micros.of(4), Optional.empty()));

    assertThat(driver.estimate().pose()).isEqualTo(new Pose(2, 2, 1.5));
    assertThat(driver.estimate().velocity().speed()).isZero();
    assertThat(driver.estimate().velocity().turn()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 0, true", "0.03, 0, 0, false", "0, 0.03, 0, false", "0, 0, 0.15, false"})
  void aRobotIsStillOnlyOnceItHasBeenSeenNeitherToCreepNorToTurn(
      double x, double y, double turn, boolean still) {
    Driver driver = Driver.guiding(ROBOT, 0.15, 0.5);
    for (int step = 0; step <= 20; step++) {
      driver.observe(
          new Sighting(
              new Pose(x * step / 20, y * step / 20, turn * step / 20),
              50_000L * step,
              Optional.empty()));

      assertThat(driver.isStill()).isEqualTo(still && step >= 5);
    }
  }

  @Test
  void aNoisyYawDoesNotKeepARobotFromBeingStill() {
    Driver driver = Driver.guiding(ROBOT, 0.15, 0.5);
    int still = 0;
    for (int step = 0; step < 200; step++) {
      driver.observe(
          new Sighting(
              new Pose(0, 0, 0.05 * random.nextGaussian()), 50_000L * step, Optional.empty()));
      still += driver.isStill() ? 1 : 0;
    }

    assertThat(still).isGreaterThan(170);
  }

  /** The mean error of the turn rate, for a robot that turns to and fro and says so, or not. */
  private double turnError(double said) {
    Driver driver = Driver.guiding(ROBOT, 0.15, 0.5);
    double sum = 0;
    for (int step = 0; step < 1200; step++) {
      double time = step * 0.05;
      double rate = 1 + 0.5 * Math.cos(time);
      double yaw = time + 0.5 * Math.sin(time) + 0.02 * random.nextGaussian();
      driver.observe(
          new Sighting(
              new Pose(0, 0, Angles.wrap(yaw)),
              Micros.of(time),
              Optional.of(new Velocity(0, 0, said * rate))));
      sum += step < 200 ? 0 : Math.abs(driver.estimate().velocity().turn() - rate) / 1000;
    }
    return sum;
  }

  @Test
  void aMeasuredTurnRateIsUsedUnlessThePosesContradictIt() {
    double contradicted = turnError(-1);

    assertThat(contradicted).isLessThan(0.2);
    assertThat(turnError(1)).isLessThan(0.5 * contradicted);
  }

  @Test
  void aRobotWhosePosesComeSeldomIsNotTakenToBeStillWhileItDrives() {
    Driver driver = Driver.guiding(ROBOT, 0.15, 0.5);
    for (int step = 0; step < 20; step++) {
      double x = 0.1 * Math.min(step, 10);
      driver.observe(new Sighting(new Pose(x, 0, 0), 400_000L * step, Optional.empty()));

      if (step <= 10 || step > 13) {
        assertThat(driver.isStill()).as("at pose " + step).isEqualTo(step > 13);
      }
    }
  }
}
