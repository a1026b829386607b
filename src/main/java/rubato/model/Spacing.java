package rubato.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Measures how close two robots can come on a general roadmap while they hold different places. */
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

    boolean separates(Span other) {
      return side(other.a) * side(other.b) < 0;
    }

    private double side(Point p) {
      return (b.x() - a.x()) * (p.y() - a.y()) - (b.y() - a.y()) * (p.x() - a.x());
    }

    double distanceToEndsOf(Span other) {
      return Math.min(other.a.distanceToSegment(a, b), other.b.distanceToSegment(a, b));
    }
  }

  private Spacing() {}

  static double of(List<Point> places, List<Lane> lanes) {
    List<Span> spans = new ArrayList<>();
    for (int place = 0; place < places.size(); place++) {
      spans.add(new Span(place, place, places.get(place), places.get(place)));
    }
    for (Lane lane : lanes) {
      spans.add(new Span(lane.from(), lane.to(), places.get(lane.from()), places.get(lane.to())));
    }
    spans.sort(Comparator.comparingDouble(Span::left));
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < spans.size(); i++) {
      Span one = spans.get(i);
      for (int j = i + 1; j < spans.size() && spans.get(j).left() - one.right() < least; j++) {
        Span other = spans.get(j);
        if (one.sharesPlaceWith(other)) {
          continue;
        }
        if (one.separates(other) && other.separates(one)) {
          return 0;
        }
        least = Math.min(least, Math.min(one.distanceToEndsOf(other), other.distanceToEndsOf(one)));
      }
    }
    return least;
  }
}
