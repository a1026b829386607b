package rubato.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import rubato.format.Fleet;
import rubato.format.FleetFile;
import rubato.format.fleet.FleetRobot;
import rubato.format.map.MovingAi;
import rubato.model.BadInputException;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.MotionModel;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Task;
import rubato.model.geometry.HoldIndex;
import rubato.model.roadmap.Clearance;
import rubato.search.Distances;

/** Robots at random places of a floor, which are to get one random goal after another. */
public record Workload(
    String name, Roadmap roadmap, double tolerance, List<Robot> robots, int[] starts) {
  private static final Robot ON_A_GRID = new Robot("r", 0.2, 1, Robot.INSTANT_TURNS, 100);
  private static final int TRIES = 1000;
  private static final int GOALS = 400;

  /**
   * A MovingAI map gets cells of 1 m and equal robots. A fleet file gives its map and its robots,
   * which are repeated as often as need be.
   */
  public static List<Workload> of(Path file, List<Integer> sizes, long seed) {
    String name = String.valueOf(file.getFileName());
    if (name.toLowerCase(Locale.ROOT).endsWith(".map")) {
      if (sizes.isEmpty()) {
        throw new BadInputException(file + " has no robots; say how many with --robots");
      }
      Roadmap roadmap = Roadmap.of(MovingAi.readMap(file, 1));
      double tolerance = Clearance.defaultTolerance(roadmap, List.of(ON_A_GRID));
      return sizes.stream()
          .map(size -> of(name, roadmap.withTolerance(tolerance), List.of(ON_A_GRID), size, seed))
          .toList();
    }
    Fleet fleet = FleetFile.read(file);
    return (sizes.isEmpty() ? List.of(fleet.robots().size()) : sizes)
        .stream().map(size -> of(fleet, size, seed)).toList();
  }

  public static Workload of(Fleet fleet, int size, long seed) {
    return of(
        String.valueOf(fleet.file().getFileName()),
        fleet.roadmap().withTolerance(fleet.tolerance()),
        fleet.robots(),
        size,
        seed);
  }

  static Workload of(String name, Roadmap roadmap, List<Robot> kinds, int size, long seed) {
    var random = new SplittableRandom(~seed);
    var taken = new HoldIndex<Integer>();
    Map<Double, int[]> floors = new HashMap<>();
    List<Robot> robots = new ArrayList<>();
    int[] starts = new int[size];
    for (int index = 0; index < size; index++) {
      Robot kind = kinds.get(index % kinds.size());
      var robot =
          new Robot(
              "r" + index,
              kind.radius(),
              kind.speed(),
              kind.turnRate(),
              kind.acceleration(),
              kind.tolerance(),
              kind.delay(),
              kind.holonomic());
      int[] places = floors.computeIfAbsent(robot.radius(), unused -> largestPart(roadmap, robot));
      if (places.length < 2) {
        throw new BadInputException(name + " has no two places that lanes lead between");
      }
      starts[index] =
          random
              .ints(TRIES, 0, places.length)
              .map(drawn -> places[drawn])
              .filter(place -> taken.overlapping(roadmap.hold(robot, place, place)).isEmpty())
              .findFirst()
              .orElseThrow(
                  () -> new BadInputException(name + " has no room for " + size + " robots"));
      taken.add(roadmap.hold(robot, starts[index], starts[index]), index);
      robots.add(robot);
    }
    return new Workload(
        name.replaceFirst("\\.[^.]*$", ""), roadmap, roadmap.tolerance(), robots, starts);
  }

  private static int[] largestPart(Roadmap roadmap, Robot robot) {
    MotionGraph graph = MotionGraph.of(roadmap, robot);
    var seen = new BitSet();
    var largest = new BitSet();
    for (int place = 0; place < roadmap.placeCount(); place = seen.nextClearBit(place + 1)) {
      BitSet part = graph.reachableFrom(place);
      seen.or(part);
      largest = part.cardinality() > largest.cardinality() ? part : largest;
    }
    return largest.stream().toArray();
  }

  Fleet fleet() {
    return Fleet.of(
        Path.of(name),
        roadmap,
        robots.stream().map(FleetRobot::of).toList(),
        tolerance,
        MotionModel.DRIVEN);
  }

  /** The places that a robot can get to. */
  int[] placesOf(int robot) {
    return MotionGraph.of(roadmap, robots.get(robot)).reachableFrom(starts[robot]).stream()
        .toArray();
  }

  /** Goals a minute if each robot were alone, and lost no time in turns and stops. */
  public double freeFlow() {
    var random = new SplittableRandom(0);
    Map<List<Double>, Double> rates = new HashMap<>();
    return IntStream.range(0, robots.size())
        .mapToDouble(
            index ->
                rates.computeIfAbsent(
                    List.of(robots.get(index).radius(), robots.get(index).speed()),
                    unused -> 60 / meanTrip(index, random)))
        .sum();
  }

  private double meanTrip(int index, SplittableRandom random) {
    Robot robot = robots.get(index);
    MotionGraph graph =
        MotionGraph.of(
            roadmap, new Robot(robot.name(), robot.radius(), robot.speed(), Robot.INSTANT_TURNS));
    int[] places = placesOf(index);
    var distances = new Distances();
    return random
        .ints(GOALS, 0, places.length)
        .mapToObj(
            drawn ->
                Arrays.stream(places)
                    .mapToObj(
                        start -> new Task(graph, start, places[drawn], OptionalDouble.empty())))
        .flatMapToLong(tasks -> tasks.mapToLong(distances::soloTime))
        .filter(time -> time < Micros.FOREVER)
        .mapToDouble(Micros::toSeconds)
        .average()
        .orElseThrow();
  }
}
