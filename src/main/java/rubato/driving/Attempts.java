package rubato.driving;

import rubato.model.Micros;

/** Whether a robot's errands get it anywhere, and when to try again if they do not. */
final class Attempts {
  /** Metres. Less may be a jump of the localiser. */
  private static final double GAIN = 0.05;

  private static final long FIRST_WAIT = Micros.of(0.25);
  private static final long LONGEST_WAIT = Micros.of(8);

  private double least;
  private long gainedAt;
  private long begunAt;
  private long nextAt = -Micros.FOREVER;
  private int failures;
  private int obstructions;
  private boolean sure;
  private long obstructedSince = Micros.FOREVER;

  /** An errand was sent, with so much left to do. */
  void begin(double left, long now) {
    least = left;
    begunAt = now;
  }

  /** The errand has grown. */
  void extend(double more) {
    least += more;
  }

  void observe(double left, long now) {
    if (left < least - GAIN) {
      least = left;
      gainedAt = now;
      forget();
    }
  }

  void forget() {
    failures = 0;
    obstructions = 0;
    obstructedSince = Micros.FOREVER;
    nextAt = -Micros.FOREVER;
  }

  /** Since when the present errand has got the robot no further. */
  long idleSince() {
    return Math.max(gainedAt, begunAt);
  }

  /** It is explained unless the robot has given up without a reason. */
  void failed(boolean obstructed, boolean explained, long now) {
    sure = explained && (sure || obstructions == 0);
    nextAt = now + Math.min(LONGEST_WAIT, FIRST_WAIT << Math.min(10, failures++));
    obstructions = obstructed ? obstructions + 1 : 0;
    obstructedSince = obstructed ? Math.min(obstructedSince, idleSince()) : Micros.FOREVER;
  }

  int failures() {
    return failures;
  }

  boolean isDue(long now) {
    return now >= nextAt;
  }

  /** Whether all of the failures in a row speak of something in the way. */
  boolean isSure() {
    return sure;
  }

  /** One fruitless errand proves nothing: the server may have restarted, and lost it. */
  long blockedSince() {
    return obstructions > 1 ? obstructedSince : Micros.FOREVER;
  }
}
