package rubato.view;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rubato.model.Point;
import rubato.model.geometry.Segments;
import rubato.site.Moment;
import rubato.trajectory.Trajectory;

/**
 * The corners of a robot's forecast that it has yet to pass. They change far less often than its
 * pose.
 */
final class WayAhead {
  /** A place that is no further off the line between its neighbours is no corner, in metres. */
  private static final double STRAIGHT = 0.01;

  private @Nullable Trajectory forecast;
  private List<Point> places = List.of();
  private List<Point> corners = List.of();
  private String json = "[]";

  String of(Moment.Member member) {
    List<Point> released = member.report().released();
    if (member.forecast().isEmpty() || released.isEmpty()) {
      return "[]";
    }
    List<Point> before = places;
    if (!member.forecast().get().equals(forecast)) {
      forecast = member.forecast().get();
      places = withoutRepeats(forecast);
    }
    int passed = places.indexOf(released.get(0));
    places = passed > 0 ? places.subList(passed, places.size()) : places;
    List<Point> ahead = places.equals(before) ? corners : cornersAhead();
    if (!ahead.equals(corners)) {
      corners = ahead;
      json = Json.points(corners).toString();
    }
    return json;
  }

  private static List<Point> withoutRepeats(Trajectory forecast) {
    List<Point> all = forecast.waypoints().stream().map(point -> point.pose().position()).toList();
    return IntStream.range(0, all.size())
        .filter(i -> i == 0 || !all.get(i).equals(all.get(i - 1)))
        .mapToObj(all::get)
        .toList();
  }

  private List<Point> cornersAhead() {
    return IntStream.range(1, places.size())
        .filter(
            i ->
                i == places.size() - 1
                    || Segments.distance(
                            places.get(i - 1), places.get(i + 1), places.get(i), places.get(i))
                        > STRAIGHT)
        .mapToObj(places::get)
        .toList();
  }
}
