package rubato.search.rolling;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Roadmap;

/** The floor about each laid place. It follows the lanes, either way, and so ends at walls. */
final class Surroundings {
  /** In robots' lengths. */
  private static final double RADIUS = 3.2;

  private final Roadmap roadmap;
  private final double length;
  private final int[][] neighbours;
  // Zero until it is asked for.
  private final int[] room;

  /** For robots that stand so many metres apart at the least. */
  Surroundings(Roadmap roadmap, double length) {
    this.roadmap = roadmap;
    this.length = length;
    List<IntArrayList> joined =
        Stream.generate(IntArrayList::new).limit(roadmap.placeCount()).toList();
    for (Lane lane : roadmap.lanes()) {
      if (roadmap.isLaid(lane.from()) && roadmap.isLaid(lane.to())) {
        joined.get(lane.from()).add(lane.to());
        joined.get(lane.to()).add(lane.from());
      }
    }
    neighbours =
        joined.stream()
            .map(places -> Arrays.stream(places.toArray()).distinct().toArray())
            .toArray(int[][]::new);
    room = new int[neighbours.length];
  }

  int placeCount() {
    return room.length;
  }

  double length() {
    return length;
  }

  /** The places about one, itself first; none about a berth. */
  int[] of(int place) {
    if (!roadmap.isLaid(place)) {
      return new int[0];
    }
    Point centre = roadmap.position(place);
    var near = IntArrayList.from(place);
    var seen = IntHashSet.from(place);
    for (int i = 0; i < near.size(); i++) {
      for (int next : neighbours[near.get(i)]) {
        if (seen.add(next) && roadmap.position(next).distanceTo(centre) <= RADIUS * length) {
          near.add(next);
        }
      }
    }
    return near.toArray();
  }

  /** About how many robots could stand about a laid place. */
  int room(int place) {
    if (room[place] == 0) {
      List<Point> taken = new ArrayList<>();
      for (int near : of(place)) {
        Point at = roadmap.position(near);
        if (taken.stream().allMatch(other -> other.distanceTo(at) > length - Roadmap.SAME_SPOT)) {
          taken.add(at);
        }
      }
      room[place] = taken.size();
    }
    return room[place];
  }
}
