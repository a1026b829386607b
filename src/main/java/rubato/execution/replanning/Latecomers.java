package rubato.execution.replanning;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Forecasts;
import rubato.execution.traffic.PassingOrder;
import rubato.execution.traffic.Routes;
import rubato.model.Micros;

/** Picks the robots that wait for a late one, and might go before it. */
final class Latecomers {
  private static final long BETWEEN_TRIES = Micros.of(0.5);
  private static final int MOST_AT_ONCE = 4;

  /** Seconds by which a robot must be late before others may go first. */
  private static final double LATE = 1;

  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Forecasts forecasts;
  private long tryAt;

  Latecomers(Roster roster, Conditions conditions, Routes routes, Forecasts forecasts) {
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.forecasts = forecasts;
  }

  /** By robot to try it for now, the late one that it waits for. */
  Map<Integer, Integer> next() {
    if (conditions.now() < tryAt) {
      return Map.of();
    }
    tryAt = conditions.now() + BETWEEN_TRIES;
    Map<Integer, Integer> waits = new TreeMap<>();
    for (Vehicle vehicle : roster.all()) {
      int late =
          vehicle.isAvailable() ? routes.order.overtakable(vehicle.id()) : PassingOrder.NOBODY;
      if (late != PassingOrder.NOBODY && forecasts.lateness(roster.get(late)) >= LATE) {
        waits.put(vehicle.id(), late);
      }
    }
    // Each time others have the first try.
    List<Integer> waiting = new ArrayList<>(waits.keySet());
    Collections.shuffle(waiting, new Random(conditions.now()));
    waits.keySet().retainAll(waiting.subList(0, Math.min(waiting.size(), MOST_AT_ONCE)));
    return waits;
  }
}
