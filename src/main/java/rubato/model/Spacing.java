package rubato.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;

/**
 * How close two robots can come on a roadmap while they hold different places.
 *
 * @param where names the lanes or places that are so close
 */
record Spacing(double metres, String where) {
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

    String describe(IntFunction<String> names) {
      return from == to
          ? "place " + names.apply(from) + " at " + a
          : "the lane from " + names.apply(from) + " " + a + " to " + names.apply(to) + " " + b;
    }
  }

  static Spacing of(List<Point> places, List<Lane> lanes, IntFunction<String> names) {
    List<Span> spans = new ArrayList<>();
    for (int place = 0; place < places.size(); place++) {
      spans.add(new Span(place, place, places.get(place), places.get(place)));
    }
    for (Lane lane : lanes) {
      spans.add(new Span(lane.from(), lane.to(), places.get(lane.from()), places.get(lane.to())));
    }
    spans.sort(Comparator.comparingDouble(Span::left));
    var least = new Spacing(Double.POSITIVE_INFINITY, "");
    for (int i = 0; i < spans.size(); i++) {
      Span one = spans.get(i);
      for (int j = i + 1;
          j < spans.size() && least.metres > 0 && spans.get(j).left() - one.right() < least.metres;
          j++) {
        Span other = spans.get(j);
        double metres =
            one.sharesPlaceWith(other)
                ? least.metres
                : Segments.distance(one.a, one.b, other.a, other.b);
        if (metres < least.metres) {
          least =
              new Spacing(
                  metres,
                  one.describe(names)
                      + " and "
                      + other.describe(names)
                      + (metres == 0 ? " cross" : " are " + Numbers.brief(metres) + " m apart"));
        }
      }
    }
    return least;
  }
}
