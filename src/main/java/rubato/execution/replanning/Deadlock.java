package rubato.execution.replanning;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import rubato.execution.goals.Intent;
import rubato.execution.goals.Intents;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.ClosedFloor;
import rubato.execution.traffic.Routes;
import rubato.model.Point;
import rubato.model.Roadmap;

/**
 * A robot that is stuck in a crowd, and those about its way. The planner takes only these, and the
 * rest keep their routes.
 */
final class Deadlock {
  /** Each failure adds so many robots to those on the way. */
  private static final int MORE_ROBOTS = 4;

  private static final int MOST_ROBOTS = 24;

  private final Roadmap roadmap;
  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Intents intents;
  private final Vehicle stuck;
  private final Set<Vehicle> members;

  /** Robots that are in another deadlock are left out. */
  Deadlock(
      Roadmap roadmap,
      Roster roster,
      Conditions conditions,
      Routes routes,
      Intents intents,
      Vehicle stuck,
      int failures,
      Set<Integer> taken) {
    this.roadmap = roadmap;
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.intents = intents;
    this.stuck = stuck;
    // Only a plan for the whole way tells pushing another on from getting past it.
    List<Point> onward = routes.onwards.places(stuck.id());
    List<Point> way = onward.isEmpty() ? List.of(end(stuck)) : onward;
    Map<Vehicle, Double> gaps = new LinkedHashMap<>();
    roster.all().stream()
        .filter(other -> other.isAvailable() && !other.equals(stuck) && !taken.contains(other.id()))
        .sorted(Comparator.comparingDouble(other -> end(other).distanceTo(end(stuck))))
        .forEach(
            other ->
                gaps.put(
                    other,
                    way.stream().mapToDouble(end(other)::distanceTo).min().orElseThrow()
                        - reach(other)
                        - reach(stuck)));
    long onTheWay = gaps.values().stream().filter(gap -> gap < -Roadmap.SAME_SPOT).count();
    members =
        gaps.entrySet().stream()
            // Of those on the way, the nearest come first.
            .sorted(
                Comparator.comparingDouble(entry -> Math.max(-Roadmap.SAME_SPOT, entry.getValue())))
            .limit(Math.min(MOST_ROBOTS, onTheWay + MORE_ROBOTS * (1L + failures)))
            .map(Map.Entry::getKey)
            .collect(Collectors.toSet());
  }

  private Point end(Vehicle vehicle) {
    return routes.order.lastVisit(vehicle.id()).at();
  }

  private static double reach(Vehicle vehicle) {
    return vehicle.robot().radius() + vehicle.tolerance();
  }

  private Participant.Role role(Vehicle vehicle) {
    if (intents.of(vehicle) instanceof Intent.Staying) {
      return Participant.Role.STAYS;
    }
    if (vehicle.equals(stuck)) {
      return Participant.Role.WANTED;
    }
    return members.contains(vehicle) ? Participant.Role.MAKES_WAY : Participant.Role.GOES_FIRST;
  }

  List<Participant> cast() {
    return Cast.of(roster, conditions, routes, intents, this::role, vehicle -> true, 0);
  }

  Search search(List<Participant> fleet, ClosedFloor closed) {
    var parking = new Parking(true, closed);
    fleet.stream()
        .filter(Participant::isWanted)
        .map(Participant::target)
        .filter(Objects::nonNull)
        .forEach(berth -> parking.claim(berth.hold(), berth.robot()));
    return new ReplanJob(Search.Kind.JOINT, fleet, roadmap, closed, parking, 0);
  }
}
