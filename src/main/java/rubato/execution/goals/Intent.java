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
 * a goal:    Queued &lt;-> Bound -> Parked, or Staying at a job's stop
 * no goal:   Adrift -> Resting, or Parked at its parking spot
 * </pre>
 */
public sealed interface Intent {
  /** Where its route should end, or null if any free place will do. */
  @Nullable Berth target();

  /** It has a goal. */
  sealed interface Wanting extends Intent {
    Wish wish();
  }

  /** It has none, and makes way for those that have. */
  sealed interface Idle extends Intent {
    long since();
  }

  /**
   * It waits for its turn.
   *
   * @param target where it waits
   * @param behind the robot whose turn it is, or {@link PassingOrder#NOBODY}
   */
  record Queued(Wish wish, @Nullable Berth target, int behind) implements Wanting {}

  /**
   * It has the claim on its goal.
   *
   * @param dueAt when it should be there, with a fair allowance for traffic
   */
  record Bound(Wish wish, long dueAt) implements Wanting {
    private static final double DETOUR = 1.5;
    private static final double SECONDS_OF_GRACE = 10;

    static Bound from(Vehicle vehicle, Wish wish, long now) {
      return new Bound(
          wish, now + Micros.of(SECONDS_OF_GRACE + DETOUR * Wish.secondsTo(wish.berth(), vehicle)));
    }

    @Override
    public Berth target() {
      return wish.berth();
    }
  }

  /**
   * It is not moved.
   *
   * @param until FOREVER if the stay does not end by itself
   */
  record Staying(Berth target, OptionalDouble yaw, long until) implements Intent {
    public boolean ends() {
      return until != Micros.FOREVER;
    }

    public long left(long now) {
      return ends() ? Math.max(0, until - now) : Micros.FOREVER;
    }

    /** Whether someone has moved its robot clear of the stop. It does not drive back. */
    boolean isLeftBy(Vehicle vehicle) {
      return vehicle.monitor().hasPose()
          && vehicle.monitor().position().distanceTo(target.at()) > 2 * target.hold().radius();
    }
  }

  /**
   * It belongs at a goal that it has reached, at its parking spot, or where it was set down. It
   * steps aside for those who pass, and returns.
   *
   * @param since when it reached that goal
   */
  record Parked(Berth target, OptionalDouble yaw, long since) implements Idle {}

  /** It is somewhere by chance, and another place would do as well. */
  record Resting(Berth target, long since) implements Idle {}

  /** How a robot came to have no place. */
  enum Cause {
    /** It is new, and belongs just where it stands. */
    SET_DOWN,
    /** Before a restart it had just reached a goal, where a person may be loading it. */
    KEEPING,
    /** It was moved off the lanes, and belongs at the nearest place. */
    PUSHED,
    /** Its goal, its job or its place fell away. */
    LET_GO
  }

  /** Since when a robot has been at the goal that it last reached; long ago if it is at none. */
  default long reachedAt() {
    return this instanceof Parked
            || (this instanceof Adrift adrift && adrift.cause() == Cause.KEEPING)
        ? ((Idle) this).since()
        : -Micros.FOREVER;
  }

  /** It has yet to get a place. */
  record Adrift(Cause cause, long since) implements Idle {
    @Override
    public @Nullable Berth target() {
      return null;
    }
  }
}
