package rubato.execution;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.LongHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rubato.model.Lane;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Roadmap;

/**
 * Keeps others clear of robots that are not on the roadmap: closes the lanes that they could touch,
 * and halts those who are heading for them.
 */
final class Strays {
  /** A stray that has moved this share of the tolerance closes lanes anew. */
  private static final double DRIFT = 0.25;

  private final Floor floor;
  private final Pilot pilot;
  private final Roadmap roadmap;
  private final double widest;
  private List<Obstacle> obstacles = List.of();
  private Set<Lane> closed = Set.of();
  private LongHashSet closedEnds = new LongHashSet();
  private long checkedVersion;

  Strays(Floor floor, Pilot pilot) {
    this.floor = floor;
    this.pilot = pilot;
    this.roadmap = floor.site.roadmap();
    this.widest =
        floor.vehicles.stream().mapToDouble(vehicle -> vehicle.robot().radius()).max().orElse(0);
  }

  Set<Lane> closedLanes() {
    return closed;
  }

  /** Looks at a robot's new pose. Returns whether others may have to react at once. */
  boolean observe(Vehicle vehicle) {
    Point at = vehicle.monitor.position();
    if (floor.isOnRoadmap(vehicle) && !vehicle.offLane) {
      double off = floor.offLane(vehicle);
      if (off <= floor.site.tolerance()) {
        return false;
      }
      floor.note(
          Note.Kind.FAULT,
          vehicle.name()
              + " is "
              + Numbers.brief(off)
              + " m off its lane, at "
              + at
              + "; it is stopped, and taken in where it is");
      vehicle.offLane = true;
      vehicle.strayAt = at;
      vehicle.trouble = "";
      vehicle.stoppingSince = floor.now;
      pilot.announce(vehicle);
      return true;
    }
    if (vehicle.strayAt != null
        && vehicle.strayAt.distanceTo(at) <= DRIFT * floor.site.tolerance()) {
      return false;
    }
    vehicle.strayAt = at;
    return floor.started;
  }

  /** Halts whoever could run into a stray, and cuts the courses that lead past one. */
  void protect() {
    List<Vehicle> strays =
        floor.vehicles.stream().filter(vehicle -> vehicle.strayAt != null).toList();
    List<Obstacle> present = strays.stream().map(this::obstacle).toList();
    boolean moved = !present.equals(obstacles);
    if (moved) {
      obstacles = present;
      closed =
          roadmap.lanes().stream()
              .filter(lane -> present.stream().anyMatch(obstacle -> passes(lane, obstacle)))
              .collect(Collectors.toSet());
      closedEnds =
          LongHashSet.from(
              closed.stream().mapToLong(lane -> ends(lane.from(), lane.to())).toArray());
    }
    for (Vehicle vehicle : floor.vehicles) {
      if (floor.isOnRoadmap(vehicle) && !strays.isEmpty()) {
        haltIfInDanger(vehicle, strays);
        if (moved || checkedVersion != floor.order.version()) {
          cutAtClosedLane(vehicle.index);
        }
      }
    }
    checkedVersion = floor.order.version();
  }

  private Obstacle obstacle(Vehicle stray) {
    Point at = requireNonNull(stray.strayAt);
    return new Obstacle(
        at, floor.isJoining(stray) ? floor.position(stray, 0) : at, stray.robot().radius());
  }

  private boolean passes(Lane lane, Obstacle obstacle) {
    return obstacle.hinders(
        roadmap.position(lane.from()),
        roadmap.position(lane.to()),
        widest,
        Obstacle.GAP_TO_CLOSE,
        floor.site.tolerance());
  }

  private void haltIfInDanger(Vehicle vehicle, List<Vehicle> strays) {
    if (vehicle.isStopping()
        || (floor.order.released(vehicle.index) == 0 && !floor.isJoining(vehicle))) {
      return;
    }
    List<Point> way = floor.wayAhead(vehicle);
    for (Vehicle stray : strays) {
      // One that is on its way in has been checked against all that was released.
      boolean threat =
          !floor.isJoining(stray)
              && IntStream.range(1, way.size())
                  .anyMatch(
                      i ->
                          obstacle(stray)
                              .hinders(
                                  way.get(i - 1),
                                  way.get(i),
                                  vehicle.robot().radius(),
                                  Obstacle.GAP_TO_HALT,
                                  floor.site.tolerance()));
      if (threat) {
        vehicle.stoppingSince = floor.now;
        vehicle.trouble = "it could touch " + stray.name() + ", which is off the roadmap";
        floor.note(Note.Kind.FAULT, vehicle.name() + " is halted: " + vehicle.trouble);
        pilot.announce(vehicle);
        return;
      }
    }
  }

  private void cutAtClosedLane(int robot) {
    PassingOrder order = floor.order;
    for (int lane = order.released(robot); lane < order.lanesLeft(robot); lane++) {
      if (closedEnds.contains(ends(order.place(robot, lane), order.place(robot, lane + 1)))) {
        order.cut(robot, lane);
      }
    }
  }

  private static long ends(int from, int to) {
    return (long) from << 32 | to;
  }
}
