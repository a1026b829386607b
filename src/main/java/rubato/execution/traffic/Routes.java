package rubato.execution.traffic;

import java.util.List;
import java.util.stream.IntStream;
import rubato.execution.robots.Vehicle;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.geometry.Hold;

/** Each robot's route, in the passing order, and where its visits are. */
public final class Routes {
  public final PassingOrder order = new PassingOrder();
  public final Onwards onwards = new Onwards(order);
  final Legs legs;

  public Routes(Roadmap roadmap) {
    this.legs = new Legs(roadmap);
  }

  /** Metres within which a robot counts as being at a place of its route. */
  public double arrivalDistance(Vehicle vehicle, int index) {
    return vehicle.driver().arrivalDistance(legs.of(order.visit(vehicle.id(), index)));
  }

  /**
   * Whether a robot stands on a lane where it may not turn, and so can get no nearer to its place.
   */
  public boolean standsOnRail(Vehicle vehicle) {
    return order.released(vehicle.id()) == 0 && legs.of(order.visit(vehicle.id(), 0)).rail();
  }

  public Point position(Vehicle vehicle, int index) {
    return order.visit(vehicle.id(), index).at();
  }

  /** The places that a robot holds or may drive to, in order. */
  public List<Point> releasedPlaces(Vehicle vehicle) {
    return IntStream.rangeClosed(0, vehicle.isOnRoadmap() ? order.released(vehicle.id()) : -1)
        .mapToObj(index -> position(vehicle, index))
        .toList();
  }

  /** The first lane that is released to a robot on the roadmap, or else where it stands. */
  Visit present(Vehicle vehicle) {
    return order.visit(vehicle.id(), Math.min(1, order.released(vehicle.id())));
  }

  /** Metres from a robot on the roadmap to the line that it should be on. */
  public double offLane(Vehicle vehicle) {
    Hold lane = present(vehicle).hold;
    return vehicle.monitor().position().distanceToSegment(lane.from(), lane.to());
  }
}
