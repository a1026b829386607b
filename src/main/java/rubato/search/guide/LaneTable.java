package rubato.search.guide;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import rubato.model.Lane;
import rubato.model.Roadmap;

/** The laid lanes of a roadmap, numbered by the place that they leave. */
final class LaneTable {
  final int[] first;
  final int[] to;

  /** For each lane, how many lanes a robot must drive there before it can get out of the way. */
  final int[] stretch;

  LaneTable(Roadmap roadmap) {
    List<Lane> lanes =
        roadmap.lanes().stream()
            .filter(lane -> roadmap.isLaid(lane.from()) && roadmap.isLaid(lane.to()))
            .sorted(Comparator.comparingInt(Lane::from))
            .toList();
    first = new int[roadmap.placeCount() + 1];
    lanes.forEach(lane -> first[lane.from() + 1]++);
    Arrays.parallelPrefix(first, Integer::sum);
    to = lanes.stream().mapToInt(Lane::to).toArray();
    stretch = new int[to.length];
    for (int lane = 0; lane < to.length; lane++) {
      int from = lanes.get(lane).from();
      if (stretch[lane] == 0) {
        var along = IntArrayList.from(lane);
        int length = 1 + follow(from, to[lane], along) + follow(to[lane], from, new IntArrayList());
        Arrays.stream(along.toArray()).forEach(one -> stretch[one] = length);
      }
    }
  }

  /** Collects the lanes on from one, up to the next fork or end. Returns how many they are. */
  private int follow(int from, int at, IntArrayList into) {
    int start = from;
    int count = 0;
    while (at != start && first[at + 1] - first[at] == 2 && find(at, from) >= 0) {
      int next = to[first[at]] == from ? first[at] + 1 : first[at];
      into.add(next);
      count++;
      from = at;
      at = to[next];
    }
    return count;
  }

  /** The lane between two places; -1 if it is not laid. */
  int find(int from, int there) {
    if (from + 1 < first.length) {
      for (int lane = first[from], end = first[from + 1]; lane < end; lane++) {
        if (to[lane] == there) {
          return lane;
        }
      }
    }
    return -1;
  }
}
