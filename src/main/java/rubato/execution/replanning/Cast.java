package rubato.execution.replanning;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import rubato.execution.goals.Intent;
import rubato.execution.goals.Intents;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Routes;
import rubato.model.berth.Berth;

/** Makes the copies that a search works on. */
final class Cast {
  private Cast() {}

  /**
   * Every robot that can be planned for.
   *
   * @param whole those that keep their whole routes
   * @param lookAhead the others keep what begins within so many microseconds
   */
  static List<Participant> of(
      Roster roster,
      Conditions conditions,
      Routes routes,
      Intents intents,
      Function<Vehicle, Participant.Role> roles,
      Predicate<Vehicle> whole,
      long lookAhead) {
    List<Vehicle> available = roster.all().stream().filter(Vehicle::isAvailable).toList();
    List<Progress> progress =
        available.stream().map(vehicle -> Progress.of(routes, vehicle)).toList();
    Map<Integer, Integer> committed =
        Commitment.of(progress, ids(available, intents::isOutdated), lookAhead);
    Set<Integer> kept = ids(available, whole);
    if (!kept.isEmpty()) {
      Commitment.extend(committed, progress, kept);
    }
    Map<String, Berth> targets = targets(roster, intents, roles);
    List<Participant> fleet = new ArrayList<>();
    for (Progress one : progress) {
      Vehicle vehicle = roster.get(one.robot());
      Participant.Role role = roles.apply(vehicle);
      boolean outdated = intents.isOutdated(vehicle);
      boolean pursued =
          role == Participant.Role.WANTED || (!outdated && intents.endsAtTarget(vehicle));
      fleet.add(
          new Participant(
              one,
              committed.getOrDefault(one.robot(), 0),
              pursued ? targets.get(vehicle.name()) : null,
              outdated || role == Participant.Role.MAKES_WAY,
              role,
              intents.of(vehicle) instanceof Intent.Staying staying
                  ? staying.left(conditions.now())
                  : 0));
    }
    return fleet;
  }

  private static Set<Integer> ids(List<Vehicle> vehicles, Predicate<Vehicle> wanted) {
    return vehicles.stream().filter(wanted).map(Vehicle::id).collect(Collectors.toSet());
  }

  /** By name, the targets that count, each as tight as its neighbours need. */
  static Map<String, Berth> targets(
      Roster roster, Intents intents, Function<Vehicle, Participant.Role> roles) {
    return Berth.together(
            roster.all().stream()
                .filter(
                    vehicle ->
                        vehicle.isAvailable()
                            ? roles.apply(vehicle) != Participant.Role.MAKES_WAY
                            : intents.of(vehicle) instanceof Intent.Bound)
                .map(vehicle -> intents.of(vehicle).target())
                .filter(Objects::nonNull)
                .toList())
        .stream()
        .collect(Collectors.toMap(berth -> berth.robot().name(), berth -> berth));
  }
}
