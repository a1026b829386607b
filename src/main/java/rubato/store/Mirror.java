package rubato.store;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A map by name, kept in a table. Only the rows that have changed are written. */
final class Mirror<V> {
  private record Row<V>(V value, long position) {}

  private final Connection database;
  private final String table;
  private final boolean ordered;
  private final Function<V, List<?>> columns;
  private final Map<String, Row<V>> rows = new LinkedHashMap<>();

  /**
   * Reads the table.
   *
   * @param ordered whether its last column keeps the map's order
   * @param columns those between the name and that
   */
  Mirror(
      Connection database,
      String table,
      boolean ordered,
      Sql.Row<V> reader,
      Function<V, List<?>> columns)
      throws SQLException {
    this.database = database;
    this.table = table;
    this.ordered = ordered;
    this.columns = columns;
    try (Statement sql = database.createStatement();
        ResultSet row =
            sql.executeQuery(
                "SELECT * FROM " + table + " ORDER BY " + (ordered ? "position" : "name"))) {
      while (row.next()) {
        rows.put(
            row.getString("name"),
            new Row<>(reader.read(row), ordered ? row.getLong("position") : 0));
      }
    }
  }

  /** As they were read, until the first write. */
  Map<String, V> values() {
    Map<String, V> values = new LinkedHashMap<>();
    rows.forEach((name, row) -> values.put(name, row.value));
    return values;
  }

  /** If the transaction fails, the table must be read anew. */
  void write(Map<String, V> values) throws SQLException {
    List<String> gone = rows.keySet().stream().filter(name -> !values.containsKey(name)).toList();
    gone.forEach(rows::remove);
    Sql.run(
        database,
        "DELETE FROM " + table + " WHERE name = ?",
        gone.stream().<List<?>>map(List::of).toList());
    List<List<?>> changed = new ArrayList<>();
    long position = 0;
    for (Map.Entry<String, V> entry : values.entrySet()) {
      Row<V> old = rows.get(entry.getKey());
      // A row keeps its position where it can, so that the end of one job rewrites no other.
      position = ordered ? Math.max(position + 1, old == null ? 0 : old.position) : 0;
      var row = new Row<>(entry.getValue(), position);
      if (!row.equals(old)) {
        rows.put(entry.getKey(), row);
        List<Object> cells = new ArrayList<>(List.of(entry.getKey()));
        cells.addAll(columns.apply(row.value));
        if (ordered) {
          cells.add(position);
        }
        changed.add(cells);
      }
    }
    Sql.put(database, table, changed);
  }
}
