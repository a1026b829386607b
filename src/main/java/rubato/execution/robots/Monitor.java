package rubato.execution.robots;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import rubato.driving.Estimate;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.geometry.Angles;
import rubato.trajectory.Dynamics;

/** What one robot's poses say about it: how old they are, and whether it gets on. */
public final class Monitor {
  private static final long NEVER = -Micros.FOREVER;

  /** Smaller turns than this, in radians, may be noise. */
  private static final double REAL_TURN = 0.25;

  private static final double LEAST_REST_SECONDS = 0.5;

  /** A localiser that wanders is never still, and so many times as long makes up for it. */
  private static final int WANDERING = 4;

  // Smaller moves than this, in metres, may be noise.
  private final double realMove;
  private final long timeToShowMotion;
  private @Nullable Pose pose;
  private long measuredAt = NEVER;
  private @Nullable Pose restingAt;
  private long restingSince;
  private long expectedToMoveSince = Micros.FOREVER;

  Monitor(Robot robot, double tolerance) {
    realMove = tolerance / 2;

    timeToShowMotion =
        Micros.of(
            Math.max(
                LEAST_REST_SECONDS,
                2 * Math.max(realMove / robot.speed(), REAL_TURN / Dynamics.turnRate(robot))));
  }

  void update(Estimate estimate, long time) {
    pose = estimate.pose();
    measuredAt = time;
    boolean moved =
        restingAt == null
            || restingAt.position().distanceTo(pose.position())
                > Math.max(realMove, 2 * estimate.noise())
            || Math.abs(Angles.between(restingAt.yaw(), pose.yaw()))
                > REAL_TURN + 2 * estimate.yawNoise();
    if (moved) {
      restingAt = pose;
      restingSince = time;
    }
  }

  public boolean hasPose() {
    return pose != null;
  }

  public Pose pose() {
    return requireNonNull(pose);
  }

  public Point position() {
    return pose().position();
  }

  public long measuredAt() {
    return measuredAt;
  }

  /** Seconds; infinite if there has been no pose. */
  public double poseAge(long now) {
    return hasPose() ? Micros.toSeconds(now - measuredAt) : Double.POSITIVE_INFINITY;
  }

  /** Whether an order to stop that was given at a time would show in the poses by now. */
  boolean hasHadTimeSince(long time) {
    return measuredAt - time >= Micros.of(LEAST_REST_SECONDS);
  }

  /** Whether the robot has got nowhere for a good while. */
  boolean lingers() {
    return measuredAt - restingSince >= WANDERING * timeToShowMotion;
  }

  public void expectMotion(boolean expected, long now) {
    expectedToMoveSince = expected ? Math.min(expectedToMoveSince, now) : Micros.FOREVER;
  }

  /** Whether the robot has had somewhere to go for so many seconds, and has not moved. */
  public boolean isStalled(double seconds) {
    long idle = measuredAt - Math.max(expectedToMoveSince, restingSince);
    return idle > Math.max(Micros.of(seconds), 2 * timeToShowMotion);
  }
}
