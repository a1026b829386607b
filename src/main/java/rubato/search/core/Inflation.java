package rubato.search.core;

import rubato.model.Micros;

/** The factor by which a plan may exceed the optimum. At 1, all its arithmetic is exact. */
public record Inflation(double factor) {
  public static final Inflation NONE = new Inflation(1);

  /** Microseconds by which a quotient may come out too large. */
  private static final double ROUNDING = 1e-3;

  public long inflate(long micros) {
    return micros + Math.min(Micros.FOREVER, (long) ((factor - 1) * (double) micros));
  }

  /** The least that the optimum can be, given a cost that is within this inflation of it. */
  public long deflate(long micros) {
    return factor == 1 ? micros : (long) Math.ceil(micros / factor - ROUNDING);
  }
}
