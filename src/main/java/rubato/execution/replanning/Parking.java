package rubato.execution.replanning;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntHashSet;
import com.carrotsearch.hppc.IntIntHashMap;
import java.util.List;
import java.util.OptionalInt;
import rubato.execution.traffic.ClosedFloor;
import rubato.model.MotionGraph;
import rubato.model.Robot;
import rubato.model.Task;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;

/** Finds places, within one search, for the robots that may end up anywhere. */
final class Parking {
  private final HoldIndex<String> claimed = new HoldIndex<>();

  private final ClosedFloor closed;
  private final HoldIndex<String> ways = new HoldIndex<>();
  private final HoldIndex<String> comingFrom = new HoldIndex<>();

  Parking(ClosedFloor closed) {
    this.closed = closed;
  }

  /** Keeps some floor for one robot. */
  void claim(Hold hold, Robot robot) {
    claimed.add(hold, robot.name());
  }

  boolean isClaimed(MotionGraph graph, int place) {
    Hold hold = graph.hold(place, place);
    return !claimed.overlapping(hold).isEmpty() || closed.areaOver(hold).isPresent();
  }

  /** Nobody is to park on a robot's way, or to pass its start on the way to a place. */
  void keepClear(Task task, List<Hold> way) {
    way.forEach(hold -> ways.add(hold, task.robot().name()));
    comingFrom.add(task.graph().hold(task.startPlace(), task.startPlace()), task.robot().name());
  }

  /** How many lanes a robot is from one whose way is to be kept clear; 0 if none lead there. */
  int lanesFromPasser(MotionGraph graph, int from) {
    var queue = IntArrayList.from(from);
    var lanes = new IntIntHashMap();
    lanes.put(from, 0);
    for (int head = 0; head < queue.size(); head++) {
      int place = queue.get(head);
      if (!comingFrom.overlapping(graph.hold(place, place)).isEmpty()) {
        return lanes.get(place);
      }
      graph
          .neighbours(place)
          .filter(there -> lanes.putIfAbsent(there, lanes.get(place) + 1))
          .forEach(queue::add);
    }
    return 0;
  }

  /**
   * The nearest free place: off the ways and outside mutex groups, and without passing those who
   * take them, if that can be.
   */
  OptionalInt claimNearest(MotionGraph graph, int from) {
    OptionalInt place = nearest(graph, from, true);
    place = place.isPresent() ? place : nearest(graph, from, false);
    place.ifPresent(found -> claim(graph.hold(found, found), graph.robot()));
    return place;
  }

  private OptionalInt nearest(MotionGraph graph, int from, boolean offTheWays) {
    var queue = IntArrayList.from(from);
    var seen = IntHashSet.from(from);
    for (int head = 0; head < queue.size(); head++) {
      int place = queue.get(head);
      if (!isClaimed(graph, place) && (!offTheWays || hindersNobody(graph, place))) {
        return OptionalInt.of(place);
      }
      graph
          .neighbours(place)
          .filter(
              there -> !offTheWays || comingFrom.overlapping(graph.hold(place, there)).isEmpty())
          .filter(seen::add)
          .forEach(queue::add);
    }
    return OptionalInt.empty();
  }

  private boolean hindersNobody(MotionGraph graph, int place) {
    return graph.roadmap().groups(place, place).isEmpty()
        && ways.overlapping(graph.hold(place, place)).isEmpty();
  }
}
