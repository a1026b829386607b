package rubato.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteJDBCLoader;
import org.sqlite.SQLiteOpenMode;
import rubato.format.text.OutputFile;
import rubato.model.BadInputException;
import rubato.model.Micros;
import rubato.site.Store;

/** One open connection to a site's database. It is of no more use once a save has failed. */
public final class Database implements Store, AutoCloseable {
  /** Days for which events and ended jobs are kept, unless something else is said. */
  public static final double USUAL_DAYS = 90;

  private static final double SECONDS_A_DAY = 86_400;

  private static boolean loaded;

  private final Connection connection;
  private final String where;
  private final long kept;
  private final StateTables tables;
  private boolean hasSaved;

  private Database(String where, boolean create, double days) throws IOException {
    this.where = where;
    kept = Micros.of(days * SECONDS_A_DAY);
    loadSqlite();
    var config = new SQLiteConfig();
    if (!create) {
      config.resetOpenMode(SQLiteOpenMode.CREATE);
    }
    config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
    config.enforceForeignKeys(true);
    config.setGetGeneratedKeys(false);
    Connection opened = null;
    try {
      opened = config.createConnection("jdbc:sqlite:" + where);
      if (create) {
        // Readers then hold up no save.
        try (Statement sql = opened.createStatement()) {
          sql.execute("PRAGMA journal_mode = WAL");
        }
      }
      opened.setAutoCommit(false);
      if (create) {
        Schema.create(opened);
      } else {
        Schema.migrate(opened);
      }
      tables = new StateTables(opened);
      // This deletes nothing, and fails if no save could succeed.
      History.prune(opened, Long.MIN_VALUE);
      opened.commit();
      connection = opened;
    } catch (SQLException | IOException | BadInputException failure) {
      close(opened);
      throw plain(failure);
    }
  }

  /** For a simulation, whose restarts all happen in one process. */
  public static Database inMemory() {
    try {
      return new Database(":memory:", true, USUAL_DAYS);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** A new database gets its name only once it is whole, so one that is not has been damaged. */
  static Database open(Path file, double days) throws IOException {
    if (Files.notExists(file)) {
      Path draft = file.resolveSibling(file.getFileName() + ".new");
      for (String left : List.of("-wal", "-shm", ".new", ".new-wal", ".new-shm", ".new-journal")) {
        Files.deleteIfExists(file.resolveSibling(file.getFileName() + left));
      }
      new Database(draft.toUri().toString(), true, days).close();
      OutputFile.rename(draft, file);
    }
    return new Database(file.toUri().toString(), false, days);
  }

  /** The driver unpacks its library, and would leave that behind each time that it is killed. */
  static synchronized void loadSqlite() throws IOException {
    if (loaded) {
      return;
    }
    Path folder = Files.createTempDirectory("rubato-sqlite");
    try {
      System.setProperty("org.sqlite.tmpdir", folder.toString());
      loaded = SQLiteJDBCLoader.initialize();
    } catch (Exception failure) {
      throw new IOException(
          "SQLite cannot be run from "
              + folder.getParent()
              + "; name another folder with RUBATO_JAVA_OPTIONS=-Djava.io.tmpdir=FOLDER",
          failure);
    } finally {
      OutputFile.deleteFolder(folder);
    }
  }

  @Override
  public Found read() {
    try {
      var present = new StateTables(connection);
      var found =
          new Found(
              present.state(),
              present.lastEvent(),
              JobTable.endedAfter(connection, present.told()));
      connection.commit();
      return found;
    } catch (SQLException failure) {
      throw new BadInputException(String.valueOf(plain(failure).getMessage()), failure);
    }
  }

  @Override
  public void save(Batch batch) throws IOException {
    try {
      tables.write(batch);
      History.append(connection, batch.events());
      if (!hasSaved) {
        JobTable.adoptOpen(connection, batch.time());
      }
      History.prune(connection, batch.time() - kept);
      connection.commit();
      hasSaved = true;
    } catch (SQLException failure) {
      throw plain(failure);
    }
  }

  /** The driver puts a code before SQLite's own words, which it repeats in brackets. */
  static IOException plain(Exception failure) {
    return new IOException(
        String.valueOf(failure.getMessage())
            .replaceFirst("(?s)^\\[SQLITE_\\w+].*?\\((.*)\\)$", "$1"),
        failure);
  }

  Connection connection() {
    return connection;
  }

  @Override
  public String where() {
    return where;
  }

  @Override
  public void close() {
    close(connection);
  }

  static void close(@Nullable Connection connection) {
    try {
      if (connection != null) {
        connection.close();
      }
    } catch (SQLException failure) {
      // All that was committed is in the log, from which the next connection takes it.
    }
  }
}
