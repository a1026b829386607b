package rubato.search.core;

import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rubato.search.Limits;
import rubato.search.WorkClock;

/**
 * One thread's account of time, memory and work. Work is a count of small steps, which is the same
 * in every run; choices that must be repeatable are made on it and never on time.
 */
public final class Budget {
  private static final int STEPS_PER_POLL = 256;

  private final Limits limits;
  private LongSupplier workLimit = () -> Long.MAX_VALUE;
  private long work;
  private long nextPoll;
  private long bytes;
  private long expanded;

  public Budget(Limits limits) {
    this.limits = limits;
  }

  /** A budget for another thread, with a share of the time and half of the memory that is left. */
  public Budget forHalf(double shareOfTime) {
    return new Budget(
        new Limits(WorkClock.fork(limits, shareOfTime), limits.cancelled(), freeBytes() / 2));
  }

  /** Counts steps of work that must not be broken off. */
  public void count(long steps) {
    work += steps;
    WorkClock.charge(limits, steps);
  }

  /** Counts steps of work, and stops the search if a limit has been reached. */
  public void spend(long steps) {
    count(steps);
    if (work < nextPoll) {
      return;
    }
    nextPoll = work + STEPS_PER_POLL;
    if (limits.cancelled().getAsBoolean()) {
      throw new SearchStopped(SearchStopped.Cause.CANCELLED, "cancelled");
    }
    if (WorkClock.used(limits) >= 1) {
      throw new SearchStopped(SearchStopped.Cause.TIME, "the time limit was reached");
    }
    if (work > workLimit.getAsLong()) {
      throw new SearchStopped(SearchStopped.Cause.WORK, "the share of work was used up");
    }
  }

  /**
   * Runs a search until this budget's work passes a limit.
   *
   * @return what the search returned, or {@code otherwise} if it needed more work
   */
  public <T extends @Nullable Object> T upTo(LongSupplier limit, Supplier<T> search, T otherwise) {
    LongSupplier outer = workLimit;
    workLimit = () -> Math.min(outer.getAsLong(), limit.getAsLong());
    try {
      return search.get();
    } catch (SearchStopped stopped) {
      if (stopped.why() != SearchStopped.Cause.WORK || work > outer.getAsLong()) {
        throw stopped;
      }
      return otherwise;
    } finally {
      workLimit = outer;
    }
  }

  public long work() {
    return work;
  }

  public void countExpansions(long count) {
    expanded += count;
  }

  public long expanded() {
    return expanded;
  }

  /** Accounts for memory before it is allocated. */
  public void allocate(long size) {
    if (size > freeBytes()) {
      throw SearchStopped.outOfMemory();
    }
    bytes += size;
  }

  public void free(long size) {
    bytes -= size;
  }

  public long freeBytes() {
    return limits.memoryBytes() - bytes;
  }
}
