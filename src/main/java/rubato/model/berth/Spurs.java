package rubato.model.berth;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.model.BadInputException;
import rubato.model.Grid;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Terrain;
import rubato.model.roadmap.Network;
import rubato.model.roadmap.Place;

/**
 * Adds berths to a roadmap, with the short lanes, the spurs, that lead there and away. On a graph
 * they follow the lane that the berth lies on. Elsewhere they cross the floor to the places around.
 */
public final class Spurs {
  /** Metres. A berth that is further from a graph's lane is reached at a right angle. */
  static final double BESIDE_LANE = 0.3;

  private static final int MOST_SPURS = 10;
  private static final int DIRECTIONS = 32;

  /** How often a way out of a nook may bend. */
  private static final int MOST_BENDS = 3;

  private final Roadmap roadmap;
  private final Network before;
  private final int laidCount;
  private final List<Place> added = new ArrayList<>();
  private final Map<Integer, Place> tightened = new HashMap<>();
  private final Map<Long, Lane> lanes = new LinkedHashMap<>();
  private final Map<Long, Set<String>> laneGroups = new HashMap<>();

  public Spurs(Roadmap roadmap) {
    this.roadmap = roadmap;
    this.before = roadmap.network();
    this.laidCount = roadmap.ground().laid.places().size();
  }

  /** About how many metres apart a robot's places are. */
  static double pitch(Roadmap roadmap, Robot robot) {
    return roadmap
        .grid()
        .map(Grid::cellSize)
        .orElse(2 * (robot.radius() + Math.max(roadmap.tolerance(robot), Terrain.ROOMY)));
  }

  public Network network() {
    if (added.isEmpty() && tightened.isEmpty()) {
      return before;
    }
    List<Place> places = new ArrayList<>(before.places());
    places.addAll(added);
    tightened.forEach(places::set);
    List<Lane> all = new ArrayList<>(before.lanes());
    all.addAll(lanes.values());
    laneGroups.putAll(before.laneGroups());
    return new Network(places, all, laneGroups);
  }

  /** Those that have been added. */
  Stream<Lane> lanes() {
    return lanes.values().stream();
  }

  /** Returns the berth's place. */
  public int add(Berth berth) {
    int place = tryAdd(berth);
    if (place < 0) {
      throw new BadInputException(
          "no lane can be laid for " + berth.robot().name() + " to " + berth.at());
    }
    return place;
  }

  /** Returns the berth's place, or -1 if it has no way to the roadmap. */
  int tryAdd(Berth berth) {
    int place =
        berth.facing().isPresent() && roadmap.isGraph()
            ? berth.placeOn(roadmap)
            : existing(berth, berth.at());
    if (place < 0) {
      place = roadmap.isGraph() ? joinGraph(berth, berth.at()) : joinFloor(berth, berth.at(), 0);
    }
    if (place < 0) {
      return place;
    }
    if (roadmap.isGraph()) {
      var footing = new Footing(roadmap, berth);
      List<Lane> bare = footing.bareLanes();
      bare.forEach(
          lane -> joinLanes(berth, berth.at(), footing.joinedWith(lane, bare, berth.at())));
      placesOf(berth).forEach(one -> tighten(berth, one));
      addWaysAlongside(berth, place);
    } else if (tighten(berth, place)) {
      addWaysOut(berth, place);
    }
    return place;
  }

  /** All that are at a berth, with those that have been added. */
  List<Integer> placesOf(Berth berth) {
    return placesNear(berth, berth.at(), Roadmap.SAME_SPOT).boxed().toList();
  }

  private boolean tighten(Berth berth, int place) {
    boolean tighter =
        berth.tolerance() < Math.min(place(place).tolerance(), roadmap.tolerance(berth.robot()));
    if (tighter) {
      tightened.put(place, place(place).withTolerance(berth.tolerance()));
    }
    return tighter;
  }

  Place place(int index) {
    int known = before.places().size();
    return tightened.getOrDefault(
        index, index < known ? before.places().get(index) : added.get(index - known));
  }

  Point position(int index) {
    int known = before.places().size();
    return index < known ? before.position(index) : added.get(index - known).at();
  }

  private IntStream placesNear(Berth berth, Point at, double metres) {
    return IntStream.concat(
            roadmap.ground().placesNear(at, metres),
            IntStream.range(laidCount, before.places().size() + added.size())
                .filter(place -> position(place).distanceTo(at) <= metres))
        .filter(place -> place(place).fits(berth.robot().radius()));
  }

  private int existing(Berth berth, Point at) {
    int known = roadmap.placeOf(at, berth.robot());
    return known >= 0 || added.isEmpty()
        ? known
        : placesNear(berth, at, Roadmap.SAME_SPOT).findFirst().orElse(-1);
  }

  /** A new place, for the robots that fit a place next to it and are no wider than this one. */
  private int addPlace(Berth berth, Point at, int like, Set<String> groups) {
    Place other = place(like);
    double widest = roadmap.terrain().isEmpty() ? other.maxRadius() : berth.robot().radius();
    added.add(
        new Place(at, other.minRadius(), widest, groups, Double.POSITIVE_INFINITY, berth.at()));
    return before.places().size() + added.size() - 1;
  }

  /** Whether a drive keeps the margin from walls, or at least as much as its ends do. */
  private boolean isClear(Berth berth, Point from, Point to) {
    if (roadmap.isGraph() && new Manners(roadmap, berth).barrier(from, to).isPresent()) {
      return false;
    }
    Terrain terrain = roadmap.ground().terrain;
    if (terrain == null) {
      return true;
    }
    double wanted = berth.robot().radius() + terrain.margin();
    double atEnds =
        Math.min(terrain.clearance(from, from, wanted), terrain.clearance(to, to, wanted));
    return atEnds > 0 && terrain.clearance(from, to, wanted) >= atEnds - 1e-6;
  }

  private void addLane(Berth berth, int from, int to, @Nullable Lane like) {
    Robot robot = berth.robot();
    Point a = position(from);
    Point b = position(to);
    double pace =
        roadmap.tolerance(robot) > 0
            ? Terrain.pace(roadmap.room(robot, a, b), roadmap.tolerance(robot))
            : 1;
    double widest = roadmap.terrain().isEmpty() ? Double.POSITIVE_INFINITY : robot.radius();
    lanes.putIfAbsent(
        Network.ends(from, to),
        like == null
            ? new Lane(from, to, a.distanceTo(b), Double.POSITIVE_INFINITY, pace, widest)
            : new Lane(
                from,
                to,
                a.distanceTo(b),
                like.speedLimit(),
                Math.min(pace, like.speedShare()),
                Math.min(widest, like.maxRadius())));
    if (like != null && !before.groups(like.from(), like.to()).isEmpty()) {
      laneGroups.put(Network.ends(from, to), before.groups(like.from(), like.to()));
    }
  }

  private void addBothWays(Berth berth, int one, int other, @Nullable Lane like) {
    addLane(berth, one, other, like);
    addLane(berth, other, one, like);
  }

  private int joinFloor(Berth berth, Point at, int bends) {
    double near = 1.75 * pitch(roadmap, berth.robot());
    List<Integer> around = inSight(berth, at, near);
    if (around.stream().noneMatch(roadmap::isLaid)) {
      around = inSight(berth, at, Math.max(near, berth.reach()));
    }
    if (around.stream().noneMatch(roadmap::isLaid)) {
      Point roomier = bends < MOST_BENDS ? roomier(berth, at) : null;
      int bend = roomier == null ? -1 : joinFloor(berth, roomier, bends + 1);
      if (bend < 0) {
        return -1;
      }
      around = List.of(bend);
    }
    int place = addPlace(berth, at, around.get(0), Set.of());
    around.forEach(other -> addBothWays(berth, place, other, null));
    return place;
  }

  /** The nearest places that a straight drive reaches. Added ones never crowd out the laid. */
  private List<Integer> inSight(Berth berth, Point at, double metres) {
    Map<Boolean, List<Integer>> byLaid =
        placesNear(berth, at, metres)
            .filter(place -> position(place).distanceTo(at) > Roadmap.SAME_SPOT)
            .boxed()
            .sorted(Comparator.comparingDouble(place -> position(place).distanceTo(at)))
            .collect(Collectors.partitioningBy(roadmap::isLaid));
    return byLaid.values().stream()
        .flatMap(
            places ->
                places.stream()
                    .filter(place -> isClear(berth, at, position(place)))
                    .limit(MOST_SPURS))
        .toList();
  }

  /** The point a short drive away with most room, if that has more than this one. */
  private @Nullable Point roomier(Berth berth, Point at) {
    Terrain terrain = roadmap.terrain().orElseThrow();
    double step = berth.robot().radius() + Terrain.ROOMY;
    ToDoubleFunction<Point> room = point -> terrain.clearance(point, point, 3 * step);
    return IntStream.range(0, DIRECTIONS)
        .mapToObj(i -> at.moved(2 * Math.PI * i / DIRECTIONS, step))
        .filter(point -> isClear(berth, at, point) && existing(berth, point) < 0)
        .max(Comparator.comparingDouble(room))
        .filter(point -> room.applyAsDouble(point) > room.applyAsDouble(at))
        .orElse(null);
  }

  /**
   * Leads out of a tight berth without nearing its neighbours, on either side where that can be.
   */
  private void addWaysOut(Berth berth, int place) {
    Point at = position(place);
    List<Double> bearings = new ArrayList<>();
    for (Point other : berth.beside()) {
      bearings.add(at.bearingTo(other) + Math.PI / 2);
      bearings.add(at.bearingTo(other) - Math.PI / 2);
    }
    IntStream.range(0, DIRECTIONS).forEach(i -> bearings.add(2 * Math.PI * i / DIRECTIONS));
    double diameter = 2 * (berth.robot().radius() + roadmap.tolerance(berth.robot()));
    List<Double> taken = new ArrayList<>();
    for (double bearing : bearings) {
      Point out = at.moved(bearing, diameter);
      boolean good =
          taken.stream().allMatch(other -> Math.cos(other - bearing) < 0.1)
              && berth.beside().stream()
                  .allMatch(other -> other.distanceToSegment(at, out) > other.distanceTo(at) - 1e-3)
              && existing(berth, out) < 0
              && roadmap.room(berth.robot(), out, out) > 0
              && isClear(berth, at, out);
      int exit = good ? joinFloor(berth, out, MOST_BENDS) : -1;
      if (exit >= 0) {
        addBothWays(berth, place, exit, null);
        taken.add(bearing);
      }
    }
  }

  private int joinGraph(Berth berth, Point at) {
    List<Lane> near =
        roadmap
            .ground()
            .lanesNear(at, at, berth.reach())
            .filter(lane -> roadmap.fits(berth.robot(), lane))
            .filter(lane -> isClear(berth, at, footOn(lane, at)))
            .sorted(Comparator.comparingDouble(lane -> at.distanceTo(footOn(lane, at))))
            .toList();
    if (near.isEmpty()) {
      return -1;
    }
    var manners = new Manners(roadmap, berth);
    double metres = at.distanceTo(footOn(near.get(0), at));
    List<Lane> tied =
        near.stream()
            .filter(
                lane ->
                    at.distanceTo(footOn(lane, at)) <= metres + Roadmap.SAME_SPOT
                        && manners.mayJoin(lane, at))
            .toList();
    if (tied.isEmpty()) {
      return -1;
    }
    // At a crossing, a robot is on the lane that it faces along.
    var footing = new Footing(roadmap, berth);
    Lane nearest =
        footing
            .faced(tied)
            .filter(lane -> !footing.joinedWith(tied.get(0), tied, at).contains(lane))
            .orElse(tied.get(0));
    Point foot = footOn(nearest, at);
    List<Lane> under =
        footing.joinedWith(nearest, tied, at).stream()
            .filter(lane -> along(lane, at) > 0 && along(lane, at) < 1)
            .filter(lane -> isClear(berth, position(lane.from()), at))
            .filter(lane -> isClear(berth, at, position(lane.to())))
            .toList();
    if (metres <= BESIDE_LANE && !under.isEmpty()) {
      return joinLanes(berth, at, under);
    }
    if (manners.isRail(nearest, at)) {
      return -1;
    }
    int turning = existing(berth, foot);
    if (turning < 0 && metres > Roadmap.SAME_SPOT) {
      turning = joinGraph(berth, foot);
    }
    if (turning < 0) {
      return -1;
    }
    int place = addPlace(berth, at, turning, place(turning).groups());
    addBothWays(berth, place, turning, nearest);
    return place;
  }

  private void addWaysAlongside(Berth berth, int place) {
    var manners = new Manners(roadmap, berth);
    for (Alongside.Way way : Alongside.waysOut(roadmap, berth)) {
      if (manners.isByRail(berth.at())
          || manners.isByRail(way.end())
          || manners.barrier(berth.at(), way.end()).isPresent()) {
        continue;
      }
      int exit = existing(berth, way.end());
      exit = exit < 0 ? joinGraph(berth, way.end()) : exit;
      if (exit >= 0) {
        addLane(berth, place, exit, way.like());
        if (!way.groups().isEmpty()) {
          laneGroups.put(Network.ends(place, exit), way.groups());
        }
      }
    }
  }

  /** Makes a place on some lanes, in line with their ends and with the berths already on them. */
  private int joinLanes(Berth berth, Point at, List<Lane> under) {
    OptionalInt known =
        placesNear(berth, at, Roadmap.SAME_SPOT).filter(one -> isOn(under.get(0), one)).findFirst();
    if (known.isPresent()) {
      return known.getAsInt();
    }
    Set<String> groups = new HashSet<>();
    under.forEach(lane -> groups.addAll(before.groups(lane.from(), lane.to())));
    int place = addPlace(berth, at, under.get(0).from(), Set.copyOf(groups));
    for (Lane lane : under) {
      addAlong(berth, lane.from(), place, lane);
      addAlong(berth, place, lane.to(), lane);
      placesNear(berth, at, position(lane.from()).distanceTo(position(lane.to())))
          .filter(other -> position(other).distanceTo(at) > 0 && isOn(lane, other))
          .filter(other -> isClear(berth, at, position(other)))
          .forEach(
              other -> {
                boolean ahead = along(lane, position(other)) > along(lane, at);
                addAlong(berth, ahead ? place : other, ahead ? other : place, lane);
              });
    }
    return place;
  }

  /**
   * A piece of a lane. One that is shorter than a robot may miss a place by leads both ways, or a
   * robot that is as good as at its goal might have to drive a lap to get there.
   */
  private void addAlong(Berth berth, int from, int to, Lane lane) {
    addLane(berth, from, to, lane);
    if (position(from).distanceTo(position(to)) <= roadmap.tolerance(berth.robot()) / 2
        && IntStream.of(from, to)
            .noneMatch(end -> new Manners(roadmap, berth).isRail(lane, position(end)))) {
      addLane(berth, to, from, lane);
    }
  }

  private boolean isOn(Lane lane, int place) {
    Predicate<Lane> leadsThere = spur -> spur.from() == lane.from() && spur.to() == place;
    Point at = position(place);
    return !roadmap.isLaid(place)
        && at.distanceTo(footOn(lane, at)) <= BESIDE_LANE
        && (lanes.containsKey(Network.ends(lane.from(), place))
            || roadmap.lanesNear(at, at, Roadmap.SAME_SPOT).anyMatch(leadsThere));
  }

  private Point footOn(Lane lane, Point at) {
    return at.nearestOn(position(lane.from()), position(lane.to()));
  }

  private double along(Lane lane, Point at) {
    return at.fractionAlong(position(lane.from()), position(lane.to()));
  }
}
