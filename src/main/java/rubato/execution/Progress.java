package rubato.execution;

import java.util.List;
import rubato.model.MotionGraph;

/**
 * A copy of one robot's course and of where it is on it, which any thread may read.
 *
 * @param along how much of its first lane the robot has driven, from 0 to 1
 */
record Progress(
    int robot,
    MotionGraph graph,
    List<PassingOrder.Visit> visits,
    int released,
    double yaw,
    double along) {
  static Progress of(Floor floor, Vehicle vehicle) {
    int released = floor.order.released(vehicle.index);
    double along =
        released == 0
            ? 0
            : vehicle
                .monitor
                .position()
                .fractionAlong(floor.position(vehicle, 0), floor.position(vehicle, 1));
    return new Progress(
        vehicle.index,
        vehicle.graph,
        List.copyOf(floor.order.course(vehicle.index)),
        released,
        vehicle.monitor.pose().yaw(),
        Math.max(0, Math.min(1, along)));
  }

  int lanes() {
    return visits.size() - 1;
  }

  int place(int index) {
    return visits.get(index).place;
  }

  Progress withVisits(List<PassingOrder.Visit> others) {
    return new Progress(robot, graph, others, released, yaw, along);
  }

  Progress first(int lanes) {
    return withVisits(visits.subList(0, lanes + 1));
  }
}
