package rubato.cli;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.execution.Goal;
import rubato.format.Fleet;
import rubato.model.Numbers;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.motion.DrivenTimes;
import rubato.model.work.Role;
import rubato.sim.Body;
import rubato.sim.Simulation;
import rubato.sim.Tally;

/** Says how a simulated run went. */
record RunReport(
    Fleet fleet,
    DrivenTimes planned,
    Simulation simulation,
    double endlessSeconds,
    JobsReport jobs) {
  private static final int ROBOTS_LISTED = 30;

  void print(PrintWriter out) {
    if (endlessSeconds == 0 && !fleet.hasOnlyJobs() && fleet.entries().size() <= ROBOTS_LISTED) {
      listArrivals(out);
    }
    simulation.tally().reached().stream()
        .filter(ending -> missOf(ending) > 0)
        .forEach(
            ending ->
                out.println(
                    fleet.robots().get(ending.robot()).name()
                        + " stopped "
                        + Numbers.brief(missOf(ending))
                        + " m from its goal, where it cannot stand"));
    if (endlessSeconds == 0 && fleet.jobs().isEmpty()) {
      listPushedOff(out);
    }
    jobs.print(out);
    simulation.tally().endings().stream()
        .filter(ending -> ending.end() == Goal.End.REFUSED)
        .limit(ROBOTS_LISTED)
        .forEach(
            ending ->
                out.println(
                    fleet.robots().get(ending.robot()).name()
                        + " did not get to "
                        + ending.goal().spot().position()
                        + ": "
                        + ending.reason()));
    IntStream.range(0, fleet.entries().size())
        .boxed()
        .flatMap(
            robot ->
                simulation.service().findings(robot).stream()
                    .map(
                        finding ->
                            fleet.entries().get(robot).robot().name() + " " + finding.text()))
        .limit(ROBOTS_LISTED)
        .forEach(out::println);
    summary().forEach(out::println);
  }

  private List<Tally.Ending> reached() {
    return simulation.tally().reached().stream()
        .filter(ending -> missOf(ending) == 0 && counts(ending))
        .toList();
  }

  /** With endless goals, it is no work that a robot is at its start. */
  private boolean counts(Tally.Ending ending) {
    return endlessSeconds == 0
        || ending.goal().id() != 0
        || ending.goal().spot().position().distanceTo(fleet.startPose(ending.robot()).position())
            > Roadmap.SAME_SPOT;
  }

  /** Metres from the file's goal, if the plan led to a place that stands in for it; otherwise 0. */
  private double missOf(Tally.Ending ending) {
    double metres =
        fleet
            .entries()
            .get(ending.robot())
            .goal()
            .filter(unused -> ending.goal().id() == 0)
            .map(goal -> goal.position().distanceTo(ending.goal().spot().position()))
            .orElse(0.0);
    return metres > 2 * Roadmap.SAME_SPOT ? metres : 0;
  }

  private void listArrivals(PrintWriter out) {
    int width =
        Math.max(
            5, fleet.robots().stream().mapToInt(robot -> robot.name().length()).max().orElse(0));
    out.println(
        String.format(
            Locale.ROOT,
            "%-" + width + "s %9s %11s %11s",
            "robot",
            "speed m/s",
            "planned s",
            "arrived s"));
    reached().stream()
        .sorted(Comparator.comparingInt(Tally.Ending::robot))
        .forEach(
            ending -> {
              Robot robot = fleet.entries().get(ending.robot()).robot();
              out.println(
                  String.format(
                      Locale.ROOT,
                      "%-" + width + "s %9.2f %11.1f %11.1f",
                      robot.name(),
                      robot.speed(),
                      planned.finish(ending.robot()),
                      ending.time()));
            });
  }

  private void listPushedOff(PrintWriter out) {
    for (Tally.Ending ending : reached()) {
      Body body = simulation.bodies().get(ending.robot());
      double metres = body.pose().position().distanceTo(ending.goal().spot().position());
      if (fleet.entries().get(ending.robot()).role().equals(Role.NONE)
          && metres > body.robot().toleranceOr(fleet.tolerance())) {
        out.println(
            body.robot().name()
                + " was pushed off its goal after it had reached it, and stays "
                + Numbers.brief(metres)
                + " m away");
      }
    }
  }

  List<String> summary() {
    Tally tally = simulation.tally();
    List<Tally.Ending> reached = reached();
    double last = tally.reached().stream().mapToDouble(Tally.Ending::time).max().orElse(0);
    double span = endlessSeconds > 0 ? endlessSeconds : Math.max(last, Simulation.STEP);
    double[] lateness =
        reached.stream()
            .mapToDouble(ending -> ending.time() - ending.forecast())
            .filter(Double::isFinite)
            .toArray();
    double closest = simulation.contacts().closestApproach();
    List<String> lines =
        List.of(
            reached.size()
                + " of "
                + (tally.endings().stream().filter(this::counts).count() + tally.openGoals())
                + " goals reached in "
                + Numbers.rounded(last, 1)
                + " s, "
                + Numbers.rounded(
                    60.0
                        * (double) reached.stream().filter(ending -> ending.time() <= span).count()
                        / span,
                    1)
                + " per minute",
            "lateness "
                + Numbers.rounded(Arrays.stream(lateness).average().orElse(0), 1)
                + " s on average, "
                + Numbers.rounded(Arrays.stream(lateness).max().orElse(0), 1)
                + " s at most",
            "replans " + simulation.service().plansApplied(),
            (Double.isFinite(closest)
                    ? "closest approach " + Numbers.brief(closest) + " m between rims, "
                    : "")
                + simulation.contacts().found().size()
                + " contacts");
    return fleet.jobs().isEmpty()
        ? lines
        : Stream.concat(Stream.of(jobs.summary()), lines.stream().skip(fleet.hasOnlyJobs() ? 2 : 0))
            .toList();
  }
}
