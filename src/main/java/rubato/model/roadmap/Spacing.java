package rubato.model.roadmap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.geometry.Segments;

/** How close two robots can come on a graph while they have no place in common. */
final class Spacing {
  private record Span(int from, int to, Point a, Point b) {
    double left() {
      return Math.min(a.x(), b.x());
    }

    double right() {
      return Math.max(a.x(), b.x());
    }

    boolean sharesPlaceWith(Span other) {
      return from == other.from || from == other.to || to == other.from || to == other.to;
    }
  }

  private Spacing() {}

  /** Metres, at the tightest spot. */
  static double least(Ground ground) {
    Network network = ground.laid;
    List<Span> spans = new ArrayList<>();
    for (int place = 0; place < network.places().size(); place++) {
      spans.add(new Span(place, place, network.position(place), network.position(place)));
    }
    for (Lane lane : network.lanes()) {
      spans.add(
          new Span(
              lane.from(), lane.to(), network.position(lane.from()), network.position(lane.to())));
    }
    spans.sort(Comparator.comparingDouble(Span::left));
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < spans.size(); i++) {
      Span one = spans.get(i);
      for (int j = i + 1;
          j < spans.size() && least > 0 && spans.get(j).left() - one.right() < least;
          j++) {
        Span other = spans.get(j);
        if (!one.sharesPlaceWith(other)) {
          least = Math.min(least, Segments.distance(one.a, one.b, other.a, other.b));
        }
      }
    }
    return least;
  }

  /** Metres from a place to the nearest lane that is not its own: the median, up to a limit. */
  static double typical(Ground ground, double atMost) {
    Network network = ground.laid;
    double[] metres = new double[network.places().size()];
    Arrays.setAll(
        metres,
        place -> {
          Point at = network.position(place);
          return ground
              .lanesNear(at, at, atMost)
              .filter(lane -> lane.from() != place && lane.to() != place)
              .mapToDouble(
                  lane ->
                      at.distanceToSegment(
                          network.position(lane.from()), network.position(lane.to())))
              .min()
              .orElse(atMost);
        });
    Arrays.sort(metres);
    return metres[metres.length / 2];
  }
}
