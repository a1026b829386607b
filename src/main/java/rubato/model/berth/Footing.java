package rubato.model.berth;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.model.Lane;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Roadmap;

/**
 * Which lanes of a graph a berth is on, and its places on them. It has several where lanes cross
 * without a junction, and on a two-way lane where no robot may turn round.
 */
final class Footing {
  private final Roadmap roadmap;
  private final Berth berth;
  private final Manners manners;

  Footing(Roadmap roadmap, Berth berth) {
    this.roadmap = roadmap;
    this.berth = berth;
    manners = new Manners(roadmap, berth);
  }

  /** The places that the robot may be at, the nearest first. */
  List<Integer> places() {
    Point at = berth.at();
    List<Integer> all =
        roadmap
            .placesAt(at, berth.robot())
            .boxed()
            .sorted(Comparator.comparingDouble(place -> at.distanceTo(roadmap.position(place))))
            .toList();
    if (all.isEmpty() || berth.facing().isEmpty() || !roadmap.isGraph()) {
      return all;
    }
    if (!manners.isByRail(at) && all.get(0) < roadmap.ground().drawnPlaces()) {
      return all.subList(0, 1);
    }
    List<Lane> lanes = lanesThrough().toList();
    Optional<Lane> faced = faced(lanes);
    return faced.isPresent()
        ? all.stream().filter(place -> isOn(faced.get(), place)).toList()
        : all.stream()
            .filter(
                place ->
                    lanes.stream().noneMatch(lane -> manners.isRail(lane, at) && isOn(lane, place)))
            .toList();
  }

  /** Of some lanes, the one that the robot faces along. */
  Optional<Lane> faced(List<Lane> lanes) {
    return lanes.stream()
        .filter(lane -> manners.askew(lane) <= Manners.STEERING)
        .min(Comparator.comparingDouble(manners::askew));
  }

  /** The lanes by which the robot could get there, and which have no place there yet. */
  List<Lane> bareLanes() {
    return berth.facing().isPresent() || !roadmap.isGraph()
        ? List.of()
        : lanesThrough()
            .filter(
                lane ->
                    roadmap
                        .placesAt(berth.at(), berth.robot())
                        .noneMatch(place -> isOn(lane, place)))
            .toList();
  }

  private Stream<Lane> lanesThrough() {
    return roadmap
        .ground()
        .lanesNear(berth.at(), berth.at(), Roadmap.SAME_SPOT)
        .filter(lane -> roadmap.fits(berth.robot(), lane));
  }

  private boolean isOn(Lane lane, int place) {
    Point at = roadmap.position(place);
    return lane.from() == place
        || lane.to() == place
        || (!roadmap.isLaid(place)
            && roadmap
                .lanesNear(at, at, Roadmap.SAME_SPOT)
                .anyMatch(spur -> spur.from() == lane.from() && spur.to() == place));
  }

  /** Those of some lanes that a robot may change to from one of them, at a point of it. */
  List<Lane> joinedWith(Lane one, List<Lane> lanes, Point at) {
    return lanes.stream()
        .filter(
            lane ->
                lane.equals(one)
                    || (!manners.isRail(one, at) && !manners.isRail(lane, at) && meet(lane, one)))
        .toList();
  }

  private boolean meet(Lane one, Lane other) {
    return IntStream.of(one.from(), one.to())
            .anyMatch(place -> place == other.from() || place == other.to())
        || (roadmap.position(one.from()).equals(roadmap.position(other.to()))
            && roadmap.position(one.to()).equals(roadmap.position(other.from())));
  }

  /** The first of its places that a robot would come to, or if it comes to none, the first. */
  int placeFrom(MotionGraph graph, int start) {
    List<Integer> places = places();
    if (places.size() > 1) {
      var seen = new BitSet();
      for (var open = new ArrayDeque<>(List.of(start)); !open.isEmpty(); ) {
        int place = open.remove();
        if (places.contains(place)) {
          return place;
        }
        graph
            .neighbours(place)
            .filter(next -> !seen.get(next))
            .forEach(
                next -> {
                  seen.set(next);
                  open.add(next);
                });
      }
    }
    return places.isEmpty() ? -1 : places.get(0);
  }
}
