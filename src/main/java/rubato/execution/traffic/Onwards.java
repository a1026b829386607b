package rubato.execution.traffic;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Route;
import rubato.model.berth.Berth;
import rubato.model.geometry.Hold;

/**
 * How each robot is expected to go on where its route ends short of its stops. That holds no floor.
 */
public final class Onwards {
  /**
   * Times count from when the robot's route has been driven.
   *
   * @param route to its next stop
   * @param through microseconds until it is through all its stops
   */
  public record Onward(MotionGraph graph, Route route, long through) {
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
            && order.has(robot)
            && order.lastVisit(robot).at().equals(onward.at(onward.route.state(0)))
        ? Optional.of(onward)
        : Optional.empty();
  }

  /** The places of a robot's way on. */
  public List<Hold> holds(int robot) {
    return of(robot).stream()
        .flatMap(
            one ->
                IntStream.rangeClosed(0, one.route.moveCount())
                    .map(k -> one.graph.place(one.route.state(k)))
                    .mapToObj(place -> one.graph.hold(place, place)))
        .toList();
  }

  public boolean leadsTo(int robot, Berth berth) {
    return of(robot)
        .filter(one -> one.at(one.route.lastState()).distanceTo(berth.at()) <= Roadmap.SAME_SPOT)
        .isPresent();
  }
}
