package rubato.execution.goals;

import rubato.model.Micros;
import rubato.search.rolling.RollingPlanner;

/** Says when an idle robot gives up getting home, and when it tries for its parking spot again. */
final class Homecoming {
  /** It gives up once it has been in a jam for so long ... */
  private static final long PATIENCE = Micros.of(20);

  /** ... or in so many, as when two robots can only get home by pushing each other away. */
  private static final int JAMS = 3;

  private static final long AGAIN = Micros.of(10);

  private long pause = AGAIN;
  private long retryAt;
  private int jams;
  private boolean jammed;

  /** Takes what a window has for it. Each try in vain doubles the pause, since it moves others. */
  boolean isInVain(RollingPlanner.Outlook outlook, long now) {
    boolean queues = outlook.blocked() && !outlook.jammed();
    jams = queues ? 0 : jams + (outlook.jammed() && !jammed ? 1 : 0);
    jammed = outlook.jammed() || (jammed && !outlook.complete());
    if (!outlook.jammed() || (jams < JAMS && outlook.stalledFor() < PATIENCE)) {
      return false;
    }
    retryAt = now + pause;
    pause *= 2;
    jams = 0;
    jammed = false;
    return true;
  }

  void putOff(long now) {
    retryAt = now + AGAIN;
  }

  boolean mayTry(long now) {
    return now >= retryAt;
  }
}
