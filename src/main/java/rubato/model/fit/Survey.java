package rubato.model.fit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rubato.model.Lane;
import rubato.model.MotionGraph;
import rubato.model.Numbers;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Task;
import rubato.model.berth.Berth;

/**
 * What robots that have the same lanes can reach.
 *
 * @param robots the smallest first
 * @param reached the places that they can get to: from their starts, or else in the largest part
 * @param share of the free floor that their bodies can cover; of the places where no occupancy map
 *     tells more
 */
public record Survey(List<Robot> robots, BitSet reached, double share, List<Door> doors) {
  /** Metres beyond a robot's rim that count as reached, since it keeps a little from walls. */
  private static final double WITHIN_REACH = 0.15;

  /** One survey for each size, the smallest first. Tasks tell where the robots start. */
  public static List<Survey> of(Roadmap roadmap, List<Robot> robots, List<Task> tasks) {
    Map<Double, List<Lane>> lanesOfRadius = new HashMap<>();
    Map<List<Lane>, List<Robot>> sizes = new LinkedHashMap<>();
    for (Robot robot : robots.stream().sorted(Comparator.comparingDouble(Robot::radius)).toList()) {
      List<Lane> lanes =
          lanesOfRadius.computeIfAbsent(
              robot.radius(),
              unused ->
                  roadmap.lanes().stream().filter(lane -> roadmap.fits(robot, lane)).toList());
      sizes.computeIfAbsent(lanes, unused -> new ArrayList<>()).add(robot);
    }
    RoomField field =
        roadmap
            .terrain()
            .filter(terrain -> !roadmap.grid().equals(Optional.of(terrain.walls())))
            .filter(terrain -> RoomField.canCover(terrain.allowed()))
            .map(terrain -> new RoomField(terrain.allowed()))
            .orElse(null);
    return sizes.values().stream()
        .map(alike -> of(roadmap, alike, reached(roadmap, alike, tasks), field))
        .toList();
  }

  private static Survey of(
      Roadmap roadmap, List<Robot> robots, BitSet reached, @Nullable RoomField field) {
    if (field == null) {
      return new Survey(
          robots, reached, (double) reached.cardinality() / roadmap.placeCount(), List.of());
    }
    Robot widest = robots.get(robots.size() - 1);
    double least = widest.radius() + roadmap.terrain().orElseThrow().margin();
    BitSet centres =
        field.spread(
            reached.stream().map(place -> field.sampleAt(roadmap.position(place))),
            least,
            (int) (Berth.usualReach(roadmap, widest) / field.step / Math.sqrt(2)),
            -1);
    float[] distance = field.distancesTo(centres);
    long free = 0;
    long covered = 0;
    for (int sample = 0; sample < distance.length; sample++) {
      free += field.at(sample) > 0 ? 1 : 0;
      covered += field.at(sample) > 0 && distance[sample] <= least + WITHIN_REACH ? 1 : 0;
    }
    List<Door> doors = new ArrayList<>();
    if (roadmap.grid().isPresent()) {
      doors.addAll(Doors.missedByGrid(field, least, roadmap, widest));
    }
    doors.addAll(Doors.tooNarrow(field, least, centres));
    return new Survey(robots, reached, (double) covered / (double) Math.max(1, free), doors);
  }

  private static BitSet reached(Roadmap roadmap, List<Robot> robots, List<Task> tasks) {
    var reached = new BitSet();
    Set<Robot> alike = Set.copyOf(robots);
    for (Task task : tasks) {
      if (alike.contains(task.robot()) && !reached.get(task.startPlace())) {
        reached.or(task.graph().reachableFrom(task.startPlace()));
      }
    }
    if (!reached.isEmpty()) {
      return reached.get(0, roadmap.placeCount());
    }
    MotionGraph graph = MotionGraph.of(roadmap, robots.get(0));
    var seen = new BitSet();
    for (int place = 0; place < roadmap.placeCount(); place = seen.nextClearBit(place + 1)) {
      BitSet part = roadmap.fits(robots.get(0), place) ? graph.reachableFrom(place) : new BitSet();
      seen.or(part);
      reached = part.cardinality() > reached.cardinality() ? part : reached;
    }
    return reached;
  }

  /** The size, its robots and their share, as a sentence. */
  public String summary() {
    String least = Numbers.brief(robots.get(0).radius());
    String most = Numbers.brief(robots.get(robots.size() - 1).radius());
    return "radius "
        + (least.equals(most) ? most : least + " to " + most)
        + " m ("
        + robots.stream().limit(3).map(Robot::name).collect(Collectors.joining(", "))
        + (robots.size() > 3 ? " and " + (robots.size() - 3) + " more)" : ")")
        + " reaches "
        + (int) Math.floor(100 * share + 1e-9)
        + "% of the floor";
  }
}
