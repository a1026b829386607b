package rubato.sim;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import rubato.driving.Driver;
import rubato.execution.Site;
import rubato.model.Grid;
import rubato.model.Lane;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.RoadmapBuilder;
import rubato.model.Robot;
import rubato.model.Sketch;
import rubato.model.Spot;
import rubato.model.work.Role;

/** A seeded site for a soak: a grid, a graph or fitted lanes, with stations and mixed robots. */
final class SoakSite {
  private static final List<String> GRIDS =
      List.of(
          """
          ....#######....
          ...............
          ....####.##....
          ##.#####.###.##
          ##.#####.###.##
          ....####.##....
          ...............
          ....#######....
          """,
          """
          .....#.....#.....
          .....#...........
          ...........#.....
          .....#.....#.....
          ##.#####.#####.##
          .....#.....#.....
          ...........#.....
          .....#...........
          .....#.....#.....
          """,
          """
          .................
          ...####.####.##..
          .................
          ...####.####.####
          .................
          ...####.#########
          .................
          """);

  final Roadmap roadmap;
  final Map<String, Spot> stations = new TreeMap<>();
  final List<Site.Entry> entries = new ArrayList<>();
  final List<Pose> poses = new ArrayList<>();

  /** Those that every robot can get to, and leave again. */
  final List<Point> places;

  private final SplittableRandom random;
  private final boolean twoSizes;

  SoakSite(long seed, int robots) {
    random = new SplittableRandom(seed);
    twoSizes = seed % 3 == 2;
    var widest = new Robot("widest", twoSizes ? 0.22 : 0.17, 1, 2);
    roadmap =
        switch ((int) (seed % 3)) {
          case 0 -> Roadmap.of(new Grid(GRIDS.get((int) (seed / 3 % 3)).lines().toList(), 0.8));
          case 1 -> graph(seed / 3 % 2 == 0, widest);
          default -> Sketch.random(seed, 0.05).fittedTo(widest, new Robot("slim", 0.15, 1, 2));
        };
    MotionGraph graph = MotionGraph.of(roadmap, widest);
    places =
        random
            .ints(20, 0, roadmap.placeCount())
            .mapToObj(graph::reachableFrom)
            .max(Comparator.comparingInt(BitSet::cardinality))
            .orElseThrow()
            .stream()
            .mapToObj(roadmap::position)
            .filter(at -> roadmap.wallDistance(at, 1) > widest.radius() + 0.15)
            .toList();
    apart(random.nextInt(3, 7)).forEach(at -> stations.put("s" + stations.size(), spot(at)));
    for (Point at : apart(robots)) {
      entries.add(
          entry(entries.size())
              .parkingAt(Optional.of(spot(at)).filter(any -> random.nextInt(3) == 0)));
      poses.add(new Pose(at, random.nextDouble(-3, 3)));
    }
  }

  /** Three by four crossings, with a dead end at each side. The lanes between may be one-way. */
  private static Roadmap graph(boolean oneWay, Robot robot) {
    var builder = new RoadmapBuilder();
    List<Point> at = new ArrayList<>();
    IntStream.range(0, 12).forEach(i -> at.add(new Point(i % 4 * 4 + i / 4 * 0.7, i / 4 * 3.5)));
    at.addAll(
        List.of(new Point(-2.5, 3.5), new Point(15.5, 4), new Point(4, -2.5), new Point(9, 9.5)));
    at.forEach(point -> builder.place(point, Set.of()));
    BiConsumer<Integer, Integer> lane =
        (from, to) ->
            builder.lane(new Lane(from, to, at.get(from).distanceTo(at.get(to))), Set.of());
    int[] ring = {0, 1, 2, 3, 7, 11, 10, 9, 8, 4, 0};
    for (int i = 1; i < ring.length; i++) {
      lane.accept(ring[i - 1], ring[i]);
      if (!oneWay) {
        lane.accept(ring[i], ring[i - 1]);
      }
    }
    for (int[] ends :
        new int[][] {
          {4, 5}, {5, 6}, {6, 7}, {1, 5}, {5, 9}, {2, 6}, {6, 10}, {4, 12}, {7, 13}, {1, 14},
          {10, 15}
        }) {
      lane.accept(ends[0], ends[1]);
      lane.accept(ends[1], ends[0]);
    }
    return builder.dividedGraph(0.8, null, List.of(robot));
  }

  private List<Point> apart(int count) {
    List<Point> chosen = new ArrayList<>();
    while (chosen.size() < count) {
      Point at = anyPlace();
      if (chosen.stream().allMatch(other -> other.distanceTo(at) > 1)) {
        chosen.add(at);
      }
    }
    return chosen;
  }

  Point anyPlace() {
    return places.get(random.nextInt(places.size()));
  }

  /** A little off the place, half of the time, and with a yaw a third of the time. */
  Spot spot(Point at) {
    return new Spot(
        random.nextBoolean() ? at : at.moved(random.nextDouble(7), 0.05),
        random.nextInt(3) == 0
            ? OptionalDouble.of(random.nextDouble(-3, 3))
            : OptionalDouble.empty());
  }

  /** The drives take turns: velocities, trajectories, and a path controller. */
  Site.Entry entry(int number) {
    double radius = twoSizes ? (random.nextBoolean() ? 0.15 : 0.22) : random.nextDouble(0.12, 0.17);
    String name = "r" + number;
    if (number % 3 == 2) {
      var kind = new Robot(name, radius, random.nextDouble(0.3, 0.5), 2, 2).withTolerance(0.25);
      return new Site.Entry(
          kind, new Driver.Pointing(new Pursuer(kind)), Optional.empty(), radius, Role.NONE);
    }
    return new Site.Entry(
        new Robot(name, radius, random.nextDouble(0.3, 0.9), random.nextDouble(1, 2.5)),
        number % 3 == 0,
        Optional.empty());
  }

  Site site() {
    return new Site(roadmap, 0.15, entries, stations);
  }
}
