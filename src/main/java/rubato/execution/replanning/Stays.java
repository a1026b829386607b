package rubato.execution.replanning;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import rubato.execution.traffic.ClosedFloor;
import rubato.model.Hold;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Task;
import rubato.search.Repairer;

/** Decides, within one search, whether a robot waits for others' stays to end or goes round. */
final class Stays {
  /** From the end of a stay until its robot is out of the way. */
  private static final long TO_LEAVE = Micros.of(5);

  private final List<Participant> staying;
  private final ClosedFloor closed;
  private final Repairer repairer;

  Stays(List<Participant> fleet, ClosedFloor closed, Repairer repairer) {
    staying = fleet.stream().filter(one -> one.role() == Participant.Role.STAYS).toList();
    this.closed = closed;
    this.repairer = repairer;
  }

  /** The closed floor, with that of the stays. */
  ClosedFloor andClosed() {
    return closed.and(staying.stream().map(Participant::end).toList());
  }

  /** The shortest way, if a stay is on it and will be over before a way round has paid. */
  Optional<List<Hold>> wayToWaitFor(MotionGraph graph, int start, int end) {
    if (staying.stream().allMatch(one -> one.stayLeft() == Micros.FOREVER)) {
      return Optional.empty();
    }
    var direct = new Task(closed.leftOpenIn(graph), start, end, OptionalDouble.empty());
    List<Hold> way = Parking.wayOf(direct, repairer);
    OptionalLong wait =
        staying.stream()
            .filter(one -> way.stream().anyMatch(one.end()::overlaps))
            .mapToLong(Participant::stayLeft)
            .max();
    if (wait.orElse(Micros.FOREVER) == Micros.FOREVER) {
      return Optional.empty();
    }
    var round = new Task(andClosed().leftOpenIn(graph), start, end, OptionalDouble.empty());
    long lost = repairer.soloTime(round) - repairer.soloTime(direct);
    return lost > wait.getAsLong() + TO_LEAVE ? Optional.of(way) : Optional.empty();
  }
}
