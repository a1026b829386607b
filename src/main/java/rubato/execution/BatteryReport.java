package rubato.execution;

import java.util.Locale;
import rubato.model.work.Battery;

/**
 * How a robot's battery is doing. Charges are shares of a full one.
 *
 * @param rates as they have been learned
 * @param charger the one that it is at or is to go to, or empty
 * @param suspect whether it has gained nothing at several chargers in a row
 */
public record BatteryReport(
    double charge,
    double reserve,
    Source source,
    Battery.Rates rates,
    State state,
    String charger,
    boolean suspect) {
  /** How the charge is known. */
  public enum Source {
    MEASURED,
    ESTIMATED,
    /** Nothing has told it, so it is the least that it may be. */
    UNKNOWN;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Where the robot stands with charging. */
  public enum State {
    FINE,
    /** It needs a charger, and waits for its turn. */
    LOW,
    /** It needs one, and can get to none that works. */
    NO_CHARGER,
    GOING,
    AT_CHARGER;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
