package rubato.export;

/** Keeps text as text in XML, SVG and HTML. */
public final class Xml {
  private Xml() {}

  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;")
        .replaceAll("\\p{Cc}", " ");
  }
}
