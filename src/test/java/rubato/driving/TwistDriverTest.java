package rubato.driving;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import org.junit.jupiter.api.Test;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.motion.Leg;
import rubato.trajectory.Twist;

class TwistDriverTest {
  private static final Robot ROBOT = new Robot("r", 0.1, 1, 0.8, 1);
  private static final Leg HERE = new Leg(new Point(0, 0), new Point(0, 0), 1, 0.15);

  private final List<Twist> commands = new ArrayList<>();
  private final Driver driver = Driver.steering(ROBOT, 0.15, 0.5, commands::add);

  @Test
  void aRobotThatIsHeldFastIsNeverAskedForMoreThanItsTurnRate() {
    for (long now = 0; now < Micros.of(10); now += Micros.of(0.05)) {
      driver.observe(new Sighting(new Pose(0, 0, 0), now, Optional.empty()));
      driver.assign(new Release(0, HERE, List.of(), OptionalDouble.of(3), true, 0.05, 0), now);
      driver.tick(now, Driver.Order.GO, true);
    }

    assertThat(commands.stream().mapToDouble(Twist::angular).max().orElseThrow())
        .isEqualTo(ROBOT.turnRate());
  }

  @Test
  void noiseIsSeenThoughEachPoseIsPublishedFiveTimes() {
    var random = new Random(1);
    for (int step = 0; step < 100; step++) {
      var pose = new Pose(0.03 * random.nextGaussian(), 0.03 * random.nextGaussian(), 0);
      for (int again = 0; again < 5; again++) {
        driver.observe(new Sighting(pose, Micros.of(0.1 * step + 0.02 * again), Optional.empty()));
      }
    }

    assertThat(driver.findings()).extracting(Finding::key).containsExactly("tolerance");
  }

  @Test
  void aRobotThatRestsShortOfItsPlaceIsDrivenThere() {
    for (long now = 0; now < Micros.of(1); now += Micros.of(0.05)) {
      driver.observe(new Sighting(new Pose(-0.1, 0, 0), now, Optional.empty()));
      driver.assign(new Release(0, HERE, List.of(), OptionalDouble.empty(), true, 0.05, 0), now);
      driver.tick(now, Driver.Order.GO, true);
    }

    assertThat(commands).anyMatch(command -> command.linear() > 0);
  }
}
