package rubato.execution.traffic;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Route;
import rubato.model.berth.Berth;

/**
 * In a crowd a route leads only a few seconds ahead. This is how each robot is expected to go on
 * from there. It holds no floor.
 */
public final class Onwards {
  /** Its times count from when the route has been driven. */
  public record Onward(MotionGraph graph, Route route) {
    Point at(int state) {
      return graph.roadmap().position(graph.place(state));
    }
  }

  private final PassingOrder order;
  private Map<Integer, Onward> onwards = Map.of();

  Onwards(PassingOrder order) {
    this.order = order;
  }

  /** By robot. */
  public void replace(Map<Integer, Onward> all) {
    onwards = all;
  }

  /** None if the route has since been cut. */
  Optional<Onward> of(int robot) {
    Onward onward = onwards.get(robot);
    return onward != null
            && onward.route.moveCount() > 0
            && order.has(robot)
            && order.lastVisit(robot).at().equals(onward.at(onward.route.state(0)))
        ? Optional.of(onward)
        : Optional.empty();
  }

  /** Those that a robot is expected at, from the end of its route on. */
  public List<Point> places(int robot) {
    return of(robot).stream()
        .flatMap(
            one ->
                IntStream.rangeClosed(0, one.route.moveCount())
                    .mapToObj(k -> one.at(one.route.state(k))))
        .distinct()
        .toList();
  }

  public boolean leadsTo(int robot, @Nullable Berth berth) {
    return berth != null
        && of(robot)
            .filter(
                one -> one.at(one.route.lastState()).distanceTo(berth.at()) <= Roadmap.SAME_SPOT)
            .isPresent();
  }
}
