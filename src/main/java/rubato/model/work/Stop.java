package rubato.model.work;

import java.util.Optional;
import rubato.model.BadInputException;
import rubato.model.Numbers;
import rubato.model.Spot;

/**
 * Where a job takes its robot: to a station, or else to a spot.
 *
 * @param station its name, or empty
 * @param stay seconds for which the robot is not moved from there, or {@link #UNTIL_TOLD}
 * @param action what is done there, or empty. The stop lasts until that has ended too.
 */
public record Stop(String station, Optional<Spot> spot, double stay, String action) {
  public static final double UNTIL_TOLD = Double.POSITIVE_INFINITY;

  /** Seconds; about four months. */
  public static final double LONGEST_STAY = 1e7;

  public Stop {
    if (!action.isEmpty()) {
      Names.require(action, "an action");
    }
    if (station.isEmpty() == spot.isEmpty()) {
      throw new BadInputException("a stop is either at a station or at a pose");
    }
    if (spot.filter(
            at -> !Double.isFinite(at.position().x() + at.position().y() + at.yaw().orElse(0)))
        .isPresent()) {
      throw new BadInputException("a stop's pose is not a number");
    }
    if (stay != UNTIL_TOLD && !(stay >= 0 && stay <= LONGEST_STAY)) {
      throw new BadInputException(
          "a stay is from 0 to " + Numbers.brief(LONGEST_STAY) + " s, not " + Numbers.brief(stay));
    }
  }

  public static Stop at(String station, double stay) {
    return new Stop(station, Optional.empty(), stay, "");
  }

  public static Stop at(Spot spot, double stay) {
    return new Stop("", Optional.of(spot), stay, "");
  }

  public Stop doing(String other) {
    return new Stop(station, spot, stay, other);
  }

  public boolean picks() {
    return action.equalsIgnoreCase("pick");
  }

  public boolean drops() {
    return action.equalsIgnoreCase("drop");
  }

  /** How a message begins that goes on with its position. */
  public String subject() {
    return station.isEmpty() ? "the stop" : "the stop '" + station + "' at";
  }

  public String describe() {
    return spot.map(at -> at.position().toString()).orElse(station);
  }
}
