package rubato.trajectory;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import rubato.model.MotionGraph;
import rubato.model.Plan;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.model.Route;
import rubato.model.Task;
import rubato.model.Waypoint;

/**
 * Timed waypoints, with straight lines between them. There is one at every place; a wait or a turn
 * is two at one place. Times rise strictly.
 */
public record Trajectory(List<Waypoint> waypoints) {
  public Trajectory {
    waypoints = List.copyOf(waypoints);
  }

  /**
   * The waypoints of a route. A robot whose turns take no time faces its next lane at each.
   *
   * @param finalYaw what such a robot faces in the end, if that matters
   */
  public static Trajectory of(MotionGraph graph, Route route, OptionalDouble finalYaw) {
    List<Waypoint> waypoints = new ArrayList<>();
    double yaw = 0;
    for (int k = 0; k <= route.moveCount(); k++) {
      int place = graph.place(route.state(k));
      Point position = graph.roadmap().position(place);
      boolean last = k == route.moveCount();
      if (graph.robot().turnsTakeTime()) {
        yaw = graph.heading(route.state(k));
      } else {
        yaw =
            last
                ? finalYaw.orElse(yaw)
                : position.bearingTo(graph.roadmap().position(graph.place(route.state(k + 1))));
      }
      long arrival = k == 0 ? 0 : route.arrival(k - 1);
      waypoints.add(new Waypoint(arrival, place, new Pose(position, yaw)));
      if (!last && route.departure(k) > arrival) {
        waypoints.add(new Waypoint(route.departure(k), place, new Pose(position, yaw)));
      }
    }
    return new Trajectory(waypoints);
  }

  /** A trajectory for each robot of a plan. */
  public static List<Trajectory> of(Problem problem, Plan plan) {
    return IntStream.range(0, plan.routes().size())
        .mapToObj(
            robot -> {
              Task task = problem.tasks().get(robot);
              return of(task.graph(), plan.routes().get(robot), task.goalYaw());
            })
        .toList();
  }

  public Waypoint last() {
    return waypoints.get(waypoints.size() - 1);
  }

  /** What is left after a time, counted from then, for a robot that is at this pose then. */
  public Trajectory from(long time, Pose pose) {
    List<Waypoint> rest = new ArrayList<>(List.of(new Waypoint(0, waypoints.get(0).place(), pose)));
    waypoints.stream()
        .filter(point -> point.time() > time)
        .forEach(point -> rest.add(new Waypoint(point.time() - time, point.place(), point.pose())));
    return new Trajectory(rest);
  }

  /** This trajectory, then a last move at its last place to a pose there. */
  public Trajectory settlingAt(Pose pose, long duration) {
    List<Waypoint> all = new ArrayList<>(waypoints);
    all.add(new Waypoint(last().time() + Math.max(1, duration), last().place(), pose));
    return new Trajectory(all);
  }
}
