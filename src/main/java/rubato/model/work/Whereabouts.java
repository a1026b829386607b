package rubato.model.work;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.model.Point;
import rubato.model.geometry.Hold;

/**
 * Where a robot's centre may be: within so many metres of the line through some points. With no
 * points, that is not known.
 */
public record Whereabouts(List<Point> along, double doubt) {
  public static final Whereabouts UNKNOWN = new Whereabouts(List.of(), 0);

  public Whereabouts {
    along = List.copyOf(along);
  }

  public static Whereabouts at(Point point) {
    return new Whereabouts(List.of(point), 0);
  }

  public boolean isKnown() {
    return !along.isEmpty();
  }

  /** The floor that a disc may cover. */
  public Stream<Hold> holds(double radius) {
    return IntStream.range(along.size() == 1 ? 0 : 1, along.size())
        .mapToObj(i -> Hold.strip(along.get(Math.max(0, i - 1)), along.get(i), radius + doubt));
  }

  /** In words, such as "at (1, 2)". */
  public String describe() {
    return along.size() == 1
        ? "at " + along.get(0)
        : "between " + along.get(0) + " and " + along.get(along.size() - 1);
  }
}
