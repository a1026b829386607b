package rubato.ros.pose;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.Robot;
import rubato.model.geometry.Angles;
import rubato.ros.msg.Geometry;

/**
 * Holds a robot's poses to its odometry. A localiser that restarts, or odometry that does, puts the
 * robot somewhere else in all confidence. But it may also have been carried there, and only a
 * person can tell.
 */
final class Continuity {
  /** Metres and radians by which a pose may differ from what the odometry leads to. */
  private enum Leeway {
    /** While a localiser keeps correcting the odometry. */
    CORRECTION(1, 1),
    /** After an outage, or once it has leapt. */
    RETURN(0.5, 0.5),
    /** After the odometry has jumped. */
    RESET(0.15, 0.3);

    private final double metres;
    private final double radians;

    Leeway(double metres, double radians) {
      this.metres = metres;
      this.radians = radians;
    }
  }

  private static final long OUTAGE = Micros.of(1);

  /** A localiser that has been told the pose has taken it within this time. */
  private static final long WORD_HOLDS = Micros.of(10);

  private final OdometryWatch watch;
  private Geometry.@Nullable Placement odometry;
  // The last trusted pose, carried on by the odometry since.
  private Geometry.@Nullable Placement expected;
  private Geometry.@Nullable Placement word;
  private long wordAt;
  private Leeway leeway = Leeway.CORRECTION;
  private long trustedAt;

  Continuity(Robot robot) {
    watch = new OdometryWatch(robot);
  }

  /** Takes the robot's pose in its odometry's frame. Over a jump, it is taken not to have moved. */
  void carry(Geometry.Placement next, long stamp) {
    if (watch.jumps(next.onFloor(), stamp)) {
      leeway = Leeway.RESET;
    } else if (expected != null && odometry != null) {
      expected = expected.then(odometry.inverse().then(next));
    }
    odometry = next;
  }

  /** A person says that the robot is here. */
  void confirm(Geometry.Placement onMap, long now) {
    wordAt = now;
    word = onMap;
  }

  /** For when nothing that was known holds any longer. */
  void forget() {
    expected = null;
  }

  /** Why a pose, as of the last odometry, cannot be trusted; empty if it can. */
  Optional<String> doubt(Geometry.Placement onMap, long stamp) {
    if (leeway == Leeway.CORRECTION && stamp - trustedAt > OUTAGE) {
      leeway = Leeway.RETURN;
    }
    Geometry.Placement before = expected;
    if (before != null && odometry != null && !isNear(onMap, before, leeway)) {
      if (word == null || stamp - wordAt > WORD_HOLDS || !isNear(onMap, word, Leeway.CORRECTION)) {
        leeway = leeway == Leeway.RESET ? leeway : Leeway.RETURN;
        return Optional.of(
            (leeway == Leeway.RESET
                    ? "its odometry has jumped, as after a restart,"
                    : "it has leapt, which its odometry has not,")
                + " from "
                + before.onFloor().position()
                + " to "
                + onMap.onFloor().position());
      }
      word = null;
    }

    expected = onMap;
    leeway = Leeway.CORRECTION;
    trustedAt = stamp;
    return Optional.empty();
  }

  private static boolean isNear(Geometry.Placement one, Geometry.Placement other, Leeway leeway) {
    return one.onFloor().position().distanceTo(other.onFloor().position()) <= leeway.metres
        && Math.abs(Angles.between(one.onFloor().yaw(), other.onFloor().yaw())) <= leeway.radians;
  }
}
