package rubato.execution.traffic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import rubato.driving.Estimate;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Waypoint;
import rubato.model.motion.DrivenTimes;
import rubato.model.motion.Handling;
import rubato.model.motion.Itinerary;
import rubato.trajectory.Trajectory;

/** When each robot will really be where, if nobody is late from now on. */
public final class Forecasts {
  /** A forecast is published again when its arrival has moved by this much. */
  private static final long NOTICEABLE = Micros.of(1);

  /** And by this part of the time beyond its route, which is known only roughly. */
  private static final int ROUGHNESS = 20;

  /** One robot's arrivals: as first planned, as forecast now, and as last published. */
  private static final class Arrival {
    long promised;
    long expected;
    long published = -Micros.FOREVER;
    // Its index in the last forecast, and how many lanes it had driven then.
    int index = -1;
    long passed;
  }

  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Aims aims;
  private final Map<Integer, Arrival> arrivals = new HashMap<>();
  private DrivenTimes times = new DrivenTimes(List.of());
  private long madeAt;
  private long version = -1;

  public Forecasts(Roster roster, Conditions conditions, Routes routes, Aims aims) {
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.aims = aims;
  }

  private Arrival arrivalOf(Vehicle vehicle) {
    return arrivals.computeIfAbsent(vehicle.id(), id -> new Arrival());
  }

  /**
   * Forecasts all routes, and publishes those that are new or have shifted.
   *
   * @return the fleet's summed lateness, in microseconds
   */
  public long update(Set<Integer> rerouted) {
    List<Vehicle> concerned =
        roster.all().stream()
            .filter(
                vehicle ->
                    vehicle.isOnRoadmap()
                        && (routes.order.lanesLeft(vehicle.id()) > 0
                            || routes.onwards.of(vehicle.id()).isPresent()
                            || rerouted.contains(vehicle.id())))
            .toList();
    times = new DrivenTimes(concerned.stream().map(this::itinerary).toList());
    madeAt = conditions.now();
    version = routes.order.version();
    arrivals.values().forEach(arrival -> arrival.index = -1);
    long lateness = 0;
    for (int i = 0; i < concerned.size(); i++) {
      Vehicle vehicle = concerned.get(i);
      Arrival arrival = arrivalOf(vehicle);
      boolean isNew = rerouted.contains(vehicle.id());
      arrival.index = i;
      arrival.passed = routes.order.passed(vehicle.id());
      long onward = routes.onwards.of(vehicle.id()).map(one -> one.route().finish()).orElse(0L);
      arrival.expected = conditions.now() + Micros.of(times.finish(i)) + onward;
      arrival.promised = isNew ? arrival.expected : arrival.promised;
      lateness += Math.max(0, arrival.expected - arrival.promised);
      if (isNew
          || Math.abs(arrival.expected - arrival.published) >= NOTICEABLE + onward / ROUGHNESS) {
        arrival.published = arrival.expected;
        publish(vehicle, i);
      }
    }
    return lateness;
  }

  private Itinerary itinerary(Vehicle vehicle) {
    List<Visit> route = routes.order.route(vehicle.id());
    Estimate known = vehicle.driver().estimate();
    Handling handling = vehicle.driver().handling();
    double speed =
        handling.holonomic()
            ? known.velocity().speed()
            : known.velocity().along(known.pose().yaw());
    return new Itinerary(
        route.get(0).graph,
        route.stream()
            .skip(1)
            .map(
                visit ->
                    new Itinerary.Move(
                        visit.from,
                        visit.place,
                        handling.asDriven(routes.legs.of(visit)),
                        visit.rank))
            .toList(),
        routes.order.released(vehicle.id()),
        known.pose(),
        Math.max(0, Math.min(speed, handling.speed())),
        aims.parkedYaw(vehicle),
        handling,
        vehicle.driver().doubtsBrakes());
  }

  private void publish(Vehicle vehicle, int index) {
    Visit first = routes.order.visit(vehicle.id(), 0);
    List<Waypoint> waypoints = new ArrayList<>();
    Trajectory route = Trajectory.of(times, index, first.place);
    route.waypoints().forEach(point -> waypoints.add(onSite(first.graph, point, 0)));
    routes
        .onwards
        .of(vehicle.id())
        .ifPresent(
            onward ->
                Trajectory.of(onward.graph(), onward.route(), OptionalDouble.empty())
                    .waypoints()
                    .stream()
                    .skip(1)
                    .forEach(
                        point ->
                            waypoints.add(onSite(onward.graph(), point, route.last().time()))));
    conditions.commands().forecast(vehicle.id(), new Trajectory(waypoints));
  }

  private Waypoint onSite(MotionGraph graph, Waypoint point, long later) {
    return new Waypoint(
        point.time() + later, routes.legs.sitePlace(graph, point.place()), point.pose());
  }

  /** Seconds until a robot that is under way has parked. */
  public double secondsToGo(Vehicle vehicle) {
    return Micros.toSeconds(Math.max(0, arrivalOf(vehicle).expected - conditions.now()));
  }

  /** Seconds by which that is later than when its route was planned. */
  public double lateness(Vehicle vehicle) {
    Arrival arrival = arrivalOf(vehicle);
    return Micros.toSeconds(arrival.expected - arrival.promised);
  }

  /** Until when a robot can take its time over what is released, and hold up nobody. */
  long slackUntil(Vehicle vehicle) {
    Arrival arrival = arrivalOf(vehicle);
    if (arrival.index < 0 || version != routes.order.version()) {
      return 0;
    }
    int first = (int) (routes.order.passed(vehicle.id()) - arrival.passed);
    double seconds =
        times.slackUntil(arrival.index, first, first + routes.order.released(vehicle.id()));
    return seconds > 0 && routes.order.blocker(vehicle.id()) != PassingOrder.NOBODY
        ? madeAt + Micros.of(seconds)
        : 0;
  }
}
