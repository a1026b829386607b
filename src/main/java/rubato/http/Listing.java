package rubato.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import rubato.format.text.Csv;
import rubato.view.Json;

/**
 * A list from the history, newest first: a page of JSON, or all of it as CSV.
 *
 * @param key what the list is called in JSON
 * @param rows gives so many from before a number
 * @param columns the keys of an item that CSV has
 */
record Listing<T>(
    String key,
    BiFunction<Long, Integer, List<T>> rows,
    ToLongFunction<T> number,
    Function<T, ObjectNode> json,
    List<String> columns) {
  private static final int READ_AT_ONCE = 5000;

  void answer(Call call) throws IOException {
    long before = Call.whole("before", call.query("before"), Long.MAX_VALUE);
    if (wantsCsv(call)) {
      List<T> some = rows.apply(before, READ_AT_ONCE);
      Writer out = csv(call, key, columns);
      while (!some.isEmpty()) {
        write(some.stream().map(json).toList(), columns, out);
        some = rows.apply(number.applyAsLong(some.get(some.size() - 1)), READ_AT_ONCE);
      }
      // Not after a failure, or the file would look whole.
      out.close();
      return;
    }
    int limit = call.limit();
    List<T> page = rows.apply(before, limit + 1);
    ObjectNode answer = Json.object().set(key, Json.array(page.stream().limit(limit).map(json)));
    call.answer(
        answer.put(
            "next", page.size() > limit ? (Long) number.applyAsLong(page.get(limit - 1)) : null));
  }

  static boolean wantsCsv(Call call) {
    return call.queryList("format", List.of("json", "csv")).contains("csv");
  }

  /** Begins a file. Its byte order mark tells a spreadsheet that it is UTF-8. */
  static Writer csv(Call call, String name, List<String> columns) throws IOException {
    call.http()
        .contentType("text/csv; charset=utf-8")
        .header("Content-Disposition", "attachment; filename=" + name + ".csv");
    var out = new OutputStreamWriter(call.http().res().getOutputStream(), StandardCharsets.UTF_8);
    out.write("\uFEFF" + Csv.row(columns.toArray()));
    return out;
  }

  static void write(Iterable<? extends JsonNode> items, List<String> columns, Writer out)
      throws IOException {
    for (JsonNode item : items) {
      out.write(Csv.row(columns.stream().map(item::path).map(Listing::cell).toArray()));
    }
  }

  private static Object cell(JsonNode value) {
    return value.isNumber()
        ? value.numberValue()
        : value.isContainerNode() ? value.toString() : value.asText("");
  }
}
