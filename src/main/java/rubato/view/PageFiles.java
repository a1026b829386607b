package rubato.view;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files of the page, which lie in the jar as they were written. */
public final class PageFiles {
  private static final Pattern IMPORT = Pattern.compile("from \"\\./([a-z]+\\.js)\"");

  private PageFiles() {}

  public static Optional<String> find(String name) {
    if (!name.matches("[a-z]+\\.(js|css|html|svg)")) {
      return Optional.empty();
    }
    try (InputStream in = PageFiles.class.getResourceAsStream("/rubato/page/" + name)) {
      return in == null
          ? Optional.empty()
          : Optional.of(new String(in.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException broken) {
      throw new UncheckedIOException(broken);
    }
  }

  /** The page as one file that plays a recording, and may load nothing. */
  static String standalone(String recording) {
    ObjectNode modules = Json.object();
    gather("replay.js", modules);
    String html = find("index.html").orElseThrow();
    return html.substring(0, html.indexOf("<!-- files -->"))
        + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src data:"
        + " 'unsafe-inline'\">\n"
        + "<link rel=\"icon\" href=\""
        + inline("image/svg+xml", find("icon.svg").orElseThrow())
        + "\">\n<style>\n"
        + Stream.of("base.css", "panels.css", "layout.css")
            .map(name -> find(name).orElseThrow())
            .collect(Collectors.joining())
        + "</style>\n<script type=\"importmap\">"
        + Json.object().set("imports", modules)
        + "</script>\n<script type=\"application/json\" id=\"recording\">"
        + recording.replace("<", "\\u003c")
        + "</script>\n<script type=\"module\">import \"replay.js\";</script>\n"
        + html.substring(html.indexOf("</head>"));
  }

  /** A module that is given as data has no folder, so it imports the others by their bare names. */
  private static void gather(String name, ObjectNode modules) {
    if (!modules.has(name)) {
      String source = find(name).orElseThrow();
      modules.put(
          name, inline("text/javascript", IMPORT.matcher(source).replaceAll("from \"$1\"")));
      IMPORT.matcher(source).results().forEach(found -> gather(found.group(1), modules));
    }
  }

  private static String inline(String type, String text) {
    return "data:"
        + type
        + ";base64,"
        + Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_8));
  }
}
