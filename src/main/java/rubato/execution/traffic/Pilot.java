package rubato.execution.traffic;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import rubato.driving.Driver;
import rubato.driving.Release;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Vehicle;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.Waypoint;
import rubato.model.geometry.Hold;
import rubato.model.geometry.Segments;
import rubato.model.motion.Handling;
import rubato.model.motion.Leg;
import rubato.trajectory.Trajectory;
import rubato.trajectory.Twist;

/** Releases lanes to each robot's driver, and frees the floor that the driver says it has left. */
public final class Pilot {
  private static final long REMIND_AFTER = Micros.of(2);

  private final Roadmap roadmap;
  private final Conditions conditions;
  private final Routes routes;
  private final PassingOrder order;
  private final Aims aims;
  private final Forecasts forecasts;
  private final Gate gate;
  private final Map<Integer, Long> toldAt = new HashMap<>();
  // Those that were last told to stop, for want of a pose.
  private final BitSet toldWhileSilent = new BitSet();

  public Pilot(
      Roadmap roadmap,
      Conditions conditions,
      Routes routes,
      Aims aims,
      Forecasts forecasts,
      Gate gate) {
    this.aims = aims;
    this.gate = gate;
    this.forecasts = forecasts;
    this.roadmap = roadmap;
    this.conditions = conditions;
    this.routes = routes;
    this.order = routes.order;
  }

  /** Frees the floor that a robot's latest pose shows it to have left. */
  public void follow(Vehicle vehicle) {
    int driven =
        order.released(vehicle.id()) == 0 ? 0 : vehicle.driver().legsDriven(releaseOf(vehicle));
    if (driven > 0) {
      order.advance(vehicle.id(), driven);
    }
  }

  /** Releases lanes to a robot as far as the passing order and the horizon allow. */
  public void release(Vehicle vehicle) {
    if (!vehicle.mayDrive() || !vehicle.isAvailable()) {
      return;
    }
    int robot = vehicle.id();
    int before = order.released(robot);
    boolean more = true;
    while (more) {
      more =
          order.released(robot) < order.lanesLeft(robot)
              && order.lastReleased(robot).openCall() == null
              && metresWanted(conditions, routes, vehicle) > 0
              && gate.allows(order.visit(robot, order.released(robot) + 1))
              && !comesBack(vehicle)
              && order.release(robot);
    }
    if (order.released(robot) > before) {
      announce(vehicle);
    }
  }

  /** Whether the next lane returns so near to a released one that a pose could be on either. */
  private boolean comesBack(Vehicle vehicle) {
    int released = order.released(vehicle.id());
    Hold next = order.visit(vehicle.id(), released + 1).hold;
    double between = 0;
    for (int index = released; index > 0; index--) {
      Hold lane = order.visit(vehicle.id(), index).hold;
      double toEnd = between + next.from().distanceTo(next.to());
      double near = 2 * vehicle.tolerance() - 1e-6;
      if (next.to().distanceToSegment(lane.from(), lane.to()) < Math.min(near, 0.7 * toEnd)
          || Segments.distance(lane.from(), lane.to(), next.from(), next.to())
              < Math.min(near, 0.7 * between)) {
        return true;
      }
      between += lane.from().distanceTo(lane.to());
    }
    return false;
  }

  /** How much more should be released: enough to stop in, and for the horizon. */
  static double metresWanted(Conditions conditions, Routes routes, Vehicle vehicle) {
    double metres = 0;
    Point from = vehicle.monitor().position();
    for (int index = 1; index <= routes.order.released(vehicle.id()); index++) {
      metres += from.distanceTo(routes.position(vehicle, index));
      from = routes.position(vehicle, index);
    }
    Handling handling = vehicle.driver().handling();
    Handling braking = vehicle.driver().doubtsBrakes() ? handling.doubtingBrakes() : handling;
    double toBrake =
        1.3 * braking.stoppingDistance(handling.speed())
            + handling.speed() * handling.delay()
            + 3 * vehicle.tolerance();
    return Math.max(toBrake, vehicle.robot().speed() * conditions.settings().releaseHorizon())
        - metres;
  }

  /** Tells a robot that drives by itself again, if it rests at its goal but is not done. */
  public void remind(Vehicle vehicle) {
    long last = toldAt.getOrDefault(vehicle.id(), 0L);
    if (!vehicle.driver().isSteered()
        && vehicle.mayDrive()
        && order.released(vehicle.id()) == 0
        && aims.reach(vehicle).isPresent()
        && conditions.now() - last >= REMIND_AFTER
        && vehicle.isAtRest(last)) {
      announce(vehicle);
    }
  }

  /** For a robot that has just been told to stop. Nobody goes on waiting for it. */
  public void stop(Vehicle vehicle) {
    if (vehicle.isOnRoadmap()) {
      order.freeze(vehicle.id());
    }
    announce(vehicle);
  }

  /** Stops a robot, and frees all its floor. */
  public void letGo(Vehicle vehicle) {
    order.leave(vehicle.id());
    vehicle.steer(Twist.STOP);
    vehicle.driver().tick(conditions.now(), Driver.Order.STOP, false);
    vehicle.remove();
    announce(vehicle);
  }

  /** Tells a robot what it may drive now, which may be nothing. */
  public void announce(Vehicle vehicle) {
    if (!vehicle.monitor().hasPose()) {
      return;
    }
    toldAt.put(vehicle.id(), conditions.now());
    toldWhileSilent.set(vehicle.id(), vehicle.isSilent());
    Pose pose = vehicle.monitor().pose();
    if (!vehicle.mayDrive()) {
      conditions
          .commands()
          .released(
              vehicle.id(),
              new Trajectory(
                  List.of(new Waypoint(0, roadmap.nearestPlace(pose.position()), pose))));
      return;
    }
    vehicle.driver().assign(releaseOf(vehicle), conditions.now());
    List<Visit> visits = order.route(vehicle.id()).subList(0, order.released(vehicle.id()) + 1);
    int[] places =
        visits.stream()
            .mapToInt(visit -> routes.legs.sitePlace(visit.graph, visit.place))
            .toArray();
    conditions
        .commands()
        .released(
            vehicle.id(),
            vehicle.driver().trajectory(conditions.now(), at -> places[nearest(visits, at)]));
  }

  private static int nearest(List<Visit> visits, Point at) {
    int nearest = 0;
    for (int index = 1; index < visits.size(); index++) {
      nearest =
          at.distanceTo(visits.get(index).at()) < at.distanceTo(visits.get(nearest).at())
              ? index
              : nearest;
    }
    return nearest;
  }

  /** Lets a robot's driver go on with what is released. */
  public void drive(Vehicle vehicle, boolean newPose) {
    if (vehicle.isSilent() != toldWhileSilent.get(vehicle.id())
        || (newPose && vehicle.mayDrive() && vehicle.driver().needsNewTrajectory())) {
      announce(vehicle);
    }
    boolean mayDrive = vehicle.mayDrive();
    if (mayDrive) {
      vehicle.driver().assign(releaseOf(vehicle), conditions.now());
    }
    boolean knowsItsLane = vehicle.isOnRoadmap() && !vehicle.isSilent();
    vehicle
        .driver()
        .tick(
            conditions.now(),
            mayDrive ? Driver.Order.GO : knowsItsLane ? Driver.Order.BRAKE : Driver.Order.STOP,
            newPose);
  }

  private Release releaseOf(Vehicle vehicle) {
    int robot = vehicle.id();
    int released = order.released(robot);
    List<Leg> legs = new ArrayList<>(released);
    for (int index = 1; index <= released; index++) {
      legs.add(routes.legs.of(order.visit(robot, index)));
    }
    Visit last = order.lastReleased(robot);
    boolean parks = released == order.lanesLeft(robot) || last.openCall() != null;
    OptionalDouble reach = parks ? aims.reach(vehicle) : OptionalDouble.empty();
    return new Release(
        order.passed(robot),
        routes.legs.of(order.visit(robot, 0)),
        legs,
        parks
            ? aims.yawAt(vehicle, last)
            : OptionalDouble.of(
                routes
                    .position(vehicle, released)
                    .bearingTo(routes.position(vehicle, released + 1))),
        parks,
        reach.orElseGet(() -> (released > 0 ? 1 : 1.4) * routes.arrivalDistance(vehicle, released)),
        parks ? 0 : forecasts.slackUntil(vehicle));
  }
}
