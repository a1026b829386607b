package rubato.format.text;

import java.nio.file.Path;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import rubato.model.BadInputException;

/** A line of a file, for error messages. */
public record Where(Path file, int line) {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("[-+]?\\d+,\\d+");

  public BadInputException error(String message) {
    return new BadInputException(this + ": " + message);
  }

  /** Runs a step that knows no files, and adds this line to its complaint. */
  public <T> T blame(Supplier<T> step) {
    try {
      return step.get();
    } catch (BadInputException complaint) {
      throw error(String.valueOf(complaint.getMessage()));
    }
  }

  public static boolean hasDecimalComma(String text) {
    return DECIMAL_COMMA.matcher(text).matches();
  }

  public static boolean isNumber(String text) {
    return text.length() < 100
        && NUMBER.matcher(text).matches()
        && Double.isFinite(Double.parseDouble(text));
  }

  /** The one place where numbers are read. */
  public double number(String text, String what) {
    if (isNumber(text)) {
      return Double.parseDouble(text);
    }
    if (hasDecimalComma(text)) {
      throw error(
          what
              + " "
              + quote(text)
              + " has a decimal comma; write "
              + quote(text.replace(',', '.')));
    }
    throw error(what + " must be a number, not " + quote(text));
  }

  public int wholeNumber(String text, String what) {
    double value = number(text, what);
    if (value != Math.rint(value) || Math.abs(value) > Integer.MAX_VALUE) {
      throw error(what + " must be a whole number, not " + quote(text));
    }
    return (int) value;
  }

  /** Shows a piece of the input, cut short and without control characters. */
  public static String quote(String text) {
    String shown = text.length() > 60 ? text.substring(0, 60) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
  }

  @Override
  public String toString() {
    return file + ":" + line;
  }
}
