package rubato.format.text;

import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import rubato.model.Numbers;

/** Writes CSV rows that a spreadsheet reads as they are meant. */
public final class Csv {
  private Csv() {}

  /** A row with its line end. Null is an empty field, and text never becomes a formula. */
  public static String row(@Nullable Object... fields) {
    var row = new StringJoiner(",", "", "\n");
    for (Object field : fields) {
      if (field instanceof Double number) {
        row.add(Numbers.rounded(number, 6));
      } else {
        row.add(field instanceof Number ? field.toString() : text(Objects.toString(field, "")));
      }
    }
    return row.toString();
  }

  private static String text(String text) {
    String inert = !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
    return inert.chars().anyMatch(c -> ",\"\r\n".indexOf(c) >= 0)
        ? '"' + inert.replace("\"", "\"\"") + '"'
        : inert;
  }
}
