package rubato.driving;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import rubato.model.Micros;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.motion.Handling;
import rubato.trajectory.Twist;

/** A driver runs for weeks, so it keeps only its last seconds. */
class MemoryTest {
  private static final Handling HANDLING = Handling.of(new Robot("r", 0.2, 1, 2), 0.5);

  private final CommandLog log = new CommandLog(HANDLING);

  @Test
  void oldCommandsAreForgotten() {
    IntStream.range(0, 60).forEach(second -> log.add(Micros.of(second), new Twist(second % 2, 0)));

    assertThat(log.at(Micros.of(10))).isEqualTo(log.at(Micros.of(40)));
    assertThat(log.at(Micros.of(58)).metres()).isGreaterThan(log.at(Micros.of(54)).metres());
  }

  @Test
  void soAreOldPoses() {
    var filter = new PoseFilter(HANDLING, log, false);
    var recent = new Recent();

    for (int second = 0; second < 60; second++) {
      filter.observe(new Sighting(new Pose(0, 0, 0), Micros.of(second), Optional.empty()));
      recent.add(filter);
    }

    assertThat(recent.since(0)).hasSizeBetween(2, 10);
  }
}
