package rubato.execution.goals;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import rubato.execution.robots.Vehicle;
import rubato.model.Micros;
import rubato.model.berth.Berth;

/**
 * What a robot is after.
 *
 * <pre>
 * a goal:    Bound -> Parked, or Staying at a job's stop
 * no goal:   Adrift, or Parked at its parking spot
 * </pre>
 */
public sealed interface Intent {
  /** Where it should be, or null if any place will do. */
  @Nullable Berth target();

  /** It has no goal, and makes way for those that have. */
  sealed interface Idle extends Intent {
    long since();
  }

  /** It has a goal. */
  record Bound(Berth target, Wish wish) implements Intent {}

  /** It is at a stop of its job, and is not moved. */
  record Staying(Berth target) implements Intent {
    /** Whether someone has moved its robot clear of the stop. It does not drive back. */
    public boolean isLeftBy(Vehicle vehicle) {
      return vehicle.monitor().hasPose()
          && vehicle.monitor().position().distanceTo(target.at()) > 2 * target.hold().radius();
    }
  }

  /**
   * It has a home: a goal that it has reached, its parking spot, or where it was set down. It steps
   * aside for those who pass, and returns.
   *
   * @param since when it reached that goal
   */
  record Parked(Berth target, OptionalDouble yaw, long since) implements Idle {}

  /** It has no home. */
  record Adrift(Cause cause, long since) implements Idle {
    @Override
    public @Nullable Berth target() {
      return null;
    }
  }

  /** How a robot came to have no home. */
  enum Cause {
    /** It is new, and belongs just where it stands. */
    SET_DOWN,
    /** Before a restart it had just reached a goal, where a person may be loading it. */
    KEEPING,
    /** It was moved off the lanes, and belongs at the nearest place. */
    PUSHED,
    /** Its goal, its job or its home fell away, and it belongs nowhere. */
    LET_GO
  }

  /** Since when a robot has been at the goal that it last reached; long ago if it is at none. */
  default long reachedAt() {
    return this instanceof Parked
            || (this instanceof Adrift adrift && adrift.cause() == Cause.KEEPING)
        ? ((Idle) this).since()
        : -Micros.FOREVER;
  }
}
