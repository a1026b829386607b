package rubato.execution.traffic;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rubato.execution.Note;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Monitor;
import rubato.execution.robots.RobotState;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.geometry.Hold;
import rubato.model.roadmap.LoadRules;
import rubato.model.work.Area;
import rubato.model.work.Load;
import rubato.model.work.Names;
import rubato.model.work.Refusal;

/**
 * Keeps robots off the floor that cannot be used: that of strays and of frozen robots, blocked
 * ways, closed areas, and lanes that are not for their loads. It halts those who are heading there,
 * and cuts the routes that lead there.
 */
public final class Closures {
  private final LoadRules rules;
  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Pilot pilot;
  private final Strays strays;
  private final Blockages blockages;
  private final Map<String, Area> areas = new LinkedHashMap<>();
  private List<Obstacle> obstacles = List.of();
  private Map<String, Load> loads = Map.of();
  private long checkedVersion;
  private ClosedFloor closed = new ClosedFloor(List.of(), List.of(), Map.of());

  public Closures(
      Roadmap roadmap,
      Roster roster,
      Conditions conditions,
      Routes routes,
      Pilot pilot,
      Strays strays,
      Blockages blockages) {
    rules = roadmap.ground().restrictions.loads;
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.pilot = pilot;
    this.strays = strays;
    this.blockages = blockages;
  }

  /** A new object whenever anything has closed or opened. */
  public ClosedFloor closed() {
    return closed;
  }

  public List<Area> areas() {
    return List.copyOf(areas.values());
  }

  /** It takes the place of an area with the same name. */
  public void close(Area area) {
    areas.put(area.name(), area);
  }

  public void reopen(String name) {
    if (areas.remove(name) == null) {
      throw Refusal.Code.NOT_FOUND.because(
          Names.noSuch("closed area", name, "the site", areas.keySet()));
    }
  }

  /** A closed area that keeps a robot from a lane. */
  public Optional<Area> areaBarring(Robot robot, Hold lane) {
    return areas.values().stream()
        .filter(area -> new Obstacle.Closed(area).hinders(robot, lane, lane.from()))
        .findFirst();
  }

  public void update() {
    protect();
    List<Hold> held = new ArrayList<>();
    for (Vehicle vehicle : roster.all()) {
      freezeOrThaw(vehicle);
      if (!vehicle.isAvailable()) {
        routes.order.route(vehicle.id()).forEach(visit -> held.add(visit.hold));
      }
    }
    if (!closed.is(obstacles, held, loads)) {
      closed = new ClosedFloor(obstacles, held, loads);
    }
  }

  /** The part of an update that cannot wait for the next tick. */
  public void protect() {
    List<Obstacle> present =
        Stream.of(
                strays.obstacles(),
                blockages.obstacles(),
                areas.values().stream().<Obstacle>map(Obstacle.Closed::new))
            .flatMap(some -> some)
            .toList();
    Map<String, Load> carried =
        rules.isEmpty()
            ? Map.of()
            : roster
                .present()
                .filter(vehicle -> vehicle.load().isCarried())
                .collect(Collectors.toMap(Vehicle::name, Vehicle::load));
    if (!present.equals(obstacles)
        || !carried.equals(loads)
        || checkedVersion != routes.order.version()) {
      obstacles = present;
      obstacles.forEach(this::keepOff);
      if (!rules.isEmpty()) {
        roster.present().forEach(this::keepToLoad);
      }
      loads = carried;
      checkedVersion = routes.order.version();
    }
  }

  /**
   * A load changes while its robot stands at a stop, beyond which nothing is released. The way on
   * was planned for the old one, and even its open lanes may lead the new one into a dead end.
   */
  private void keepToLoad(Vehicle vehicle) {
    boolean changed =
        !rules
            .classOf(vehicle.load())
            .equals(rules.classOf(loads.getOrDefault(vehicle.name(), Load.NONE)));
    routes.order.route(vehicle.id()).stream()
        .skip(1L + routes.order.released(vehicle.id()))
        .filter(
            visit -> changed || !rules.admits(visit.hold.from(), visit.hold.to(), vehicle.load()))
        .findFirst()
        .ifPresent(routes.order::cutBefore);
  }

  private void keepOff(Obstacle obstacle) {
    for (Visit visit : routes.order.crossing(obstacle.bounds())) {
      Vehicle vehicle = roster.get(visit.robot);
      Hold lane = visit.hold;
      Point from =
          visit.equals(routes.present(vehicle))
              ? vehicle.monitor().position().nearestOn(lane.from(), lane.to())
              : lane.from();
      if (!obstacle.hinders(vehicle.robot(), lane, from)) {
        continue;
      }
      if (visit.rank != Visit.HELD) {
        routes.order.cutBefore(visit);
      } else if (!(vehicle.state() instanceof RobotState.Stopping)) {
        conditions.note(Note.Kind.FAULT, vehicle.name() + " is halted: " + obstacle.why());
        vehicle.halt(obstacle.why());
        pilot.stop(vehicle);
      }
    }
  }

  private void freezeOrThaw(Vehicle vehicle) {
    double timeout = conditions.settings().stallTimeout();
    Monitor monitor = vehicle.monitor();
    monitor.expectMotion(
        routes.order.released(vehicle.id()) > 0 && vehicle.mayDrive(), conditions.now());
    boolean silent = vehicle.isSilent() && monitor.poseAge(conditions.now()) > timeout;
    boolean stuck = silent || monitor.isStalled(timeout);
    if (stuck && vehicle.isAvailable()) {
      vehicle.freeze();
      routes.order.freeze(vehicle.id());
      conditions.note(
          Note.Kind.FAULT,
          vehicle.name()
              + (silent ? " is silent" : " has stalled")
              + " at "
              + monitor.position()
              + "; the others go round it where they can");
    } else if (!stuck && vehicle.state() instanceof RobotState.Frozen) {
      vehicle.enter();
      conditions.note(Note.Kind.RECOVERY, vehicle.name() + " is back");
    }
  }
}
