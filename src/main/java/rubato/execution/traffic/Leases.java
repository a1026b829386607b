package rubato.execution.traffic;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.model.Point;
import rubato.model.geometry.Hold;
import rubato.model.work.Whereabouts;

/**
 * Releases no lane until it has been saved that the robot may be there, so that a restart at any
 * instant knows of all that was released. A lease is the lanes ahead of a robot that nobody else
 * must pass first, so no two overlap.
 */
public final class Leases implements Gate {
  /**
   * Seconds of driving that are leased beyond what is released, so that saving is seldom waited
   * for.
   */
  private static final double AHEAD = 2;

  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private boolean required;
  private Map<Integer, Set<Hold>> saved = Map.of();
  // Until that save is done, a restart may find either.
  private @Nullable Map<Integer, Set<Hold>> beingSaved;

  public Leases(Roster roster, Conditions conditions, Routes routes) {
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
  }

  /** Until this is called, everything may be released. */
  public void require() {
    required = true;
  }

  @Override
  public boolean allows(Visit visit) {
    return !required || (has(saved, visit) && (beingSaved == null || has(beingSaved, visit)));
  }

  /** Whether a robot's next lane would be released but for its lease. */
  public boolean keepWaiting(Vehicle vehicle) {
    return required && ahead(vehicle, 0).stream().limit(1).anyMatch(visit -> !allows(visit));
  }

  private static boolean has(Map<Integer, Set<Hold>> leases, Visit visit) {
    return leases.getOrDefault(visit.robot, Set.of()).contains(visit.hold);
  }

  /** Whether a robot could soon be released a lane that it has no lease for. */
  public boolean areRunningOut() {
    return roster.all().stream()
        .flatMap(vehicle -> ahead(vehicle, 0).stream())
        .anyMatch(visit -> !has(saved, visit));
  }

  /** The visits that a robot could be released next: one, and more for so many seconds. */
  private List<Visit> ahead(Vehicle vehicle, double seconds) {
    List<Visit> route = routes.order.route(vehicle.id());
    int first = routes.order.released(vehicle.id()) + 1;
    if (first >= route.size()) {
      return List.of();
    }
    double metres =
        Pilot.metresWanted(conditions, routes, vehicle) + vehicle.robot().speed() * seconds;
    int end = first;
    while (end < route.size()
        && metres > 0
        && routes.order.blocker(route.get(end)) == PassingOrder.NOBODY) {
      metres -= route.get(end).hold.from().distanceTo(route.get(end).at());
      end++;
    }
    return route.subList(first, end);
  }

  /** Where each robot that has ever been seen may be, with the leases that it would get now. */
  public Map<String, Whereabouts> whereabouts() {
    return roster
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
                routes.releasedPlaces(vehicle).stream(),
                ahead(vehicle, AHEAD).stream().map(Visit::at))
            .toList();
    double room = Math.max(0, routes.order.visit(vehicle.id(), 0).tolerance());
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
        roster.all().stream()
            .collect(
                Collectors.toMap(
                    Vehicle::id,
                    vehicle ->
                        ahead(vehicle, AHEAD).stream()
                            .map(visit -> visit.hold)
                            .collect(Collectors.toCollection(HashSet::new))));
  }

  /** The save may or may not have got to the disk. */
  public void abandonSaving() {
    Map<Integer, Set<Hold>> perhaps = requireNonNull(beingSaved);
    saved.forEach((robot, lease) -> lease.retainAll(perhaps.getOrDefault(robot, Set.of())));
    beingSaved = null;
  }

  public void endSaving() {
    saved = requireNonNull(beingSaved);
    beingSaved = null;
  }
}
