package rubato.search.crowd;

import java.util.ArrayList;
import java.util.List;
import rubato.model.Micros;
import rubato.model.Route;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;

/**
 * Robots that make one move after another. It knows who stands where, and until when earlier moves
 * hold the floor.
 */
final class Procession {
  private final List<Walker> walkers;
  private final int[] places;
  // Until when each place is held, where robots meet only at places.
  private final long[] freeFrom;
  private final HoldIndex<Integer> floor = new HoldIndex<>();
  private final List<HoldIndex.Entry<Integer>> standing = new ArrayList<>();
  private final boolean byPlace;

  /** Begins with all kept moves made. */
  Procession(List<Walker> walkers) {
    this.walkers = walkers;
    byPlace = walkers.get(0).agent().byPlace();
    places = walkers.stream().mapToInt(walker -> walker.traveller().keptPlace()).toArray();
    freeFrom = new long[byPlace ? walkers.get(0).graph().roadmap().placeCount() : 0];
    for (Walker walker : walkers) {
      Route kept = walker.kept();
      for (int k = 0; k < kept.moveCount(); k++) {
        int from = walker.graph().place(kept.state(k));
        int to = walker.graph().place(kept.state(k + 1));
        if (from != to && byPlace) {
          freeFrom[from] = Math.max(freeFrom[from], kept.arrival(k));
        } else if (from != to) {
          floor.add(
              new HoldIndex.Entry<>(
                  walker.graph().hold(from, to), 0, kept.arrival(k), walker.index()));
        }
      }
      if (byPlace) {
        freeFrom[places[walker.index()]] = Micros.FOREVER;
      } else {
        standing.add(stand(walker.index()));
      }
    }
  }

  private HoldIndex.Entry<Integer> stand(int robot) {
    var entry =
        new HoldIndex.Entry<>(
            walkers.get(robot).graph().hold(places[robot], places[robot]),
            0,
            Micros.FOREVER,
            robot);
    floor.add(entry);
    return entry;
  }

  /**
   * Drives a robot to a place, as soon as can be. Returns when it sets out, or FOREVER if another
   * stands in its way.
   */
  long drive(int robot, int to, long ready, long duration) {
    int from = places[robot];
    if (byPlace) {
      long departure = Math.max(ready, freeFrom[to]);
      if (departure < Micros.FOREVER) {
        freeFrom[from] = departure + duration;
        freeFrom[to] = Micros.FOREVER;
        places[robot] = to;
      }
      return departure;
    }
    Hold hold = walkers.get(robot).graph().hold(from, to);
    long departure = ready;
    for (HoldIndex.Entry<Integer> other : floor.overlapping(hold, ready, Long.MAX_VALUE)) {
      departure = other.owner() == robot ? departure : Math.max(departure, other.until());
    }
    if (departure < Micros.FOREVER) {
      floor.add(new HoldIndex.Entry<>(hold, 0, departure + duration, robot));
      floor.remove(standing.get(robot));
      places[robot] = to;
      standing.set(robot, stand(robot));
    }
    return departure;
  }
}
