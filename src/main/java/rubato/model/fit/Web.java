package rubato.model.fit;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.RoadmapBuilder;
import rubato.model.Terrain;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;

/** The places and two-way lanes of one size of robot, while they are being laid. */
final class Web {
  /** Lanes from one place are at least this far apart in radians, unless they must be laid. */
  private static final double LEAST_ANGLE = 0.4;

  private record Link(int one, int other, double metres) {}

  private final RoomField field;
  private final Size size;
  private final List<Point> places = new ArrayList<>();
  private final List<IntArrayList> neighbours = new ArrayList<>();
  private final BitSet bays = new BitSet();
  private final HoldIndex<Integer> index = new HoldIndex<>();

  Web(RoomField field, Size size) {
    this.field = field;
    this.size = size;
  }

  Point position(int place) {
    return places.get(place);
  }

  /** The place at a point, which is made if there is none. */
  int placeAt(Point at) {
    List<Integer> known = near(at, 2 * Roadmap.SAME_SPOT);
    if (!known.isEmpty()) {
      return known.get(0);
    }
    places.add(at);
    neighbours.add(new IntArrayList());
    index.add(Hold.disc(at, size.pitch() / 2), places.size() - 1);
    return places.size() - 1;
  }

  /** The places within so many metres, nearest first. */
  List<Integer> near(Point at, double metres) {
    return index
        .overlapping(Hold.disc(at, Math.max(0.01, metres - size.pitch() / 2 + 0.01)))
        .stream()
        .map(HoldIndex.Entry::owner)
        .filter(place -> places.get(place).distanceTo(at) <= metres)
        .sorted(
            Comparator.<Integer>comparingDouble(place -> places.get(place).distanceTo(at))
                .thenComparingInt(place -> place))
        .toList();
  }

  /** Gives a place longer lanes, so that a robot gets there without passing the room's middle. */
  void markAsBay(int place) {
    bays.set(place);
  }

  boolean isClear(Point from, Point to) {
    return field.clearance(from, to, size.least()) >= size.least();
  }

  void link(int one, int other) {
    if (one != other && !neighbours.get(one).contains(other)) {
      neighbours.get(one).add(other);
      neighbours.get(other).add(one);
    }
  }

  /** Whether at most two lanes lead from one place to another. */
  boolean areClose(int one, int other) {
    return one == other
        || neighbours.get(one).contains(other)
        || IntStream.of(neighbours.get(one).toArray()).anyMatch(neighbours.get(other)::contains);
  }

  /** Links places that see each other, the nearest first, wherever that is a new direction. */
  void linkNeighbours() {
    for (Link link : candidates()) {
      if (isNewDirection(link.one, link.other)
          && isNewDirection(link.other, link.one)
          && isClear(places.get(link.one), places.get(link.other))) {
        link(link.one, link.other);
      }
    }
  }

  /**
   * Links places that see each other and that no lanes connect, in whatever direction. A robot that
   * came to rest on such a place could else never leave it.
   */
  void linkIslands() {
    int[] part = new int[places.size()];
    Arrays.fill(part, -1);
    for (int place = 0; place < part.length; place++) {
      if (part[place] < 0) {
        spread(part, place, place);
      }
    }
    for (Link link : candidates()) {
      if (part[link.one] != part[link.other]
          && isClear(places.get(link.one), places.get(link.other))) {
        link(link.one, link.other);
        spread(part, link.one, Math.min(part[link.one], part[link.other]));
      }
    }
  }

  /** Gives a number to a place, and to all that lanes lead to through places without it. */
  private void spread(int[] part, int first, int number) {
    part[first] = number;
    for (var open = IntArrayList.from(first); !open.isEmpty(); ) {
      for (int next : neighbours.get(open.removeLast()).toArray()) {
        if (part[next] != number) {
          part[next] = number;
          open.add(next);
        }
      }
    }
  }

  /** Pairs of places that are near enough for a lane, the nearest first. */
  private List<Link> candidates() {
    List<Link> links = new ArrayList<>();
    for (int one = 0; one < places.size(); one++) {
      for (int other : near(places.get(one), (bays.get(one) ? 2.3 : 1.7) * size.pitch())) {
        if (other > one || (other < one && bays.get(one))) {
          links.add(new Link(one, other, places.get(one).distanceTo(places.get(other))));
        }
      }
    }
    links.sort(Comparator.comparingDouble(Link::metres));
    return links;
  }

  private boolean isNewDirection(int from, int to) {
    Point at = places.get(from);
    Point wanted = places.get(to);
    for (int i = 0; i < neighbours.get(from).size(); i++) {
      Point known = places.get(neighbours.get(from).get(i));
      double cos = wanted.fractionAlong(at, known) * at.distanceTo(known) / at.distanceTo(wanted);
      if (cos > Math.cos(LEAST_ANGLE)) {
        return false;
      }
    }
    return true;
  }

  /** Adds it all to a roadmap. A lane with little room is slower, so routes prefer the roomy. */
  void addTo(RoadmapBuilder builder) {
    int[] number = new int[places.size()];
    Arrays.setAll(
        number, place -> builder.place(places.get(place), size.minRadius(), size.radius()));
    for (int one = 0; one < places.size(); one++) {
      for (int other : neighbours.get(one).toArray()) {
        if (other > one) {
          Point from = places.get(one);
          Point to = places.get(other);
          double pace =
              Terrain.pace(
                  field.clearance(from, to, size.roomy()) - size.radius(), size.tolerance());
          for (int[] ends : new int[][] {{one, other}, {other, one}}) {
            builder.lane(
                new Lane(
                    number[ends[0]],
                    number[ends[1]],
                    from.distanceTo(to),
                    Double.POSITIVE_INFINITY,
                    pace,
                    size.radius()),
                Set.of());
          }
        }
      }
    }
  }
}
