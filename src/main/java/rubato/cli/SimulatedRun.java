package rubato.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.execution.Note;
import rubato.execution.Planning;
import rubato.execution.RobotReport;
import rubato.execution.Settings;
import rubato.format.Fleet;
import rubato.format.fleet.FleetRobot;
import rubato.format.text.Csv;
import rubato.format.text.OutputFile;
import rubato.model.Numbers;
import rubato.model.Plan;
import rubato.model.Problem;
import rubato.model.Route;
import rubato.model.motion.DrivenTimes;
import rubato.model.work.Role;
import rubato.search.Planner;
import rubato.sim.EndlessGoals;
import rubato.sim.Faults;
import rubato.sim.Simulation;
import rubato.sim.Workday;
import rubato.site.Event;
import rubato.site.Moment;
import rubato.view.ReplayPage;

/** Drives a plan in the embedded simulator. */
final class SimulatedRun {

  private static final double SECONDS_PER_STOP = 600;

  /** By then an idle robot has set out for its parking spot. */
  private static final double SECONDS_TO_LEAVE = 3;

  private final Fleet fleet;
  private final Problem problem;
  private final Plan plan;
  private final Simulation simulation;
  private final long seed;

  SimulatedRun(Fleet fleet, Problem problem, Plan plan, Planner planner, Faults faults, long seed) {
    this.fleet = fleet;
    this.problem = problem;
    this.plan = plan;
    this.seed = seed;

    simulation =
        new Simulation(
            fleet.withJobs(List.of()),
            fleet.startPoses(),
            executor -> Planning.repeatable(planner, executor),
            faults,
            seed);
  }

  /**
   * Runs to the end.
   *
   * @param endlessSeconds for how long new goals keep coming
   */
  void run(
      double endlessSeconds,
      @Nullable OutputFile trace,
      @Nullable OutputFile replay,
      PrintWriter out,
      PrintWriter err) {
    var page = new ReplayPage();
    if (replay != null) {
      simulation.observe(recorderFor(page));
    }
    if (trace != null) {
      trace.append("t,robot,x,y,yaw\n");
      simulation.observe(
          Simulation.Observer.ofSteps(
              () ->
                  simulation
                      .bodies()
                      .forEach(
                          body ->
                              trace.append(
                                  Csv.row(
                                      simulation.seconds(),
                                      body.robot().name(),
                                      body.pose().position().x(),
                                      body.pose().position().y(),
                                      body.pose().yaw())))));
    }
    var workday = new Workday(simulation, fleet.jobs());
    var jobs = new JobsReport(simulation, workday);
    // Nobody is there to follow a goal up, so nobody is waited for.
    simulation.setSettings(Settings.DEFAULTS.withKeepGoal(0));
    simulation.begin(problem, plan);
    DrivenTimes times = fleet.drivenTimes(problem, plan);
    double makespan = times.makespan();
    boolean finished;
    try (var bar = new ProgressBar(err, "driving")) {
      simulation.observe(new RunProgress(fleet, Math.max(makespan, endlessSeconds), bar::show));
      if (endlessSeconds > 0) {
        simulation.observe(new EndlessGoals(seed, endlessSeconds));
        simulation.runFor(endlessSeconds);
        simulation.endMishaps();
      }
      finished =
          finish(
              workday,
              600 + 10 * makespan + 10 * plan.routes().stream().mapToInt(Route::moveCount).sum());
    }
    jobs.close();
    var report = new RunReport(fleet, times, simulation, endlessSeconds, jobs);
    report.print(out);
    if (replay != null) {
      page.record(trueMoment());
      replay.append(
          page.toHtml(
              fleet.file().getFileName().toString(),
              String.join("; ", report.summary()),
              simulation.site()));
    }
    Stream.of(trace, replay).filter(Objects::nonNull).forEach(OutputFile::commit);
    requireSuccess(finished);
    if (jobs.failed() > 0) {
      throw new Exit(Exit.NO_SOLUTION, jobs.failed() + " of " + jobs.ended() + " jobs failed");
    }
  }

  /** Gives up after so many seconds, and more for each stop. */
  private boolean finish(Workday workday, double seconds) {
    double limit =
        simulation.seconds()
            + seconds
            + fleet.jobs().stream().mapToDouble(Workday::arrival).max().orElse(0)
            + fleet.jobs().stream()
                .flatMap(job -> job.stops().stream())
                .mapToDouble(stop -> SECONDS_PER_STOP + stop.stay())
                .sum();
    List<Role> roles = fleet.entries().stream().map(FleetRobot::role).toList();
    double until =
        limit
            + roles.stream()
                .flatMap(role -> role.battery().stream())
                .mapToDouble(
                    battery -> (1 + limit * battery.rates().driving()) / battery.rates().charging())
                .sum();
    if (!fleet.stations().parking().isEmpty()
        || roles.stream().anyMatch(role -> !role.parking().isEmpty())) {
      if (!workday.finish(until)) {
        return false;
      }
      simulation.runFor(SECONDS_TO_LEAVE);
    }
    return workday.finish(until);
  }

  private void requireSuccess(boolean finished) {
    Exit.requireNoContact(simulation.contacts().found());
    if (!finished) {
      throw new Exit(
          Exit.LIMIT_REACHED,
          "gave up after "
              + Numbers.brief(simulation.seconds())
              + " simulated seconds:"
              + (simulation.service().openJobCount() == 0 ? "" : " some jobs are still open")
              + simulation.service().robots().stream()
                  .filter(
                      report ->
                          report.status() != RobotReport.Status.IDLE || !report.detail().isEmpty())
                  .map(
                      report ->
                          "\n"
                              + report.name()
                              + " is "
                              + report.status().label()
                              + (report.detail().isEmpty() ? "" : ": " + report.detail()))
                  .collect(Collectors.joining()));
    }
  }

  /** A replay shows where the robots really are, also those that the site cannot hear. */
  private Moment trueMoment() {
    return simulation.service().moment().withPoses(robot -> simulation.bodies().get(robot).pose());
  }

  /** The first plan keeps a robot without a goal at its start, by a goal with the id 0. */
  private boolean isOfNoGoal(Event.What what) {
    return ((what instanceof Event.GoalGiven given && given.goal().id() == 0)
            || (what instanceof Event.GoalEnded ended && ended.goal().id() == 0))
        && fleet.entries().get(simulation.numberOf(what.robot())).goal().isEmpty();
  }

  private Simulation.Observer recorderFor(ReplayPage page) {
    return new Simulation.Observer() {
      @Override
      public void stepped(Simulation running) {
        // Before the first step no robot has been heard from.
        if (running.seconds() > 0 && page.isDue(running.service().time())) {
          page.record(trueMoment());
        }
      }

      @Override
      public void happened(Event event) {
        if (!isOfNoGoal(event.what())) {
          page.hear(event);
        }
      }

      @Override
      public void befell(String mishap) {
        page.hear(
            new Event(
                0,
                simulation.service().time(),
                "simulation",
                new Event.Noted(new Note(Note.Kind.FAULT, mishap))));
      }
    };
  }
}
