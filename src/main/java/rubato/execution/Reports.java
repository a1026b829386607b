package rubato.execution;

import java.util.List;
import java.util.Optional;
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
    boolean planned = parts.intents.hasWayToTarget(vehicle);
    boolean underway = planned && parts.intents.lanesToTarget(vehicle) != 0;
    RobotReport.Status status = status(vehicle);
    Wait wait = waitOf(vehicle, status);
    return new RobotReport(
        vehicle.name(),
        status,
        detail(vehicle, status, wait),
        vehicle.monitor().hasPose() ? Optional.of(vehicle.monitor().pose()) : Optional.empty(),
        parts
            .intents
            .wish(vehicle)
            .map(Wish::goal)
            .filter(goal -> !parts.errands.isOnErrand(vehicle)),
        Optional.ofNullable(intent.target())
            .map(Berth::at)
            .or(
                () ->
                    vehicle.isAvailable()
                        ? Optional.of(routes.order.lastVisit(vehicle.id()).at())
                        : Optional.empty()),
        underway ? parts.forecasts.secondsToGo(vehicle) : planned ? 0 : Double.NaN,
        underway ? parts.forecasts.lateness(vehicle) : 0,
        wait,
        routes.releasedPlaces(vehicle),
        vehicle.isOnRoadmap() ? routes.offLane(vehicle) : 0,
        vehicle.monitor().poseAge(parts.conditions.now()),
        parts.replanning.plannerOf(vehicle),
        vehicle.load(),
        parts.chargers.reportOf(vehicle));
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
    if (parts.intents.lanesToTarget(vehicle) != 0) {
      return RobotReport.Status.PLANNING;
    }
    if (!(intent instanceof Intent.Idle)) {
      return RobotReport.Status.DRIVING;
    }
    return parts.errands.isOnErrand(vehicle)
        ? RobotReport.Status.CHARGING
        : RobotReport.Status.IDLE;
  }

  private Wait waitOf(Vehicle vehicle, RobotReport.Status status) {
    if (status != RobotReport.Status.WAITING) {
      return Wait.NONE;
    }
    if (!parts.conditions.hasStarted()) {
      return Wait.Kind.START.about(parts.startup.awaited());
    }
    if (parts.intents.lanesToTarget(vehicle) == 0) {
      return Wait.NONE;
    }
    Wait forGoal =
        parts.intents.of(vehicle) instanceof Intent.Bound bound
            ? forGoal(vehicle, bound.target())
            : Wait.NONE;
    if (!forGoal.equals(Wait.NONE)) {
      return forGoal;
    }
    int blocker = parts.routes.order.blocker(vehicle.id());
    if (blocker != PassingOrder.NOBODY) {
      return behind(vehicle, parts.roster.get(blocker));
    }
    if (parts.leases.keepWaiting(vehicle)) {
      return Wait.Kind.SAVING.of("");
    }
    if (parts.routes.order.lanesLeft(vehicle.id()) > 0 || !parts.intents.hasWayToTarget(vehicle)) {
      return Wait.NONE;
    }
    return stayIn(parts.routes.onwards.holds(vehicle.id()), vehicle)
        .map(this::inTheWay)
        .orElse(Wait.Kind.OTHERS_PASSING.of(""));
  }

  /** What keeps a robot from its goal, however the traffic goes. */
  private Wait forGoal(Vehicle vehicle, Berth goal) {
    return parts
        .homes
        .areaOver(goal)
        .map(area -> Wait.Kind.AREA_ON_GOAL.about(area.name()))
        .or(() -> parts.replanning.wayIfOpen(vehicle).map(way -> firstBarrier(vehicle, way)))
        .or(
            () ->
                parts
                    .homes
                    .keeperFor(vehicle)
                    .map(keeper -> Wait.Kind.PARKED_ON_GOAL.of(keeper.name())))
        .or(
            () ->
                stayIn(List.of(goal.hold()), vehicle)
                    .map(other -> Wait.Kind.STAY_ON_GOAL.of(other.name(), stayOf(other))))
        .or(
            () ->
                Optional.of(parts.replanning.trouble(vehicle))
                    .filter(trouble -> !trouble.isEmpty())
                    .map(Wait.Kind.PLAN::about))
        .orElse(Wait.NONE);
  }

  private boolean stays(Vehicle vehicle) {
    return (parts.intents.of(vehicle) instanceof Intent.Staying
            || parts.errands.heldBy(vehicle).isPresent())
        && vehicle.isAvailable();
  }

  private String stayOf(Vehicle vehicle) {
    return parts
        .errands
        .heldBy(vehicle)
        .map(charger -> "at " + charger + " until it has charged")
        .orElseGet(() -> parts.jobReports.stayOf(vehicle));
  }

  /** The first robot that stays on some floor. */
  private Optional<Vehicle> stayIn(List<Hold> way, Vehicle besides) {
    return way.stream()
        .flatMap(hold -> parts.routes.order.holders(hold).mapToObj(parts.roster::get))
        .filter(other -> !other.equals(besides) && stays(other))
        .findFirst();
  }

  /** At the head of a row of robots that wait for each other, one may be staying. */
  private Wait behind(Vehicle vehicle, Vehicle next) {
    PassingOrder order = parts.routes.order;
    Vehicle head = next;
    for (int row = 0;
        row < parts.roster.all().size()
            && !stays(head)
            && order.released(head.id()) == 0
            && order.blocker(head.id()) != PassingOrder.NOBODY;
        row++) {
      head = parts.roster.get(order.blocker(head.id()));
    }
    if (stays(head)) {
      return inTheWay(head);
    }
    return parts.intents.of(vehicle) instanceof Intent.Bound own
            && parts.intents.of(next) instanceof Intent.Bound other
            && own.target().gapTo(other.target()) < 0
        ? Wait.Kind.RIVAL.of(next.name())
        : Wait.Kind.PASSING.of(next.name());
  }

  @Override
  public Wait firstBarrier(Vehicle vehicle, List<Hold> way) {
    for (Hold lane : way) {
      Optional<Area> area = parts.closures.areaBarring(vehicle.robot(), lane);
      if (area.isPresent()) {
        return Wait.Kind.AREA_IN_WAY.about(area.get().name());
      }
      for (Vehicle other : parts.roster.all()) {
        if (!other.equals(vehicle) && parts.strays.floorClosedBy(other).anyMatch(lane::overlaps)) {
          return inTheWay(other);
        }
      }
    }
    return parts.blockages.awaitedBy(vehicle).orElse(Wait.Kind.NO_OPEN_LANES.of(""));
  }

  private Wait inTheWay(Vehicle other) {
    RobotReport.Status status = status(other);
    return switch (status) {
      case STAYING, CHARGING ->
          stays(other)
              ? Wait.Kind.STAY_IN_WAY.of(other.name(), stayOf(other))
              : Wait.Kind.ROBOT_IN_WAY.of(other.name());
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
      case STAYING -> parts.jobReports.stayOf(vehicle);
      case OUT_OF_SERVICE ->
          vehicle.isOnRoadmap()
              ? "it keeps its lanes until it is seen at rest"
              : "a person can return it to service, or remove it";
      case IDLE -> whyIdle(vehicle);
      case PAUSED, JOINING, PLANNING, CHARGING, REMOVED -> "";
    };
  }

  private String whyIdle(Vehicle vehicle) {
    return switch (parts
        .chargers
        .reportOf(vehicle)
        .map(BatteryReport::state)
        .orElse(BatteryReport.State.FINE)) {
      case LOW -> "it waits for a charger";
      case NO_CHARGER ->
          "its battery is low, and it can get to no charger that works"
              + (vehicle.load().isCarried() ? " with its load" : "");
      case FINE, GOING, AT_CHARGER -> vehicle.load().isCarried() ? "it carries a load" : "";
    };
  }
}
