package rubato.execution.traffic;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.execution.Note;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.geometry.Hold;
import rubato.model.motion.Leg;

/**
 * Stops robots that leave their lanes, and knows the floor that robots cover beyond their holds.
 */
public final class Strays {
  /** A robot is stopped when only this share of its room at a wall is left. */
  private static final double LAST_OF_ROOM = 0.25;

  /** Metres. Tight holds are always at least this far apart. */
  private static final double STICKING_OUT = 0.002;

  private final Roadmap roadmap;
  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Pilot pilot;
  private final Blockages blockages;
  // Robots on the roadmap that are not wholly within a tight hold, and where they are.
  private final Map<Integer, Point> stickingOut = new HashMap<>();

  public Strays(
      Roadmap roadmap,
      Roster roster,
      Conditions conditions,
      Routes routes,
      Pilot pilot,
      Blockages blockages) {
    this.blockages = blockages;
    this.roadmap = roadmap;
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.pilot = pilot;
  }

  Stream<Obstacle> obstacles() {
    roster.all().forEach(this::checkHold);
    return roster.all().stream().filter(this::isObstacle).flatMap(this::obstaclesOf);
  }

  private boolean isObstacle(Vehicle vehicle) {
    return vehicle.assumed().isKnown() || stickingOut.containsKey(vehicle.id());
  }

  private Stream<Obstacle> obstaclesOf(Vehicle vehicle) {
    String name = vehicle.name();
    double body = vehicle.entry().body();
    return vehicle.assumed().isKnown()
        ? vehicle
            .assumed()
            .holds(body + vehicle.drift())
            .map(
                hold ->
                    new Obstacle.Thing(
                        hold, name, "it could touch " + name + ", which is off the roadmap"))
        : Stream.of(
            new Obstacle.Thing(
                Hold.disc(requireNonNull(stickingOut.get(vehicle.id())), body),
                name,
                "it could touch " + name + ", which stands too close"));
  }

  /** The floor of a robot that the others must go round, or none. */
  public Stream<Hold> floorClosedBy(Vehicle vehicle) {
    return Stream.concat(
        isObstacle(vehicle) ? obstaclesOf(vehicle).map(Obstacle::bounds) : Stream.empty(),
        vehicle.isAvailable()
            ? Stream.empty()
            : routes.order.route(vehicle.id()).stream().map(visit -> visit.hold));
  }

  /** Stops a robot if its new pose is too far from its lane, and returns whether it did. */
  public boolean check(Vehicle vehicle) {
    double off = routes.offLane(vehicle);
    String danger = off > vehicle.tolerance() ? "" : danger(vehicle, off);
    if (danger == null) {
      return false;
    }
    conditions.note(
        Note.Kind.FAULT,
        vehicle.name()
            + " is "
            + Numbers.brief(off)
            + " m off its lane"
            + danger
            + ", at "
            + vehicle.monitor().position()
            + "; it is stopped, and taken in where it is");
    if (off > vehicle.tolerance() / 2) {
      blockages.strayed(vehicle);
    }
    vehicle.leaveLane();
    pilot.stop(vehicle);
    return true;
  }

  /** What a robot is about to meet, though it is within its tolerance; null if nothing. */
  private @Nullable String danger(Vehicle vehicle, double off) {
    Visit lane = routes.present(vehicle);
    if (off
        <= Math.max(
            Leg.LEAST_ROOM / 2,
            (1 - LAST_OF_ROOM) * Math.min(lane.tolerance(), routes.legs.of(lane).room()))) {
      return null;
    }
    Point at = vehicle.monitor().position();
    double room = routes.legs.roomAtWalls(lane);
    if (roadmap.room(vehicle.robot(), at, at) + (vehicle.robot().radius() - vehicle.entry().body())
        < Math.min(LAST_OF_ROOM * room, room - Leg.LEAST_ROOM / 2)) {
      return " and close to a wall";
    }
    if (off <= Math.max(Leg.LEAST_ROOM, lane.tolerance())) {
      return null;
    }
    Hold body = Hold.disc(at, Math.min(vehicle.entry().body(), lane.hold.radius()));
    return routes.order.holding(body).stream()
        .filter(other -> other.robot != vehicle.id())
        .findFirst()
        .map(other -> " and close to " + roster.get(other.robot).name())
        .orElse(null);
  }

  /** A tight hold is about the robot's place, and the robot may be beside that, or wider. */
  private void checkHold(Vehicle vehicle) {
    Visit lane = vehicle.isOnRoadmap() ? routes.present(vehicle) : null;
    boolean sticksOut =
        lane != null
            && lane.tolerance() < vehicle.tolerance() - STICKING_OUT
            && lane.hold.radiusAbout(vehicle.monitor().position())
                < vehicle.entry().body() - STICKING_OUT
            && !isRollingIn(vehicle, lane);
    Point before = stickingOut.get(vehicle.id());
    if (!sticksOut) {
      stickingOut.remove(vehicle.id());
    } else if (before == null
        || before.distanceTo(vehicle.monitor().position()) > Roadmap.SAME_SPOT) {
      stickingOut.put(vehicle.id(), vehicle.monitor().position());
    }
  }

  /** A robot counts as being at its place a moment before it stands there. */
  private boolean isRollingIn(Vehicle vehicle, Visit lane) {
    return lane.from == lane.place
        && lane.tolerance() > 0
        && vehicle.mayDrive()
        && routes.offLane(vehicle) <= Leg.LEAST_ROOM
        && !vehicle.isAtRest();
  }
}
