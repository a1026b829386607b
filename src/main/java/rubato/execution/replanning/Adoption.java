package rubato.execution.replanning;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rubato.execution.Goal;
import rubato.execution.Note;
import rubato.execution.goals.GoalBook;
import rubato.execution.goals.Homes;
import rubato.execution.goals.Intent;
import rubato.execution.goals.Intents;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Onwards;
import rubato.execution.traffic.Routes;
import rubato.model.Micros;
import rubato.model.Numbers;
import rubato.model.geometry.Hold;
import rubato.search.Conflicts;
import rubato.search.rolling.RollingPlanner;

/**
 * Applies the results that are still good when they come back, and keeps what they say about each
 * robot.
 */
final class Adoption {
  /** Windows look again at a robot that is blocked after so long. */
  private static final long WHILE_BLOCKED = Micros.of(0.5);

  private static final int NAMED = 6;

  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Intents intents;
  private final GoalBook goals;
  private final Homes homes;
  private final Doubts doubts;
  private final Homings homings;
  private final Map<Integer, String> makers = new HashMap<>();
  private final Map<Integer, List<Hold>> cutOff = new HashMap<>();
  private final Set<Integer> rerouted = new TreeSet<>();
  private Conflicts conflicts = Conflicts.NONE;
  private long plans;

  Adoption(
      Roster roster,
      Conditions conditions,
      Routes routes,
      Intents intents,
      GoalBook goals,
      Homes homes,
      Doubts doubts,
      Homings homings) {
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.intents = intents;
    this.goals = goals;
    this.homes = homes;
    this.doubts = doubts;
    this.homings = homings;
  }

  long plans() {
    return plans;
  }

  Conflicts conflicts() {
    return conflicts;
  }

  String makerOf(Vehicle vehicle) {
    return makers.getOrDefault(vehicle.id(), "");
  }

  void madeBy(String maker, Set<Integer> robots) {
    robots.forEach(robot -> makers.put(robot, maker));
  }

  Optional<List<Hold>> wayIfOpen(Vehicle vehicle) {
    return Optional.ofNullable(cutOff.get(vehicle.id()))
        .filter(way -> !intents.isOutdated(vehicle));
  }

  /** The robots whose paths have become new since this was last asked. */
  Set<Integer> takeRerouted() {
    Set<Integer> taken = new TreeSet<>(rerouted);
    rerouted.clear();
    return taken;
  }

  /** Takes the planner's plan for a fleet at rest, unless a robot has changed its mind. */
  boolean adoptForAll(PendingSearch done, SearchResult.Planned planned) {
    String ratio = Numbers.brief(Numbers.roundedUp(planned.solved().provenRatio(), 3));
    if (done.steadfast().size() < done.fleet.size()
        || !adopt(done, planned, ", at most " + ratio + " times the optimum")) {
      return false;
    }
    cutOff.clear();
    done.fleet.forEach(one -> intents.routeIsCurrent(roster.get(one.robot())));
    return true;
  }

  /**
   * Takes its plan for one robot. That follows other moves, so its bound says nothing about what is
   * driven.
   */
  boolean adoptForOne(PendingSearch done, SearchResult.Planned planned) {
    return adopt(done, planned, ", for a robot that was blocked");
  }

  /** The same for idle robots. */
  boolean adoptForHomes(PendingSearch done, SearchResult.Planned planned) {
    return adopt(done, planned, ", for idle robots to let each other by");
  }

  private boolean adopt(PendingSearch done, SearchResult.Planned planned, String remark) {
    if (!done.adopt(planned.routes())) {
      return false;
    }
    plans++;
    routes.onwards.replace(Map.of());
    rerouted.addAll(planned.rerouted());
    madeBy(planned.solved().planner().toString(), planned.rerouted());
    note(planned.rerouted(), planned.solved().planner() + remark);
    return true;
  }

  private void note(Set<Integer> robots, String how) {
    int more = robots.size() - NAMED;
    conditions.note(
        Note.Kind.PLAN,
        robots.stream()
                .limit(NAMED)
                .map(robot -> roster.get(robot).name())
                .collect(Collectors.joining(", ", "planned ", ""))
            + (more > 0 ? " and " + more + " more" : "")
            + " by "
            + how);
  }

  /** Where most routes end short they change all the time, which is no news. */
  private void note(Map<Integer, RollingPlanner.Outlook> outlooks) {
    Map<String, Set<Integer>> byMaker = new TreeMap<>();
    outlooks.forEach(
        (robot, outlook) -> {
          if (outlook.maker() != null && outlook.complete()) {
            byMaker.computeIfAbsent(outlook.maker(), maker -> new TreeSet<>()).add(robot);
          }
        });
    if (2 * outlooks.values().stream().filter(RollingPlanner.Outlook::complete).count()
        > outlooks.size()) {
      byMaker.forEach((maker, robots) -> note(robots, maker));
    }
  }

  /**
   * Takes a window. Returns for how many microseconds its routes will do; nothing if it is out of
   * date.
   */
  OptionalLong adopt(PendingSearch done, SearchResult.Window window) {
    if (!done.adopt(window.routes())) {
      return OptionalLong.empty();
    }
    conflicts = window.conflicts();
    cutOff.clear();
    long lasts = Micros.FOREVER;
    for (Map.Entry<Integer, RollingPlanner.Outlook> entry : window.outlooks().entrySet()) {
      RollingPlanner.Outlook outlook = entry.getValue();
      lasts =
          outlook.complete()
              ? lasts
              : Math.min(
                  lasts, Math.min(window.lasts(), outlook.blocked() ? WHILE_BLOCKED : lasts));
      if (outlook.maker() != null) {
        makers.put(entry.getKey(), outlook.maker());
      }
    }
    Map<Integer, Onwards.Onward> onwards = new HashMap<>();
    for (Participant one : done.steadfast()) {
      Vehicle vehicle = roster.get(one.robot());
      RollingPlanner.Outlook outlook = requireNonNull(window.outlooks().get(one.robot()));
      // A route that only grows towards its target is no new path.
      if (intents.isOutdated(vehicle)
          || (outlook.maker() != null
              && (outlook.complete() || intents.lanesToTarget(vehicle) >= 0))) {
        rerouted.add(one.robot());
      }
      intents.routeIsCurrent(vehicle);
      doubts.see(vehicle, one, outlook, done.fleet.size());
      if (outlook.onward() != null && doubts.trouble(vehicle).isEmpty()) {
        onwards.put(
            one.robot(),
            new Onwards.Onward(
                routes.order.lastVisit(one.robot()).graph, outlook.onward(), outlook.beyond()));
      }
      conclude(vehicle, outlook, window.cutOff().get(one.robot()));
    }
    routes.onwards.replace(onwards);
    note(window.outlooks());
    plans += rerouted.isEmpty() ? 0 : 1;
    return OptionalLong.of(lasts);
  }

  private void conclude(
      Vehicle vehicle, RollingPlanner.Outlook outlook, @Nullable List<Hold> wayIfOpen) {
    if (intents.of(vehicle) instanceof Intent.Parked) {
      if (wayIfOpen != null) {
        homes.giveUp(vehicle);
      } else {
        homings.see(vehicle, outlook);
      }
    } else if (wayIfOpen != null && wayIfOpen.isEmpty()) {
      goals.drop(vehicle, Goal.End.REFUSED, "no lanes that it fits lead to the goal");
    } else if (wayIfOpen != null) {
      cutOff.put(vehicle.id(), wayIfOpen);
    }
  }
}
