package rubato.search.rolling;

import com.carrotsearch.hppc.IntHashSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import rubato.search.core.Budget;

/**
 * How tightly the robots that are held up stand in one window.
 *
 * <p>Each gains a little by closing up, but a packed queue lets nobody out of the passage that it
 * waits for, and then only grows.
 */
final class Crush {
  /** Others get through a queue that takes up this share of the room. */
  private static final double LOOSE = 0.15;

  /** The room along a single lane. Far-apart places count as that, so one robot is no crush. */
  private static final int LEAST_ROOM = 7;

  private final Surroundings surroundings;
  // By place: those who are held up about it. By robot: the places at which it counts.
  private final int[] robots;
  private final Map<Integer, IntHashSet> places = new HashMap<>();

  Crush(Surroundings surroundings, List<Traveller> heldUp, Budget budget) {
    this.surroundings = surroundings;
    robots = new int[surroundings.placeCount()];
    for (Traveller one : heldUp) {
      int[] near = surroundings.of(one.keptPlace());
      for (int place : near) {
        robots[place]++;
      }
      places.put(one.id(), IntHashSet.from(near));
      budget.count(near.length / 8);
    }
  }

  int robotsAbout(int place) {
    return place < robots.length ? robots[place] : 0;
  }

  /** By place, the share of the room that others take up beyond what a loose queue would. */
  IntToDoubleFunction seenBy(Traveller traveller) {
    IntHashSet own = places.get(traveller.id());
    return place -> {
      int all = robotsAbout(place);
      if (all <= LOOSE * LEAST_ROOM) {
        return 0;
      }
      double others = own != null && own.contains(place) ? all - 1 : all;
      return Math.max(0, others / Math.max(LEAST_ROOM, surroundings.room(place)) - LOOSE);
    };
  }
}
