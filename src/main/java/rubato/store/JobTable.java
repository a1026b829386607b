package rubato.store;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import rubato.execution.JobReport;
import rubato.execution.Wait;
import rubato.site.Event;

/** The table of all jobs, which follows their events. */
final class JobTable {
  private JobTable() {}

  static void note(Connection database, Event event, JobReport job) throws SQLException {
    String id = job.job().id();
    List<Long> open =
        Sql.select(
            database,
            "SELECT number FROM jobs INDEXED BY jobs_by_name WHERE name = ? AND ended IS NULL",
            List.of(id),
            row -> row.getLong(1));
    long number =
        open.isEmpty()
            ? Sql.select(
                    database,
                    "INSERT INTO jobs VALUES (NULL, ?, ?, ?, ?, NULL, NULL, '', '', 0, '', 0, '',"
                        + " '', 0) RETURNING number",
                    List.of(id, Sql.json(job.job()), event.cause(), event.time()),
                    row -> row.getLong(1))
                .get(0)
            : open.get(0);
    Sql.run(
        database,
        "UPDATE jobs SET started = coalesce(started, ?), ended = ?, stage = ?, robot = ?, stop = ?,"
            + " detail = ?, action = ?, late = ?, last_event = ?, last_cause = ? WHERE number = ?",
        List.of(
            Arrays.asList(
                job.stage() == JobReport.Stage.GOING ? event.time() : null,
                job.stage().isOpen() ? null : event.time(),
                job.stage().label(),
                job.robot(),
                job.stop(),
                job.detail(),
                Sql.json(job.action()),
                job.late() ? 1 : 0,
                event.number(),
                event.cause(),
                number)));
  }

  static void revise(Connection database, Event event, JobReport job) throws SQLException {
    note(database, event, job);
    Sql.run(
        database,
        "UPDATE jobs INDEXED BY jobs_by_name SET job = ? WHERE name = ? AND ended IS NULL",
        List.of(List.of(Sql.json(job.job()), job.job().id())));
  }

  /** A restart queues the jobs that were under way, with no event of their own. */
  static void requeue(Connection database) throws SQLException {
    Sql.run(
        database,
        "UPDATE jobs SET stage = 'queued', robot = coalesce((SELECT taken_by FROM open_jobs WHERE"
            + " open_jobs.name = jobs.name), robot) WHERE ended IS NULL AND stage = 'going'",
        List.of(List.of()));
    // The forecast flags them anew.
    Sql.run(database, "UPDATE jobs SET late = 0 WHERE ended IS NULL AND late", List.of(List.of()));
  }

  /** Open jobs have no events if they came from a goal file, or if the history was deleted. */
  static void adoptOpen(Connection database, long time) throws SQLException {
    Sql.run(
        database,
        "INSERT INTO jobs SELECT NULL, name, job, ?1, ?2, NULL, NULL, 'queued', taken_by, stop, '',"
            + " 0, ?1, action, 0 FROM open_jobs WHERE name NOT IN (SELECT name FROM jobs WHERE"
            + " ended IS NULL) ORDER BY position",
        List.of(List.of(Event.SITE, time)));
  }

  static List<Event> endedAfter(Connection database, long number) throws SQLException {
    return Sql.select(
        database,
        "SELECT * FROM jobs WHERE ended IS NOT NULL AND last_event > ? ORDER BY last_event",
        List.of(number),
        row ->
            new Event(
                row.getLong("last_event"),
                row.getLong("ended"),
                row.getString("last_cause"),
                new Event.JobChanged(read(row).report())));
  }

  static JobRecord read(ResultSet row) throws SQLException {
    var stage = JobReport.Stage.valueOf(row.getString("stage").toUpperCase(Locale.ROOT));
    double unknown = stage.isOpen() ? Double.NaN : 0;
    return new JobRecord(
        row.getLong("number"),
        new JobReport(
            Sql.job(row),
            stage,
            row.getString("robot"),
            row.getInt("stop"),
            row.getString("detail"),
            unknown,
            Wait.NONE,
            unknown,
            row.getBoolean("late"),
            Sql.action(row)),
        row.getString("cause"),
        row.getLong("queued"),
        time(row, "started"),
        time(row, "ended"),
        row.getLong("last_event"),
        row.getString("last_cause"));
  }

  private static OptionalLong time(ResultSet row, String column) throws SQLException {
    long time = row.getLong(column);
    return row.wasNull() ? OptionalLong.empty() : OptionalLong.of(time);
  }
}
