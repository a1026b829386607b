package rubato.model.moves;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rubato.model.Lane;
import rubato.model.Roadmap;
import rubato.model.geometry.Angles;

/**
 * The states and moves of a motion graph, without durations. Moves of one kind take a robot equally
 * long, so a robot's own part of the graph is one duration per kind.
 */
public final class MotionLayout {
  /** What of a robot decides its layout. */
  public record Key(boolean turns, double radius) {}

  /** A lane that stands for all like it, or else a turn through an angle. */
  public record Kind(@Nullable Lane lane, double angle) {}

  private record Likeness(double length, double speedLimit, double speedShare) {}

  private static final double SAME_HEADING = 1e-6;
  private static final double[] GRID_HEADINGS = {-Math.PI / 2, 0, Math.PI / 2, Math.PI};

  public final int[] firstState;
  public final int[] place;
  public final double[] heading;
  public final MoveTable outgoing;
  public final MoveTable incoming;
  public final List<Kind> kinds = new ArrayList<>();

  public MotionLayout(Roadmap roadmap, Key key, boolean kindPerLane) {
    List<Lane> lanes =
        roadmap.lanes().stream()
            .filter(lane -> roadmap.network().fits(key.radius(), lane))
            .toList();
    double[] bearings = new double[lanes.size()];
    if (key.turns()) {
      Arrays.setAll(bearings, lane -> bearing(roadmap, lanes.get(lane)));
    }
    double[][] headings = headings(roadmap, lanes, bearings, key.turns());
    firstState = new int[headings.length + 1];
    for (int p = 0; p < headings.length; p++) {
      firstState[p + 1] = firstState[p] + headings[p].length;
    }
    heading = Arrays.stream(headings).flatMapToDouble(Arrays::stream).toArray();
    place = new int[heading.length];
    for (int p = 0; p < headings.length; p++) {
      Arrays.fill(place, firstState[p], firstState[p + 1], p);
    }

    Map<Object, Integer> kindOfLikeness = new HashMap<>();
    IntArrayList from = new IntArrayList();
    IntArrayList to = new IntArrayList();
    IntArrayList kind = new IntArrayList();
    for (int i = 0; i < bearings.length; i++) {
      Lane lane = lanes.get(i);
      if (roadmap.isClosed(lane)) {
        continue;
      }
      double bearing = bearings[i];
      from.add(nearestState(lane.from(), bearing));
      to.add(nearestState(lane.to(), bearing));
      Object likeness =
          kindPerLane ? lane : new Likeness(lane.length(), lane.speedLimit(), lane.speedShare());
      kind.add(kindOf(kindOfLikeness, likeness, new Kind(lane, 0)));
    }
    for (int state = 0; state < place.length; state++) {
      // Turning only to the neighbouring headings keeps the branching low and loses no time.
      int first = firstState[place[state]];
      int count = firstState[place[state] + 1] - first;
      for (int side = 0; side < Math.min(2, count - 1); side++) {
        int next = first + Math.floorMod(state - first + 1 - 2 * side, count);
        double angle = apart(heading[state], heading[next]);
        from.add(state);
        to.add(next);
        kind.add(kindOf(kindOfLikeness, Math.round(angle * 1e9), new Kind(null, angle)));
      }
    }
    outgoing = new MoveTable(place.length, from, to, kind);
    incoming = new MoveTable(place.length, to, from, kind);
  }

  public int nearestState(int at, double yaw) {
    int nearest = firstState[at];
    for (int state = nearest + 1; state < firstState[at + 1]; state++) {
      if (apart(yaw, heading[state]) < apart(yaw, heading[nearest])) {
        nearest = state;
      }
    }
    return nearest;
  }

  private int kindOf(Map<Object, Integer> kindOfLikeness, Object likeness, Kind kind) {
    return kindOfLikeness.computeIfAbsent(
        likeness,
        unused -> {
          kinds.add(kind);
          return kinds.size() - 1;
        });
  }

  /** For each place, the sorted headings that a robot may have there; NaN if it has none. */
  private static double[][] headings(
      Roadmap roadmap, List<Lane> lanes, double[] bearings, boolean turns) {
    double[][] headings = new double[roadmap.placeCount()][];
    if (!turns) {
      Arrays.fill(headings, new double[] {Double.NaN});
      return headings;
    }
    boolean isGrid = roadmap.grid().isPresent();
    Arrays.fill(headings, isGrid ? GRID_HEADINGS : new double[0]);
    for (int i = 0; i < bearings.length; i++) {
      Lane lane = lanes.get(i);
      if (!isGrid || !roadmap.isLaid(Math.max(lane.from(), lane.to()))) {
        headings[lane.from()] = with(headings[lane.from()], bearings[i]);
        headings[lane.to()] = with(headings[lane.to()], bearings[i]);
      }
    }
    Arrays.setAll(headings, p -> headings[p].length == 0 ? new double[] {0} : headings[p]);
    return headings;
  }

  private static double[] with(double[] headings, double heading) {
    for (double known : headings) {
      if (apart(known, heading) < SAME_HEADING) {
        return headings;
      }
    }
    double[] more = Arrays.copyOf(headings, headings.length + 1);
    more[headings.length] = heading;
    Arrays.sort(more);
    return more;
  }

  /** The angle between two directions. A remainder is slow, and seldom needed. */
  private static double apart(double one, double other) {
    double angle = Math.abs(one - other);
    return angle <= 2 * Math.PI
        ? Math.min(angle, 2 * Math.PI - angle)
        : Math.abs(Angles.wrap(angle));
  }

  private static double bearing(Roadmap roadmap, Lane lane) {
    return roadmap.position(lane.from()).bearingTo(roadmap.position(lane.to()));
  }
}
