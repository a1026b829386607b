package rubato.format.tree;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rubato.format.text.Where;
import rubato.model.Numbers;

/**
 * A value in a YAML or JSON file, which knows its line and its name, and so can say what is wrong
 * with it. Scalars stay text until they are asked for, so that a robot called {@code no} keeps its
 * name.
 */
public final class Entry {
  private final Where where;
  private final String name;
  private final @Nullable Object value;
  private final String doubtfulComma;

  /** The value is a String, a list or a map of entries, or null. */
  public Entry(Where where, String name, @Nullable Object value) {
    this(where, name, value, "");
  }

  /** For a list, two of whose items may be one number with a decimal comma. */
  public Entry(Where where, String name, @Nullable Object value, String doubtfulComma) {
    this.doubtfulComma = doubtfulComma;
    this.where = where;
    this.name = name;
    this.value = value;
  }

  public Entry named(String other) {
    return new Entry(where, other, value, doubtfulComma);
  }

  public Where where() {
    return where;
  }

  public boolean isMap() {
    return value instanceof Map;
  }

  public boolean isList() {
    return value instanceof List;
  }

  public boolean isText() {
    return value instanceof String;
  }

  public String text() {
    if (value instanceof String text) {
      return text;
    }
    throw where.error(name + (value == null ? " has no value" : " must be a single value"));
  }

  public double number() {
    return where.number(text(), name);
  }

  public double number(double least, double most) {
    double number = number();
    if (number < least || number > most) {
      throw where.error(
          name
              + " must be from "
              + Numbers.brief(least)
              + " to "
              + Numbers.brief(most)
              + ", not "
              + text());
    }
    return number;
  }

  public int wholeNumber() {
    return where.wholeNumber(text(), name);
  }

  public boolean flag() {
    return switch (text().strip().toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> {
        if (!Where.isNumber(text())) {
          throw where.error(name + " must be true or false, not " + Where.quote(text()));
        }
        yield wholeNumber() != 0;
      }
    };
  }

  /** A list of so many numbers. */
  public double[] numbers(int least, int most, String form) {
    if (!(value instanceof List<?> items) || items.size() < least || items.size() > most) {
      boolean tooMany = value instanceof List<?> list && list.size() > most;
      throw where.error(
          name
              + " must be "
              + form
              + (tooMany ? "; write decimals with a point, not a comma" : ""));
    }
    if (!doubtfulComma.isEmpty()) {
      throw where.error(
          name
              + " has "
              + Where.quote(doubtfulComma)
              + ", which may be one number or two; write "
              + doubtfulComma.replace(',', '.')
              + ", or put a space after the comma");
    }
    return list().stream().mapToDouble(Entry::number).toArray();
  }

  public <E extends Enum<E>> E oneOf(Class<E> type) {
    List<String> names =
        Arrays.stream(type.getEnumConstants())
            .map(one -> one.name().toLowerCase(Locale.ROOT))
            .toList();
    int index = names.indexOf(text().strip().toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw where.error(
          name + " must be one of " + String.join(", ", names) + ", not " + Where.quote(text()));
    }
    return type.getEnumConstants()[index];
  }

  /** A path, which is relative to the file that it stands in. Either kind of slash will do. */
  public Path path() {
    try {
      String written =
          text()
              .strip()
              .replaceFirst("^~/", Matcher.quoteReplacement(System.getProperty("user.home") + "/"));
      Path path = where.file().resolveSibling(written);
      return Files.exists(path) ? path : where.file().resolveSibling(written.replace('\\', '/'));
    } catch (InvalidPathException invalid) {
      throw where.error(name + " is not a path: " + Where.quote(text()));
    }
  }

  public List<Entry> list() {
    if (value instanceof List<?> items) {
      return items.stream().map(Entry.class::cast).toList();
    }
    throw where.error(name + " must be a list");
  }

  @SuppressWarnings("unchecked")
  public Map<String, Entry> map() {
    if (value instanceof Map) {
      return (Map<String, Entry>) value;
    }
    throw where.error(
        name + (value == null ? " is empty" : " must have keys and values, such as 'key: value'"));
  }

  /** A key without a value counts as left out. */
  public Optional<Entry> find(String key) {
    return Optional.ofNullable(map().get(key)).filter(entry -> entry.value != null);
  }

  /** Whether this has keys, and a value for one of these. */
  public boolean hasAny(String... keys) {
    return isMap() && Arrays.stream(keys).anyMatch(key -> find(key).isPresent());
  }

  /** The items of a list, or a single value. */
  public List<Entry> oneOrMore() {
    return isList() ? list() : List.of(this);
  }

  /** The items of a list that may be left out. */
  public List<Entry> items(String key) {
    return find(key).map(Entry::list).orElse(List.of());
  }

  /** Text that may be left out, which blank text is too. */
  public Optional<String> label(String key) {
    return find(key).map(Entry::text).filter(text -> !text.isBlank());
  }

  public Entry get(String key) {
    return find(key).orElseThrow(() -> where.error(name + " needs '" + key + "'"));
  }

  /** A complaint for each key that is not one of these, with the one that was probably meant. */
  public List<String> unknownKeys(String... known) {
    List<String> complaints = new ArrayList<>();
    map()
        .forEach(
            (key, entry) -> {
              if (!List.of(known).contains(key)) {
                String nearest =
                    Collections.min(
                        List.of(known),
                        Comparator.comparingInt(one -> edits(key.toLowerCase(Locale.ROOT), one)));
                String hint =
                    key.matches("\\d+")
                        ? "write decimals with a point, not a comma"
                        : edits(key.toLowerCase(Locale.ROOT), nearest)
                                <= Math.max(2, key.length() / 2)
                            ? "did you mean '" + nearest + "'?"
                            : "the keys here are " + String.join(", ", known);
                complaints.add(entry.where + ": unknown key " + Where.quote(key) + "; " + hint);
              }
            });
    return complaints;
  }

  /** Refuses a file of another format, or from a later release. */
  public void requireFormat(String format, int latestVersion) {
    if (!isMap() || !find("format").map(Entry::text).equals(Optional.of(format))) {
      throw where.error("this is not a " + format + " file");
    }
    get("version").requireVersion(latestVersion);
  }

  public void requireVersion(int latest) {
    if (wholeNumber() < 1 || wholeNumber() > latest) {
      throw where.error(
          "this file is version " + text() + ", and this release reads up to version " + latest);
    }
  }

  private static int edits(String typed, String known) {
    int[] row = IntStream.rangeClosed(0, known.length()).toArray();
    for (int i = 0; i < Math.min(typed.length(), 100); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (typed.charAt(i) == known.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
      }
    }
    return row[known.length()];
  }
}
