package rubato.execution.replanning;

import rubato.execution.Goal;
import rubato.execution.Note;
import rubato.execution.goals.GoalBook;
import rubato.execution.goals.Intent;
import rubato.execution.goals.Intents;
import rubato.execution.goals.Places;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Closures;
import rubato.execution.traffic.Routes;
import rubato.model.Micros;

/** Decides what a finished search means for each robot: done, try harder, wait, or give up. */
final class Verdicts {
  /** A place to wait or idle at is given up after so many failures. */
  private static final int FOR_A_PLACE = 2;

  private static final String NO_LANES = "no lanes that it fits lead to the goal";

  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Intents intents;
  private final GoalBook goals;
  private final Places places;
  private final Closures closures;
  private final Needs needs;

  Verdicts(
      Roster roster,
      Conditions conditions,
      Routes routes,
      Intents intents,
      GoalBook goals,
      Places places,
      Closures closures,
      Needs needs) {
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.intents = intents;
    this.goals = goals;
    this.places = places;
    this.closures = closures;
    this.needs = needs;
  }

  void conclude(PendingSearch done, Participant one, SearchResult result) {
    Vehicle vehicle = roster.get(one.robot());
    SearchResult.CutOff cutOff = result.cutOff().get(one.robot());
    boolean rerouted = result.rerouted().contains(one.robot());
    if (rerouted || cutOff != null || done.kind.isForAll()) {
      leaveOldTarget(vehicle, rerouted);
    }
    if (rerouted && !one.isWanted()) {
      wasMoved(vehicle, one);
    }
    if (cutOff != null && cutOff.forGood()) {
      giveUp(vehicle, NO_LANES);
    } else if (rerouted && cutOff == null) {
      needs.forget(vehicle);
    } else if (!done.closed.equals(closures.closed())) {
      // Lanes have opened or closed meanwhile, so a failure says nothing about the present.
      needs.of(vehicle).wake(true);
    } else if (cutOff != null) {
      if (done.staysEnded == intents.staysEnded()) {
        needs.of(vehicle).awaitOpenLanes(cutOff, conditions.now());
      }
    } else if (one.isWanted()) {
      failed(vehicle, done, result);
    }
  }

  /** The same for a probe, whose routes are never driven. */
  void concludeProbe(PendingSearch done, Participant one, SearchResult result) {
    if (result.routes().isEmpty()) {
      conclude(done, one, result);
    } else {
      needs.of(roster.get(one.robot())).provePossible();
    }
  }

  /** The same for a window that has been adopted. */
  void concludeWindow(PendingSearch done, Participant one, SearchResult result) {
    Vehicle vehicle = roster.get(one.robot());
    SearchResult.CutOff cutOff = result.cutOff().get(one.robot());
    intents.routeIsCurrent(vehicle);
    if (result.rerouted().contains(one.robot()) && (one.target() == null || one.isAtTarget())) {
      wasMoved(vehicle, one);
    }
    if (cutOff != null && cutOff.forGood()) {
      giveUp(vehicle, NO_LANES);
    } else if (cutOff != null
        && done.closed.equals(closures.closed())
        && done.staysEnded == intents.staysEnded()) {
      needs.of(vehicle).awaitOpenLanes(cutOff, conditions.now());
    }
  }

  /** Without a new route, a robot must still not go on to a target that it no longer has. */
  private void leaveOldTarget(Vehicle vehicle, boolean rerouted) {
    if (intents.isOutdated(vehicle) && !rerouted) {
      routes.order.cut(vehicle.id(), routes.order.released(vehicle.id()));
    }
    intents.routeIsCurrent(vehicle);
  }

  private void wasMoved(Vehicle vehicle, Participant one) {
    if (one.target() == null) {
      places.madeWay(vehicle);
    } else if (one.progress().lanes() == 0) {
      places.steppedAside(vehicle);
    }
  }

  private void giveUp(Vehicle vehicle, String reason) {
    if (intents.of(vehicle) instanceof Intent.Bound) {
      goals.drop(vehicle, Goal.End.REFUSED, reason);
    } else {
      places.giveUpPlace(vehicle);
    }
  }

  private void failed(Vehicle vehicle, PendingSearch done, SearchResult result) {
    Need need = needs.of(vehicle);
    if (done.kind == Search.Kind.REPAIR) {
      need.repairFailed(conditions.now());
      return;
    }
    need.jointPlanFailed();
    if (done.fleet.stream().filter(Participant::isWanted).count() > 1) {
      return;
    }
    if (result.failure() == SearchResult.Failure.UNDECIDED) {
      need.awaitProbe();
      return;
    }
    boolean forGoal = intents.of(vehicle) instanceof Intent.Bound;
    if (forGoal
        && result.failure() != SearchResult.Failure.NOT_ITS_TURN
        && !result.summary().equals(need.trouble())) {
      conditions.note(
          Note.Kind.FAULT, "no plan for " + vehicle.name() + " yet: " + result.summary());
    }
    long impossibleFor = need.ownPlanFailed(result, conditions.now());
    if (forGoal
        ? impossibleFor >= Micros.of(conditions.settings().goalPatience())
        : need.failures() >= FOR_A_PLACE && intents.of(vehicle).target() != null) {
      giveUp(vehicle, result.summary());
    }
  }
}
