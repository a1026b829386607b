package rubato.driving;

import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Velocity;
import rubato.model.geometry.Angles;
import rubato.model.motion.Handling;

/** Estimates a robot's pose and velocity from its poses, its commands and its own velocities. */
final class PoseFilter {
  /** How far a robot is expected to differ from its commands, and one that takes none. */
  private static final double DOUBT = 0.004;

  private static final double UNSTEERED_DOUBT = 0.15;

  /** Of a measured speed, in metres per second, and of a turn rate. */
  private static final double SPEED_NOISE = 0.02;

  private static final double TURN_NOISE = 0.05;

  /** Seconds for which a difference from the commands is taken to last. */
  private static final double DRIFT_LASTS = 0.5;

  /** In a turn it is mostly the motors' lag, which soon makes up for itself. */
  private static final double TURN_DRIFT_LASTS = 0.12;

  /** The slip is learnt over so many metres, at this speed or more, and up to this angle. */
  private static final double SLIP_METRES = 1.2;

  private static final double SLIP_SPEED = 0.5;
  private static final double MOST_SLIP = 0.1;

  /** After a longer gap, what was known of the motion is of no use. */
  private static final long LONGEST_GAP = Micros.of(1.5);

  private static final double STEP = 0.1;

  private final CommandLog log;
  private final boolean steered;
  private final Axis x;
  private final Axis y;
  private final Axis yaw;
  private final NoiseGauge noise = new NoiseGauge(2);
  private final NoiseGauge yawNoise = new NoiseGauge(1);
  private final VelocityCheck check = new VelocityCheck();
  private @Nullable Sighting last;
  private Estimate estimate = new Estimate(new Pose(0, 0, 0), Velocity.ZERO, 0, 0);
  private long delay;
  private double metres;
  private double radians;
  private boolean jumped;
  private double slip;

  /** A robot that is not steered has an empty log. */
  PoseFilter(Handling handling, CommandLog log, boolean steered) {
    this.log = log;
    this.steered = steered;
    x = new Axis(handling.acceleration(), 0.0005);
    y = new Axis(handling.acceleration(), 0.0005);
    yaw = new Axis(handling.turnAcceleration(), 0.001);
  }

  void setDelay(double seconds) {
    delay = Micros.of(seconds);
  }

  Estimate estimate() {
    return estimate;
  }

  /** When the last pose was measured. */
  long time() {
    return last == null ? -Micros.FOREVER : last.time();
  }

  boolean isSureOfNoise() {
    return noise.isSure();
  }

  /** How far the unfiltered poses have moved forwards, in all. */
  double metres() {
    return metres;
  }

  /** How far they have turned. */
  double radians() {
    return radians;
  }

  /** By how much the robot drives to the left of its measured yaw, which is never quite right. */
  double slip() {
    return slip;
  }

  /** Whether the last pose was somewhere that the robot cannot have driven to. */
  boolean hasJumped() {
    return jumped;
  }

  void observe(Sighting sighting) {
    Sighting before = last;
    Pose pose = sighting.pose();
    CommandLog.Travel told = log.at(sighting.time() - delay);
    if (before == null || sighting.time() - before.time() > LONGEST_GAP) {
      x.restart(pose.position().x(), noise.deviation());
      y.restart(pose.position().y(), noise.deviation());
      yaw.restart(pose.yaw(), yawNoise.deviation());
      jumped = true;
    } else {
      update(before, sighting, told);
    }
    last = sighting;
    Velocity expected = Velocity.facing(yaw.value() + slip, told.speed(), 0, told.turnRate());
    estimate =
        new Estimate(
            new Pose(x.value(), y.value(), Angles.wrap(yaw.value())),
            new Velocity(
                expected.x() + x.drift(), expected.y() + y.drift(), expected.turn() + yaw.drift()),
            noise.deviation(),
            yawNoise.deviation());
  }

  private void update(Sighting before, Sighting sighting, CommandLog.Travel told) {
    Pose pose = sighting.pose();
    double seconds = Micros.toSeconds(sighting.time() - before.time());
    CommandLog.Travel earlier = log.at(before.time() - delay);
    double turn = told.radians() - earlier.radians();
    double heading = yaw.value() + slip + (turn + yaw.drift() * seconds) / 2;
    Velocity step = Velocity.facing(heading, told.metres() - earlier.metres(), 0, turn);
    var seen =
        new Velocity(
            pose.position().x() - before.pose().position().x(),
            pose.position().y() - before.pose().position().y(),
            Angles.between(before.pose().yaw(), pose.yaw()));
    metres += seen.along(heading);
    radians += seen.turn();
    noise.add(seen.x() - step.x(), seen.y() - step.y(), seconds);
    yawNoise.add(seen.turn() - turn, 0, seconds);

    boolean still = log.lastMotion() < before.time() - delay - Micros.of(0.3);
    double doubt = steered ? (still ? 0 : DOUBT) : UNSTEERED_DOUBT;
    x.predict(step.x(), seconds, doubt, noise.deviation());
    y.predict(step.y(), seconds, doubt, noise.deviation());
    yaw.predict(turn, seconds, doubt, yawNoise.deviation());
    var predicted = new Point(x.value() - x.drift() * seconds, y.value() - y.drift() * seconds);
    jumped = x.correct(pose.position().x(), noise.deviation(), seconds);
    jumped |= y.correct(pose.position().y(), noise.deviation(), seconds);
    yaw.correct(
        yaw.value() + Angles.between(yaw.value(), pose.yaw()), yawNoise.deviation(), seconds);
    if (told.speed() > 0 && !jumped) {
      double sideways =
          new Velocity(x.value() - predicted.x(), y.value() - predicted.y(), 0)
              .along(heading + Math.PI / 2);
      // At a crawl, a step aside is the localiser's and says little of the direction.
      double weight = Math.min(1, told.speed() / SLIP_SPEED);
      slip = Math.max(-MOST_SLIP, Math.min(MOST_SLIP, slip + weight * sideways / SLIP_METRES));
    }
    sighting
        .velocity()
        .ifPresent(
            own -> {
              Velocity measured = Velocity.facing(yaw.value() + slip, own.x(), own.y(), own.turn());
              check.add(before.pose(), pose, measured, seconds, estimate);
              correctDrifts(measured, told);
            });
  }

  private void correctDrifts(Velocity measured, CommandLog.Travel told) {
    Velocity expected = Velocity.facing(yaw.value() + slip, told.speed(), 0, told.turnRate());
    if (check.believesSpeed()) {
      x.correctDrift(measured.x() - expected.x(), SPEED_NOISE + 0.03 * measured.speed());
      y.correctDrift(measured.y() - expected.y(), SPEED_NOISE + 0.03 * measured.speed());
    }
    if (check.believesTurnRate()) {
      yaw.correctDrift(measured.turn() - expected.turn(), TURN_NOISE);
    }
  }

  /**
   * The estimate for a later time, by which all commands that will have taken effect are logged.
   */
  Estimate at(long until) {
    long from = time();
    double span = Math.min(2, Micros.toSeconds(until - from));
    int steps = (int) Math.ceil(span / STEP);
    Pose pose = estimate.pose();
    Velocity velocity = estimate.velocity();
    double faster = new Velocity(x.drift(), y.drift(), 0).along(pose.yaw());
    CommandLog.Travel before = log.at(from - delay);
    for (int step = 1; step <= steps; step++) {
      double seconds = span / steps;
      CommandLog.Travel after = log.at(from - delay + Micros.of(step * seconds));
      double lasting = steered ? Math.exp(-step * seconds / DRIFT_LASTS) : 1;
      double turning = yaw.drift() * (steered ? Math.exp(-step * seconds / TURN_DRIFT_LASTS) : 1);
      double turn = after.radians() - before.radians() + turning * seconds;
      if (steered) {
        double forwards =
            Math.max(0, after.metres() - before.metres() + lasting * faster * seconds);
        pose =
            new Pose(
                pose.position().moved(pose.yaw() + slip + turn / 2, forwards),
                Angles.wrap(pose.yaw() + turn));
        velocity =
            Velocity.facing(
                pose.yaw(),
                Math.max(0, after.speed() + lasting * faster),
                0,
                after.turnRate() + turning);
      } else {
        pose =
            new Pose(
                pose.position().x() + x.drift() * seconds,
                pose.position().y() + y.drift() * seconds,
                Angles.wrap(pose.yaw() + turn));
      }
      before = after;
    }
    return new Estimate(pose, velocity, estimate.noise(), estimate.yawNoise());
  }
}
