package rubato.model.motion;

import com.carrotsearch.hppc.IntObjectHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import rubato.model.MotionGraph;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;

/** One move of a forecast: whom it waits for, and its times in seconds from now. */
final class Passage {
  static final double UNKNOWN = Double.POSITIVE_INFINITY;

  final int robot;
  final int index;
  final Itinerary.Move move;

  /** Of each other robot, the last earlier move that overlaps this one. */
  final List<Passage> after = new ArrayList<>(1);

  /** When the stay before it begins, if it has one. */
  double stays = UNKNOWN;

  double departure = UNKNOWN;
  double arrival = UNKNOWN;

  /** When the robot is near enough to its end to let go of the lane. */
  double freed = UNKNOWN;

  /** When another robot would begin to slow down for want of this floor. */
  double wanted = UNKNOWN;

  private Passage(int robot, int index, Itinerary.Move move) {
    this.index = index;
    this.robot = robot;
    this.move = move;
  }

  /** A robot's passages, none of which waits for any yet. */
  static List<Passage> along(int robot, Itinerary itinerary) {
    return IntStream.range(0, itinerary.moves().size())
        .mapToObj(index -> new Passage(robot, index, itinerary.moves().get(index)))
        .toList();
  }

  /** Lets each of these, which are in the order of their ranks, wait for those before it. */
  static void link(List<Passage> ranked, List<Itinerary> fleet) {
    if (MotionGraph.meetOnlyAtPlaces(fleet.stream().map(Itinerary::graph).toList())) {
      var lastToLeave = new IntObjectHashMap<Passage>();
      for (Passage passage : ranked) {
        Passage before = lastToLeave.get(passage.move.to());
        if (before != null) {
          passage.waitFor(before);
        }
        lastToLeave.put(passage.move.from(), passage);
      }
      return;
    }
    var earlier = new HoldIndex<Passage>();
    for (Passage passage : ranked) {
      Hold hold = fleet.get(passage.robot).graph().hold(passage.move.from(), passage.move.to());
      earlier.overlapping(hold).forEach(entry -> passage.waitFor(entry.owner()));
      earlier.add(hold, passage);
    }
  }

  private void waitFor(Passage other) {
    if (other.robot == robot) {
      return;
    }
    for (int i = 0; i < after.size(); i++) {
      if (after.get(i).robot == other.robot) {
        if (after.get(i).index < other.index) {
          after.set(i, other);
        }
        return;
      }
    }
    after.add(other);
  }

  /** When all that it waits for has been let go of. */
  double opens() {
    double time = 0;
    for (Passage other : after) {
      time = Math.max(time, other.freed);
    }
    return time;
  }
}
