package rubato.model.berth;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.geometry.Hold;

/**
 * Ways out for a robot that stands close beside others on a graph. The lanes of all lead to the
 * same next place, so each may be in the other's way, and on a one-way lane or in a dead end none
 * can back off. Little is known of the floor but its lanes, so these ways run alongside them.
 */
final class Alongside {
  /** Lanes whose bearings have at least this cosine count as one direction. */
  private static final double PARALLEL = 0.99;

  /** Metres between the points at which a way is compared with the lanes. */
  private static final double STEP = 0.02;

  /** So that a plan takes such a way only when it must. */
  private static final double SPEED_SHARE = 0.5;

  /** A straight drive from the berth, with the limits and groups of all lanes that it passes. */
  record Way(Point end, Lane like, Set<String> groups) {}

  private final Roadmap roadmap;
  private final Berth berth;
  private final Point at;
  private final double radius;
  private final double off;
  private final List<Hold> close;

  private Alongside(Roadmap roadmap, Berth berth, List<Hold> neighbours) {
    this.roadmap = roadmap;
    this.berth = berth;
    at = berth.at();
    radius = berth.robot().radius() + roadmap.tolerance(berth.robot());
    off = metresTo(lanesNear(at, berth.reach()), at);
    close = neighbours.stream().filter(Hold.disc(at, 2 * radius)::overlaps).toList();
  }

  static List<Way> waysOut(Roadmap roadmap, Berth berth) {
    return berth
        .neighbours()
        .map(neighbours -> new Alongside(roadmap, berth, neighbours).ways())
        .orElse(List.of());
  }

  private List<Way> ways() {
    // A robot that is reached by a spur needs one even alone: another may draw up beside it.
    if (Double.isInfinite(off) || (close.isEmpty() && off <= Spurs.BESIDE_LANE)) {
      return List.of();
    }
    double length = radius + close.stream().mapToDouble(Hold::radius).max().orElse(2 * radius);
    List<Way> ways = new ArrayList<>();
    for (Lane lane : lanesNear(at, off + radius)) {
      double ahead = roadmap.position(lane.from()).bearingTo(roadmap.position(lane.to()));
      for (double bearing : mayBackOut(ahead) ? List.of(ahead, ahead + Math.PI) : List.of(ahead)) {
        if (ways.stream().allMatch(way -> Math.cos(at.bearingTo(way.end) - bearing) < PARALLEL)) {
          DoubleStream.of(1, 0.75, 0.5)
              .mapToObj(share -> along(at.moved(bearing, share * length)))
              .flatMap(Optional::stream)
              .findFirst()
              .ifPresent(ways::add);
        }
      }
    }
    return ways;
  }

  /** Backing may go against a one-way lane, so it is only for a robot that is hemmed in. */
  private boolean mayBackOut(double ahead) {
    return close.size() > 1 || close.stream().anyMatch(other -> isInFront(other, ahead));
  }

  private boolean isInFront(Hold other, double ahead) {
    Point there = at.nearestOn(other.from(), other.to());
    double lead = at.distanceTo(there) * Math.cos(at.bearingTo(there) - ahead);
    return lead > 0 && lead < berth.hold().radius() + other.radius() - Roadmap.SAME_SPOT;
  }

  /** None if it nears a wall, or leaves the lanes that are joined to the nearest. */
  private Optional<Way> along(Point end) {
    if (!keepsItsRoom(end)) {
      return Optional.empty();
    }
    Lane first = lanesNear(at, off + radius).get(0);
    List<Lane> beside = List.of(first);
    Set<Lane> passed = new HashSet<>(beside);
    double metres = at.distanceTo(end);
    for (double done = STEP; done < metres + STEP && !beside.isEmpty(); done += STEP) {
      beside = nearestJoined(beside, at.moved(at.bearingTo(end), Math.min(done, metres)));
      passed.addAll(beside);
    }
    return lanesNear(end, off + radius).stream().limit(1).anyMatch(beside::contains)
            && (roadmap.terrain().isPresent() || !isPastADeadEnd(beside, end))
        ? Optional.of(strictest(end, first, passed))
        : Optional.empty();
  }

  private boolean keepsItsRoom(Point end) {
    return roadmap
        .terrain()
        .map(
            terrain -> {
              double wanted = berth.robot().radius() + terrain.margin();
              return terrain.clearance(at, end, wanted) >= terrain.clearance(at, at, wanted) - 1e-6;
            })
        .orElse(true);
  }

  /** Of some lanes and those that share a place with them, all that are nearest to a point. */
  private List<Lane> nearestJoined(List<Lane> lanes, Point point) {
    Set<Integer> places = placesOf(lanes);
    List<Lane> joined =
        lanesNear(point, off + radius).stream()
            .filter(lane -> places.contains(lane.from()) || places.contains(lane.to()))
            .toList();
    double least = metresTo(joined, point);
    return joined.stream().filter(lane -> metresTo(lane, point) <= least + 1e-6).toList();
  }

  private boolean isPastADeadEnd(List<Lane> beside, Point end) {
    return placesOf(beside).size() == 2
        && placesOf(beside).stream()
            .anyMatch(
                place -> roadmap.position(place).distanceTo(end) <= metresTo(beside, end) + 1e-6);
  }

  private Way strictest(Point end, Lane first, Set<Lane> passed) {
    return new Way(
        end,
        new Lane(
            first.from(),
            first.to(),
            at.distanceTo(end),
            passed.stream().mapToDouble(Lane::speedLimit).min().orElseThrow(),
            passed.stream().mapToDouble(Lane::speedShare).reduce(SPEED_SHARE, Math::min),
            passed.stream().mapToDouble(Lane::maxRadius).min().orElseThrow()),
        passed.stream()
            .flatMap(lane -> roadmap.groups(lane.from(), lane.to()).stream())
            .collect(Collectors.toUnmodifiableSet()));
  }

  private static Set<Integer> placesOf(List<Lane> lanes) {
    Set<Integer> places = new HashSet<>();
    lanes.forEach(lane -> places.addAll(List.of(lane.from(), lane.to())));
    return places;
  }

  /** Those that the robot fits, the nearest first. */
  private List<Lane> lanesNear(Point point, double metres) {
    return roadmap
        .ground()
        .lanesNear(point, point, metres)
        .filter(lane -> roadmap.fits(berth.robot(), lane))
        .sorted(Comparator.comparingDouble(lane -> metresTo(lane, point)))
        .toList();
  }

  private double metresTo(List<Lane> nearestFirst, Point point) {
    return nearestFirst.isEmpty() ? Double.POSITIVE_INFINITY : metresTo(nearestFirst.get(0), point);
  }

  private double metresTo(Lane lane, Point point) {
    return point.distanceToSegment(roadmap.position(lane.from()), roadmap.position(lane.to()));
  }
}
