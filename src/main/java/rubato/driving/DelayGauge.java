package rubato.driving;

import com.carrotsearch.hppc.LongObjectHashMap;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import rubato.model.Micros;

/**
 * Measures how late a robot answers its commands, be that the link or its motors. It shifts the
 * commands in time until they best explain the last two seconds of poses.
 */
final class DelayGauge {

  private static final double STEP = 0.05;
  private static final int CANDIDATES = 21;

  private static final long WINDOW = Micros.of(2);

  /** Between looks: at first, and once so many have told something. */
  private static final long SOON = Micros.of(0.15);

  private static final long LATER = Micros.of(1);
  private static final int EARLY_LOOKS = 6;

  /** Seconds beyond the stated delay that are believed of a late start alone. */
  private static final double MOST_UNSURE = 0.25;

  private static final double SLOWING_METRES = 0.1;
  private static final double SLOWING_RADIANS = 0.3;

  /**
   * The most that one look counts against a candidate, and how much of that is kept at the next.
   */
  private static final double MOST_EVIDENCE = 12;

  private static final double KEPT = 0.75;

  private final CommandLog log;
  private final double stated;

  private final double[] ofStarts = new double[CANDIDATES];
  private final double[] ofStops = new double[CANDIDATES];
  private long lookedAt = -Micros.FOREVER;

  private int telling;
  private double seconds;
  private double atStarts = Double.POSITIVE_INFINITY;

  DelayGauge(CommandLog log, double stated) {
    this.log = log;
    this.stated = stated;
    seconds = stated;
  }

  double seconds() {
    return seconds;
  }

  /** By how many seconds the delay may be longer still. */
  double doubt() {
    return telling == 0 && Double.isFinite(atStarts) ? atStarts - seconds : 0;
  }

  /** Whether enough has been seen to go by. */
  boolean isSure() {
    return telling >= EARLY_LOOKS;
  }

  void observe(Recent recent, long time, Estimate known) {
    if (time - lookedAt >= (isSure() ? LATER : SOON) && log.lastMotion() > time - WINDOW) {
      lookedAt = time;
      look(recent.since(time - WINDOW), known);
    }
  }

  private void look(List<Recent.Seen> window, Estimate known) {
    double[] along = new double[CANDIDATES];
    double[] round = new double[CANDIDATES];
    // Poses at a steady rate ask for the same few times again and again.
    var travels = new LongObjectHashMap<CommandLog.Travel>(2 * window.size());
    for (int i = 0; i < CANDIDATES; i++) {
      long late = Micros.of(i * STEP);
      var metres = new Fit();
      var radians = new Fit();
      for (Recent.Seen seen : window) {
        long time = seen.time() - late;
        CommandLog.Travel told = travels.get(time);
        if (told == null) {
          told = log.at(time);
          travels.put(time, told);
        }
        metres.add(told.metres(), seen.metres());
        radians.add(told.radians(), seen.radians());
      }
      along[i] = metres.misfit();
      round[i] = radians.misfit();
    }
    double[] byMetres = Fit.evidence(along, window.size(), known.noise(), 0.01);
    double[] byRadians = Fit.evidence(round, window.size(), known.yawNoise(), 0.025);
    double[] against =
        IntStream.range(0, CANDIDATES).mapToDouble(i -> byMetres[i] + byRadians[i]).toArray();
    int best =
        IntStream.range(0, CANDIDATES)
            .boxed()
            .min(Comparator.comparingDouble(i -> against[i]))
            .orElseThrow();
    double least = against[best];
    // A look at steady driving cannot tell a short delay from one of a third of a second.
    if (Math.abs(against[0] - against[6]) + against[3] - least <= 3) {
      return;
    }
    // A stall makes a start late, and weak brakes a stop. Only a delay does both.
    boolean slows = slowsDown(window, Micros.of(best * STEP));
    double[] evidence = slows ? ofStops : ofStarts;
    Arrays.setAll(
        evidence,
        i -> KEPT * evidence[i] + MOST_EVIDENCE * Math.tanh((against[i] - least) / MOST_EVIDENCE));
    if (slows) {
      telling++;
    } else {
      atStarts = best(ofStarts);
    }
    seconds =
        telling == 0
            ? Math.min(atStarts, stated + MOST_UNSURE)
            : Math.min(best(ofStops), atStarts + STEP);
  }

  /** Whether a robot with some delay has driven or turned clearly less than if it had kept on. */
  private boolean slowsDown(List<Recent.Seen> window, long late) {
    CommandLog.Travel before = log.at(window.get(0).time() - late);
    double speed = 0;
    double turnRate = 0;
    double metres = 0;
    double radians = 0;
    for (int i = 1; i < window.size(); i++) {
      CommandLog.Travel told = log.at(window.get(i).time() - late);
      double interval = Micros.toSeconds(window.get(i).time() - window.get(i - 1).time());
      speed = Math.max(speed, before.speed());
      turnRate = Math.abs(before.turnRate()) > Math.abs(turnRate) ? before.turnRate() : turnRate;
      metres += Math.max(0, speed - told.speed()) * interval;
      radians +=
          Math.max(0, Math.abs(turnRate) - Math.signum(turnRate) * told.turnRate()) * interval;
      before = told;
    }
    return metres > SLOWING_METRES || radians > SLOWING_RADIANS;
  }

  /**
   * The mean of the candidates by their likelihood, with a slight pull towards the stated delay.
   */
  private double best(double[] evidence) {
    double least = Arrays.stream(evidence).min().orElseThrow();
    double sum = 0;
    double weights = 0;
    for (int i = 0; i < CANDIDATES; i++) {
      double weight = Math.exp(least - evidence[i] - 4 * Math.abs(i * STEP - stated));
      sum += weight * i * STEP;
      weights += weight;
    }
    return sum / weights;
  }
}
