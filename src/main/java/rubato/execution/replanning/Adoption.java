package rubato.execution.replanning;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import rubato.execution.Note;
import rubato.execution.goals.Intent;
import rubato.execution.goals.Intents;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Routes;
import rubato.execution.traffic.Visit;

/** Applies the results that are still good when they come back. */
final class Adoption {
  private static final int NAMED = 6;

  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Intents intents;
  private final Verdicts verdicts;
  // Those whose change of mind spoiled the last search for everyone.
  private final BitSet restless = new BitSet();
  private final Map<Integer, String> planners = new HashMap<>();
  private long plans;

  Adoption(
      Roster roster, Conditions conditions, Routes routes, Intents intents, Verdicts verdicts) {
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.intents = intents;
    this.verdicts = verdicts;
  }

  long plans() {
    return plans;
  }

  boolean isRestless(Vehicle vehicle) {
    return restless.get(vehicle.id());
  }

  String plannerOf(Vehicle vehicle) {
    return planners.getOrDefault(vehicle.id(), "");
  }

  void madeBy(String planner, Set<Integer> robots) {
    robots.forEach(robot -> planners.put(robot, planner));
  }

  /**
   * Returns whether the result counts: it has been adopted, or it rightly says that there is none.
   */
  boolean apply(PendingSearch done, SearchResult result) {
    done.fleet.forEach(one -> restless.set(one.robot(), isSentTheWrongWay(done, one, result)));
    if (!done.isCurrent()
        || done.fleet.stream().anyMatch(one -> restless.get(one.robot()))
        || !(result.routes().isEmpty() || adopt(done, result))) {
      return false;
    }
    if (!result.routes().isEmpty()) {
      conditions.note(
          Note.Kind.PLAN,
          done.kind == Search.Kind.REORDER
              ? result.summary()
              : "planned " + names(result) + " " + result.summary());
    }
    // An old goal that cannot be got to sooner still has its route, so nothing has failed.
    if (done.kind != Search.Kind.PRECEDENCE || !result.routes().isEmpty()) {
      done.steadfast().forEach(one -> verdicts.conclude(done, one, result));
    }
    return true;
  }

  /**
   * A robot that has changed its mind spoils no window, since it gets so little more of its way.
   */
  boolean applyWindow(PendingSearch done, SearchResult result) {
    if (result.routes().isEmpty()) {
      conditions.note(Note.Kind.FAULT, "no plan for the crowd: " + result.summary());
      return false;
    }
    boolean adopted =
        done.isCurrent()
            && result.rerouted().stream().noneMatch(this::stays)
            && adopt(done, result);
    if (adopted) {
      done.steadfast().forEach(one -> verdicts.concludeWindow(done, one, result));
    }
    return adopted;
  }

  private boolean stays(int robot) {
    return intents.of(roster.get(robot)) instanceof Intent.Staying;
  }

  private boolean isSentTheWrongWay(PendingSearch done, Participant one, SearchResult result) {
    // One that has got to a stop meanwhile may be moved no more.
    return result.rerouted().contains(one.robot())
        && (stays(one.robot())
            || (one.target() != null && !one.isAtTarget() && done.hasChangedItsMind(one)));
  }

  private boolean adopt(PendingSearch done, SearchResult result) {
    Map<Integer, List<Visit>> found = done.routesFromNow(result);
    if (found.isEmpty() || !routes.order.adopt(found)) {
      return false;
    }
    plans += result.rerouted().isEmpty() ? 0 : 1;
    madeBy(result.planner(), result.rerouted());
    return true;
  }

  private String names(SearchResult result) {
    int more = result.rerouted().size() - NAMED;
    return result.rerouted().stream()
            .limit(NAMED)
            .map(robot -> roster.get(robot).name())
            .collect(Collectors.joining(", "))
        + (more > 0 ? " and " + more + " more" : "");
  }
}
