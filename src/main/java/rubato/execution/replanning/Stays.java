package rubato.execution.replanning;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import rubato.execution.traffic.ClosedFloor;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Task;
import rubato.model.geometry.Hold;
import rubato.search.Repairer;

/** Decides, within one search, whether a robot waits for others' stays to end or goes round. */
final class Stays {
  /** From the end of a stay until its robot is out of the way. */
  private static final long TO_LEAVE = Micros.of(5);

  private final List<Participant> staying;
  private final List<Hold> endless;
  private final ClosedFloor closed;
  private final Repairer repairer;

  Stays(List<Participant> fleet, ClosedFloor closed, Repairer repairer) {
    staying = fleet.stream().filter(one -> one.role() == Participant.Role.STAYS).toList();
    endless =
        staying.stream()
            .filter(one -> one.stayLeft() == Micros.FOREVER)
            .map(Participant::end)
            .toList();
    this.closed = closed;
    this.repairer = repairer;
  }

  /** The closed floor, with that of the stays. */
  ClosedFloor andClosed() {
    return closed.and(staying.stream().map(Participant::end).toList());
  }

  /**
   * The shortest way that will open by itself, if stays are on it and will be over before a way
   * round has paid. The graph has all its lanes open.
   */
  Optional<SearchResult.CutOff> worthWaitingFor(MotionGraph graph, int start, int end) {
    if (endless.size() == staying.size()) {
      return Optional.empty();
    }
    var direct = new Task(closed.leftOpenIn(graph), start, end, OptionalDouble.empty());
    List<Hold> way = Parking.wayOf(direct, repairer);
    if (longestOn(way) == Micros.FOREVER) {
      direct = new Task(closed.and(endless).leftOpenIn(graph), start, end, OptionalDouble.empty());
      way = Parking.wayOf(direct, repairer);
    }
    long wait = longestOn(way);
    if (wait < 0 || wait == Micros.FOREVER) {
      return Optional.empty();
    }
    var round = new Task(andClosed().leftOpenIn(graph), start, end, OptionalDouble.empty());
    long lost = repairer.soloTime(round) - repairer.soloTime(direct);
    return lost > wait + TO_LEAVE
        ? Optional.of(new SearchResult.CutOff(false, way, wait))
        : Optional.empty();
  }

  /** Negative if no stay is on it. */
  private long longestOn(List<Hold> way) {
    return staying.stream()
        .filter(one -> way.stream().anyMatch(one.end()::overlaps))
        .mapToLong(Participant::stayLeft)
        .max()
        .orElse(-1);
  }
}
