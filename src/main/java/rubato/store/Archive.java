package rubato.store;

import com.fasterxml.jackson.databind.node.TextNode;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.sqlite.SQLiteConfig;
import rubato.execution.JobReport;
import rubato.model.work.Refusal;
import rubato.site.Logged;

/**
 * Answers questions about a site's history, on any thread, and holds up no save. Each method throws
 * a refusal if the history cannot be read just now.
 */
public final class Archive {
  /** Runs queries on a database that has all that has been saved. */
  interface Source {
    <T> T read(Query<T> query) throws SQLException;
  }

  /** Some reading. */
  interface Query<T> {
    T run(Connection database) throws SQLException;
  }

  /**
   * Which events or jobs are wanted. What is empty rules none out.
   *
   * @param kinds of events, or the stages of jobs
   * @param from the earliest time at which an event happened, or a job was queued
   * @param to the time before which that was
   */
  public record Filter(
      List<String> kinds, String robot, String job, String cause, long from, long to) {}

  /** A job that has ended. Times are microseconds since 1970, and {@code started} may be 0. */
  public record Ending(JobReport.Stage stage, long queued, long started, long ended) {}

  /** The numbers and times of the first and the last event that is kept; 0 if none is. */
  public record Extent(long first, long last, long firstTime, long lastTime) {}

  private final Source source;
  // A search through all of history keeps a core busy, and the robots need the others.
  private final Object searching = new Object();

  Archive(Source source) {
    this.source = source;
  }

  public static Archive of(StateFolder state) {
    return new Archive(
        new Source() {
          @Override
          public <T> T read(Query<T> query) throws SQLException {
            var config = new SQLiteConfig();
            config.setReadOnly(true);
            // A connection that is kept would go on reading a file that has been replaced.
            try (Connection database =
                config.createConnection("jdbc:sqlite:" + state.databaseFile().toUri())) {
              return query.run(database);
            }
          }
        });
  }

  private <T> T read(Query<T> query) {
    try {
      return source.read(query);
    } catch (SQLException failure) {
      throw Refusal.Code.UNAVAILABLE.because(
          "the history cannot be read: " + Database.plain(failure).getMessage());
    }
  }

  private <T> List<T> select(String query, List<?> values, Sql.Row<T> reader) {
    return read(database -> Sql.select(database, query, values, reader));
  }

  private <T> List<T> search(String query, List<?> values, Sql.Row<T> reader) {
    synchronized (searching) {
      return select(query, values, reader);
    }
  }

  public Extent extent() {
    return select(
            "SELECT (SELECT min(number) FROM events), (SELECT max(number) FROM events), (SELECT"
                + " min(time) FROM events), (SELECT max(time) FROM events)",
            List.of(),
            row -> new Extent(row.getLong(1), row.getLong(2), row.getLong(3), row.getLong(4)))
        .get(0);
  }

  /** The next so many, in their order. */
  public List<Logged> eventsAfter(long number, int most) {
    return select(
        "SELECT * FROM events WHERE number > ? ORDER BY number LIMIT ?",
        List.of(number, most),
        History::read);
  }

  /** The latest before some number, newest first. */
  public List<Logged> events(Filter filter, long before, int most) {
    var where = new Clauses(filter, "kind", "time", "number", before);
    if (!filter.job.isEmpty()) {
      // Several times as quick as to parse each event's facts.
      where.add("instr(facts, ?) = 1", "{\"job\":" + new TextNode(filter.job) + ",");
    }
    return search(where.query("events", most), where.values, History::read);
  }

  /** Likewise. */
  public List<JobRecord> jobs(Filter filter, long before, int most) {
    return jobs(new Clauses(filter, "stage", "queued", "number", before), filter, most);
  }

  /** The latest to end before some event. The filter's span is that of their ends. */
  public List<JobRecord> endedJobs(Filter filter, long before, int most) {
    return jobs(new Clauses(filter, "stage", "ended", "last_event", before), filter, most);
  }

  private List<JobRecord> jobs(Clauses where, Filter filter, int most) {
    where.addUnlessEmpty("name = ?", filter.job);
    return search(where.query("jobs", most), where.values, JobTable::read);
  }

  /** The latest with this id. */
  public Optional<JobRecord> job(String id) {
    return select(
            "SELECT * FROM jobs WHERE name = ? ORDER BY number DESC LIMIT 1",
            List.of(id),
            JobTable::read)
        .stream()
        .findFirst();
  }

  /** The jobs that ended in a span, in the order of their ends. */
  public List<Ending> endings(long from, long to) {
    List<JobReport.Stage> stages =
        List.of(JobReport.Stage.DONE, JobReport.Stage.CANCELLED, JobReport.Stage.FAILED);
    return search(
        "SELECT (stage = 'cancelled') + 2 * (stage = 'failed'), queued, started, ended FROM jobs"
            + " WHERE ended >= ? AND ended < ? ORDER BY ended",
        List.of(from, to),
        row ->
            new Ending(stages.get(row.getInt(1)), row.getLong(2), row.getLong(3), row.getLong(4)));
  }

  /** The conditions of a query, and the values for their blanks. */
  private static final class Clauses {
    final StringJoiner text = new StringJoiner(" AND ");
    final List<Object> values = new ArrayList<>();

    final String order;

    Clauses(Filter filter, String kind, String time, String order, long before) {
      this.order = order;
      add(order + " < ?", before);
      // The plus keeps SQLite from an index whose rows it would all have to sort.
      add("+" + time + " >= ?", filter.from);
      add("+" + time + " < ?", filter.to);
      addUnlessEmpty("robot = ?", filter.robot);
      addUnlessEmpty("cause = ?", filter.cause);
      if (!filter.kinds.isEmpty()) {
        text.add(kind + " IN (?" + ", ?".repeat(filter.kinds.size() - 1) + ")");
        values.addAll(filter.kinds);
      }
    }

    void add(String clause, Object value) {
      text.add(clause);
      values.add(value);
    }

    void addUnlessEmpty(String clause, String value) {
      if (!value.isEmpty()) {
        add(clause, value);
      }
    }

    String query(String table, int most) {
      return "SELECT * FROM "
          + table
          + " WHERE "
          + text
          + " ORDER BY "
          + order
          + " DESC LIMIT "
          + most;
    }
  }
}
