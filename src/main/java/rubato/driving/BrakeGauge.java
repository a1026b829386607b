package rubato.driving;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.motion.Handling;

/**
 * Measures a robot's brakes. It plays the last commands to robots with weaker and weaker ones, and
 * sees which of those explain the poses.
 *
 * <p>Gentle braking shows only that they are not very weak, and for a heavy robot that would show
 * too late. So the first time that one brakes from speed, it begins early and brakes in full.
 */
final class BrakeGauge {
  /** Candidates are shares of the stated deceleration, from 1 down in these steps. */
  private static final double STEP = 0.05;

  private static final int CANDIDATES = 17;

  /** From this candidate on, brakes are weak. */
  private static final int WEAK = 4;

  /** The evidence that rules a candidate out. */
  private static final double RULED_OUT = 6;

  /** Commands are played in ticks of so many seconds, from long before the poses that count. */
  private static final double TICK = 0.05;

  private static final int TICKS = 130;
  private static final long WINDOW = Micros.of(3);
  private static final long BETWEEN_LOOKS = Micros.of(0.2);
  private static final int TRIES = 3;

  /** Metres. Shorter braking says more about the motors than about the brakes. */
  private static final double MEASURABLE = 0.15;

  /** A range of so many steps is a good measurement. */
  private static final int NARROW = 3;

  /** Weak brakes are tested again, since it may have been a load. */
  private static final long BETWEEN_TESTS = Micros.of(600);

  /** The candidates that are not ruled out. */
  private record Range(int strongest, int weakest) {
    double middle() {
      return (strongest + weakest) / 2.0;
    }

    int width() {
      return weakest - strongest;
    }
  }

  private final CommandLog log;
  private final Handling stated;
  private int testsLeft;
  private double testEndsAt = Double.NaN;
  private long watchUntil = -Micros.FOREVER;
  private long lookedAt = -Micros.FOREVER;
  private boolean proven;
  private @Nullable Range weak;
  private long testAgainAt = Micros.FOREVER;

  BrakeGauge(CommandLog log, Handling stated) {
    this.log = log;
    this.stated = stated;
    testsLeft = stated.isHeavy() ? TRIES : 0;
  }

  /** The measured deceleration, if that is clearly below the stated one. */
  OptionalDouble weak() {
    return weak == null ? OptionalDouble.empty() : OptionalDouble.of(deceleration(weak.middle()));
  }

  /** The deceleration to count on. */
  double braking() {
    Range known = weak;
    return known == null
        ? stated.braking()
        : Handling.USABLE * deceleration(Math.min(known.weakest, known.middle() + NARROW));
  }

  /** Whether the brakes have yet to be measured. */
  boolean isInDoubt() {
    return !proven && weak == null;
  }

  /** The speed to command, given what steering wants. */
  double test(long now, double wanted, double seconds) {
    double speed = log.at(now).speed();
    double step = stated.acceleration() * seconds;
    if (weak != null && now >= testAgainAt) {
      testAgainAt = now + BETWEEN_TESTS;
      testsLeft = 1;
    }
    if (Double.isNaN(testEndsAt)
        && testsLeft > 0
        && wanted < speed - 0.2 * step
        && speed > stated.brakeTestSpeed()) {
      testsLeft--;
      testEndsAt = Math.max(0.3 * speed, speed - 2 * stated.acceleration());
    }
    if (speed <= testEndsAt) {
      testEndsAt = Double.NaN;
    }
    if (Double.isNaN(testEndsAt)) {
      return wanted;
    }
    watchUntil = now + WINDOW / 2;
    return Math.min(wanted, Math.max(0, speed - step));
  }

  void observe(Recent recent, long time, Estimate known, double delay) {
    double told = log.at(time - Micros.of(delay)).speed();
    double before = log.at(time - Micros.of(delay + 0.5)).speed();
    boolean slowedDown = told < before;
    if (slowedDown
        && stated.stoppingDistance(before) - before * stated.reaction() > MEASURABLE
        && known.velocity().along(known.pose().yaw()) > told + 0.08 + 2 * known.noise()) {
      watchUntil = Math.max(watchUntil, time + WINDOW / 3);
    }
    if (time < watchUntil && time - lookedAt >= BETWEEN_LOOKS) {
      lookedAt = time;
      judge(evidence(recent.since(time - WINDOW), time, delay, known.noise()));
    }
  }

  private double[] evidence(List<Recent.Seen> poses, long time, double delay, double noise) {
    long from = time - Micros.of((TICKS - 4) * TICK);
    double[] told =
        IntStream.range(0, TICKS)
            .mapToDouble(tick -> log.at(from + Micros.of(tick * TICK)).speed())
            .toArray();
    double[] misfits = new double[CANDIDATES];
    Arrays.fill(misfits, Double.POSITIVE_INFINITY);
    for (int candidate = 0; candidate < CANDIDATES; candidate++) {
      // Lagging motors are no weak brakes, and the delay is known only roughly.
      for (double lag = 0; lag < delay + 5 * TICK; lag += 2 * TICK) {
        double[] metres = play(told, deceleration(candidate), lag);
        for (int shift = -1; shift <= 1; shift++) {
          double late = Math.max(0, delay - lag) + shift * TICK;
          var fit = new Fit();
          for (Recent.Seen seen : poses) {
            double tick = (Micros.toSeconds(seen.time() - from) - late) / TICK;
            fit.add(
                metres[(int) tick] + (tick % 1) * (metres[(int) tick + 1] - metres[(int) tick]),
                seen.metres());
          }
          misfits[candidate] = Math.min(misfits[candidate], fit.misfit());
        }
      }
    }
    return Fit.evidence(misfits, poses.size(), noise, 0.006 + 0.004 * stated.acceleration());
  }

  private double[] play(double[] told, double braking, double lag) {
    double[] metres = new double[told.length];
    double kept = lag == 0 ? 0 : Math.max(0, (lag - TICK / 2) / (lag + TICK / 2));
    double ramped = told[0];
    double speed = ramped;
    for (int tick = 1; tick < told.length; tick++) {
      double before = ramped;
      ramped = Math.max(told[tick], ramped - braking * TICK);
      double next = kept == 0 ? ramped : kept * speed + (1 - kept) * (before + ramped) / 2;
      metres[tick] = metres[tick - 1] + (speed + next) / 2 * TICK;
      speed = next;
    }
    return metres;
  }

  private void judge(double[] against) {
    int[] possible = IntStream.range(0, CANDIDATES).filter(i -> against[i] < RULED_OUT).toArray();
    var seen = new Range(possible[0], possible[possible.length - 1]);
    Range known = weak;
    if (seen.strongest >= WEAK - 1 && seen.middle() >= WEAK) {
      // A look that has lost sight of the braking must not undo a better one.
      if (known == null || seen.width() < known.width() || seen.strongest > known.middle()) {
        weak = seen;
        testAgainAt = lookedAt + BETWEEN_TESTS;
      }
      if (seen.width() <= NARROW) {
        endTests();
      }
    } else if (seen.strongest == 0 && seen.weakest < (known == null ? WEAK : WEAK - 1)) {
      proven = true;
      weak = null;
      endTests();
    }
  }

  private void endTests() {
    testsLeft = 0;
    testEndsAt = Double.NaN;
  }

  private double deceleration(double candidate) {
    return (1 - STEP * candidate) * stated.acceleration();
  }
}
