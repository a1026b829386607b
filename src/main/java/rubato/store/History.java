package rubato.store;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import rubato.site.Event;
import rubato.site.Logged;

/** The table of events. */
final class History {
  /** So many events and jobs are pruned with one save, so that a backlog delays none. */
  private static final int PRUNED_AT_ONCE = 1000;

  private History() {}

  /** Leaves out those that a failed save has written after all. */
  static void append(Connection database, List<Event> events) throws SQLException {
    if (events.isEmpty()) {
      return;
    }
    long last = Sql.number(database, "SELECT max(number) FROM events");
    List<Event> fresh = events.stream().filter(event -> event.number() > last).toList();
    Sql.put(
        database,
        "events",
        fresh.stream()
            .map(Logged::of)
            .<List<?>>map(
                one ->
                    List.of(
                        one.number(),
                        one.time(),
                        one.cause(),
                        one.kind(),
                        one.robot(),
                        one.facts(),
                        one.words()))
            .toList());
    for (Event event : fresh) {
      if (event.what() instanceof Event.JobChanged changed) {
        JobTable.note(database, event, changed.job());
      } else if (event.what() instanceof Event.JobRevised revised) {
        JobTable.revise(database, event, revised.job());
      } else if (event.what() instanceof Event.Started) {
        JobTable.requeue(database);
      }
    }
  }

  static void prune(Connection database, long before) throws SQLException {
    List<List<?>> values = List.of(List.of(before, PRUNED_AT_ONCE));
    Sql.run(
        database,
        "DELETE FROM events WHERE number IN (SELECT number FROM events WHERE time < ? LIMIT ?)",
        values);
    Sql.run(
        database,
        "DELETE FROM jobs WHERE number IN (SELECT number FROM jobs WHERE ended < ? LIMIT ?)",
        values);
  }

  static Logged read(ResultSet row) throws SQLException {
    String kind = row.getString("kind");
    String robot = row.getString("robot");
    String words = row.getString("words");
    return new Logged(
        row.getLong("number"),
        row.getLong("time"),
        row.getString("cause"),
        kind,
        robot,
        row.getString("facts"),
        words.isEmpty() ? (robot + " " + kind.replace('_', ' ')).strip() : words);
  }
}
