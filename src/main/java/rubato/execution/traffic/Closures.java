package rubato.execution.traffic;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import rubato.execution.Note;
import rubato.execution.robots.Monitor;
import rubato.execution.robots.RobotState;
import rubato.execution.robots.Vehicle;
import rubato.model.BadInputException;
import rubato.model.Hold;
import rubato.model.Point;
import rubato.model.Robot;
import rubato.model.work.Area;
import rubato.model.work.Names;

/**
 * Keeps robots off the floor that cannot be used: that of strays and of frozen robots, blocked ways
 * and closed areas. It halts those who are heading there, and cuts the courses that lead there.
 */
public final class Closures {
  private final Floor floor;
  private final Pilot pilot;
  private final Strays strays;
  private final Blockages blockages;
  private final Map<String, Area> areas = new LinkedHashMap<>();
  private List<Obstacle> obstacles = List.of();
  private long checkedVersion;
  private ClosedFloor closed = new ClosedFloor(List.of(), List.of());

  public Closures(Floor floor, Pilot pilot, Strays strays, Blockages blockages) {
    this.floor = floor;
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
      throw new BadInputException(Names.noSuch("closed area", name, "the site", areas.keySet()));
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
    for (Vehicle vehicle : floor.vehicles()) {
      freezeOrThaw(vehicle);
      if (!vehicle.isAvailable()) {
        floor.order.course(vehicle.id()).forEach(visit -> held.add(visit.hold));
      }
    }
    if (!closed.is(obstacles, held)) {
      closed = new ClosedFloor(obstacles, held);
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
    if (!present.equals(obstacles) || checkedVersion != floor.order.version()) {
      obstacles = present;
      obstacles.forEach(this::keepOff);
      checkedVersion = floor.order.version();
    }
  }

  private void keepOff(Obstacle obstacle) {
    for (Visit visit : floor.order.crossing(obstacle.bounds())) {
      Vehicle vehicle = floor.roster.get(visit.robot);
      Hold lane = visit.hold;
      Point from =
          visit.equals(floor.present(vehicle))
              ? vehicle.monitor().position().nearestOn(lane.from(), lane.to())
              : lane.from();
      if (!obstacle.hinders(vehicle.robot(), lane, from)) {
        continue;
      }
      if (visit.rank != Visit.HELD) {
        floor.order.cutBefore(visit);
      } else if (!(vehicle.state() instanceof RobotState.Stopping)) {
        floor.note(Note.Kind.FAULT, vehicle.name() + " is halted: " + obstacle.why());
        vehicle.halt(obstacle.why());
        pilot.stop(vehicle);
      }
    }
  }

  private void freezeOrThaw(Vehicle vehicle) {
    double timeout = floor.settings().stallTimeout();
    Monitor monitor = vehicle.monitor();
    monitor.expectMotion(floor.order.released(vehicle.id()) > 0 && vehicle.mayDrive(), floor.now());
    boolean silent = vehicle.isSilent() && monitor.poseAge(floor.now()) > timeout;
    boolean stuck = silent || monitor.isStalled(timeout);
    if (stuck && vehicle.isAvailable()) {
      vehicle.freeze();
      floor.order.freeze(vehicle.id());
      floor.note(
          Note.Kind.FAULT,
          vehicle.name()
              + (silent ? " is silent" : " has stalled")
              + " at "
              + monitor.position()
              + "; the others go round it where they can");
    } else if (!stuck && vehicle.state() instanceof RobotState.Frozen) {
      vehicle.enter();
      floor.note(Note.Kind.RECOVERY, vehicle.name() + " is back");
    }
  }
}
