package rubato.execution.traffic;

import java.util.OptionalDouble;
import rubato.model.Micros;
import rubato.model.berth.Berth;

/**
 * A robot's stand at its goal, or at a stop of its job. While it is open, no lane beyond its visit
 * is released, so a stay may overrun by any time. It is told apart by identity, and belongs to the
 * coordinator's thread.
 */
public final class Call {
  /**
   * A stay with no set end is expected to last so long. That doubles whenever half of it has
   * passed, up to the longest.
   */
  private static final long FIRST_GUESS = Micros.of(20);

  private static final long LONGEST_GUESS = Micros.of(640);

  public final Berth berth;

  /** Microseconds; FOREVER until it is told to end. */
  public final long stay;

  private OptionalDouble yaw;
  private long since = Micros.FOREVER;
  private long until;
  private boolean open = true;

  public Call(Berth berth, OptionalDouble yaw, long stay) {
    this.berth = berth;
    this.yaw = yaw;
    this.stay = stay;
  }

  public OptionalDouble yaw() {
    return yaw;
  }

  public void face(OptionalDouble other) {
    yaw = other;
  }

  /** Its robot is there, and stays until a time, which may be FOREVER. */
  public void begin(long now, long end) {
    since = now;
    until = end;
  }

  public boolean hasBegun() {
    return since != Micros.FOREVER;
  }

  public void close() {
    open = false;
  }

  public boolean isOpen() {
    return open;
  }

  /** For how many more microseconds its robot is expected to stand there. */
  public long expected(long now) {
    if (!hasBegun()) {
      return stay == Micros.FOREVER ? FIRST_GUESS : stay;
    }
    if (until != Micros.FOREVER) {
      return Math.max(0, until - now);
    }
    long guess = FIRST_GUESS;
    while (guess < LONGEST_GUESS && now - since > guess / 2) {
      guess *= 2;
    }
    return guess - (now - since) % (LONGEST_GUESS / 2);
  }
}
