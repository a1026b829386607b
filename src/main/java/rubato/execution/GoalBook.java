package rubato.execution;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import rubato.model.Angles;
import rubato.model.BadInputException;
import rubato.model.Pose;

/** Keeps each robot's goal from when it is given until it ends. */
final class GoalBook {
  /**
   * Radians. Nav2 stops turning within 0.25 of a goal's yaw, and nobody else will turn the robot.
   */
  private static final double OWN_CONTROLLERS_YAW = 0.3;

  private final Floor floor;
  private final Pilot pilot;
  private long serial;

  GoalBook(Floor floor, Pilot pilot) {
    this.floor = floor;
    this.pilot = pilot;
  }

  /** Metres within which a robot has reached its goal. */
  static double reachDistance(Floor floor, Vehicle vehicle) {
    double arrival = floor.arrivalDistance(vehicle);
    return vehicle.entry.steered() ? Math.min(arrival, floor.settings.goalTolerance()) : arrival;
  }

  void give(Vehicle vehicle, Goal goal) {
    int place;
    try {
      place = floor.site.roadmap().placeAt(goal.spot().position(), vehicle.robot(), "the goal");
      if (!Double.isFinite(goal.spot().yaw().orElse(0))) {
        throw new BadInputException("the goal's yaw is not a number");
      }
    } catch (BadInputException refusal) {
      floor.commands.goalEnded(
          vehicle.index, goal, Goal.End.REFUSED, String.valueOf(refusal.getMessage()));
      return;
    }
    Goal old = vehicle.goal;
    // A goal that is only repeated keeps its plan, and its turn among those who want the place.
    if (old == null || place != vehicle.goalPlace) {
      vehicle.goalPlace = place;
      vehicle.goalSerial = ++serial;
      vehicle.goalTurn = place == vehicle.home ? 0 : serial;
      changeOfMind(vehicle);
    }
    boolean newYaw = !vehicle.parkedYaw.equals(goal.spot().yaw());
    vehicle.goal = goal;
    vehicle.parkedYaw = goal.spot().yaw();
    floor.commands.goalAccepted(vehicle.index, goal);
    if (old != null) {
      floor.commands.goalEnded(vehicle.index, old, Goal.End.REPLACED, "a new goal was given");
    }
    if (newYaw) {
      pilot.announce(vehicle);
    }
  }

  /** Ends a goal that was not reached. The robot stops at the first place where it may stay. */
  void drop(Vehicle vehicle, Goal.End end, String reason) {
    Goal goal = vehicle.goal;
    if (goal != null) {
      vehicle.goal = null;
      vehicle.goalSerial = ++serial;
      vehicle.parkedYaw = OptionalDouble.empty();
      changeOfMind(vehicle);
      floor.commands.goalEnded(vehicle.index, goal, end, reason);
    }
  }

  private void changeOfMind(Vehicle vehicle) {
    vehicle.home = Vehicle.NOWHERE;
    vehicle.homeIsByChance = true;
    vehicle.goalChanged = true;
    vehicle.fence =
        Math.min(
            vehicle.fence, floor.order.passed(vehicle.index) + floor.order.released(vehicle.index));
    if (floor.isOnRoadmap(vehicle) && !vehicle.isStopping()) {
      vehicle.planAfresh();
    }
  }

  void checkArrival(Vehicle vehicle) {
    Goal goal = vehicle.goal;
    int robot = vehicle.index;
    if (goal == null
        || !floor.isOnRoadmap(vehicle)
        || floor.order.lanesLeft(robot) > 0
        || floor.order.lastPlace(robot) != vehicle.goalPlace) {
      return;
    }
    Pose pose = vehicle.monitor.pose();
    double yawError = Angles.between(pose.yaw(), goal.spot().yaw().orElse(pose.yaw()));
    if (vehicle.waitsForOwner == PassingOrder.NOBODY
        && pose.position().distanceTo(floor.position(vehicle, 0)) <= reachDistance(floor, vehicle)
        && Math.abs(yawError)
            <= Math.max(
                floor.settings.yawTolerance(), vehicle.entry.steered() ? 0 : OWN_CONTROLLERS_YAW)) {
      vehicle.goal = null;
      vehicle.home = vehicle.goalPlace;
      vehicle.homeIsByChance = false;
      vehicle.planAfresh();
      floor.commands.goalEnded(robot, goal, Goal.End.REACHED, "");
    }
  }

  /** Gives each place to the robot that is parked on it, or else to the first that asked for it. */
  void settleClaims() {
    Map<Integer, Integer> owners = new HashMap<>();
    floor.vehicles.stream()
        .filter(vehicle -> vehicle.goal == null && vehicle.home != Vehicle.NOWHERE)
        .forEach(
            vehicle -> {
              if (owners.putIfAbsent(vehicle.home, vehicle.index) != null) {
                vehicle.home = Vehicle.NOWHERE;
              }
            });
    floor.vehicles.stream()
        .filter(vehicle -> vehicle.goal != null)
        .sorted(Comparator.comparingLong(vehicle -> vehicle.goalTurn))
        .forEach(
            vehicle -> {
              int owner =
                  Objects.requireNonNullElse(
                      owners.putIfAbsent(vehicle.goalPlace, vehicle.index), PassingOrder.NOBODY);
              vehicle.waitsForOwner = owner;
            });
    Set<Integer> entrances = floor.wantedEntrances();

    for (Vehicle vehicle : floor.vehicles) {

      boolean homeless =
          vehicle.goal == null
              && vehicle.home == Vehicle.NOWHERE
              && !vehicle.goalChanged
              && floor.isOnRoadmap(vehicle);
      if (homeless
          && owners.putIfAbsent(floor.order.lastPlace(vehicle.index), vehicle.index) == null) {
        vehicle.home = floor.order.lastPlace(vehicle.index);
        vehicle.planAfresh();
      }
      vehicle.makesRoom =
          floor.isOnRoadmap(vehicle)
              && entrances.contains(vehicle.goal == null ? vehicle.home : vehicle.goalPlace);
    }
  }
}
