package rubato.model;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.model.berth.Berth;
import rubato.model.berth.Spurs;
import rubato.model.berth.Standing;
import rubato.model.geometry.Hold;
import rubato.model.geometry.Segments;
import rubato.model.moves.MotionLayout;
import rubato.model.moves.MotionLayouts;
import rubato.model.roadmap.Clearance;
import rubato.model.roadmap.GridLanes;
import rubato.model.roadmap.Ground;
import rubato.model.roadmap.Network;

/**
 * Places, numbered from 0, and the lanes between them. It is immutable. Versions of it with berths
 * added or lanes closed number the places that were laid in the same way.
 */
public final class Roadmap {
  /** Metres within which a point is a place. */
  public static final double SAME_SPOT = 0.01;

  private final Ground ground;
  private final Network network;
  private final double tolerance;
  private final Set<Lane> closed;
  private final MotionLayouts layouts;

  public Roadmap(Ground ground) {
    this(ground, ground.laid, 0, Set.of(), new MotionLayouts());
  }

  private Roadmap(
      Ground ground, Network network, double tolerance, Set<Lane> closed, MotionLayouts layouts) {
    this.ground = ground;
    this.network = network;
    this.tolerance = tolerance;
    this.closed = Set.copyOf(closed);
    this.layouts = layouts;
  }

  /** Any graph. Its lanes may cross or run close. */
  public static Roadmap of(List<Point> places, List<Lane> lanes) {
    return of(places, lanes, String::valueOf);
  }

  /** Any graph, whose places have other names than their numbers in error messages. */
  public static Roadmap of(List<Point> places, List<Lane> lanes, IntFunction<String> names) {
    var builder = new RoadmapBuilder();
    places.forEach(at -> builder.place(at, Set.of()));
    lanes.forEach(lane -> builder.lane(lane, Set.of()));
    Roadmap graph = builder.graph();
    Set<List<Integer>> ends = new HashSet<>();
    for (Lane lane : lanes) {
      if (Math.min(lane.from(), lane.to()) < 0
          || Math.max(lane.from(), lane.to()) >= places.size()) {
        throw new BadInputException(
            "the lane from "
                + lane.from()
                + " to "
                + lane.to()
                + " leaves the roadmap, whose places are 0 to "
                + (places.size() - 1));
      }
      if (!ends.add(List.of(lane.from(), lane.to()))) {
        throw new BadInputException(
            "the lane from "
                + names.apply(lane.from())
                + " to "
                + names.apply(lane.to())
                + " is given twice");
      }
    }
    return graph;
  }

  /** A place at the centre of each free cell, joined to its four neighbours. */
  public static Roadmap of(Grid grid) {
    return GridLanes.lay(grid, GridLanes.drawn(grid), (from, to) -> Double.POSITIVE_INFINITY);
  }

  /**
   * The same, but a robot that is wider than a cell has only the lanes where it clears the walls.
   */
  public static Roadmap of(Grid grid, List<Robot> robots) {
    double[] radii = robots.stream().mapToDouble(Robot::radius).distinct().sorted().toArray();
    Terrain terrain = GridLanes.drawn(grid);
    return 2 * (radii[radii.length - 1] + Clearance.FINEST_TOLERANCE) <= grid.cellSize() + 1e-9
        ? of(grid)
        : GridLanes.lay(grid, terrain, (from, to) -> terrain.widestOf(radii, from, to));
  }

  /** This roadmap with some lanes closed. A robot has the same states on both. */
  public Roadmap closing(Set<Lane> closedLanes) {
    return closedLanes.equals(closed)
        ? this
        : new Roadmap(ground, network, tolerance, closedLanes, new MotionLayouts());
  }

  /** This roadmap, on which robots without a tolerance of their own have this one. At first 0. */
  public Roadmap withTolerance(double metres) {
    return metres == tolerance ? this : new Roadmap(ground, network, metres, closed, layouts);
  }

  /**
   * This roadmap with a place at each berth, and lanes that lead there and away.
   *
   * @throws BadInputException if a berth has no way to the roadmap
   */
  public Roadmap reaching(List<Berth> berths) {
    var spurs = new Spurs(this);
    // The largest come first, so that smaller robots with the same berth can share their place.
    berths.stream()
        .sorted(Comparator.comparingDouble(berth -> -berth.robot().radius()))
        .forEach(spurs::add);
    return with(spurs.network());
  }

  /**
   * This roadmap without the berths that none of these places belongs to. Added places that stay
   * may get other numbers.
   */
  public Roadmap keeping(Set<Integer> places) {
    return isAsLaid() ? this : with(ground.laid.withBerthsOf(network, places));
  }

  @SuppressWarnings("ReferenceEquality")
  private Roadmap with(Network other) {
    return other == network
        ? this
        : new Roadmap(ground, other, tolerance, closed, new MotionLayouts());
  }

  /** This roadmap as its file gave it: no berths, and long lanes in one piece. */
  public Roadmap asDrawn() {
    return new Roadmap(
        ground.undivided == null ? ground : new Ground(ground.undivided, null, null, true, null));
  }

  /** Whether no berth has been added. */
  @SuppressWarnings("ReferenceEquality")
  public boolean isAsLaid() {
    return network == ground.laid;
  }

  /** Whether a place is one of those that were laid, and not added for a berth. */
  public boolean isLaid(int place) {
    return place < ground.laid.places().size();
  }

  public Ground ground() {
    return ground;
  }

  public Network network() {
    return network;
  }

  public Set<Lane> closedLanes() {
    return closed;
  }

  public boolean isClosed(Lane lane) {
    return !closed.isEmpty() && closed.contains(lane);
  }

  public int placeCount() {
    return network.places().size();
  }

  public Point position(int place) {
    return network.position(place);
  }

  public List<Lane> lanes() {
    return network.lanes();
  }

  /** The lanes within so many metres of a segment. */
  public Stream<Lane> lanesNear(Point from, Point to, double metres) {
    return Stream.concat(
        ground.lanesNear(from, to, metres),
        lanes().subList(ground.laid.lanes().size(), lanes().size()).stream()
            .filter(
                lane ->
                    Segments.distance(from, to, position(lane.from()), position(lane.to()))
                        <= metres));
  }

  /** At least those lanes on which a robot would overlap a hold. */
  public Stream<Lane> lanesThatMayOverlap(Hold hold, Robot robot) {
    double metres = hold.largestRadius() + robot.radius() + tolerance(robot);
    return hold.isInGroup() ? lanes().stream() : lanesNear(hold.from(), hold.to(), metres);
  }

  /** The grid whose cells the places are, unless this is a general graph. */
  public Optional<Grid> grid() {
    return Optional.ofNullable(ground.cells).map(Ground.Cells::grid);
  }

  /** The obstacles, where they are known: the grid itself, or the finer map under the lanes. */
  public Optional<Grid> walls() {
    return terrain().map(Terrain::walls);
  }

  public Optional<Terrain> terrain() {
    return Optional.ofNullable(ground.terrain);
  }

  /** Whether its author chose the lanes, as opposed to a grid or lanes fitted to a floor. */
  public boolean isGraph() {
    return ground.isGraph;
  }

  /**
   * The least distance between the centres of two robots that have no place in common, in metres.
   * Berths do not count.
   */
  public double spacing() {
    return ground.spacing();
  }

  /** Whether a robot's holds overlap those of others like it only at the places that they share. */
  public boolean keepsToPlaces(Robot robot) {
    return isAsLaid()
        && !ground.hasGroups()
        && 2 * (robot.radius() + tolerance(robot)) <= spacing() + Hold.TOUCH / 2;
  }

  public boolean fits(Robot robot, int place) {
    return network.places().get(place).fits(robot.radius());
  }

  public boolean fits(Robot robot, Lane lane) {
    return network.fits(robot.radius(), lane);
  }

  /** Metres that robots may stray, unless they have a tolerance of their own. */
  public double tolerance() {
    return tolerance;
  }

  /** Metres that a robot may stray. */
  public double tolerance(Robot robot) {
    return robot.toleranceOr(tolerance);
  }

  /** The same at a place, which may be a tight berth. It is negative if bodies overlap there. */
  public double tolerance(Robot robot, int place) {
    return Math.min(tolerance(robot), network.places().get(place).tolerance());
  }

  /** The mutex groups that a robot is in on a lane, or at a place if both are the same. */
  public Set<String> groups(int from, int to) {
    if (!ground.hasGroups()) {
      return Set.of();
    }
    Set<String> groups = new HashSet<>(network.groups(from, to));
    groups.addAll(network.places().get(from).groups());
    groups.addAll(network.places().get(to).groups());
    return groups;
  }

  /** What a robot holds on a lane, or at a place if both are the same. */
  public Hold hold(Robot robot, int from, int to) {
    return new Hold(
        position(from),
        position(to),
        robot.radius() + tolerance(robot, from),
        robot.radius() + tolerance(robot, to),
        groups(from, to));
  }

  /** Metres from a point to the nearest known wall, or {@code atMost} if that is less. */
  public double wallDistance(Point point, double atMost) {
    return ground.terrain == null ? atMost : ground.terrain.walls().wallDistance(point, atMost);
  }

  /**
   * Metres that a robot has to spare on a straight drive, before it meets a wall or a keep-out
   * area, up to its tolerance.
   */
  public double room(Robot robot, Point from, Point to) {
    double most = tolerance(robot);
    return ground.terrain == null
        ? most
        : ground.terrain.clearance(from, to, robot.radius() + most) - robot.radius();
  }

  /** Whether a straight drive stays so many metres from walls, or at least as far as its ends. */
  public boolean isClearOfWalls(Point from, Point to, double metres) {
    double needed =
        Math.max(1e-6, Math.min(wallDistance(from, metres), wallDistance(to, metres)) - 1e-6);
    return walls().map(walls -> walls.wallDistance(from, to, metres) >= needed).orElse(true);
  }

  public int nearestPlace(Point point) {
    return nearestPlace(point, place -> true);
  }

  /** Of those that a robot fits, unless it fits none. */
  public int nearestPlace(Point point, Robot robot) {
    int nearest = nearestPlace(point, place -> fits(robot, place));
    return nearest < 0 ? nearestPlace(point) : nearest;
  }

  /** -1 if no place is wanted. */
  public int nearestPlace(Point point, IntPredicate wanted) {
    int inCell = placeOfCell(point);
    if (inCell >= 0 && isAsLaid() && wanted.test(inCell)) {
      return inCell;
    }
    return nearestOf(IntStream.range(0, placeCount()), point, wanted);
  }

  private int nearestOf(IntStream places, Point point, IntPredicate wanted) {
    return places.reduce(
        -1,
        (nearest, place) ->
            (nearest < 0 || point.distanceTo(position(place)) < point.distanceTo(position(nearest)))
                    && wanted.test(place)
                ? place
                : nearest);
  }

  private int placeOfCell(Point point) {
    Ground.Cells cells = ground.cells;
    return cells == null ? -1 : cells.places().getOrDefault(cells.grid().cellAt(point), -1);
  }

  /**
   * Those that the robot fits within {@link #SAME_SPOT} of a point. Lanes that are not joined may
   * each have one there.
   */
  public IntStream placesAt(Point point, Robot robot) {
    return placesWithin(SAME_SPOT, point, robot);
  }

  /** The place that the robot fits within {@link #SAME_SPOT} of a point, or -1. */
  public int placeOf(Point point, Robot robot) {
    return placeWithin(SAME_SPOT, point, robot);
  }

  /** The nearest place that the robot fits within so many metres of a point, or -1. */
  public int placeWithin(double metres, Point point, Robot robot) {
    return nearestOf(placesWithin(metres, point, robot), point, place -> true);
  }

  private IntStream placesWithin(double metres, Point point, Robot robot) {
    IntStream laid =
        ground.cells == null
            ? ground.placesNear(point, metres)
            : IntStream.of(placeOfCell(point)).filter(place -> place >= 0);
    return IntStream.concat(laid, IntStream.range(ground.laid.places().size(), placeCount()))
        .filter(place -> fits(robot, place) && point.distanceTo(position(place)) <= metres);
  }

  /**
   * The place nearest to a point that the robot fits, with no wall between. To stand on the point
   * itself, a robot needs a {@link Berth}.
   *
   * @param what names the point in the error, such as "the goal of r1"
   * @throws BadInputException if the point is in a wall, off the map or far from any place
   */
  public int placeAt(Point point, Robot robot, String what) {
    return Standing.nearestInSight(this, point, robot, what);
  }

  MotionLayout layoutFor(Robot robot, boolean turns) {
    return layouts.of(this, robot, turns);
  }
}
