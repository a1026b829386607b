package rubato.store;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.model.Point;
import rubato.site.Event;

/** The tables of events, and of the jobs that have ended. */
final class History {
  /** So many events are pruned with one save, so that a backlog delays none. */
  private static final int PRUNED_AT_ONCE = 1000;

  private History() {}

  /** An event that a failed save has written after all is written over. */
  static void append(Connection database, List<Event> events) throws SQLException {
    List<List<?>> rows = new ArrayList<>();
    List<List<?>> ended = new ArrayList<>();
    for (Event event : events) {
      ObjectNode facts = JsonNodeFactory.instance.objectNode();
      String kind = describe(event.what(), facts);
      rows.add(
          List.of(
              event.number(),
              event.time(),
              event.cause(),
              kind,
              event.what().robot(),
              facts.toString()));
      if (event.what() instanceof Event.JobChanged changed && !changed.job().stage().isOpen()) {
        JobReport job = changed.job();
        ended.add(
            List.of(
                event.number(),
                job.job().id(),
                Sql.json(job.job()),
                job.stage().label(),
                job.robot(),
                job.stop(),
                job.detail()));
      }
    }
    Sql.put(database, "events", rows);
    Sql.put(database, "ended_jobs", ended);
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

  /** A job that has ended goes with its last event. */
  static void prune(Connection database, long before) throws SQLException {
    Sql.run(
        database,
        "DELETE FROM events WHERE number IN (SELECT number FROM events WHERE time < ? LIMIT ?)",
        List.of(List.of(before, PRUNED_AT_ONCE)));
  }

  static List<Event> jobsEndedAfter(Connection database, long number) throws SQLException {
    List<Event> events = new ArrayList<>();
    try (PreparedStatement sql =
        database.prepareStatement(
            "SELECT ended_jobs.*, time, cause FROM ended_jobs JOIN events ON number = event WHERE"
                + " event > ? ORDER BY event")) {
      sql.setLong(1, number);
      ResultSet row = sql.executeQuery();
      while (row.next()) {
        var stage = JobReport.Stage.valueOf(row.getString("stage").toUpperCase(Locale.ROOT));
        var job =
            JobReport.ended(
                Sql.job(row),
                stage,
                row.getString("robot"),
                row.getInt("stop"),
                row.getString("detail"));
        events.add(
            new Event(
                row.getLong("event"),
                row.getLong("time"),
                row.getString("cause"),
                new Event.JobChanged(job)));
      }
    }
    return events;
  }
}
