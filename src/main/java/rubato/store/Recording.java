package rubato.store;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import rubato.model.Micros;
import rubato.model.work.Refusal;

/**
 * What the page has shown in the last hours, and running totals of where the robots' time went. It
 * is a database of its own, so that no lane waits for it. Any thread may use it.
 */
public final class Recording implements AutoCloseable {
  /** Some of what the page has shown, as JSON. Times are microseconds since 1970. */
  public record Clip(long from, long to, String json) {}

  /** The totals at some time, as JSON. */
  public record Totals(long time, String json) {}

  private static final int VERSION = 1;
  private static final long HOUR = Micros.of(3600);
  private static final long CLIPS_KEPT = 6 * HOUR;

  /** Of older totals, only the first of each hour is kept. */
  private static final long ALL_TOTALS_KEPT = 25 * HOUR;

  private static final long BYTES_ON_DISK = 500L << 20;
  private static final long BYTES_IN_MEMORY = 32L << 20;

  /** It never takes the room that the site's state needs. */
  private static final long LEFT_FREE = 200L << 20;

  private final @Nullable Path file;
  private final long totalsKept;
  private @Nullable Connection connection;

  /** In a folder, or else in memory. Totals are kept for so many days. */
  public Recording(Optional<Path> folder, double days) {
    file = folder.map(one -> one.resolve("recording.db")).orElse(null);
    totalsKept = file == null ? ALL_TOTALS_KEPT : (long) (days * 24 * (double) HOUR);
  }

  private Connection open() throws SQLException, IOException {
    if (file != null && Files.notExists(file)) {
      close();
    }
    if (connection == null) {
      Database.loadSqlite();
      connection =
          new SQLiteConfig()
              .createConnection("jdbc:sqlite:" + (file == null ? ":memory:" : file.toUri()));
      if (Sql.number(connection, "PRAGMA user_version") > VERSION) {
        throw new IOException("a later release has written it");
      }
      try (Statement sql = connection.createStatement()) {
        sql.executeUpdate(
            """
            PRAGMA journal_mode = WAL;
            PRAGMA synchronous = NORMAL;
            CREATE TABLE IF NOT EXISTS clips (time INTEGER PRIMARY KEY, until INTEGER NOT NULL, json BLOB NOT NULL) STRICT;
            CREATE TABLE IF NOT EXISTS totals (time INTEGER PRIMARY KEY, json BLOB NOT NULL) STRICT;
            PRAGMA user_version = %d;
            """
                .formatted(VERSION));
      }
    }
    return connection;
  }

  private synchronized <T> T use(Archive.Query<T> query) {
    try {
      return query.run(open());
    } catch (SQLException | IOException | UncheckedIOException failure) {
      close();
      throw Refusal.Code.UNAVAILABLE.because(
          "the recording "
              + (file == null ? "" : "in " + file + " ")
              + "cannot be used: "
              + Database.plain(failure).getMessage());
    }
  }

  private void requireRoom() {
    if (file != null && file.resolveSibling("").toFile().getUsableSpace() < LEFT_FREE) {
      throw Refusal.Code.UNAVAILABLE.because(
          "nothing is recorded in "
              + file
              + " while its disk has less than "
              + (LEFT_FREE >> 20)
              + " MB free");
    }
  }

  public void add(Clip clip) {
    requireRoom();
    byte[] packed = pack(clip.json);
    use(
        database -> {
          Sql.put(database, "clips", List.of(List.of(clip.from, clip.to, packed)));
          Sql.run(
              database,
              "DELETE FROM clips WHERE time < ? OR time IN (SELECT time FROM (SELECT time,"
                  + " sum(bytes) OVER (ORDER BY time DESC) AS later FROM (SELECT time, length(json)"
                  + " AS bytes FROM clips)) WHERE later > ?)",
              List.of(
                  List.of(clip.from - CLIPS_KEPT, file == null ? BYTES_IN_MEMORY : BYTES_ON_DISK)));
          return true;
        });
  }

  public void add(Totals totals) {
    requireRoom();
    byte[] packed = pack(totals.json);
    use(
        database -> {
          Sql.put(database, "totals", List.of(List.of(totals.time, packed)));
          Sql.run(
              database,
              "DELETE FROM totals WHERE time < ?1 OR (time < ?2 AND time NOT IN (SELECT min(time)"
                  + " FROM totals GROUP BY time / ?3))",
              List.of(List.of(totals.time - totalsKept, totals.time - ALL_TOTALS_KEPT, HOUR)));
          return true;
        });
  }

  /** The first that ends after some time. */
  public Optional<Clip> clipAt(long time) {
    return first(
        "SELECT * FROM clips WHERE time >= coalesce((SELECT max(time) FROM clips WHERE time <= ?1),"
            + " 0) AND until > ?1 ORDER BY time",
        time,
        row -> new Clip(row.getLong("time"), row.getLong("until"), unpack(row.getBytes("json"))));
  }

  /** The time of the last totals in a folder; 0 if there are none to be read. */
  public static long end(Path folder) {
    try (var recording = new Recording(Optional.of(folder), 0)) {
      return recording.totalsAt(Long.MAX_VALUE).map(Totals::time).orElse(0L);
    } catch (Refusal unreadable) {
      return 0;
    }
  }

  /** When the first clip begins; 0 if there is none. */
  public long beginning() {
    return use(database -> Sql.number(database, "SELECT min(time) FROM clips"));
  }

  /** The latest up to some time, or else the first. */
  public Optional<Totals> totalsAt(long time) {
    return first(
        "SELECT * FROM totals WHERE time >= coalesce((SELECT max(time) FROM totals WHERE time <="
            + " ?), 0) ORDER BY time",
        time,
        row -> new Totals(row.getLong("time"), unpack(row.getBytes("json"))));
  }

  private <T> Optional<T> first(String query, long time, Sql.Row<T> reader) {
    return use(database -> Sql.select(database, query + " LIMIT 1", List.of(time), reader)).stream()
        .findFirst();
  }

  private static byte[] pack(String json) {
    var bytes = new ByteArrayOutputStream();
    try (var zip = new GZIPOutputStream(bytes)) {
      zip.write(json.getBytes(StandardCharsets.UTF_8));
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  private static String unpack(byte[] bytes) {
    try (var zip = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
      return new String(zip.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException damage) {
      throw new UncheckedIOException(damage);
    }
  }

  @Override
  public synchronized void close() {
    Database.close(connection);
    connection = null;
  }
}
