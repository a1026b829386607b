package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Seeded shifts. For more or longer ones set rubato.shifts, rubato.shiftsFrom and
 * rubato.shiftMinutes. With rubato.weekDays, eight robots run for so many days.
 */
@Tag("long")
class SiteSoakTest {
  private static final int MINUTES = Integer.getInteger("rubato.shiftMinutes", 8);

  static LongStream seeds() {
    long first = Long.getLong("rubato.shiftsFrom", 0);
    return LongStream.range(first, first + Long.getLong("rubato.shifts", 6));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void thereIsNoContactAndNothingStaysOpenForFiveMinutes(long seed) {
    check(seed, new Shift(seed, new SplittableRandom(~seed).nextInt(4, 9)));
  }

  private static void check(long seed, Shift shift) {
    shift.run(60 * MINUTES);

    System.out.println(
        "seed "
            + seed
            + ": longest wait "
            + Math.round(shift.waits.longestWait)
            + " s, open "
            + Math.round(shift.waits.longestOpen)
            + " s, "
            + shift.counts);
    assertThat(shift.faults).as(() -> "seed " + seed + ": " + shift.story()).isEmpty();
    assertThat(shift.waits.longestWait).isLessThan(300);
    assertThat(shift.counts.get("stops")).isGreaterThan(MINUTES);
  }

  /** The serial collector leaves some garbage in place, except in every fourth full collection. */
  private static long liveHeap() {
    long least = Long.MAX_VALUE;
    for (int collection = 0; collection < 4; collection++) {
      System.gc();
      least = Math.min(least, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }
    return least;
  }

  /** The seed's site has fitted lanes, where each closed area and each point costs most. */
  @Test
  void memoryStaysFlat() {
    var shift = new Shift(Long.getLong("rubato.shiftsFrom", 9401), 8);
    shift.restarts = false;
    List<Long> heaps = new ArrayList<>();

    int days = Integer.getInteger("rubato.weekDays", 0);
    double hours = days == 0 ? 0.1 : 6;
    for (int quarter = 1; quarter <= Math.max(4, 4 * days); quarter++) {
      shift.run(hours * 3600);
      assertThat(shift.faults).as(shift::story).isEmpty();
      shift.simulation.tally().forgetEndings();
      heaps.add(liveHeap());
      System.out.println(
          hours * quarter
              + " h: "
              + heaps.get(quarter - 1) / 1000
              + " kB, longest wait "
              + Math.round(shift.waits.longestWait)
              + " s, "
              + shift.counts);
    }

    assertThat(heaps).allMatch(heap -> heap < heaps.get(0) + 5_000_000);
  }
}
