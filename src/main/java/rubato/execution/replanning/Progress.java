package rubato.execution.replanning;

import java.util.List;
import java.util.stream.Collectors;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Routes;
import rubato.execution.traffic.Visit;
import rubato.model.MotionGraph;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.berth.Berth;

/**
 * A copy of one robot's route and of where it is on it, which any thread may read.
 *
 * @param along how much of its first lane the robot has driven, from 0 to 1
 */
record Progress(List<Visit> visits, int released, double yaw, double along) {
  static Progress of(Routes routes, Vehicle vehicle) {
    int released = routes.order.released(vehicle.id());
    double along =
        released == 0
            ? 0
            : vehicle
                .monitor()
                .position()
                .fractionAlong(routes.position(vehicle, 0), routes.position(vehicle, 1));
    return new Progress(
        List.copyOf(routes.order.route(vehicle.id())),
        released,
        vehicle.monitor().pose().yaw(),
        Math.max(0, Math.min(1, along)));
  }

  int robot() {
    return visits.get(0).robot;
  }

  MotionGraph graph() {
    return visits.get(0).graph;
  }

  int lanes() {
    return visits.size() - 1;
  }

  int place(int index) {
    return visits.get(index).place;
  }

  Progress withVisits(List<Visit> others) {
    return new Progress(others, released, yaw, along);
  }

  /**
   * The same on a roadmap that has some berths too. Berths that the route has left behind go, and
   * with the last of them the robot shares the site's roadmap again.
   */
  Progress reaching(List<Berth> berths, Roadmap site) {
    Roadmap own = graph().roadmap();
    Robot robot = graph().robot();
    boolean needsNone =
        berths.stream().allMatch(berth -> berth.isOn(site))
            && visits.stream()
                .allMatch(
                    visit ->
                        own.isLaid(visit.place)
                            && own.tolerance(robot, visit.place) == site.tolerance(robot));
    if (needsNone ? own.isAsLaid() : berths.stream().allMatch(berth -> berth.isOn(own))) {
      return this;
    }
    Roadmap next =
        needsNone
            ? site
            : own.keeping(visits.stream().map(visit -> visit.place).collect(Collectors.toSet()))
                .reaching(berths);
    return withVisits(Visit.movedTo(MotionGraph.driven(next, robot), visits));
  }
}
