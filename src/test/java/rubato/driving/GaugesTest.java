package rubato.driving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.model.Micros;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.Velocity;
import rubato.model.motion.Handling;
import rubato.trajectory.Twist;

/** Each gauge by itself, where another would make up for its fault. */
class GaugesTest {
  private static final Robot HEAVY = new Robot("heavy", 0.4, 1.5, 1, 0.5);
  private static final Handling HANDLING = Handling.of(HEAVY, 0.5);
  private static final Estimate STANDING = new Estimate(new Pose(0, 0, 0), Velocity.ZERO, 0, 0);
  private static final long TICK = Micros.of(0.05);

  private final CommandLog log = new CommandLog(HANDLING);
  private final PoseFilter filter = new PoseFilter(HANDLING, log, true);
  private final Recent recent = new Recent();

  private void see(double x, long time) {
    filter.observe(new Sighting(new Pose(x, 0, 0), time, Optional.empty()));
    recent.add(filter);
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "0, 1"})
  void aRobotThatIsToldToStopStillMovesWhileItBrakes(double speed, double turnRate) {
    log.add(0, new Twist(speed, turnRate));
    log.add(Micros.of(5), Twist.STOP);
    log.add(Micros.of(5.05), Twist.STOP);
    log.add(Micros.of(10), Twist.STOP);

    assertThat(log.lastMotion()).isEqualTo(Micros.of(5.05));
  }

  @Test
  void aBrakeTestThatShowsNothingEndsAndProvesNothing() {
    var brakes = new BrakeGauge(log, HANDLING);
    log.add(0, new Twist(1.5, 0));
    var speeds = new DoubleSummaryStatistics();
    double speed = 0;

    for (int tick = 100; tick < 200; tick++) {
      speed = brakes.test(tick * TICK, 1, 0.05);
      log.add(tick * TICK, new Twist(speed, 0));
      speeds.accept(speed);
      // Too few poses come to judge by.
      if (tick % 30 == 0) {
        see(log.at(tick * TICK).metres(), tick * TICK);
        brakes.observe(recent, tick * TICK, filter.estimate(), 0);
      }
    }

    assertThat(speeds.getMin()).isBetween(0.3, 0.6);
    assertThat(speed).isOne();
    assertThat(brakes.isInDoubt()).isTrue();
  }

  @Test
  void aLateStartLeavesTheDelayInDoubtUntilAStopShowsIt() {
    var delay = new DelayGauge(log, 0);
    double doubt = 0;

    for (int tick = 0; tick < 200; tick++) {
      log.add(tick * TICK, new Twist(tick >= 20 && tick < 100 ? 1 : 0, 0));
      see(log.at(tick * TICK - Micros.of(0.7)).metres(), tick * TICK);
      delay.observe(recent, tick * TICK, filter.estimate());
      doubt = tick == 99 ? delay.doubt() : doubt;
    }

    assertThat(doubt).isGreaterThan(0.2);
    assertThat(delay.doubt()).isZero();
    assertThat(delay.seconds()).isCloseTo(0.7, within(0.15));
  }

  @Test
  void aSlowCommandThatMovesNothingIsRaised() {
    var band = new DeadBand(HEAVY, 1);

    IntStream.range(0, 10)
        .forEach(tick -> band.observe(new CommandLog.Travel(0, 0, 0.05, 0), STANDING, 0.05));

    assertThat(band.raised(new Twist(0.05, 0)).linear()).isGreaterThan(0.06);
  }

  @Test
  void aBriefCommandThatLeftTheRobotWhereItWasIsRaisedNextTime() {
    var band = new DeadBand(HEAVY, 1);
    band.observe(new CommandLog.Travel(0, 0, 0.05, 0), STANDING, 0.05);
    assertThat(band.raised(new Twist(0.05, 0)).linear()).isEqualTo(0.05);
    assertThat(band.hasMoved()).isTrue();

    band.rested(new CommandLog.Travel(0.01, 0, 0, 0), STANDING);

    assertThat(band.raised(new Twist(0.05, 0)).linear()).isGreaterThan(0.06);
    assertThat(band.hasMoved()).isFalse();
  }

  @Test
  void aJumpOfANoisyLocaliserIsNotTakenForDriving() {
    var random = new Random(1);
    IntStream.range(0, 60).forEach(tick -> see(0.03 * random.nextGaussian(), tick * TICK));
    assertThat(recent.since(40 * TICK)).hasSizeBetween(10, 20);

    see(1, 60 * TICK);

    assertThat(recent.since(0)).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"0.5, true", "0, false", "-0.5, false"})
  void aTurnRateIsBelievedOnlyIfItAddsUpToThePoses(double said, boolean believed) {
    var check = new VelocityCheck();

    for (int tick = 0; tick < 30; tick++) {
      check.add(
          new Pose(0, 0, 0.025 * tick),
          new Pose(0, 0, 0.025 * (tick + 1)),
          new Velocity(0, 0, said),
          0.05,
          STANDING);
    }

    assertThat(check.believesTurnRate()).isEqualTo(believed);
  }

  @Test
  void posesThatNoCandidateExplainsAreEvidenceForNone() {
    assertThat(Fit.evidence(new double[] {1e-4, 0.04}, 20, 0, 0.01)[1]).isGreaterThan(100);

    assertThat(Fit.evidence(new double[] {0.01, 0.04}, 20, 0, 0.01)).containsOnly(0);
    assertThat(Fit.evidence(new double[] {1e-4, 0.04}, 3, 0, 0.01)).containsOnly(0);
  }

  @Test
  void aFailureOfAnotherKindBeginsTheCountOfObstructionsAnew() {
    var attempts = new Attempts();
    attempts.failed(true, true, 0);
    attempts.failed(false, true, 1);
    attempts.begin(1, 2);

    attempts.failed(true, true, 3);
    assertThat(attempts.blockedSince()).isEqualTo(Micros.FOREVER);

    attempts.failed(true, true, 4);
    assertThat(attempts.blockedSince()).isEqualTo(2);
  }
}
