package rubato.execution;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import rubato.execution.goals.Hindrances;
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
final class Reports implements Hindrances {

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
        wait,
        routes.releasedPlaces(vehicle),
        vehicle.isOnRoadmap() ? routes.offLane(vehicle) : 0,
        vehicle.monitor().poseAge(parts.conditions.now()),
        parts.replanning.plannerOf(vehicle));
  }

  @Override
  public Hindrance hindranceOf(Vehicle vehicle) {
    RobotReport.Status status = status(vehicle);
    Wait wait = waitOf(vehicle, status);
    String detail = detail(vehicle, status, wait);
    return new Hindrance(
        wait,
        detail.isEmpty() && status != RobotReport.Status.PAUSED
            ? ""
            : describe(vehicle, status)
                + (detail.isEmpty()
                    ? ""
                    : (status == RobotReport.Status.STAYING ? " " : ": ") + detail));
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
    if (!waitOf(vehicle, RobotReport.Status.WAITING).equals(Wait.NONE)) {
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
          : Wait.NONE;
    }
    if (!parts.conditions.hasStarted()) {
      return Wait.Kind.START.about(parts.startup.awaited());
    }
    int blocker = parts.routes.order.blocker(vehicle.id());
    if (blocker != PassingOrder.NOBODY) {
      return Wait.Kind.PASSING.of(parts.roster.get(blocker).name());
    }
    if (parts.leases.keepWaiting(vehicle)) {
      return Wait.Kind.SAVING.of("");
    }
    if (parts.intents.of(vehicle) instanceof Intent.Queued queued) {
      return forItsTurn(queued);
    }
    if (parts.intents.endsAtTarget(vehicle)) {
      return parts
          .passingFirst(vehicle)
          .map(other -> Wait.Kind.PASSING_BEFORE_STAY.of(other.name()))
          .orElse(Wait.NONE);
    }
    if (parts.intents.hasWayToTarget(vehicle)) {
      return Wait.Kind.OTHERS_PASSING.of("");
    }
    return parts.replanning.isCutOff(vehicle)
        ? firstBarrier(vehicle, parts.replanning.wayIfOpen(vehicle))
        : Optional.of(parts.replanning.trouble(vehicle))
            .filter(trouble -> !trouble.isEmpty())
            .map(Wait.Kind.PLAN::about)
            .orElse(Wait.NONE);
  }

  private Wait forItsTurn(Intent.Queued queued) {
    if (queued.behind() == PassingOrder.NOBODY) {
      return parts
          .turns
          .areaOverGoal(queued.wish())
          .map(area -> Wait.Kind.AREA_ON_GOAL.about(area.name()))
          .orElse(Wait.NONE);
    }
    Vehicle ahead = parts.roster.get(queued.behind());
    Intent intent = parts.intents.of(ahead);
    if (intent instanceof Intent.Staying) {
      return Wait.Kind.STAY_ON_GOAL.of(ahead.name(), parts.jobs.stayOf(ahead));
    }
    return (intent instanceof Intent.Wanting ? Wait.Kind.RIVAL : Wait.Kind.PARKED_ON_GOAL)
        .of(ahead.name());
  }

  @Override
  public Wait firstBarrier(Vehicle vehicle, List<Hold> way) {
    for (Hold lane : way) {
      Optional<Area> area = parts.closures.areaBarring(vehicle.robot(), lane);
      if (area.isPresent()) {
        return Wait.Kind.AREA_IN_WAY.about(area.get().name());
      }
      for (Vehicle other : parts.roster.all()) {
        if (!other.equals(vehicle) && floorKeptBy(other).anyMatch(lane::overlaps)) {
          return inTheWay(other);
        }
      }
    }
    return parts.blockages.awaitedBy(vehicle).orElse(Wait.Kind.NO_OPEN_LANES.of(""));
  }

  private Stream<Hold> floorKeptBy(Vehicle vehicle) {
    return parts.intents.of(vehicle) instanceof Intent.Staying && vehicle.isAvailable()
        ? Stream.of(parts.routes.order.lastVisit(vehicle.id()).hold)
        : parts.strays.floorClosedBy(vehicle);
  }

  private Wait inTheWay(Vehicle other) {
    RobotReport.Status status = status(other);
    return switch (status) {
      case STAYING -> Wait.Kind.STAY_IN_WAY.of(other.name(), parts.jobs.stayOf(other));
      case SILENT, NO_POSE -> Wait.Kind.SILENT_IN_WAY.of(other.name());
      case STALLED, OUT_OF_SERVICE, OFF_ROADMAP ->
          Wait.Kind.STUCK_IN_WAY.of(other.name(), status.label().replace('_', ' '));
      default -> Wait.Kind.ROBOT_IN_WAY.of(other.name());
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
      case WAITING, DRIVING -> wait.words();
      case STAYING -> parts.jobs.stayOf(vehicle);
      case OUT_OF_SERVICE ->
          vehicle.isOnRoadmap()
              ? "it keeps its lanes until it is seen at rest"
              : "a person can return it to service, or remove it";
      case PAUSED, JOINING, PLANNING, IDLE, REMOVED -> "";
    };
  }
}
