package rubato.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import rubato.site.Event;
import rubato.site.RealTime;

/** The history of a site that keeps no state: its latest events and jobs, in memory. */
public final class Scratch implements Event.Listener, AutoCloseable {
  private static final int MOST_EVENTS = 100_000;
  private static final int WRITTEN_AT_ONCE = 500;

  private final Database database = Database.inMemory();
  private final Executor worker = RealTime.worker("rubato-history");
  private final Queue<Event> heard = new ConcurrentLinkedQueue<>();

  /** It never waits for a reader. */
  @Override
  public void saved(Event event) {
    heard.add(event);
    if (event.number() % WRITTEN_AT_ONCE == 0) {
      worker.execute(() -> archive().extent());
    }
  }

  public Archive archive() {
    return new Archive(this::read);
  }

  private synchronized <T> T read(Archive.Query<T> query) throws SQLException {
    List<Event> events = new ArrayList<>();
    for (Event event = heard.poll(); event != null; event = heard.poll()) {
      events.add(event);
    }
    Connection connection = database.connection();
    if (!events.isEmpty()) {
      History.append(connection, events);
      long oldest = events.get(events.size() - 1).number() - MOST_EVENTS;
      History.prune(
          connection,
          Sql.number(connection, "SELECT max(time) FROM events WHERE number = " + oldest));
      connection.commit();
    }
    return query.run(connection);
  }

  @Override
  public synchronized void close() {
    database.close();
  }
}
