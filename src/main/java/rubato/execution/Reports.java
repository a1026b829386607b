package rubato.execution;

import java.util.Optional;
import java.util.stream.Stream;
import rubato.execution.goals.Intent;
import rubato.execution.goals.Wish;
import rubato.execution.robots.RobotState;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.PassingOrder;
import rubato.execution.traffic.Routes;
import rubato.model.Numbers;
import rubato.model.berth.Berth;
import rubato.model.geometry.Hold;
import rubato.model.work.Area;

/** Says what each robot is doing, what it waits for, and what a person can do about that. */
final class Reports {
  /** Why a robot waits, and the robot that it waits for, if any. */
  private record Wait(String why, String other) {}

  private static final Wait NONE = new Wait("", "");

  private final Parts parts;

  Reports(Parts parts) {
    this.parts = parts;
  }

  RobotReport of(Vehicle vehicle) {
    Routes routes = parts.routes;
    Intent intent = parts.intents.of(vehicle);
    boolean planned = parts.intents.hasWayToTarget(vehicle) && !(intent instanceof Intent.Queued);
    boolean underway =
        planned
            && (routes.order.lanesLeft(vehicle.id()) > 0 || !parts.intents.endsAtTarget(vehicle));
    RobotReport.Status status = status(vehicle);
    Wait wait = waitOf(vehicle, status);
    return new RobotReport(
        vehicle.name(),
        status,
        detail(vehicle, status, wait),
        vehicle.monitor().hasPose() ? Optional.of(vehicle.monitor().pose()) : Optional.empty(),
        parts.intents.wish(vehicle).map(Wish::goal),
        Optional.ofNullable(intent.target()).map(Berth::at),
        underway ? parts.forecasts.secondsToGo(vehicle) : planned ? 0 : Double.NaN,
        underway ? parts.forecasts.lateness(vehicle) : 0,
        wait.other,
        routes.releasedPlaces(vehicle),
        vehicle.isOnRoadmap() ? routes.offLane(vehicle) : 0,
        vehicle.monitor().poseAge(parts.conditions.now()),
        parts.replanning.plannerOf(vehicle));
  }

  /** What keeps a robot from getting on, with its name; empty if nothing does. */
  String hindrance(Vehicle vehicle) {
    RobotReport.Status status = status(vehicle);
    String detail = detail(vehicle, status, waitOf(vehicle, status));
    return detail.isEmpty() && status != RobotReport.Status.PAUSED
        ? ""
        : describe(vehicle, status)
            + (detail.isEmpty()
                ? ""
                : (status == RobotReport.Status.STAYING ? " " : ": ") + detail);
  }

  private static String describe(Vehicle vehicle, RobotReport.Status status) {
    return vehicle.name()
        + (status == RobotReport.Status.NO_POSE ? " has " : " is ")
        + status.label().replace('_', ' ');
  }

  private RobotReport.Status status(Vehicle vehicle) {
    if (!vehicle.isInService()) {
      return vehicle.isPresent() ? RobotReport.Status.OUT_OF_SERVICE : RobotReport.Status.REMOVED;
    }
    if (vehicle.isSilent()) {
      return vehicle.monitor().hasPose() ? RobotReport.Status.SILENT : RobotReport.Status.NO_POSE;
    }
    if (!vehicle.isOnItsLane()) {
      return parts.conditions.hasStarted()
          ? RobotReport.Status.OFF_ROADMAP
          : RobotReport.Status.WAITING;
    }
    if (parts.conditions.isPaused()) {
      return RobotReport.Status.PAUSED;
    }
    if (!vehicle.isAvailable()) {
      return vehicle.state() instanceof RobotState.Halted
          ? RobotReport.Status.HALTED
          : RobotReport.Status.STALLED;
    }
    return parts.intake.isJoining(vehicle) ? RobotReport.Status.JOINING : statusOnRoute(vehicle);
  }

  private RobotReport.Status statusOnRoute(Vehicle vehicle) {
    PassingOrder order = parts.routes.order;
    Intent intent = parts.intents.of(vehicle);
    if (intent instanceof Intent.Staying) {
      return RobotReport.Status.STAYING;
    }
    if (order.released(vehicle.id()) > 0) {
      return RobotReport.Status.DRIVING;
    }
    if (!waitOf(vehicle, RobotReport.Status.WAITING).equals(NONE)) {
      return RobotReport.Status.WAITING;
    }
    if (order.lanesLeft(vehicle.id()) > 0 || !parts.intents.endsAtTarget(vehicle)) {
      return RobotReport.Status.PLANNING;
    }
    return intent instanceof Intent.Idle ? RobotReport.Status.IDLE : RobotReport.Status.DRIVING;
  }

  private Wait waitOf(Vehicle vehicle, RobotReport.Status status) {
    if (status != RobotReport.Status.WAITING) {
      return status == RobotReport.Status.DRIVING
              && parts.intents.of(vehicle) instanceof Intent.Queued queued
          ? forItsTurn(queued)
          : NONE;
    }
    if (!parts.conditions.hasStarted()) {
      return new Wait(
          "the fleet starts once " + parts.startup.awaited() + " has been seen at rest", "");
    }
    int blocker = parts.routes.order.blocker(vehicle.id());
    if (blocker != PassingOrder.NOBODY) {
      String name = parts.roster.get(blocker).name();
      return new Wait(name + " passes first", name);
    }
    if (parts.intents.of(vehicle) instanceof Intent.Queued queued) {
      return forItsTurn(queued);
    }
    if (parts.intents.endsAtTarget(vehicle)) {
      return parts
          .passingFirst(vehicle)
          .map(
              other ->
                  new Wait(
                      other.name() + " has waited longer, and passes before its stay",
                      other.name()))
          .orElse(NONE);
    }
    if (parts.intents.hasWayToTarget(vehicle)) {
      return new Wait("it lets others pass first", "");
    }
    return parts.replanning.isCutOff(vehicle)
        ? forOpenLanes(vehicle)
        : new Wait(parts.replanning.trouble(vehicle), "");
  }

  private Wait forItsTurn(Intent.Queued queued) {
    if (queued.behind() == PassingOrder.NOBODY) {
      return parts
          .turns
          .areaOverGoal(queued.wish())
          .map(
              area ->
                  new Wait(
                      "its goal is in the closed area '"
                          + area.name()
                          + "'; reopen that, or cancel",
                      ""))
          .orElse(NONE);
    }
    Vehicle ahead = parts.roster.get(queued.behind());
    Intent intent = parts.intents.of(ahead);
    String doing =
        intent instanceof Intent.Staying
            ? " stays " + parts.jobs.stayOf(ahead)
            : intent instanceof Intent.Wanting
                ? " is bound for the same place"
                : " is parked on its goal";
    return new Wait(ahead.name() + doing, ahead.name());
  }

  /** Names what lies first on the way that the robot would take with all lanes open. */
  private Wait forOpenLanes(Vehicle vehicle) {
    for (Hold lane : parts.replanning.wayIfOpen(vehicle)) {
      Optional<Area> area = parts.closures.areaBarring(vehicle.robot(), lane);
      if (area.isPresent()) {
        return new Wait(
            "the closed area '" + area.get().name() + "' blocks the only way; reopen it", "");
      }
      for (Vehicle other : parts.roster.all()) {
        if (!other.equals(vehicle) && floorKeptBy(other).anyMatch(lane::overlaps)) {
          // A robot may wait for a stay to end, though there is a long way round.
          String way = status(other) == RobotReport.Status.STAYING ? "the way" : "the only way";
          return new Wait(other.name() + " blocks " + way + remedy(other), other.name());
        }
      }
    }
    return new Wait(
        parts.blockages.awaitedBy(vehicle).orElse("no open lanes lead to a free place"), "");
  }

  private Stream<Hold> floorKeptBy(Vehicle vehicle) {
    return parts.intents.of(vehicle) instanceof Intent.Staying && vehicle.isAvailable()
        ? Stream.of(parts.routes.order.lastVisit(vehicle.id()).hold)
        : parts.strays.floorClosedBy(vehicle);
  }

  private String remedy(Vehicle other) {
    RobotReport.Status status = status(other);
    return switch (status) {
      case STAYING -> "; it stays " + parts.jobs.stayOf(other);
      case SILENT, NO_POSE -> "; switch it on, or take it off the floor and remove it";
      case STALLED, OUT_OF_SERVICE, OFF_ROADMAP ->
          "; it is " + status.label().replace('_', ' ') + ", so move it";
      default -> "";
    };
  }

  private String detail(Vehicle vehicle, RobotReport.Status status, Wait wait) {
    RobotState state = vehicle.state();
    return switch (status) {
      case NO_POSE -> "no pose has arrived";
      case SILENT ->
          "its last pose is "
              + Numbers.rounded(vehicle.monitor().poseAge(parts.conditions.now()), 1)
              + " s old";
      case OFF_ROADMAP ->
          state instanceof RobotState.Stray stray && !stray.why().isEmpty()
              ? stray.why()
              : "it is taken in once it is at rest";
      case HALTED -> ((RobotState.Halted) state).why();
      case STALLED -> "it is free to drive, but does not move";
      case WAITING, DRIVING -> wait.why;
      case STAYING -> parts.jobs.stayOf(vehicle);
      case OUT_OF_SERVICE ->
          vehicle.isOnRoadmap()
              ? "it keeps its lanes until it is seen at rest"
              : "a person can return it to service, or remove it";
      case PAUSED, JOINING, PLANNING, IDLE, REMOVED -> "";
    };
  }
}
