package rubato.execution;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntHashSet;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import rubato.model.MotionGraph;
import rubato.model.Route;
import rubato.model.Task;
import rubato.search.Limits;
import rubato.search.Repairer;
import rubato.search.Underway;

/** Finds places, within one search, for the robots that may end up anywhere. */
final class Parking {
  private final Set<Integer> claimed;
  private final boolean clearsWays;
  private final Set<Integer> ways = new HashSet<>();
  private final Set<Integer> comingFrom = new HashSet<>();

  /**
   * Starts with the places that robots have as their targets.
   *
   * @param clearsWays whether to park away from the ways that robots with goals would take
   */
  Parking(Set<Integer> claimed, boolean clearsWays) {
    this.claimed = new HashSet<>(claimed);
    this.clearsWays = clearsWays;
  }

  boolean isClaimed(int place) {
    return claimed.contains(place);
  }

  void keepClear(Task task, Repairer repairer) {
    if (clearsWays) {
      var alone = new Underway(task, Route.from(task.start()).build(), 0, 0);
      repairer
          .repair(List.of(alone), List.of(0), 0, Limits.none())
          .values()
          .forEach(
              route ->
                  IntStream.rangeClosed(0, route.moveCount())
                      .forEach(k -> ways.add(task.graph().place(route.state(k)))));
      comingFrom.add(task.startPlace());
    }
  }

  /**
   * The nearest free place: off the ways, and without passing those who take them, if that can be.
   */
  OptionalInt claimNearest(MotionGraph graph, int from) {
    OptionalInt place = nearest(graph, from, ways, comingFrom);
    place = place.isPresent() ? place : nearest(graph, from, Set.of(), Set.of());
    place.ifPresent(claimed::add);
    return place;
  }

  private OptionalInt nearest(
      MotionGraph graph, int from, Set<Integer> unwanted, Set<Integer> impassable) {
    var queue = IntArrayList.from(from);
    var seen = IntHashSet.from(from);
    impassable.forEach(seen::add);
    for (int head = 0; head < queue.size(); head++) {
      int place = queue.get(head);
      if (!claimed.contains(place) && !unwanted.contains(place)) {
        return OptionalInt.of(place);
      }
      IntStream.range(
              graph.firstMove(graph.firstState(place)),
              graph.firstMove(graph.firstState(place + 1)))
          .map(move -> graph.place(graph.target(move)))
          .filter(seen::add)
          .forEach(queue::add);
    }
    return OptionalInt.empty();
  }
}
