package rubato.model.fit;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.geometry.Hold;

/** Finds the doors that a size of robot cannot pass. */
final class Doors {
  /** Metres. Narrower gaps are between furniture, and no doors. */
  private static final double NARROWEST = 0.3;

  /** Metres. A gap that a robot can drive round in less does not hinder it. */
  private static final double LONG_WAY_ROUND = 4;

  /** Square metres, for the robot's centre. A smaller patch behind a gap is no room. */
  private static final double SMALLEST_ROOM = 0.25;

  /** Metres. Doors that are closer together are one. */
  private static final double APART = 1;

  private final RoomField field;
  private final double least;
  // For each flooded sample: where the robot fits that the flood came from, and its narrowest
  // point.
  private final int[] source;
  private final int[] narrowest;

  private Doors(RoomField field, double least) {
    this.field = field;
    this.least = least;
    source = new int[field.size()];
    narrowest = new int[field.size()];
  }

  /**
   * The doors at the edge of what a robot reaches that are too narrow, the widest first.
   *
   * @param least metres that its centre must keep from walls
   */
  static List<Door> tooNarrow(RoomField field, double least, BitSet reached) {
    var doors = new Doors(field, least);
    List<Door> found = new ArrayList<>();
    for (int[] meeting : doors.flood()) {
      int one = reached.get(meeting[1]) ? meeting[1] : meeting[2];
      int other = meeting[1] + meeting[2] - one;
      var door =
          new Door(field.position(meeting[0]), 2 * field.at(meeting[0]), 2 * least + field.step);
      if (reached.get(one) && isNew(door, found) && doors.leadsSomewhere(one, other)) {
        found.add(doors.measured(door));
      }
    }
    found.sort(Comparator.comparingDouble(door -> -door.width()));
    return found;
  }

  /** The doors and aisles that a robot fits, and that have no lane of a grid. */
  static List<Door> missedByGrid(RoomField field, double least, Roadmap grid, Robot robot) {
    var doors = new Doors(field, least);
    List<Door> found = new ArrayList<>();
    int end = (int) (least / field.step);
    for (int[] chain : Skeleton.chains(field, least)) {
      // A dead end narrows towards its tip, which is no door.
      IntStream.range(Math.min(end, chain.length / 2), chain.length - end)
          .boxed()
          .min(
              Comparator.comparingDouble(
                  i -> field.at(chain[i]) + 1e-6 * Math.abs(2 * i - chain.length)))
          .filter(
              i ->
                  field.at(chain[i])
                      <= Math.min(
                              field.at(chain[Math.max(0, i - end)]),
                              field.at(chain[Math.min(chain.length - 1, i + end)]))
                          + 1e-3)
          .map(i -> new Door(field.position(chain[i]), 2 * field.at(chain[i]), 2 * least))
          .filter(door -> isNew(door, found) && !hasLane(grid, robot, door))
          .ifPresent(door -> found.add(doors.measured(door)));
    }
    return found;
  }

  private static boolean hasLane(Roadmap roadmap, Robot robot, Door door) {
    return roadmap
        .lanesThatMayOverlap(Hold.disc(door.at(), door.width() / 2), robot)
        .filter(lane -> roadmap.fits(robot, lane))
        .anyMatch(
            lane ->
                door.at()
                        .distanceToSegment(
                            roadmap.position(lane.from()), roadmap.position(lane.to()))
                    <= door.width() / 2 - robot.radius() + 0.1);
  }

  private static boolean isNew(Door door, List<Door> known) {
    return known.stream().allMatch(other -> other.at().distanceTo(door.at()) > APART);
  }

  /** The middle of a door may lie between two samples. Its width is where the room is least. */
  private Door measured(Door door) {
    double width = door.width();
    Point at = door.at();
    for (int way = 0; way < 4; way++) {
      Point one = at.moved(way * Math.PI / 4, field.step / 2);
      Point other = at.moved(way * Math.PI / 4, -field.step / 2);
      double here = field.clearance(one, one, width);
      double there = field.clearance(other, other, width);
      if (Math.abs(here - there) > 0.9 * field.step && Math.max(here, there) > door.width() / 2) {
        return new Door(here > there ? one : other, 2 * Math.max(here, there), door.needed());
      }
    }
    return door;
  }

  /**
   * Floods outwards from where the robot fits, the roomiest floor first. Where two floods meet,
   * returns the narrowest sample between them, and their sources.
   */
  private List<int[]> flood() {
    Queue<Long> open = new PriorityQueue<>(Comparator.reverseOrder());
    var queued = new BitSet();
    for (int sample = 0; sample < field.size(); sample++) {
      if (field.at(sample) >= least) {
        source[sample] = sample;
        narrowest[sample] = sample;
        queueNeighbours(sample, open, queued);
      }
    }
    List<int[]> meetings = new ArrayList<>();
    while (!open.isEmpty()) {
      int sample = open.remove().intValue();
      int[] sides = floodedSides(sample);
      source[sample] = source[sides[0]];
      narrowest[sample] = narrower(sample, narrowest[sides[0]]);
      for (int i = 1; i < sides.length; i++) {
        meetings.add(
            new int[] {
              narrower(narrowest[sample], narrowest[sides[i]]), source[sides[0]], source[sides[i]]
            });
      }
      queueNeighbours(sample, open, queued);
    }
    meetings.sort(Comparator.comparingDouble(meeting -> -field.at(meeting[0])));
    return meetings;
  }

  private void queueNeighbours(int sample, Queue<Long> open, BitSet queued) {
    for (int offset : field.around) {
      double room = field.at(sample + offset);
      if (room < least && 2 * room + field.step / 2 >= NARROWEST && !queued.get(sample + offset)) {
        queued.set(sample + offset);
        open.add((long) (room * 1e4) << 32 | (sample + offset));
      }
    }
  }

  /** The roomiest neighbour of each run of flooded ones, going round. */
  private int[] floodedSides(int sample) {
    IntPredicate flooded = way -> source[sample + field.around[way % 8]] != 0;
    // Two square neighbours touch across the corner between them.
    IntPredicate joined =
        way ->
            flooded.test(way) || (way % 2 == 1 && flooded.test(way + 7) && flooded.test(way + 1));
    int gap = IntStream.range(0, 8).filter(joined.negate()).findFirst().orElse(0);
    var sides = new IntArrayList();
    int best = -1;
    for (int way = gap; way <= gap + 8; way++) {
      int neighbour = sample + field.around[way % 8];
      if (flooded.test(way)
          && (best < 0 || field.at(narrowest[neighbour]) > field.at(narrowest[best]))) {
        best = neighbour;
      }
      if (best >= 0 && (!joined.test(way) || way == gap + 8)) {
        sides.add(best);
        best = -1;
      }
    }
    return sides.toArray();
  }

  private int narrower(int one, int other) {
    return field.at(one) < field.at(other) ? one : other;
  }

  /** Whether there is a room on the other side, and no short way round to it. */
  private boolean leadsSomewhere(int one, int other) {
    int depth = (int) (LONG_WAY_ROUND / field.step);
    BitSet behind = field.spread(IntStream.of(other), least, depth, one);
    return !behind.get(one) && behind.cardinality() * field.step * field.step >= SMALLEST_ROOM;
  }
}
