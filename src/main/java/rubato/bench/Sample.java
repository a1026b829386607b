package rubato.bench;

import java.util.List;

/** Measured values, in rising order. */
public record Sample(List<Double> sorted) {
  static Sample of(List<Double> values) {
    return new Sample(values.stream().sorted().toList());
  }

  /** The least value that a share of them do not exceed; NaN if there are none. */
  public double upTo(double share) {
    return sorted.isEmpty() ? Double.NaN : sorted.get((int) Math.ceil(share * sorted.size()) - 1);
  }
}
