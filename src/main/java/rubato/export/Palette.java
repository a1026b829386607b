package rubato.export;

import java.util.Locale;
import java.util.stream.IntStream;

/**
 * A colour for each robot, the same wherever it is drawn. Neighbours in the list look different.
 */
public final class Palette {
  private static final int[] COLOURS = {
    0x2563eb, 0xdc2626, 0x059669, 0xd97706, 0x7c3aed, 0x0891b2, 0xdb2777, 0x65a30d, 0x92400e,
    0x475569
  };

  private Palette() {}

  /** As {@code #rrggbb}. */
  static String hex(int robot) {
    return String.format(Locale.ROOT, "#%06x", COLOURS[robot % COLOURS.length]);
  }

  /** Red, green and blue, from 0 to 1. */
  public static double[] rgb(int robot) {
    return IntStream.of(16, 8, 0)
        .mapToDouble(shift -> ((COLOURS[robot % COLOURS.length] >> shift) & 0xFF) / 255.0)
        .toArray();
  }
}
