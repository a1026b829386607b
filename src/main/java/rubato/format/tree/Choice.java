package rubato.format.tree;

import java.util.Collection;
import java.util.Optional;
import java.util.stream.Collectors;
import rubato.format.text.Where;
import rubato.model.BadInputException;

/**
 * A key of the fleet file's {@code map} that picks a part of a graph file.
 *
 * @param where the key's line, or the map's if the key is left out
 */
public record Choice(String key, Where where, Optional<String> wanted) {
  private static final int MAX_LISTED = 50;

  public static Choice of(Entry map, String key) {
    return new Choice(key, map.find(key).orElse(map).where(), map.label(key));
  }

  /** The name that is wanted, or else the only one. */
  public String among(Collection<String> names, Entry file) {
    if (wanted.isEmpty() && names.size() == 1) {
      return names.iterator().next();
    }
    return wanted
        .filter(names::contains)
        .orElseThrow(() -> unmet(names.stream().map(Where::quote).toList(), file));
  }

  public BadInputException unmet(Collection<String> options, Entry file) {
    String what = key.replace('_', ' ');
    String listed =
        options.stream().limit(MAX_LISTED).collect(Collectors.joining(", "))
            + (options.size() > MAX_LISTED ? ", ..." : "");
    return where.error(
        file.where().file()
            + wanted
                .map(name -> " has no " + what + " " + Where.quote(name))
                .orElse(" has " + options.size() + " " + what + "s")
            + (options.isEmpty()
                ? "; leave map." + key + " out"
                : "; set map." + key + " to one of " + listed));
  }
}
