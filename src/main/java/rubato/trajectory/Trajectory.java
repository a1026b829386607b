package rubato.trajectory;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Plan;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.model.Route;
import rubato.model.Task;
import rubato.model.Waypoint;
import rubato.model.motion.DrivenTimes;
import rubato.model.motion.Itinerary;

/**
 * Timed waypoints, with straight lines between them. Times rise strictly. A plan or a forecast has
 * one at every place, and two where the robot waits or turns on the spot. What is released to a
 * robot has as many as its motion needs, with velocities.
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
      if (!Double.isNaN(graph.heading(route.state(k)))) {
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

  /** A trajectory for each robot of a plan, in search time. */
  public static List<Trajectory> of(Problem problem, Plan plan) {
    return IntStream.range(0, plan.routes().size())
        .mapToObj(
            robot -> {
              Task task = problem.tasks().get(robot);
              return of(task.graph(), plan.routes().get(robot), task.goalYaw());
            })
        .toList();
  }

  /** When a robot will really be at each place, from its present pose on. */
  public static Trajectory of(DrivenTimes times, int robot, int place) {
    Itinerary itinerary = times.itinerary(robot);
    return of(times, robot, place, itinerary.moves().size(), itinerary.finalYaw());
  }

  /** The same up to where it stays, after so many moves. */
  public static Trajectory of(
      DrivenTimes times, int robot, int place, int moves, OptionalDouble lastYaw) {
    Itinerary itinerary = times.itinerary(robot);
    List<Waypoint> waypoints = new ArrayList<>(List.of(new Waypoint(0, place, itinerary.pose())));
    double yaw = itinerary.pose().yaw();
    for (int k = 0; k < moves; k++) {
      Itinerary.Move move = itinerary.moves().get(k);
      yaw = itinerary.handling().holonomic() ? yaw : move.leg().bearing();
      stay(waypoints, times.departure(robot, k), yaw);
      long arrival =
          Math.max(
              Micros.of(times.arrival(robot, k)), waypoints.get(waypoints.size() - 1).time() + 1);
      waypoints.add(new Waypoint(arrival, move.to(), new Pose(move.leg().to(), yaw)));
    }
    stay(waypoints, times.stands(robot, moves), lastYaw.orElse(yaw));
    return new Trajectory(waypoints);
  }

  private static void stay(List<Waypoint> waypoints, double until, double yaw) {
    Waypoint last = waypoints.get(waypoints.size() - 1);
    if (Micros.of(until) > last.time()) {
      waypoints.add(
          new Waypoint(Micros.of(until), last.place(), new Pose(last.pose().position(), yaw)));
    }
  }

  public Waypoint last() {
    return waypoints.get(waypoints.size() - 1);
  }
}
