package rubato.model.work;

import java.util.List;
import java.util.Optional;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.berth.Berth;

/**
 * What dispatch needs to know of a robot.
 *
 * @param kind the label that jobs ask for, or empty
 * @param parking where it goes when it has nothing to do, best first
 */
public record Role(String kind, List<Stop> parking, Optional<Battery> battery) {
  public static final Role NONE = new Role("", List.of(), Optional.empty());

  public Role {
    parking = List.copyOf(parking);
    if (!kind.isEmpty()) {
      Names.require(kind, "a kind of robot");
    }
  }

  public Role ofKind(String other) {
    return new Role(other, parking, battery);
  }

  public Role with(Battery other) {
    return new Role(kind, parking, Optional.of(other));
  }

  /** Throws if one is a station that there is not. */
  public List<Spot> parkingSpots(Stations stations) {
    return parking.stream().flatMap(stop -> stations.spotsOf(stop).stream()).distinct().toList();
  }

  /** Throws unless the robot can stand at its parking spots, and the site has its chargers. */
  public void requireOn(Roadmap roadmap, Robot robot, Stations stations) {
    parkingSpots(stations)
        .forEach(
            spot -> Berth.require(roadmap, robot, spot, "the parking spot of " + robot.name()));
    for (String charger : battery.map(Battery::chargers).orElse(List.of())) {
      if (!stations.chargers().contains(charger)) {
        throw Refusal.Code.NOT_FOUND.because(
            Names.noSuch("charger", charger, "the site", stations.chargers()));
      }
    }
  }
}
