package rubato.execution.goals;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import rubato.execution.Goal;
import rubato.execution.goals.Intent.Adrift;
import rubato.execution.goals.Intent.Bound;
import rubato.execution.goals.Intent.Idle;
import rubato.execution.goals.Intent.Parked;
import rubato.execution.goals.Intent.Queued;
import rubato.execution.goals.Intent.Wanting;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Intake;
import rubato.execution.traffic.PassingOrder;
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
  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Intents intents;
  private final Pilot pilot;
  // By robot, who is to hear how its goal ends.
  private final Map<Integer, Consumer<Goal.Outcome>> listeners = new HashMap<>();

  public GoalBook(
      Roadmap roadmap,
      Roster roster,
      Conditions conditions,
      Routes routes,
      Intents intents,
      Pilot pilot) {
    this.roadmap = roadmap;
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.intents = intents;
    this.pilot = pilot;
  }

  /** Throws unless a robot can stand at a spot, such as "the goal". */
  Berth berthFor(Robot robot, Spot spot, String what) {
    return Berth.require(roadmap, robot, spot, what);
  }

  /** Replaces a robot's goal. Returns what ends the old one. */
  Runnable give(Vehicle vehicle, Wish wish, Consumer<Goal.Outcome> listener) {
    Goal goal = wish.goal();
    Berth berth = wish.berth();
    Intent old = intents.of(vehicle);
    OptionalDouble oldYaw = intents.parkedYaw(vehicle);
    // A goal that is only repeated keeps its plan, its age and its turn.
    if (old instanceof Bound bound && isSame(berth, bound.target())) {
      intents.set(vehicle, new Bound(bound.wish().withGoal(goal), bound.dueAt()));
    } else if (old instanceof Queued queued && isSame(berth, queued.wish().berth())) {
      intents.set(
          vehicle, new Queued(queued.wish().withGoal(goal), queued.target(), queued.behind()));
    } else if (isSame(berth, old.target()) && !hasRival(vehicle, berth)) {
      intents.set(vehicle, Bound.from(vehicle, wish, conditions.now()));
    } else {
      intents.redirect(vehicle, new Queued(wish, null, PassingOrder.NOBODY));
    }
    if (!oldYaw.equals(intents.parkedYaw(vehicle))) {
      pilot.announce(vehicle);
    }
    Optional<Consumer<Goal.Outcome>> before =
        Optional.ofNullable(listeners.put(vehicle.id(), listener));
    return () ->
        before.ifPresent(
            one -> one.accept(new Goal.Outcome(Goal.End.REPLACED, "a new goal was given")));
  }

  /**
   * Whether the robot that has had a spot must queue for it again. Another may have waited long for
   * it, or have got the claim since this one was pushed off.
   */
  private boolean hasRival(Vehicle vehicle, Berth berth) {
    return roster.all().stream()
        .filter(other -> !other.equals(vehicle))
        .map(intents::of)
        .anyMatch(
            other ->
                other instanceof Queued queued
                    ? queued.wish().berth().gapTo(berth) < 0
                        && conditions.hasPassed(
                            conditions.settings().claimTimeout(), queued.wish().since())
                    : other.target() != null && other.target().gapTo(berth) < 0);
  }

  private static boolean isSame(Berth berth, @Nullable Berth other) {
    return other != null && berth.isSameAs(other);
  }

  /** Ends a goal that was not reached. The robot stops at the first place where it may stay. */
  public void drop(Vehicle vehicle, Goal.End end, String reason) {
    if (intents.of(vehicle) instanceof Wanting) {
      intents.redirect(vehicle, new Adrift(Intent.Cause.LET_GO, conditions.now()));
      end(vehicle, end, reason);
    }
  }

  private void end(Vehicle vehicle, Goal.End end, String reason) {
    requireNonNull(listeners.remove(vehicle.id())).accept(new Goal.Outcome(end, reason));
  }

  public void checkArrival(Vehicle vehicle) {
    if (!(intents.of(vehicle) instanceof Bound bound)
        || !vehicle.isOnItsLane()
        || routes.order.lanesLeft(vehicle.id()) > 0) {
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
      intents.set(vehicle, new Parked(bound.target(), yaw, conditions.now()));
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
