package rubato.sim;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import rubato.execution.JobReport;
import rubato.execution.RobotReport;
import rubato.model.work.Area;
import rubato.site.Event;

/** How long the goals and stops of a shift have been open. */
final class Waits {
  /** Seconds: of all time, and of the time in which the goal could be reached. */
  double longestOpen;

  double longestWait;
  private final Set<Integer> seenTo;
  private final Map<String, Area> areas;
  private final List<String> faults;
  // By goal or stop, its seconds as above.
  private Map<String, double[]> ages = new HashMap<>();
  private double timedAt;

  Waits(Set<Integer> seenTo, Map<String, Area> areas, List<String> faults) {
    this.seenTo = seenTo;
    this.areas = areas;
    this.faults = faults;
  }

  void ended(Event.GoalEnded ended) {
    ages.remove(ended.robot() + " " + ended.goal().spot());
  }

  /** Times each goal and each stop, also across restarts. */
  void time(List<JobReport> jobs, List<RobotReport> reports, double now) {

    Map<String, double[]> present = new HashMap<>();
    BiConsumer<String, String> count =
        (key, robot) -> {
          double[] age = ages.getOrDefault(key, new double[2]);
          present.put(key, age);
          age[0] += now - timedAt;
          age[1] += robot.isEmpty() || isBarred(named(robot, reports), reports) ? 0 : now - timedAt;
          longestOpen = Math.max(longestOpen, age[0]);
          longestWait = Math.max(longestWait, age[1]);
          if (age[0] >= 1200) {
            faults.add(key + " of " + robot + " is still open");
          }
        };
    reports.forEach(
        one ->
            one.goal()
                .filter(goal -> goal.id() >= 0)
                .ifPresent(goal -> count.accept(one.name() + " " + goal.spot(), one.name())));
    jobs.stream()
        .filter(job -> job.stage() != JobReport.Stage.STAYING)
        .forEach(
            job ->
                count.accept(
                    job.job().id() + " stop " + job.stop(),
                    job.stage() == JobReport.Stage.GOING ? job.robot() : ""));
    ages = present;
    timedAt = now;
  }

  private static RobotReport named(String name, List<RobotReport> reports) {
    return reports.get(Integer.parseInt(name.substring(1)));
  }

  /** One that queues for a spot is barred from that if the robot whose turn it is, is. */
  private boolean isBarred(RobotReport report, List<RobotReport> reports) {
    return isBarred(report)
        || (report.detail().endsWith("is bound for the same place")
            && isBarred(named(report.waitsFor(), reports)));
  }

  /** Whether it is dead itself, or kept from its goal by what only the person can clear away. */
  private boolean isBarred(RobotReport report) {
    return seenTo.stream()
            .map(robot -> "r" + robot)
            .anyMatch(name -> name.equals(report.name()) || name.equals(report.waitsFor()))
        || (!areas.isEmpty() && report.detail().contains("closed area"));
  }
}
