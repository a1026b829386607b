package rubato.store;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import rubato.format.fleet.JobSection;
import rubato.format.tree.Documents;
import rubato.model.Point;
import rubato.model.work.Action;
import rubato.model.work.Job;

/** Statements with values, and the forms that values take in a cell. */
final class Sql {
  private Sql() {}

  /** Runs a statement once for each list of values. An empty OptionalDouble is NULL. */
  static void run(Connection database, String statement, List<List<?>> rows) throws SQLException {
    if (rows.isEmpty()) {
      return;
    }
    try (PreparedStatement sql = database.prepareStatement(statement)) {
      for (List<?> row : rows) {
        bind(sql, row);
        sql.addBatch();
      }
      sql.executeBatch();
    }
  }

  private static void bind(PreparedStatement sql, List<?> values) throws SQLException {
    for (int column = 0; column < values.size(); column++) {
      Object cell = values.get(column);
      sql.setObject(
          column + 1,
          cell instanceof OptionalDouble number
              ? number.stream().boxed().findFirst().orElse(null)
              : cell);
    }
  }

  /** Makes a value of the row that a result is at. */
  interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  static <T> List<T> select(Connection database, String query, List<?> values, Row<T> reader)
      throws SQLException {
    try (PreparedStatement sql = database.prepareStatement(query)) {
      bind(sql, values);
      List<T> rows = new ArrayList<>();
      for (ResultSet row = sql.executeQuery(); row.next(); ) {
        rows.add(reader.read(row));
      }
      return rows;
    }
  }

  /** For a query with one cell, where NULL is 0. */
  static long number(Connection database, String query) throws SQLException {
    return select(database, query, List.of(), row -> row.getLong(1)).get(0);
  }

  /** Writes whole rows, in place of any with the same keys. */
  static void put(Connection database, String table, List<List<?>> rows) throws SQLException {
    if (!rows.isEmpty()) {
      run(
          database,
          "REPLACE INTO " + table + " VALUES (?" + ", ?".repeat(rows.get(0).size() - 1) + ")",
          rows);
    }
  }

  static OptionalDouble optional(ResultSet row, String column) throws SQLException {
    double number = row.getDouble(column);
    return row.wasNull() ? OptionalDouble.empty() : OptionalDouble.of(number);
  }

  /** Text would take several times as long, for hundreds of robots ten times a second. */
  static byte[] blob(List<Point> points) {
    ByteBuffer bytes = ByteBuffer.allocate(2 * Double.BYTES * points.size());
    points.forEach(at -> bytes.putDouble(at.x()).putDouble(at.y()));
    return bytes.array();
  }

  static List<Point> points(ResultSet row, String column) throws SQLException {
    DoubleBuffer numbers = ByteBuffer.wrap(row.getBytes(column)).asDoubleBuffer();
    return IntStream.range(0, numbers.limit() / 2)
        .mapToObj(i -> new Point(numbers.get(2 * i), numbers.get(2 * i + 1)))
        .toList();
  }

  static String json(Job job) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    JobSection.write(job, json);
    return json.toString();
  }

  static Job job(ResultSet row) throws SQLException {
    return new JobSection(new ArrayList<>())
        .job(Documents.readJson(Path.of("a job"), row.getString("job")));
  }

  static String json(Optional<Action> action) {
    return action.map(one -> JobSection.json(one).toString()).orElse("");
  }

  static Optional<Action> action(ResultSet row) throws SQLException {
    return Optional.of(row.getString("action"))
        .filter(json -> !json.isEmpty())
        .map(json -> JobSection.action(Documents.readJson(Path.of("an action"), json)));
  }
}
