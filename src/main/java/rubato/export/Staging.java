package rubato.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.model.Grid;
import rubato.model.MotionModel;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.Task;
import rubato.model.Trip;
import rubato.model.raster.Cell;
import rubato.trajectory.Twist;

/**
 * Where robots are set down when their starts are too close. Version 2 of the Robotarium drives
 * them to their initial conditions by itself, and may never get there unless these are 0.5 m apart.
 */
final class Staging {
  private static final double APART = 0.5;
  private static final int TRIES = 300;

  private Staging() {}

  static boolean isNeeded(Problem problem) {
    List<Point> starts =
        problem.tasks().stream()
            .map(task -> problem.roadmap().position(task.startPlace()))
            .toList();
    return pickApart(starts, starts.size()).size() < starts.size();
  }

  /**
   * Problems that lead from staging places to the starts, the most natural first: on the map's own
   * lanes, then across the open floor, where the obstacles are only pictures.
   *
   * @param lattice a place of a grid over the arena, and the grid's direction
   */
  static Stream<Problem> options(Problem problem, Pose lattice, double step) {
    return Stream.of(problem.roadmap(), openFloor(lattice, step))
        .flatMap(floor -> onto(problem, floor).stream());
  }

  private static Roadmap openFloor(Pose anchor, double step) {
    int reach = (int) (4 / step);
    int side = 2 * reach + 1;
    Point corner =
        new Twist(-step * side / Math.sqrt(2), 0)
            .appliedTo(new Pose(anchor.position(), anchor.yaw() + Math.PI / 4), 1)
            .position();
    var blank = new Grid(side, side, step, new Pose(corner, anchor.yaw()), new BitSet());
    var free = new BitSet();
    IntStream.range(0, side * side)
        .filter(index -> Arena.holds(blank.centre(new Cell(index % side, index / side))))
        .forEach(free::set);
    return Roadmap.of(new Grid(side, side, step, new Pose(corner, anchor.yaw()), free))
        .withTolerance(Arena.TOLERANCE);
  }

  private static Optional<Problem> onto(Problem problem, Roadmap floor) {
    List<Point> starts =
        problem.tasks().stream()
            .map(task -> problem.roadmap().position(task.startPlace()))
            .toList();
    List<Point> spots = spots(floor, starts);
    if (spots.size() < starts.size()) {
      return Optional.empty();
    }
    Point[] assigned = new Point[starts.size()];
    IntStream.range(0, starts.size() * spots.size())
        .boxed()
        .sorted(
            Comparator.comparingDouble(
                pair ->
                    starts.get(pair % starts.size()).distanceTo(spots.get(pair / starts.size()))))
        .forEach(
            pair -> {
              Point spot = spots.get(pair / starts.size());
              if (assigned[pair % starts.size()] == null
                  && !Arrays.asList(assigned).contains(spot)) {
                assigned[pair % starts.size()] = spot;
              }
            });
    List<Trip> trips =
        IntStream.range(0, starts.size())
            .mapToObj(
                robot -> {
                  Task task = problem.tasks().get(robot);
                  OptionalDouble yaw = OptionalDouble.of(task.graph().heading(task.start()));
                  // All come in at full speed: the experiment has not begun.
                  var hurried =
                      new Robot(
                          task.robot().name(),
                          task.robot().radius(),
                          Experiment.TOP_SPEED,
                          Experiment.TOP_TURN_RATE);
                  return new Trip(
                      hurried, new Spot(assigned[robot], yaw), new Spot(starts.get(robot), yaw));
                })
            .toList();
    List<String> complaints = new ArrayList<>();
    List<Task> tasks = Trip.tasks(floor, trips, MotionModel.PAPER, complaints::add);
    return complaints.isEmpty() ? Optional.of(new Problem(tasks)) : Optional.empty();
  }

  /** As many places as there are starts, far enough apart, and near the starts if that can be. */
  private static List<Point> spots(Roadmap floor, List<Point> starts) {
    List<Point> places =
        new ArrayList<>(IntStream.range(0, floor.placeCount()).mapToObj(floor::position).toList());
    places.sort(
        Comparator.comparingDouble(
            place -> starts.stream().mapToDouble(place::distanceTo).min().orElse(0)));
    List<Point> spots = pickApart(places, starts.size());
    var random = new Random(0);
    for (int tries = 0; tries < TRIES && spots.size() < starts.size(); tries++) {
      // Sweeping across the floor packs them tighter than any order at random.
      double angle = random.nextDouble(2 * Math.PI);
      places.sort(
          Comparator.comparingDouble(
              place -> place.x() * Math.cos(angle) + place.y() * Math.sin(angle)));
      spots = pickApart(places, starts.size());
    }
    return spots;
  }

  private static List<Point> pickApart(List<Point> candidates, int count) {
    List<Point> picked = new ArrayList<>();
    for (Point candidate : candidates) {
      if (picked.size() < count
          && picked.stream().allMatch(other -> other.distanceTo(candidate) >= APART - 1e-9)) {
        picked.add(candidate);
      }
    }
    return picked;
  }
}
