package rubato.ros.output;

import java.util.Set;
import org.slf4j.event.Level;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.execution.Note;
import rubato.ros.client.runtime.RosLog;
import rubato.site.Event;
import rubato.site.Logged;

/** Writes the site's events into the node's log. */
public record EventLog(RosLog log) implements Event.Listener {
  @Override
  public void happened(Event event) {
    Event.What what = event.what();
    if (what instanceof Event.GoalEnded ended && ended.outcome().end() == Goal.End.REFUSED) {
      refusedGoal(ended.robot(), ended.outcome().reason());
    } else {
      log.atLevel(level(what)).log("{}", what.words());
    }
  }

  /** A publisher may repeat a bad goal many times a second, with ever new names and numbers. */
  public void refusedGoal(String robot, String reason) {
    log.throttled(
        "goal " + robot + reason.replaceAll("(?s)'.*'|[^a-z]", ""),
        "refused a goal" + (robot.isEmpty() ? "" : " for " + robot) + ": " + reason);
  }

  private static Level level(Event.What what) {
    if (what instanceof Event.Noted noted) {
      return noted.note().kind() == Note.Kind.FAULT ? Level.WARN : Level.INFO;
    }
    if (what instanceof Event.SavingChanged changed) {
      return changed.trouble().isEmpty() ? Level.INFO : Level.ERROR;
    }
    if (Set.of("action_failed", "action_unsure", "job_late", "charging_failed")
        .contains(Logged.kindOf(what))) {
      return Level.WARN;
    }
    if (what instanceof Event.JobChanged changed) {
      JobReport.Stage stage = changed.job().stage();
      return stage == JobReport.Stage.FAILED
          ? Level.WARN
          : stage.isOpen() ? Level.DEBUG : Level.INFO;
    }
    return what instanceof Event.GoalGiven
            || (what instanceof Event.GoalEnded ended && ended.outcome().end() == Goal.End.REPLACED)
        ? Level.DEBUG
        : Level.INFO;
  }
}
