package rubato.execution.goals;

import java.util.Optional;
import rubato.execution.JobReport;
import rubato.execution.robots.Roster;
import rubato.model.work.Action;
import rubato.model.work.Names;
import rubato.model.work.Refusal;

/**
 * Asks for the actions of stops, takes their answers, and keeps track of what robots carry.
 *
 * <p>A try is part of the snapshot before anyone hears of it, and is never asked again. Where it is
 * not known what has become of a load, the robot counts as carrying it.
 */
public final class StopActions {
  private static final int LONGEST_MESSAGE = 500;

  private final Roster roster;
  private final OpenJobs jobs;
  private final JobReports reports;
  private long asked;

  public StopActions(Roster roster, OpenJobs jobs, JobReports reports) {
    this.roster = roster;
    this.jobs = jobs;
    this.reports = reports;
  }

  /** How many tries have had an id. */
  public long asked() {
    return asked;
  }

  public void restore(long count) {
    asked = count;
  }

  /** Whether a job's robot must stay for an action. */
  static boolean holdsUp(OpenJob job) {
    return job.action().filter(action -> !action.state().isOver()).isPresent();
  }

  /** For a robot at a stop, unless the action there has been tried. */
  void askOnce(OpenJob job) {
    String name = job.presentStop().action();
    if (!name.isEmpty() && job.action().isEmpty()) {
      set(job, new Action(++asked, name, Action.State.ASKED, ""));
    }
  }

  private void set(OpenJob job, Action action) {
    jobs.change(job, () -> job.setAction(action));
    reports.tell(job, JobReport.Revision.ACTION);
  }

  /** For a job that a restart has found in the middle of an action. */
  void doubt(OpenJob job) {
    job.action().ifPresent(action -> asked = Math.max(asked, action.id()));
    job.action()
        .filter(action -> action.state() == Action.State.ASKED)
        .ifPresent(action -> set(job, action.in(Action.State.UNSURE, "")));
  }

  /** Returns whether a cancel has to wait, since the robot may be in the middle of an action. */
  boolean defersCancel(OpenJob job) {
    Optional<Action> running =
        job.action()
            .filter(one -> one.state().mayBeRunning() && one.state() != Action.State.CANCELLING);
    running.ifPresent(action -> set(job, action.in(Action.State.CANCELLING, "")));
    return running.isPresent();
  }

  /** Throws unless a job has an action that takes this answer. Any id will do for 0. */
  Action require(OpenJob job, long id, Action.Answer answer) {
    Action action =
        job.action()
            .filter(one -> !one.state().isOver() && (id == 0 || id == one.id()))
            .orElseThrow(
                () ->
                    Refusal.Code.CONFLICT.because(
                        "the job '"
                            + job.id()
                            + "' waits for no action"
                            + (id == 0 ? "" : " with the id " + id)));
    Action.State state = action.state();
    if (answer == Action.Answer.RETRY
        && state != Action.State.FAILED
        && state != Action.State.UNSURE) {
      throw Refusal.Code.CONFLICT.because(
          "the action may still be running; say that it has failed, and then retry it");
    }
    // The robot's late word must not set it off under the hands of whoever has seen it fail.
    if (answer == Action.Answer.DONE && state == Action.State.FAILED) {
      throw Refusal.Code.CONFLICT.because(
          "the action has failed; retry or skip it, or cancel the job");
    }
    return action;
  }

  /** For any answer but a retry. */
  void end(OpenJob job, Action action, Action.Answer answer, String message) {
    Action.State state =
        switch (answer) {
          case DONE -> Action.State.DONE;
          case SKIP -> Action.State.SKIPPED;
          case FAILED, RETRY -> Action.State.FAILED;
        };
    if (state != action.state()) {
      set(job, action.in(state, Names.clip(message, LONGEST_MESSAGE)));
    }
    if (state == Action.State.DONE
        || (state == Action.State.SKIPPED && job.presentStop().picks())) {
      handleLoad(job);
    }
  }

  /** For a job that ends, whatever its action is doing. */
  void abandon(OpenJob job) {
    if (job.presentStop().picks()
        && job.action().filter(one -> one.state().mayBeRunning()).isPresent()) {
      handleLoad(job);
    }
  }

  private void handleLoad(OpenJob job) {
    job.vehicle()
        .or(() -> roster.find(job.robot()))
        .ifPresent(vehicle -> vehicle.carry(job.job().loadAfter(job.stop(), vehicle.load())));
  }
}
