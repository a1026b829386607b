package rubato.search;

import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import rubato.model.BadInputException;
import rubato.model.Numbers;

/**
 * When a search must give up. Both suppliers are polled often, and from any thread.
 *
 * @param timeUsed how much of the time has passed; the deadline is at 1
 * @param memoryBytes for the search's own data
 */
public record Limits(DoubleSupplier timeUsed, BooleanSupplier cancelled, long memoryBytes) {
  /** No deadline, and half of the heap. */
  public static Limits none() {
    return new Limits(() -> 0, () -> false, Runtime.getRuntime().maxMemory() / 2);
  }

  /** A deadline so many seconds from now, on a clock such as {@code System::nanoTime}. */
  public static Limits seconds(double seconds, LongSupplier nanoClock) {
    if (!(seconds > 0)) {
      throw new BadInputException(
          "the time limit must be above 0 s, not " + Numbers.brief(seconds));
    }
    long start = nanoClock.getAsLong();
    Limits none = none();
    return new Limits(
        () -> (nanoClock.getAsLong() - start) / (seconds * 1e9), none.cancelled, none.memoryBytes);
  }

  public Limits withCancel(BooleanSupplier isCancelled) {
    return new Limits(timeUsed, isCancelled, memoryBytes);
  }

  public Limits withMemory(long bytes) {
    return new Limits(timeUsed, cancelled, bytes);
  }
}
