package rubato.execution.replanning;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntHashSet;
import java.util.List;
import java.util.OptionalInt;
import rubato.execution.traffic.ClosedFloor;
import rubato.execution.traffic.Visit;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Robot;
import rubato.model.Route;
import rubato.model.Task;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;
import rubato.search.Limits;
import rubato.search.Repairer;
import rubato.search.Underway;

/** Finds places, within one search, for the robots that may end up anywhere. */
final class Parking {
  private final HoldIndex<String> claimed = new HoldIndex<>();
  private final boolean clearsWays;
  private final ClosedFloor closed;
  private final HoldIndex<String> ways = new HoldIndex<>();
  private final HoldIndex<String> comingFrom = new HoldIndex<>();

  /**
   * Starts with nothing claimed.
   *
   * @param clearsWays whether to park away from the ways that robots with goals would take
   */
  Parking(boolean clearsWays, ClosedFloor closed) {
    this.closed = closed;
    this.clearsWays = clearsWays;
  }

  /** Keeps some floor for one robot. */
  void claim(Hold hold, Robot robot) {
    claimed.add(hold, robot.name());
  }

  boolean isClaimed(MotionGraph graph, int place) {
    Hold hold = graph.hold(place, place);
    return !claimed.overlapping(hold).isEmpty() || closed.areaOver(hold).isPresent();
  }

  void keepClear(Task task, Repairer repairer) {
    if (!clearsWays) {
      return;
    }
    MotionGraph graph = task.graph();
    wayOf(task, repairer).forEach(hold -> ways.add(hold, task.robot().name()));
    comingFrom.add(graph.hold(task.startPlace(), task.startPlace()), task.robot().name());
  }

  /** What a robot would hold on its way with no other about. */
  static List<Hold> wayOf(Task task, Repairer repairer) {
    if (repairer.soloTime(task) >= Micros.FOREVER) {
      return List.of();
    }
    var alone = new Underway(task, Route.from(task.start()).build(), 0, 0);
    return repairer.repair(List.of(alone), List.of(0), 0, Limits.none()).values().stream()
        .flatMap(route -> Visit.along(0, task.graph(), route).stream())
        .map(visit -> visit.hold)
        .toList();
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
