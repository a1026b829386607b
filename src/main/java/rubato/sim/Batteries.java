package rubato.sim;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import rubato.model.Velocity;
import rubato.model.work.Battery;
import rubato.model.work.Stations;

/** The true charges of simulated robots. None of this is taken from the code that gauges them. */
public final class Batteries {
  /** Metres from a charger within which a robot at rest gains. */
  private static final double CONTACT = 0.15;

  /** One robot's. */
  private static final class Pack {
    final Battery battery;
    final boolean reports;
    double charge;
    double lowest;

    Pack(Battery battery, boolean reports) {
      this.battery = battery;
      this.reports = reports;
      charge = battery.charge().orElse(1);
      lowest = charge;
    }
  }

  private final List<Stations.Charger> chargers;
  private final List<Body> bodies;
  private final Map<Integer, Pack> packs = new TreeMap<>();
  private final Set<String> dead = new HashSet<>();

  Batteries(Stations stations, List<Body> bodies) {
    chargers = stations.allChargers();
    this.bodies = bodies;
  }

  /** Gives a robot a battery, which need not be as its entry says. */
  public void fit(int robot, Battery battery, boolean reports) {
    packs.put(robot, new Pack(battery, reports));
  }

  void remove(int robot) {
    packs.remove(robot);
  }

  public void setWorking(String charger, boolean working) {
    if (working) {
      dead.remove(charger);
    } else {
      dead.add(charger);
    }
  }

  public double charge(int robot) {
    return requireNonNull(packs.get(robot)).charge;
  }

  /** Whether any that began above its reserve has been below it. */
  public boolean hasUsedAReserve() {
    return packs.values().stream()
        .anyMatch(
            pack ->
                pack.lowest < pack.battery.reserve()
                    && pack.battery.charge().orElse(1) > pack.battery.reserve());
  }

  /** The least that any has had; infinite if there is none. */
  public double lowest() {
    return packs.values().stream()
        .mapToDouble(pack -> pack.lowest)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Robots tell their charges in whole per cents, as many real ones do. */
  void report(BiConsumer<Integer, Double> listener) {
    packs.forEach(
        (robot, pack) -> {
          if (pack.reports) {
            listener.accept(robot, Math.floor(100 * pack.charge + 1e-9) / 100);
          }
        });
  }

  /** A robot whose battery is flat does not move. */
  void step(double seconds) {
    packs.forEach(
        (robot, pack) -> {
          Body body = bodies.get(robot);
          pack.charge = Math.max(0, Math.min(1, pack.charge + rate(body, pack.battery) * seconds));
          pack.lowest = Math.min(pack.lowest, pack.charge);
          body.setPowered(pack.charge > 0);
        });
  }

  private double rate(Body body, Battery battery) {
    if (!body.isOnFloor()) {
      return 0;
    }
    Velocity velocity = body.ownVelocity();
    if (velocity.speed() > 0 || velocity.turn() != 0) {
      return -battery.rates().driving();
    }
    for (Stations.Charger charger : chargers) {
      if (charger.spot().position().distanceTo(body.pose().position()) <= CONTACT
          && battery.canUse(charger)
          && !dead.contains(charger.name())) {
        return battery.rates().charging();
      }
    }
    return -battery.rates().standing();
  }
}
