package rubato.execution.traffic;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.execution.robots.Vehicle;
import rubato.model.Hold;
import rubato.model.Point;
import rubato.model.work.Whereabouts;

/**
 * Releases no lane until it has been saved that the robot may be there, so that a restart at any
 * instant knows of all that was released. A lease is the lanes ahead of a robot that nobody else
 * must pass first, so no two overlap.
 */
public final class Leases {
  /**
   * Seconds of driving that are leased beyond what is released, so that saving is seldom waited
   * for.
   */
  private static final double AHEAD = 2;

  private final Floor floor;
  private boolean required;
  private Map<Integer, Set<Hold>> saved = Map.of();
  // Until that save is done, a restart may find either.
  private @Nullable Map<Integer, Set<Hold>> beingSaved;

  public Leases(Floor floor) {
    this.floor = floor;
  }

  /** Until this is called, everything may be released. */
  public void require() {
    required = true;
  }

  boolean allow(Visit visit) {
    return !required || (has(saved, visit) && (beingSaved == null || has(beingSaved, visit)));
  }

  private static boolean has(Map<Integer, Set<Hold>> leases, Visit visit) {
    return leases.getOrDefault(visit.robot, Set.of()).contains(visit.hold);
  }

  /** Whether a robot could soon be released a lane that it has no lease for. */
  public boolean areRunningOut() {
    return floor.vehicles().stream()
        .flatMap(vehicle -> ahead(vehicle, 0).stream())
        .anyMatch(visit -> !has(saved, visit));
  }

  /** The visits that a robot could be released next: one, and more for so many seconds. */
  private List<Visit> ahead(Vehicle vehicle, double seconds) {
    List<Visit> course = floor.order.course(vehicle.id());
    int first = floor.order.released(vehicle.id()) + 1;
    if (first >= course.size()) {
      return List.of();
    }
    double metres = Pilot.metresWanted(floor, vehicle) + vehicle.robot().speed() * seconds;
    int end = first;
    while (end < course.size()
        && metres > 0
        && floor.order.blocker(course.get(end)) == PassingOrder.NOBODY) {
      metres -= course.get(end).hold.from().distanceTo(course.get(end).at());
      end++;
    }
    return course.subList(first, end);
  }

  /** Where each robot that has ever been seen may be, with the leases that it would get now. */
  public Map<String, Whereabouts> whereabouts() {
    return floor
        .roster
        .present()
        .map(vehicle -> Map.entry(vehicle.name(), whereabouts(vehicle)))
        .filter(entry -> entry.getValue().isKnown())
        .collect(
            Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, (first, second) -> first));
  }

  private Whereabouts whereabouts(Vehicle vehicle) {
    if (!vehicle.isOnRoadmap()) {
      return vehicle.beyondHolds();
    }
    List<Point> along =
        Stream.concat(
                floor.releasedPlaces(vehicle).stream(),
                ahead(vehicle, AHEAD).stream().map(Visit::at))
            .toList();
    double room = Math.max(0, floor.order.visit(vehicle.id(), 0).tolerance());
    // Those who go by this add the robot's drift.
    double doubt = Math.max(0, (along.size() == 1 ? room : vehicle.tolerance()) - vehicle.drift());
    return vehicle.isOnItsLane()
        ? new Whereabouts(along, doubt)
        : new Whereabouts(
            Stream.concat(vehicle.beyondHolds().along().stream(), along.stream()).toList(), doubt);
  }

  /** The present {@link #whereabouts} are being saved. */
  public void beginSaving() {
    beingSaved =
        floor.vehicles().stream()
            .collect(
                Collectors.toMap(
                    Vehicle::id,
                    vehicle ->
                        ahead(vehicle, AHEAD).stream()
                            .map(visit -> visit.hold)
                            .collect(Collectors.toSet())));
  }

  public void endSaving() {
    saved = requireNonNull(beingSaved);
    beingSaved = null;
  }
}
