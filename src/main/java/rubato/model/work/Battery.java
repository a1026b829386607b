package rubato.model.work;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import rubato.model.BadInputException;

/**
 * A robot's battery as it is stated. Shares are of a full one.
 *
 * @param reserve the share that is never used
 * @param charge the share that it has at first, if that is known
 * @param chargers the stations at which it can charge; empty for all chargers
 */
public record Battery(Rates rates, double reserve, OptionalDouble charge, List<String> chargers) {
  public static final double USUAL_RESERVE = 0.1;

  /** Shares a second: lost on the move, lost at rest, and gained at a charger. */
  public record Rates(double driving, double standing, double charging) {
    public Rates {
      if (!(driving > 0 && standing >= 0 && charging > 0 && driving + standing + charging < 1e4)) {
        throw new BadInputException("a battery needs some time to run down and to charge");
      }
    }
  }

  /**
   * What is known of a battery at some time.
   *
   * @param learned empty until rates have been measured
   */
  public record State(double charge, Optional<Rates> learned) {}

  public Battery {
    chargers = List.copyOf(chargers);
    if (!(reserve >= 0 && reserve < 1 && charge.orElse(0) >= 0 && charge.orElse(0) <= 1)) {
      throw new BadInputException("a battery's reserve and charge are shares from 0 to 1");
    }
  }

  /** One that loses nothing at rest. Takes the seconds from full to empty, and back. */
  public static Battery of(double driving, double charging) {
    return new Battery(
        new Rates(1 / driving, 0, 1 / charging), USUAL_RESERVE, OptionalDouble.empty(), List.of());
  }

  public Battery at(double share) {
    return new Battery(rates, reserve, OptionalDouble.of(share), chargers);
  }

  public Battery ofUnknownCharge() {
    return new Battery(rates, reserve, OptionalDouble.empty(), chargers);
  }

  public boolean canUse(Stations.Charger charger) {
    return chargers.isEmpty() || chargers.contains(charger.station());
  }
}
