package rubato.site;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.format.fleet.JobSection;
import rubato.model.Point;

/**
 * An event as history keeps it, and as the API gives it out. Kinds and facts are part of the
 * database's format.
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
          job_priority job_late job_on_time
          action_asked action_unsure action_cancelling action_failed action_done action_skipped
          goal_given goal_reached goal_replaced goal_cancelled goal_refused
          robot_added robot_removed robot_out_of_service robot_in_service robot_loaded robot_unloaded
          charging_started charging_ended charging_failed charging_works
          area_closed area_reopened paused resumed token_made token_revoked
          started saving_failed saving_recovered plan fault recovery\
          """
              .split("\\s"));

  public static Logged of(Event event) {
    Event.What what = event.what();
    return new Logged(
        event.number(),
        event.time(),
        event.cause(),
        kindOf(what),
        what.robot(),
        factsOf(what).toString(),
        what.words());
  }

  public static String kindOf(Event.What what) {
    if (what instanceof Event.JobChanged changed) {
      return "job_" + changed.job().stage().label();
    }
    if (what instanceof Event.JobRevised revised) {
      return revised
          .action()
          .map(action -> "action_" + action.state().label())
          .orElse("job_" + label(revised.revision()));
    }
    if (what instanceof Event.GoalEnded ended) {
      return "goal_" + ended.outcome().end().label();
    }
    if (what instanceof Event.RobotChanged changed) {
      return "robot_" + label(changed.change());
    }
    if (what instanceof Event.ChargingChanged changed) {
      return "charging_" + label(changed.charging().change());
    }
    if (what instanceof Event.LoadChanged changed) {
      return changed.load().isCarried() ? "robot_loaded" : "robot_unloaded";
    }
    return what instanceof Event.GoalGiven ? "goal_given" : kindOfSite(what);
  }

  private static String kindOfSite(Event.What what) {
    if (what instanceof Event.AreaChanged changed) {
      return changed.closed() ? "area_closed" : "area_reopened";
    }
    if (what instanceof Event.TokenChanged changed) {
      return changed.made() ? "token_made" : "token_revoked";
    }
    if (what instanceof Event.PauseChanged changed) {
      return changed.paused() ? "paused" : "resumed";
    }
    if (what instanceof Event.SavingChanged changed) {
      return changed.trouble().isEmpty() ? "saving_recovered" : "saving_failed";
    }
    return what instanceof Event.Noted noted ? label(noted.note().kind()) : "started";
  }

  private static String label(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }

  private static ObjectNode factsOf(Event.What what) {
    ObjectNode facts = JsonNodeFactory.instance.objectNode();
    if (what instanceof Event.GoalGiven given) {
      put(given.goal(), facts);
    } else if (what instanceof Event.GoalEnded ended) {
      put(ended.goal(), facts.put("reason", ended.outcome().reason()));
    } else if (what instanceof Event.JobChanged changed) {
      put(changed.job(), facts).put("detail", changed.job().detail());
    } else if (what instanceof Event.JobRevised revised) {
      put(revised.job(), facts).put("priority", revised.job().job().terms().priority());
      revised.action().ifPresent(action -> facts.set("action", JobSection.json(action)));
    } else if (what instanceof Event.ChargingChanged changed) {
      facts
          .put("charger", changed.charging().charger())
          .put("charge", Math.rint(1000 * changed.charging().charge()) / 1000);
    } else if (what instanceof Event.LoadChanged changed) {
      facts.put("load", changed.load().set());
    } else if (what instanceof Event.AreaChanged changed) {
      ArrayNode corners = facts.put("area", changed.area().name()).putArray("corners");
      changed.area().corners().forEach(at -> corners.addArray().add(at.x()).add(at.y()));
    } else if (what instanceof Event.TokenChanged changed) {
      facts.put("token", changed.name());
    } else if (!(what instanceof Event.RobotChanged || what instanceof Event.PauseChanged)) {
      facts.put("text", what.words());
    }
    return facts;
  }

  /** History finds a job's events by its id's coming first. */
  private static ObjectNode put(JobReport job, ObjectNode facts) {
    return facts
        .put("job", job.job().id())
        .put("stop", job.stop())
        .put("station", job.job().stops().get(job.stop()).station());
  }

  private static void put(Goal goal, ObjectNode facts) {
    Point at = goal.spot().position();
    goal.spot()
        .yaw()
        .ifPresent(facts.put("goal", goal.id()).putArray("at").add(at.x()).add(at.y())::add);
  }
}
