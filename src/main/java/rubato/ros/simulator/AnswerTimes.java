package rubato.ros.simulator;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import rubato.model.Numbers;

/**
 * Measures how long poses wait for a command. A command answers every pose from before its own
 * stamp, because the fleet node always takes a robot's newest pose.
 */
final class AnswerTimes {
  private static final int LONGEST_MILLIS = 2000;
  private static final int MAX_OPEN = 40;

  private final List<Deque<Long>> open;
  private final BitSet heard = new BitSet();
  private final long[] byMillis = new long[LONGEST_MILLIS + 1];

  AnswerTimes(int robots) {
    open = Stream.<Deque<Long>>generate(ArrayDeque::new).limit(robots).toList();
  }

  void asked(int robot, long time) {
    if (heard.get(robot)) {
      open.get(robot).add(time);
      if (open.get(robot).size() > MAX_OPEN) {
        open.get(robot).remove();
        byMillis[LONGEST_MILLIS]++;
      }
    }
  }

  void answered(int robot, long stamp, long now) {
    heard.set(robot);
    Deque<Long> poses = open.get(robot);
    while (!poses.isEmpty() && poses.element() < stamp) {
      byMillis[(int) Math.max(0, Math.min(LONGEST_MILLIS, (now - poses.remove() + 999) / 1000))]++;
    }
  }

  /** The figures since this was last asked; empty if nothing was measured. */
  String takeSummary() {
    long[] upTo = byMillis.clone();
    Arrays.parallelPrefix(upTo, Long::sum);
    Arrays.fill(byMillis, 0);
    long total = upTo[LONGEST_MILLIS];
    ToLongFunction<Double> percentile =
        share ->
            Arrays.stream(upTo).filter(count -> (double) count < share * (double) total).count();
    return total == 0
        ? ""
        : "; of "
            + total
            + " poses, half were answered within "
            + percentile.applyAsLong(0.5)
            + " ms, 99% within "
            + percentile.applyAsLong(0.99)
            + " ms, and "
            + Numbers.rounded(100.0 * (double) upTo[50] / (double) total, 2)
            + "% within 50 ms";
  }
}
