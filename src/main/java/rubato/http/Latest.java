package rubato.http;

import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import rubato.model.work.Refusal;

/** A value that one thread renews and others wait for. Whoever is slow just misses some. */
final class Latest<T> {
  private T value;

  Latest(T first) {
    value = first;
  }

  synchronized T get() {
    return value;
  }

  synchronized void set(T next) {
    value = next;
    notifyAll();
  }

  /** The value once it passes a test, or as it is after some time. */
  synchronized T await(Predicate<T> test, long millis) {
    long end = System.nanoTime() + 1_000_000 * millis;
    try {
      while (!test.test(value) && System.nanoTime() - end < 0) {
        TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
      }
      return value;
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      throw Refusal.Code.UNAVAILABLE.because("the site is shutting down");
    }
  }
}
