package rubato.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Brings a database to the present version, by the scripts 1.sql, 2.sql and so on. */
final class Schema {
  /** A script that has been released is never changed; a new one follows it. */
  static final int VERSION = 3;

  /** "Ruba" in ASCII, by which SQLite's header says whose file it is. */
  private static final int APPLICATION = 0x52756261;

  private Schema() {}

  /** For a database that is empty. */
  static void create(Connection database) throws SQLException, IOException {
    try (Statement sql = database.createStatement()) {
      sql.executeUpdate("PRAGMA application_id = " + APPLICATION);
    }
    migrate(database);
  }

  /** All scripts are one transaction, so a failure or a kill leaves the old version whole. */
  static void migrate(Connection database) throws SQLException, IOException {
    if (pragma(database, "application_id") != APPLICATION) {
      throw new IOException("it is empty, or no database of Rubato's");
    }
    int found = pragma(database, "user_version");
    if (found > VERSION) {
      throw new IOException(
          "a later release has written it, in version "
              + found
              + ", and this one reads up to "
              + VERSION);
    }
    for (int version = found + 1; version <= VERSION; version++) {
      try (InputStream script = requireNonNull(Schema.class.getResourceAsStream(version + ".sql"));
          Statement sql = database.createStatement()) {
        sql.executeUpdate(new String(script.readAllBytes(), StandardCharsets.UTF_8));
        sql.executeUpdate("PRAGMA user_version = " + version);
      }
    }
    database.commit();
  }

  private static int pragma(Connection database, String name) throws SQLException {
    try (Statement sql = database.createStatement();
        ResultSet row = sql.executeQuery("PRAGMA " + name)) {
      return row.getInt(1);
    }
  }
}
