package rubato.execution.traffic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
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

  /** A forecast will do for so long for each lane of a usual route, within these limits. */
  private static final long PER_LANE = Micros.of(0.07);

  private static final long LEAST_PERIOD = Micros.of(0.5);
  private static final long LONGEST_PERIOD = Micros.of(3);

  /** One robot's arrivals: as first planned, as forecast now, and as last published. */
  private static final class Arrival {
    long promised;
    long expected;
    // When it will be through all its calls, and the one that the last path led to.
    long through;
    @Nullable Call publishedFor;
    long planned;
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
   * Forecasts all routes, and publishes each as far as its next call, if it is new or has shifted.
   *
   * @return the most by which a robot is later than was planned, in microseconds
   */
  public long update(Set<Integer> rerouted, boolean replanned) {
    List<Vehicle> concerned =
        roster.all().stream()
            .filter(
                vehicle ->
                    vehicle.isOnRoadmap()
                        && (routes.order.lanesLeft(vehicle.id()) > 0
                            || !aims.calls(vehicle).isEmpty()
                            || arrivalOf(vehicle).publishedFor != null
                            || routes.onwards.of(vehicle.id()).isPresent()
                            || rerouted.contains(vehicle.id())))
            .toList();
    times = new DrivenTimes(concerned.stream().map(this::itinerary).toList());
    madeAt = conditions.now();
    version = routes.order.version();
    arrivals.values().forEach(arrival -> arrival.index = -1);
    long latest = 0;
    for (int i = 0; i < concerned.size(); i++) {
      Vehicle vehicle = concerned.get(i);
      Arrival arrival = arrivalOf(vehicle);
      arrival.index = i;
      arrival.passed = routes.order.passed(vehicle.id());
      update(vehicle, arrival, rerouted.contains(vehicle.id()), replanned);
      latest =
          routes.order.lanesLeft(vehicle.id()) == 0
              ? latest
              : Math.max(latest, arrival.through - arrival.planned);
    }
    return latest;
  }

  private void update(Vehicle vehicle, Arrival arrival, boolean rerouted, boolean replanned) {
    List<Call> calls = aims.calls(vehicle);
    Call next = calls.isEmpty() ? null : calls.get(0);
    int lanes = next == null ? -1 : routes.order.indexOf(vehicle.id(), next);
    Optional<Onwards.Onward> onward = lanes < 0 ? onward(vehicle, next) : Optional.empty();
    int end =
        lanes >= 0
            ? lanes
            : aims.isOutdated(vehicle)
                ? routes.order.released(vehicle.id())
                : routes.order.lanesLeft(vehicle.id());
    long beyond = onward.map(one -> one.route().finish()).orElse(0L);
    arrival.expected = conditions.now() + Micros.of(times.stands(arrival.index, end)) + beyond;
    arrival.through = conditions.now() + through(vehicle, arrival.index, calls);
    Call ledTo = lanes >= 0 || onward.isPresent() ? next : null;
    boolean isNew = rerouted || !Objects.equals(ledTo, arrival.publishedFor);
    arrival.promised = isNew ? arrival.expected : arrival.promised;
    arrival.planned = isNew || replanned ? arrival.through : arrival.planned;
    if (isNew
        || ((end > 0 || beyond > 0)
            && Math.abs(arrival.expected - arrival.published) >= NOTICEABLE + beyond / ROUGHNESS)) {
      arrival.published = arrival.expected;
      arrival.publishedFor = ledTo;
      publish(vehicle, arrival.index, end, onward);
    }
  }

  /** The way from the end of a robot's route to its next call, or else to its home. */
  private Optional<Onwards.Onward> onward(Vehicle vehicle, @Nullable Call next) {
    return aims.isOutdated(vehicle)
            || (next != null && !routes.onwards.leadsTo(vehicle.id(), next.berth))
        ? Optional.empty()
        : routes.onwards.of(vehicle.id());
  }

  /** Microseconds until a robot has made all its calls, or else until its route ends. */
  private long through(Vehicle vehicle, int index, List<Call> calls) {
    int lanes =
        calls.isEmpty() ? -1 : routes.order.indexOf(vehicle.id(), calls.get(calls.size() - 1));
    int end = lanes < 0 ? routes.order.lanesLeft(vehicle.id()) : lanes;
    return Micros.of(times.stands(index, end) + secondsAt(routes.order.visit(vehicle.id(), end)))
        + (lanes < 0 ? routes.onwards.of(vehicle.id()).map(Onwards.Onward::through).orElse(0L) : 0);
  }

  private double secondsAt(Visit visit) {
    return visit.calls.stream()
        .filter(Call::isOpen)
        .mapToDouble(call -> Micros.toSeconds(call.expected(conditions.now())))
        .sum();
  }

  private Itinerary.Move move(Vehicle vehicle, Visit from, Visit to, Handling handling) {
    return new Itinerary.Move(
        to.from,
        to.place,
        handling.asDriven(routes.legs.of(to)),
        to.rank,
        from.openCall() == null
            ? null
            : new Itinerary.Stay(secondsAt(from), aims.yawAt(vehicle, from)));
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
        IntStream.range(1, route.size())
            .mapToObj(index -> move(vehicle, route.get(index - 1), route.get(index), handling))
            .toList(),
        routes.order.released(vehicle.id()),
        known.pose(),
        Math.max(0, Math.min(speed, handling.speed())),
        aims.yawAt(vehicle, route.get(route.size() - 1)),
        handling,
        vehicle.driver().doubtsBrakes());
  }

  private void publish(Vehicle vehicle, int index, int lanes, Optional<Onwards.Onward> beyond) {
    Visit first = routes.order.visit(vehicle.id(), 0);
    List<Waypoint> waypoints = new ArrayList<>();
    Trajectory route =
        Trajectory.of(
            times,
            index,
            first.place,
            lanes,
            aims.yawAt(vehicle, routes.order.visit(vehicle.id(), lanes)));
    route.waypoints().forEach(point -> waypoints.add(onSite(first.graph, point, 0)));
    beyond.ifPresent(
        onward ->
            Trajectory.of(onward.graph(), onward.route(), OptionalDouble.empty())
                .waypoints()
                .stream()
                .skip(1)
                .forEach(
                    point -> waypoints.add(onSite(onward.graph(), point, route.last().time()))));
    conditions.commands().forecast(vehicle.id(), new Trajectory(waypoints));
  }

  private Waypoint onSite(MotionGraph graph, Waypoint point, long later) {
    return new Waypoint(
        point.time() + later, routes.legs.sitePlace(graph, point.place()), point.pose());
  }

  /**
   * For how long the last forecast will do, if no route changes. Long routes are dear to time, and
   * drift slowly.
   */
  public long period() {
    int lanes =
        IntStream.range(0, times.robots())
            .map(robot -> times.itinerary(robot).moves().size())
            .sum();
    return Math.max(
        LEAST_PERIOD, Math.min(LONGEST_PERIOD, PER_LANE * lanes / Math.max(1, times.robots())));
  }

  /** Seconds until a robot has made all its calls. */
  public double secondsThrough(Vehicle vehicle) {
    return Micros.toSeconds(Math.max(0, arrivalOf(vehicle).through - conditions.now()));
  }

  /** Seconds until a robot that is under way is at its next call, or has parked. */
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
