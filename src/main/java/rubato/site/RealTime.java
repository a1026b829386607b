package rubato.site;

import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import rubato.execution.Planning;
import rubato.format.Fleet;
import rubato.search.Limits;
import rubato.search.Planner;

/** Runs a site by the wall clock, inside whatever loop its door has. */
public final class RealTime {
  /** How long to wait between turns while the site is busy. */
  public static final long POLL_NANOS = 2_000_000;

  private static final long TICK_NANOS = 20_000_000;

  private final SiteService service;
  private long tickAt = System.nanoTime();

  public RealTime(SiteService service) {
    this.service = service;
  }

  /** Searches on threads of their own, which warm up on a fleet meanwhile. */
  public static Planning planning(Planner planner, Supplier<Limits> limits, Fleet fleet) {
    var planning =
        new Planning(planner, limits, worker("rubato-planner"), worker("rubato-background"));
    planning.warmUp(fleet.roadmap(), fleet.robots());
    return planning;
  }

  /** Saves on a thread of its own. */
  public static Storage storage(Store store) {
    return new Storage(store, worker("rubato-store"));
  }

  /** A thread that does not keep the process alive, and ends when it has long been idle. */
  public static Executor worker(String name) {
    return new ThreadPoolExecutor(
        0,
        1,
        1,
        TimeUnit.MINUTES,
        new LinkedBlockingQueue<>(),
        task -> {
          var thread = new Thread(task, name);
          thread.setDaemon(true);
          return thread;
        });
  }

  /** Does what is due. Returns whether that was a tick. */
  public boolean turn() {
    long late = System.nanoTime() - tickAt;
    if (late < 0) {
      return service.attend();
    }
    tickAt += TICK_NANOS * (1 + late / TICK_NANOS);
    service.tick();
    return true;
  }

  /** Nanoseconds for which the door may wait before the next turn. */
  public long patience() {
    return Math.min(tickAt - System.nanoTime(), service.isBusy() ? POLL_NANOS : TICK_NANOS);
  }
}
