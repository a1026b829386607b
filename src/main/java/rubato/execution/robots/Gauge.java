package rubato.execution.robots;

import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import rubato.model.work.Battery;

/**
 * How full a robot's battery is. It takes what the robot reports, reckons on from there, and learns
 * its rates from the difference.
 */
public final class Gauge {
  /** What a battery is doing. */
  public enum Use {
    DRIVING,
    STANDING,
    CHARGING
  }

  /** Rates are learned from changes of this share, since many robots report whole per cents. */
  private static final double STEP = 0.03;

  /** A report that is further than this from what was reckoned is of another battery. */
  private static final double LEAP = 0.15;

  /** What a step counts for after the next. */
  private static final double FADING = 0.85;

  /** The rates that it has count as a measured change of this share. */
  private static final double TRUST = 0.01;

  /** Batteries charge more slowly above this. */
  private static final double TAPER = 0.85;

  /** No rate is taken to be further from the stated one than by this factor. */
  private static final double FURTHEST = 100;

  /** Seconds for which a report counts as the present charge, and for which a first is awaited. */
  private static final double FRESH = 60;

  private static final double AWAITED = 5;

  /** A saved charge is rounded down to this, so that it seldom changes. */
  private static final double SAVED_STEP = 0.005;

  private final Battery stated;
  private Battery.Rates rates;
  private boolean known;
  private double charge;
  private double age;
  private double reported = Double.NaN;
  private double reportedAt = Double.NEGATIVE_INFINITY;
  private double highest;
  private boolean wasCharging;
  // The report that the present step began with, and the seconds of each use since.
  private double anchor = Double.NaN;
  private final Map<Use, Double> seconds = new EnumMap<>(Use.class);
  // Faded sums of the products of each step's seconds of driving, of standing, and its loss.
  private final double[][] sums = new double[2][3];

  /** A battery whose charge nobody has told is taken to be at its reserve. */
  Gauge(Battery stated) {
    this.stated = stated;
    rates = stated.rates();
    known = stated.charge().isPresent();
    charge = stated.charge().orElse(stated.reserve());
  }

  public Battery stated() {
    return stated;
  }

  public Battery.Rates rates() {
    return rates;
  }

  public double charge() {
    return charge;
  }

  /** False while the charge is only the least that it may be. */
  public boolean isKnown() {
    return known;
  }

  /** Whether a first report may be on its way. */
  public boolean isAwaited() {
    return !known && age < AWAITED;
  }

  public boolean isMeasured() {
    return age - reportedAt <= FRESH;
  }

  /** The last report; NaN if there has been none. */
  public double reported() {
    return reported;
  }

  /** Seconds since then. */
  public double reportAge() {
    return age - reportedAt;
  }

  /** Of all reports. Some batteries are never charged to the full. */
  public double highest() {
    return highest;
  }

  public void pass(double time, Use use) {
    age += time;
    double rate =
        switch (use) {
          case DRIVING -> -rates.driving();
          case STANDING -> -rates.standing();
          case CHARGING -> rates.charging();
        };
    charge = Math.max(0, Math.min(1, charge + rate * time));
    known |= charge == 1;
    seconds.merge(use, time, Double::sum);
    if (wasCharging != (use == Use.CHARGING)) {
      wasCharging = use == Use.CHARGING;
      anchor = Double.NaN;
    }
  }

  public void report(double share) {
    double gain = wasCharging ? share - anchor : anchor - share;
    boolean leaps = isMeasured() && Math.abs(share - charge) > LEAP;
    if (gain >= STEP && !leaps && !seconds.isEmpty()) {
      if (!wasCharging) {
        learnLoss(gain);
      } else if (share <= TAPER) {
        learnGain(gain);
      }
    }
    if (leaps || !(Math.abs(gain) < STEP)) {
      anchor = share;
      seconds.clear();
    }
    known = true;
    charge = share;
    reported = share;
    reportedAt = age;
    highest = Math.max(highest, share);
  }

  private double secondsOf(Use use) {
    return seconds.getOrDefault(use, 0.0);
  }

  private void learnGain(double gain) {
    double measured = gain / secondsOf(Use.CHARGING);
    rates =
        new Battery.Rates(
            rates.driving(),
            rates.standing(),
            near(stated.rates().charging(), (rates.charging() + measured) / 2));
  }

  /** Least squares over the faded steps, drawn a little towards the rates that it has. */
  private void learnLoss(double loss) {
    double[] step = {secondsOf(Use.DRIVING), secondsOf(Use.STANDING), loss};
    for (int row = 0; row < sums.length; row++) {
      for (int column = 0; column < step.length; column++) {
        sums[row][column] = FADING * sums[row][column] + step[row] * step[column];
      }
    }
    double trust = Math.pow(TRUST / rates.driving(), 2);
    double moving = sums[0][0] + trust;
    double resting = sums[1][1] + trust;
    double both = sums[0][1];
    double movingLoss = sums[0][2] + trust * rates.driving();
    double restingLoss = sums[1][2] + trust * rates.standing();
    double standing =
        Math.max(0, (moving * restingLoss - both * movingLoss) / (moving * resting - both * both));
    double driving =
        near(stated.rates().driving(), Math.max(standing, (movingLoss - both * standing) / moving));
    rates = new Battery.Rates(driving, Math.min(driving, standing), rates.charging());
  }

  private static double near(double stated, double rate) {
    return Math.max(stated / FURTHEST, Math.min(stated * FURTHEST, rate));
  }

  /** Nothing while it knows no more than it is told at a start. */
  public Optional<Battery.State> saved() {
    return known || charge > stated.reserve()
        ? Optional.of(
            new Battery.State(
                Math.floor(charge / SAVED_STEP + 1e-9) * SAVED_STEP,
                Optional.of(rates).filter(own -> !own.equals(stated.rates()))))
        : Optional.empty();
  }

  public void restore(Battery.State state) {
    known = true;
    charge = state.charge();
    rates = state.learned().orElse(stated.rates());
  }
}
