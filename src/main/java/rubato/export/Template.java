package rubato.export;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A text resource with slots. What goes into a slot is never searched for slots itself. */
final class Template {
  /** Either {@code {{name}}}, or the lines from one comment "BEGIN name" to another "END name". */
  private static final Pattern SLOT =
      Pattern.compile("\\{\\{(\\w+)}}|(?m:^[#%] BEGIN (\\w+)\\n(?s:.*?)^[#%] END \\2\\n)");

  private Template() {}

  static String fill(String name, Map<String, String> values) {
    try (InputStream in = requireNonNull(Template.class.getResourceAsStream(name), name)) {
      return SLOT.matcher(new String(in.readAllBytes(), StandardCharsets.UTF_8))
          .replaceAll(
              slot -> {
                String key = slot.group(1) == null ? slot.group(2) : slot.group(1);
                return Matcher.quoteReplacement(requireNonNull(values.get(key), key));
              });
    } catch (IOException broken) {
      throw new UncheckedIOException(broken);
    }
  }
}
