package rubato.model.work;

import rubato.model.BadInputException;
import rubato.model.Micros;
import rubato.model.Numbers;

/**
 * A time of a job.
 *
 * @param micros since 1970, or else from when the job is submitted
 */
public record When(long micros, boolean isRelative) {
  /** Seconds; about ten years. */
  public static final double FURTHEST = 3e8;

  /** The end of the year 9999, which is the last that ISO 8601 has without agreement. */
  private static final long LAST = 253_402_300_799_000_000L;

  public When {
    if (micros < 0 || micros > LAST) {
      throw new BadInputException("a job's time must be from the year 1970 to 9999");
    }
  }

  public static When in(double seconds) {
    if (!(seconds >= 0 && seconds <= FURTHEST)) {
      throw new BadInputException(
          "seconds from now are from 0 to "
              + Numbers.brief(FURTHEST)
              + ", not "
              + Numbers.brief(seconds));
    }
    return new When(Micros.of(seconds), true);
  }

  public static When at(long micros) {
    return new When(micros, false);
  }

  /** For a job that is submitted at a time. It is fixed to the millisecond. */
  public When fixedAt(long now) {
    return isRelative ? at(Math.max(0, now + micros) / 1000 * 1000) : this;
  }
}
