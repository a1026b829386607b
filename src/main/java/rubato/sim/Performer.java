package rubato.sim;

import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Function;
import rubato.execution.JobReport;
import rubato.model.work.Action;
import rubato.model.work.Refusal;
import rubato.site.Answer;
import rubato.site.Event;
import rubato.site.Request;
import rubato.site.SiteService;

/** Runs the actions of simulated robots. One takes its stop's stay, and is answered until heard. */
public final class Performer implements Event.Listener {
  /** Seconds between tries at an answer. */
  private static final double AGAIN = 1;

  private final Function<String, Optional<SiteService>> site;
  private final BiConsumer<Double, Runnable> later;
  private Function<JobReport, Optional<Action.Answer>> outcome =
      job -> Optional.of(Action.Answer.DONE);

  /**
   * Runs actions for the robots of a site.
   *
   * @param site that which a robot can reach now, by its name
   * @param later runs something after so many seconds
   */
  Performer(Function<String, Optional<SiteService>> site, BiConsumer<Double, Runnable> later) {
    this.site = site;
    this.later = later;
  }

  /** One for which no action takes longer than its stay, on the site's own thread. */
  public static Event.Listener atOnce(SiteService service, Executor onSite) {
    return new Event.Listener() {
      @Override
      public void saved(Event event) {
        asked(event)
            .ifPresent(
                job ->
                    onSite.execute(
                        () ->
                            service.ask(
                                answer(job, Action.Answer.DONE), Event.SITE, unused -> {})));
      }
    };
  }

  /** Says how each action ends as it is run. With nothing it is never answered. */
  public void setOutcome(Function<JobReport, Optional<Action.Answer>> other) {
    outcome = other;
  }

  private static Optional<JobReport> asked(Event event) {
    return event.what() instanceof Event.JobRevised revised
        ? revised
            .action()
            .filter(action -> action.state() == Action.State.ASKED)
            .map(action -> revised.job())
        : Optional.empty();
  }

  private static Request answer(JobReport job, Action.Answer answer) {
    return new Request.AnswerAction(job.job().id(), job.action().orElseThrow().id(), answer, "");
  }

  @Override
  public void saved(Event event) {
    asked(event)
        .ifPresent(
            job ->
                outcome
                    .apply(job)
                    .ifPresent(
                        answer ->
                            later.accept(
                                Double.isFinite(job.stayLeft()) ? job.stayLeft() : 0,
                                () ->
                                    tell(job.robot(), answer(job, answer), new AtomicBoolean()))));
  }

  private void tell(String robot, Request answer, AtomicBoolean heard) {
    if (heard.get()) {
      return;
    }
    site.apply(robot)
        .ifPresent(
            service ->
                service.ask(
                    answer,
                    "simulation",
                    reply ->
                        heard.set(
                            !(reply instanceof Answer.Refused refused
                                && refused.code() == Refusal.Code.UNAVAILABLE))));
    later.accept(AGAIN, () -> tell(robot, answer, heard));
  }
}
