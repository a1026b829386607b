package rubato.execution.traffic;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rubato.execution.Note;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.RobotState;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.model.MotionGraph;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.berth.Berth;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;
import rubato.model.motion.Leg;

/**
 * Takes in each robot that is at rest and not on the roadmap, just where it stands. That is a place
 * or a new berth, and from there its next plan leads it on like any other move.
 */
public final class Intake {
  /**
   * A neighbour gives up some of its hold if a stray would have less of its tolerance than this.
   */
  private static final double LEAST_SHARE = 0.3;

  /** A robot whose centre is nearer to another's hold than this share of its radius has to wait. */
  private static final double DEEPEST = 0.2;

  /**
   * A robot that has been taken off the roadmap.
   *
   * @param carriedFrom where it was parked, if it was moved off from there
   */
  public record Lifted(Vehicle vehicle, Optional<Point> carriedFrom) {}

  private record Neighbour(Vehicle vehicle, Hold hold) {}

  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Pilot pilot;
  private final Roadmap roadmap;
  // Those that are being taken in, who then share one roadmap.
  private final Map<Vehicle, Berth> berths = new LinkedHashMap<>();
  private final HoldIndex<Vehicle> promised = new HoldIndex<>();
  // By robot, where it was last taken in, if that was not at a place.
  private final Map<Integer, Point> entrances = new HashMap<>();
  private final Consumer<Lifted> onLift;

  public Intake(
      Roadmap roadmap,
      Roster roster,
      Conditions conditions,
      Routes routes,
      Pilot pilot,
      Consumer<Lifted> onLift) {
    this.onLift = onLift;
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.pilot = pilot;
    this.roadmap = roadmap;
  }

  /** Takes back what was released to halted robots that have come to rest, and takes strays in. */
  public void takeIn() {
    roster.all().stream()
        .filter(vehicle -> vehicle.state() instanceof RobotState.Stopping && rests(vehicle))
        .forEach(this::lift);
    Deque<Vehicle> resting =
        roster.all().stream()
            .filter(vehicle -> vehicle.state() instanceof RobotState.Stray && rests(vehicle))
            .collect(Collectors.toCollection(ArrayDeque::new));
    while (!resting.isEmpty()) {
      Vehicle vehicle = resting.remove();
      Optional<Berth> berth =
          atPlace(vehicle)
              .or(
                  () ->
                      berthAt(vehicle, vehicle.monitor().position())
                          .map(found -> tightened(found, vehicle, resting)));
      Optional<String> hindrance =
          berth.isEmpty() ? Optional.of(tooFar(vehicle)) : hindrance(berth.get());
      if (hindrance.isPresent()) {
        vehicle.findNoWayOn("it has no safe way onto the roadmap: " + hindrance.get());
      } else {
        berths.put(vehicle, berth.get());
        promised.add(berth.get().hold(), vehicle);
      }
    }
    if (!berths.isEmpty()) {
      enterAll();
    }
  }

  private void enterAll() {
    Roadmap reaching = roadmap.reaching(List.copyOf(berths.values()));
    berths.forEach(
        (vehicle, berth) -> {
          Roadmap own = berth.isOn(roadmap) ? roadmap : reaching;
          int place = berth.placeOn(own);
          entrances.compute(
              vehicle.id(), (id, old) -> own.isLaid(place) ? null : own.position(place));
          enter(vehicle, MotionGraph.driven(own, vehicle.robot()), place);
        });
    berths.clear();
    promised.clear();
  }

  private boolean rests(Vehicle vehicle) {
    return !vehicle.isSilent() && vehicle.isAtRest();
  }

  /** Whether a robot is on its way from where it was taken in to a place. */
  public boolean isJoining(Vehicle vehicle) {
    return routes.order.released(vehicle.id()) > 0
        && routes.position(vehicle, 0).equals(entrances.get(vehicle.id()));
  }

  private void lift(Vehicle vehicle) {
    boolean carried =
        routes.order.lanesLeft(vehicle.id()) == 0 && routes.offLane(vehicle) > vehicle.tolerance();
    onLift.accept(
        new Lifted(vehicle, carried ? Optional.of(routes.position(vehicle, 0)) : Optional.empty()));
    routes.order.leave(vehicle.id());
    vehicle.lift();
  }

  /**
   * The place that a robot is as good as on, or the point of a lane where it may not turn, if all
   * of its hold there is free.
   */
  private Optional<Berth> atPlace(Vehicle vehicle) {
    Point at = vehicle.monitor().position();
    Robot robot = vehicle.robot();
    int place =
        roadmap.placeWithin(
            vehicle.driver().arrivalDistance(new Leg(at, at, 1, vehicle.tolerance())), at, robot);
    double share = vehicle.driver().isSteered() ? 0.5 : 0.7;
    return (place < 0
            ? Berth.railAbreast(roadmap, robot, at)
            : Optional.of(roadmap.position(place)))
        .filter(
            there ->
                at.distanceTo(there)
                    <= Math.max(Roadmap.SAME_SPOT, share * roadmap.room(robot, there, there)))
        .flatMap(there -> berthAt(vehicle, there))
        .filter(
            berth ->
                neighbours(berth.hold()).isEmpty()
                    && otherStrays(vehicle)
                        .flatMap(other -> around(other, LEAST_SHARE))
                        .noneMatch(berth.hold()::overlaps));
  }

  private Optional<Berth> berthAt(Vehicle vehicle, Point at) {
    return Berth.find(
        roadmap,
        vehicle.robot(),
        new Pose(at, vehicle.monitor().pose().yaw()),
        conditions.settings().joinDistance());
  }

  /** A berth that is as tight as the neighbours need. Those that must share are taken in anew. */
  private Berth tightened(Berth loose, Vehicle vehicle, Deque<Vehicle> resting) {
    Point at = loose.at();
    Hold body = Hold.disc(at, vehicle.robot().radius());
    Hold whole = Hold.disc(at, vehicle.robot().radius() + vehicle.tolerance());
    Berth berth = loose;
    for (Neighbour neighbour : neighbours(whole)) {
      Vehicle other = neighbour.vehicle;
      double gap = body.gapTo(neighbour.hold);
      boolean stands = other.isOnRoadmap() && routes.order.released(other.id()) == 0;
      double between = body.gapTo(Hold.disc(other.monitor().position(), other.robot().radius()));
      boolean holdsMoreThanHalf = gap < between / 2 - Roadmap.SAME_SPOT / 10;
      if (stands
          && gap < LEAST_SHARE * vehicle.tolerance()
          && holdsMoreThanHalf
          && other.isInService()
          && rests(other)) {
        lift(other);
        resting.add(other);
      } else if (stands || !other.isAvailable()) {
        berth = berth.within(gap, at.nearestOn(neighbour.hold.from(), neighbour.hold.to()));
      }
    }
    for (Vehicle other : otherStrays(vehicle).toList()) {
      for (Hold stray :
          around(other, 0)
              .filter(one -> body.gapTo(one) < vehicle.tolerance() + other.tolerance())
              .toList()) {
        berth = berth.within(body.gapTo(stray) / 2, at.nearestOn(stray.from(), stray.to()));
      }
    }
    Hold near = Hold.disc(at, 3 * whole.radius());
    return berth.among(
        Stream.concat(
                neighbours(near).stream().map(Neighbour::hold),
                otherStrays(vehicle).flatMap(other -> around(other, 1)).filter(near::overlaps))
            .toList());
  }

  private Stream<Vehicle> otherStrays(Vehicle vehicle) {
    return roster.all().stream()
        .filter(
            other ->
                other.assumed().isKnown() && !other.equals(vehicle) && !berths.containsKey(other));
  }

  /** A stray's body, and a share of its tolerance. */
  private static Stream<Hold> around(Vehicle stray, double share) {
    return stray.assumed().holds(stray.robot().radius() + share * stray.tolerance());
  }

  private List<Neighbour> neighbours(Hold hold) {
    return Stream.concat(
            routes.order.holding(hold).stream()
                .map(visit -> new Neighbour(roster.get(visit.robot), visit.hold)),
            promised.overlapping(hold).stream()
                .map(entry -> new Neighbour(entry.owner(), entry.hold())))
        .toList();
  }

  private Optional<String> hindrance(Berth berth) {
    if (berth.tolerance() < (DEEPEST - 1) * berth.robot().radius()) {
      return Optional.of("another robot is on the same spot");
    }
    return neighbours(berth.hold()).stream()
        .findFirst()
        .map(
            other ->
                other.vehicle.name()
                    + (other.hold.sharesGroupWith(berth.hold())
                        ? " is in the same mutex group, and one of them must leave it"
                        : " is in the way"));
  }

  private String tooFar(Vehicle vehicle) {
    Point at = vehicle.monitor().position();
    Point nearest = roadmap.position(roadmap.nearestPlace(at, vehicle.robot()));
    double metres = at.distanceTo(nearest);
    Optional<String> rule = Berth.hindrance(roadmap, vehicle.robot(), at);
    if (rule.isPresent()) {
      return rule.get();
    }
    return "the nearest place is "
        + nearest
        + ", "
        + Numbers.brief(metres)
        + " m away, and "
        + (metres > conditions.settings().joinDistance()
            ? "it is further than join_distance"
            : "a wall or a keep-out area is in the way");
  }

  /** Puts a robot on the roadmap, at a place where it stands. */
  public void enter(Vehicle vehicle, MotionGraph graph, int place) {
    routes.order.enter(Visit.standing(vehicle.id(), graph, place));
    if (vehicle.state() instanceof RobotState.Stray stray && stray.wasStopped()) {
      conditions.note(
          Note.Kind.RECOVERY,
          vehicle.name() + " joins the roadmap again at " + routes.position(vehicle, 0));
    }
    vehicle.enter();
    pilot.announce(vehicle);
  }
}
