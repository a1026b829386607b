package rubato.export;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import rubato.model.Micros;
import rubato.model.Plan;
import rubato.model.Problem;
import rubato.model.Waypoint;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;
import rubato.trajectory.Trajectory;

/** A plan as a script needs it: waypoints that each say whom to wait for. */
record Phase(String name, List<List<Step>> steps, double seconds) {
  /** Slowing into a stop and settling a turn take about this much longer than planned. */
  private static final double SECONDS_PER_STOP = 1.2;

  /**
   * A waypoint. The robot sets out for it only once others have reached waypoints of their own.
   *
   * @param after by robot, the waypoint that it must have reached
   * @param speed on the way there; 0 for a wait or a turn
   */
  record Step(Waypoint waypoint, double speed, Map<Integer, Integer> after) {}

  static Phase of(String name, Problem problem, Plan plan) {
    List<List<Waypoint>> waypoints =
        Trajectory.of(problem, plan).stream().map(Trajectory::waypoints).toList();
    List<List<Step>> steps = new ArrayList<>();
    List<int[]> drives = new ArrayList<>();
    double seconds = 0;
    for (int robot = 0; robot < waypoints.size(); robot++) {
      List<Waypoint> own = waypoints.get(robot);
      steps.add(new ArrayList<>(own.stream().map(point -> new Step(point, 0, Map.of())).toList()));
      int stops = 1;
      for (int index = 1; index < own.size(); index++) {
        if (own.get(index).place() != own.get(index - 1).place()) {
          drives.add(new int[] {robot, index});
        } else {
          stops++;
        }
      }
      seconds =
          Math.max(
              seconds,
              Micros.toSeconds(plan.routes().get(robot).finish()) + SECONDS_PER_STOP * stops);
    }
    drives.sort(
        Comparator.comparingLong(drive -> waypoints.get(drive[0]).get(drive[1] - 1).time()));
    var driven = new HoldIndex<int[]>();
    for (int[] drive : drives) {
      Waypoint from = waypoints.get(drive[0]).get(drive[1] - 1);
      Waypoint to = waypoints.get(drive[0]).get(drive[1]);
      Hold hold = problem.tasks().get(drive[0]).graph().hold(from.place(), to.place());
      Map<Integer, Integer> after = new TreeMap<>();
      driven.overlapping(hold).stream()
          .map(HoldIndex.Entry::owner)
          .filter(earlier -> earlier[0] != drive[0])
          .forEach(earlier -> after.merge(earlier[0], earlier[1], Math::max));
      double speed =
          from.pose().position().distanceTo(to.pose().position())
              / Micros.toSeconds(to.time() - from.time());
      steps.get(drive[0]).set(drive[1], new Step(to, speed, after));
      driven.add(hold, drive);
    }
    return new Phase(name, steps, seconds);
  }
}
