package rubato.search;

import java.util.function.DoubleSupplier;

/**
 * The time of a search, told by counting its work, so that it is the same in every run and on every
 * machine. It belongs to one thread.
 */
public final class WorkClock implements DoubleSupplier {
  /** Steps of work in a second, about as on the machine of the benchmarks. */
  public static final long STEPS_PER_SECOND = 2_500_000;

  /** A planner that counts no work is taken to do so much between two looks at the clock. */
  private static final int STEPS_PER_LOOK = 200;

  private final double limit;
  private long steps;

  private WorkClock(double limit, long steps) {
    this.limit = limit;
    this.steps = steps;
  }

  /** A deadline after so many seconds' worth of work. */
  public static Limits limits(double seconds) {
    return new Limits(
        new WorkClock(seconds * STEPS_PER_SECOND, 0), () -> false, Limits.none().memoryBytes());
  }

  /** Counts work against some limits, if their time is told in this way. */
  public static void charge(Limits limits, long steps) {
    if (limits.timeUsed() instanceof WorkClock clock) {
      clock.steps += steps;
    }
  }

  /** Counts against some limits what has been counted against others. */
  public static void chargeAsWell(Limits limits, Limits others) {
    charge(limits, others.timeUsed() instanceof WorkClock clock ? clock.counted() : 0);
  }

  /** A search ends at its deadline, though it may count its last piece of work in full. */
  private long counted() {
    return Math.min(steps, (long) limit);
  }

  /** The microseconds that have been counted against some limits; 0 on any other clock. */
  public static long charged(Limits limits) {
    return limits.timeUsed() instanceof WorkClock clock
        ? clock.counted() * 1_000_000 / STEPS_PER_SECOND
        : 0;
  }

  /** The share of the time that is used, for one who counts its work. */
  public static double used(Limits limits) {
    return limits.timeUsed() instanceof WorkClock clock
        ? (double) clock.steps / clock.limit
        : limits.timeUsed().getAsDouble();
  }

  /** A clock for another thread, whose deadline comes after a share of this one's time. */
  public static DoubleSupplier fork(Limits limits, double share) {
    return limits.timeUsed() instanceof WorkClock clock
        ? new WorkClock(share * clock.limit, clock.steps)
        : () -> limits.timeUsed().getAsDouble() / share;
  }

  @Override
  public double getAsDouble() {
    steps += STEPS_PER_LOOK;
    return (double) steps / limit;
  }
}
