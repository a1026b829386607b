package rubato.execution.goals;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import rubato.execution.Goal;
import rubato.execution.goals.Intent.Adrift;
import rubato.execution.goals.Intent.Bound;
import rubato.execution.goals.Intent.Idle;
import rubato.execution.goals.Intent.Parked;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Call;
import rubato.execution.traffic.Intake;
import rubato.execution.traffic.Pilot;
import rubato.execution.traffic.Routes;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.berth.Berth;
import rubato.model.geometry.Angles;

/** Keeps each robot's goal from when it is given until it ends. */
public final class GoalBook {
  /**
   * Radians. Nav2 stops turning within 0.25 of a goal's yaw, and nobody else will turn the robot.
   */
  private static final double OWN_CONTROLLERS_YAW = 0.3;

  private final Roadmap roadmap;

  private final Conditions conditions;
  private final Routes routes;
  private final Intents intents;
  private final Pilot pilot;
  // By robot, who is to hear how its goal ends.
  private final Map<Integer, Consumer<Goal.Outcome>> listeners = new HashMap<>();

  public GoalBook(
      Roadmap roadmap, Conditions conditions, Routes routes, Intents intents, Pilot pilot) {

    this.roadmap = roadmap;

    this.conditions = conditions;
    this.routes = routes;
    this.intents = intents;
    this.pilot = pilot;
  }

  /** Throws unless a robot can stand at a spot, such as "the goal". */
  Berth berthFor(Robot robot, Spot spot, String what) {
    return Berth.require(roadmap, robot, spot, what);
  }

  /** Replaces a robot's goal by one that is no stop of a job. Returns what ends the old one. */
  Runnable give(Vehicle vehicle, Berth berth, Wish wish, Consumer<Goal.Outcome> listener) {
    OptionalDouble yaw = wish.goal().spot().yaw();
    // A goal that is only repeated keeps its route and its age.
    if (intents.of(vehicle) instanceof Bound bound && berth.isSameAs(bound.target())) {
      Call call = intents.calls(vehicle).get(0);
      boolean turns = !call.yaw().equals(yaw);
      call.face(yaw);
      if (turns) {
        pilot.announce(vehicle);
      }
      return give(vehicle, List.of(call), new Wish(wish.goal(), bound.wish().since()), listener);
    }
    return give(vehicle, List.of(new Call(berth, yaw, 0)), wish, listener);
  }

  /** The same by a goal at the first of some calls. */
  Runnable give(Vehicle vehicle, List<Call> calls, Wish wish, Consumer<Goal.Outcome> listener) {
    var bound = new Bound(calls.get(0).berth, wish);
    if (intents.calls(vehicle).contains(calls.get(0))) {
      intents.set(vehicle, bound, calls);
    } else {
      intents.redirect(vehicle, bound, calls);
    }
    Optional<Consumer<Goal.Outcome>> before =
        Optional.ofNullable(listeners.put(vehicle.id(), listener));
    return () ->
        before.ifPresent(
            one -> one.accept(new Goal.Outcome(Goal.End.REPLACED, "a new goal was given")));
  }

  /** Ends a goal that was not reached. The robot stops at the first place where it may stay. */
  public void drop(Vehicle vehicle, Goal.End end, String reason) {
    if (intents.of(vehicle) instanceof Bound) {
      intents.redirect(vehicle, new Adrift(Intent.Cause.LET_GO, conditions.now()), List.of());
      end(vehicle, end, reason);
    }
  }

  private void end(Vehicle vehicle, Goal.End end, String reason) {
    requireNonNull(listeners.remove(vehicle.id())).accept(new Goal.Outcome(end, reason));
  }

  public void checkArrival(Vehicle vehicle) {
    if (!(intents.of(vehicle) instanceof Bound bound)
        || !vehicle.isOnItsLane()
        || routes.order.released(vehicle.id()) > 0) {
      return;
    }
    Pose pose = vehicle.monitor().pose();
    OptionalDouble yaw = bound.wish().goal().spot().yaw();
    if (vehicle.isAtRest()
        && pose.position().distanceTo(routes.position(vehicle, 0))
            <= intents.reach(vehicle).orElse(-1)
        && Math.abs(Angles.between(pose.yaw(), yaw.orElse(pose.yaw())))
            <= Math.max(
                conditions.settings().yawTolerance(),
                vehicle.driver().isSteered() ? 0 : OWN_CONTROLLERS_YAW)) {
      intents.calls(vehicle).get(0).begin(conditions.now(), conditions.now());
      intents.set(
          vehicle, new Parked(bound.target(), yaw, conditions.now()), intents.calls(vehicle));
      end(vehicle, Goal.End.REACHED, "");
    }
  }

  /** An idle robot that someone has carried off should not come driving back. */
  public void lifted(Intake.Lifted lifted) {
    Vehicle vehicle = lifted.vehicle();
    if (intents.of(vehicle) instanceof Idle idle) {
      Berth home = idle.target();
      if (home == null
          || lifted
              .carriedFrom()
              .filter(at -> at.distanceTo(home.at()) <= Roadmap.SAME_SPOT)
              .isPresent()) {
        intents.set(vehicle, new Adrift(Intent.Cause.PUSHED, conditions.now()));
      }
    }
  }
}
