package rubato.model;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Writes numbers for people and for text files, the same in every locale. */
public final class Numbers {
  private Numbers() {}

  /** The value to three decimals, without trailing zeros. */
  public static String brief(double value) {
    return rounded(value, 3);
  }

  /** The value to at most so many decimals, without trailing zeros or an exponent. */
  public static String rounded(double value, int decimals) {
    if (!Double.isFinite(value) || Math.abs(value) > 1e15) {
      return Double.toString(value);
    }
    return BigDecimal.valueOf(value)
        .setScale(decimals, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }

  /** The least number with so many decimals that is not below the value. */
  public static double roundedUp(double value, int decimals) {
    return BigDecimal.valueOf(value).setScale(decimals, RoundingMode.CEILING).doubleValue();
  }

  /** A value that has been changed by at most a step, towards another. */
  public static double towards(double value, double wanted, double step) {
    return Math.abs(wanted - value) <= step ? wanted : value + Math.copySign(step, wanted - value);
  }
}
