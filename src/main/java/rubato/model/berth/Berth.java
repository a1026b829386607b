package rubato.model.berth;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.model.BadInputException;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;

/**
 * An exact point where a robot starts or is to end, which need not be a place yet. It is immutable.
 *
 * <p>Robots may stand so close, as at a row of chargers, that their holds would overlap. Such a
 * berth is tight: the robot holds less floor there and on its way in and out, and drives slowly.
 */
public final class Berth {
  /** Metres, from a graph to a start or a goal beside it. */
  private static final double REACH = 1.5;

  /** Metres of a gap that a robot leaves unheld, so that it need not leave exactly square. */
  private static final double LEEWAY = 0.03;

  /** Radians. */
  private static final double SAME_YAW = 0.05;

  private final Robot robot;
  private final Point at;
  private final double reach;
  private final double tolerance;
  private final List<Point> beside;
  private final @Nullable List<Hold> neighbours;
  private final Set<String> groups;
  private final OptionalDouble facing;

  private Berth(
      Robot robot,
      Point at,
      double reach,
      double tolerance,
      List<Point> beside,
      @Nullable List<Hold> neighbours,
      Set<String> groups,
      OptionalDouble facing) {
    this.facing = facing;
    this.robot = robot;
    this.at = at;
    this.reach = reach;
    this.tolerance = tolerance;
    this.beside = beside;
    this.neighbours = neighbours;
    this.groups = groups;
  }

  /**
   * A berth with room all round, if lanes can be laid between it and the roadmap. One that is all
   * but on a place is exactly there.
   *
   * @param reach metres that the robot may drive off the lanes to get there
   */
  public static Optional<Berth> find(Roadmap roadmap, Robot robot, Point at, double reach) {
    return loose(roadmap, robot, at, reach).joined(roadmap);
  }

  /** The same for a robot that stands there, and may have to drive on as it faces. */
  public static Optional<Berth> find(Roadmap roadmap, Robot robot, Pose pose, double reach) {
    return loose(roadmap, robot, pose.position(), reach).facing(pose.yaw()).joined(roadmap);
  }

  private Optional<Berth> joined(Roadmap roadmap) {
    var spurs = new Spurs(roadmap);
    int found = spurs.tryAdd(this);
    return found < 0
        ? Optional.empty()
        : Optional.of(
            new Berth(
                robot,
                spurs.place(found).at(),
                reach,
                tolerance,
                beside,
                null,
                spurs.placesOf(this).stream()
                    .filter(place -> facing.isEmpty() || place == found)
                    .flatMap(place -> spurs.place(place).groups().stream())
                    .collect(Collectors.toUnmodifiableSet()),
                facing));
  }

  private Berth facing(double yaw) {
    return new Berth(
        robot, at, reach, tolerance, beside, neighbours, groups, OptionalDouble.of(yaw));
  }

  /** Which rule of a graph keeps a robot at a point from the lanes, if it finds no berth there. */
  public static Optional<String> hindrance(Roadmap roadmap, Robot robot, Point at) {
    return new Manners(roadmap, loose(roadmap, robot, at, usualReach(roadmap, robot))).hindrance();
  }

  /** The nearest point of a lane that runs past a robot, if no robot may turn there. */
  public static Optional<Point> railAbreast(Roadmap roadmap, Robot robot, Point at) {
    return new Manners(roadmap, loose(roadmap, robot, at, REACH)).railAbreast(at);
  }

  /** One with room all round, which may have no way to the lanes. */
  static Berth loose(Roadmap roadmap, Robot robot, Point at, double reach) {
    Point onRail =
        roadmap.ground().restrictions.railsAt(at).stream()
            .map(rail -> at.nearestOn(rail.from(), rail.to()))
            .min(Comparator.comparingDouble(at::distanceTo))
            .orElse(at);
    return new Berth(
        robot,
        onRail,
        reach,
        roadmap.tolerance(robot),
        List.of(),
        null,
        Set.of(),
        OptionalDouble.empty());
  }

  /** Metres that a start or a goal may be from the lanes. */
  public static double usualReach(Roadmap roadmap, Robot robot) {
    return roadmap.isGraph() ? REACH : Math.max(REACH, 3.5 * Spurs.pitch(roadmap, robot));
  }

  /**
   * The berth for a start or a goal.
   *
   * @param what names the point in the error, such as "the goal of r1"
   * @throws BadInputException if the robot cannot stand there, with the nearest spot where it can
   */
  public static Berth require(Roadmap roadmap, Robot robot, Point at, String what) {
    return Standing.require(roadmap, robot, at, what);
  }

  /** The same for a robot that is to face some way there. */
  public static Berth require(Roadmap roadmap, Robot robot, Spot spot, String what) {
    if (!Double.isFinite(spot.yaw().orElse(0))) {
      throw new BadInputException(what + " " + spot.position() + " has a yaw that is not a number");
    }
    Berth berth = require(roadmap, robot, spot.position(), what);
    if (spot.yaw().isEmpty() || !new Manners(roadmap, berth).isByRail(berth.at)) {
      return berth;
    }
    return Optional.of(berth.facing(spot.yaw().getAsDouble()))
        .filter(facing -> !new Manners(roadmap, facing).needsTurn(SAME_YAW))
        .flatMap(facing -> facing.joined(roadmap))
        .orElseThrow(
            () ->
                new BadInputException(
                    what
                        + " "
                        + spot.position()
                        + " is on a lane where no robot may turn to its yaw; leave the yaw out"));
  }

  /** The same for a robot that is set down there. Without a yaw it faces 0. */
  public static Berth requireStart(Roadmap roadmap, Robot robot, Spot spot, String what) {
    Berth berth = require(roadmap, robot, spot.position(), what);
    if (!roadmap.isGraph()) {
      return berth;
    }
    return berth
        .facing(spot.yaw().orElse(0))
        .joined(roadmap)
        .orElseThrow(
            () ->
                new BadInputException(
                    what
                        + " "
                        + spot.position()
                        + " is on a lane where no robot may turn; give it a yaw along that lane"));
  }

  /** These berths, made tight where robots could not otherwise stand at all of them at once. */
  public static List<Berth> together(List<Berth> berths) {
    var index = new HoldIndex<Integer>();
    List<Berth> all = new ArrayList<>(berths);
    for (int i = 0; i < all.size(); i++) {
      Berth one = berths.get(i);
      Hold disc = Hold.disc(one.at, one.robot.radius() + one.tolerance);
      for (HoldIndex.Entry<Integer> entry : index.overlapping(disc)) {
        Berth other = berths.get(entry.owner());
        double gap = one.gapTo(other);
        double share = gap > 0 ? one.tolerance / (one.tolerance + other.tolerance) : 0.5;
        all.set(i, all.get(i).within(share * gap, other.at));
        all.set(entry.owner(), all.get(entry.owner()).within((1 - share) * gap, one.at));
      }
      index.add(disc, i);
    }
    return all;
  }

  /** This berth, with only so many metres between the robot's rim and what a neighbour holds. */
  public Berth within(double metres, Point neighbour) {
    double left = metres - Math.max(0.002, Math.min(LEEWAY, Math.abs(metres) / 2));
    return new Berth(
        robot,
        at,
        reach,
        Math.min(tolerance, left),
        Stream.concat(beside.stream(), Stream.of(neighbour)).toList(),
        neighbours,
        groups,
        facing);
  }

  /** This berth, among what others hold. It gets a way out that those do not block. */
  public Berth among(List<Hold> holds) {
    return new Berth(robot, at, reach, tolerance, beside, List.copyOf(holds), groups, facing);
  }

  public Robot robot() {
    return robot;
  }

  public Point at() {
    return at;
  }

  /** Metres that the robot may stray here. It is negative if its body overlaps a neighbour's. */
  public double tolerance() {
    return tolerance;
  }

  OptionalDouble facing() {
    return facing;
  }

  public double reach() {
    return reach;
  }

  /** Where the robots stand that make it tight. */
  List<Point> beside() {
    return beside;
  }

  /** Empty unless it is to have ways out from {@link #among} them. */
  Optional<List<Hold>> neighbours() {
    return Optional.ofNullable(neighbours);
  }

  /** Metres between the rims of the robots at two berths. */
  public double gapTo(Berth other) {
    return at.distanceTo(other.at) - robot.radius() - other.robot.radius();
  }

  /**
   * Whether robots can stand at both, tightly if need be, with so many metres between their rims.
   */
  public boolean fitsBeside(Berth other, double leastGap) {
    return gapTo(other) >= leastGap && Collections.disjoint(groups, other.groups);
  }

  /** Its first place on a roadmap, or -1. */
  public int placeOn(Roadmap roadmap) {
    return new Footing(roadmap, this).places().stream().findFirst().orElse(-1);
  }

  /** The same for a robot that comes from some place. Lanes that only cross have one each. */
  public int placeFrom(MotionGraph graph, int start) {
    return new Footing(graph.roadmap(), this).placeFrom(graph, start);
  }

  /** Whether a robot at a place of a roadmap is here, and on a lane that runs as it is to face. */
  public boolean isAt(Roadmap roadmap, int place) {
    return at.distanceTo(roadmap.position(place)) <= Roadmap.SAME_SPOT
        && (facing.isEmpty() || new Footing(roadmap, this).places().contains(place));
  }

  public boolean isSameAs(Berth other) {
    return at.distanceTo(other.at) <= Roadmap.SAME_SPOT / 10 && facing.equals(other.facing);
  }

  /** Whether a roadmap has all its places, as tight as this berth needs. */
  public boolean isOn(Roadmap roadmap) {
    var footing = new Footing(roadmap, this);
    List<Integer> places = footing.places();
    return !places.isEmpty()
        && roadmap.tolerance(robot, places.get(0)) <= tolerance
        && footing.bareLanes().isEmpty();
  }

  public Hold hold() {
    return new Hold(at, at, robot.radius() + tolerance, robot.radius() + tolerance, groups);
  }
}
