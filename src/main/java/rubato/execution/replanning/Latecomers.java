package rubato.execution.replanning;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Floor;
import rubato.execution.traffic.Forecasts;
import rubato.execution.traffic.PassingOrder;
import rubato.model.Micros;

/** Picks the robots that wait for a late one, and might go before it. */
final class Latecomers {
  private static final long BETWEEN_TRIES = Micros.of(0.5);
  private static final int MOST_AT_ONCE = 4;

  /** Seconds by which a robot must be late before others may go first. */
  private static final double LATE = 1;

  private final Floor floor;
  private final Forecasts forecasts;
  private long tryAt;

  Latecomers(Floor floor, Forecasts forecasts) {
    this.floor = floor;
    this.forecasts = forecasts;
  }

  /** By robot to try it for now, the late one that it waits for. */
  Map<Integer, Integer> next() {
    if (floor.now() < tryAt) {
      return Map.of();
    }
    tryAt = floor.now() + BETWEEN_TRIES;
    Map<Integer, Integer> waits = new TreeMap<>();
    for (Vehicle vehicle : floor.vehicles()) {
      int late =
          vehicle.isAvailable() ? floor.order.overtakable(vehicle.id()) : PassingOrder.NOBODY;
      if (late != PassingOrder.NOBODY && forecasts.lateness(floor.roster.get(late)) >= LATE) {
        waits.put(vehicle.id(), late);
      }
    }
    // Each time others have the first try.
    List<Integer> waiting = new ArrayList<>(waits.keySet());
    Collections.shuffle(waiting, new Random(floor.now()));
    waits.keySet().retainAll(waiting.subList(0, Math.min(waiting.size(), MOST_AT_ONCE)));
    return waits;
  }
}
