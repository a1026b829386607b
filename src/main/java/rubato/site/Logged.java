package rubato.site;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.model.Point;

/**
 * An event as history keeps it, and as the API gives it out.
 *
 * @param facts a JSON object, whose keys depend on the kind
 * @param words the same for a person
 */
public record Logged(
    long number, long time, String cause, String kind, String robot, String facts, String words) {
  /** Every kind that there is. */
  public static final List<String> KINDS =
      List.of(
          """
          job_queued job_going job_staying job_done job_cancelled job_failed
          goal_given goal_reached goal_replaced goal_cancelled goal_refused
          robot_added robot_removed robot_out_of_service robot_in_service
          area_closed area_reopened paused resumed token_made token_revoked
          started saving_failed saving_recovered plan fault recovery\
          """
              .split("\\s"));

  public static Logged of(Event event) {
    ObjectNode facts = JsonNodeFactory.instance.objectNode();
    Event.What what = event.what();
    String kind = describe(what, facts);
    return new Logged(
        event.number(),
        event.time(),
        event.cause(),
        kind,
        what.robot(),
        facts.toString(),
        what.words());
  }

  public static String kindOf(Event.What what) {
    return describe(what, JsonNodeFactory.instance.objectNode());
  }

  /** Returns its kind. Kinds and facts are part of the database's format. */
  private static String describe(Event.What what, ObjectNode facts) {
    if (what instanceof Event.GoalGiven given) {
      put(given.goal(), facts);
      return "goal_given";
    }
    if (what instanceof Event.GoalEnded ended) {
      put(ended.goal(), facts.put("reason", ended.outcome().reason()));
      return "goal_" + ended.outcome().end().label();
    }
    if (what instanceof Event.JobChanged changed) {
      JobReport job = changed.job();
      facts
          .put("job", job.job().id())
          .put("stop", job.stop())
          .put("station", job.job().stops().get(job.stop()).station())
          .put("detail", job.detail());
      return "job_" + job.stage().label();
    }
    if (what instanceof Event.RobotChanged changed) {
      return "robot_" + changed.change().name().toLowerCase(Locale.ROOT);
    }
    if (what instanceof Event.AreaChanged changed) {
      ArrayNode corners = facts.put("area", changed.area().name()).putArray("corners");
      changed.area().corners().forEach(at -> corners.addArray().add(at.x()).add(at.y()));
      return changed.closed() ? "area_closed" : "area_reopened";
    }
    if (what instanceof Event.TokenChanged changed) {
      facts.put("token", changed.name());
      return changed.made() ? "token_made" : "token_revoked";
    }
    if (what instanceof Event.PauseChanged changed) {
      return changed.paused() ? "paused" : "resumed";
    }
    facts.put("text", what.words());
    if (what instanceof Event.SavingChanged changed) {
      return changed.trouble().isEmpty() ? "saving_recovered" : "saving_failed";
    }
    return what instanceof Event.Noted noted
        ? noted.note().kind().name().toLowerCase(Locale.ROOT)
        : "started";
  }

  private static void put(Goal goal, ObjectNode facts) {
    Point at = goal.spot().position();
    goal.spot()
        .yaw()
        .ifPresent(facts.put("goal", goal.id()).putArray("at").add(at.x()).add(at.y())::add);
  }
}
