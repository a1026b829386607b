package rubato.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import rubato.format.text.Where;
import rubato.format.tree.Documents;
import rubato.format.tree.Entry;

/** A ROS 2 parameter file. */
public final class ParamsFile {
  /**
   * One parameter of the file. Lists are left out, since Rubato has no parameter that is one.
   *
   * @param node the full name of the node that it is for, perhaps with wildcards
   */
  public record Setting(String node, String name, String value) {}

  private ParamsFile() {}

  public static List<Setting> read(Path file) {
    List<Setting> settings = new ArrayList<>();
    readNodes(Documents.readYaml(file), "", settings);
    return settings;
  }

  private static void readNodes(Entry section, String node, List<Setting> into) {
    section
        .map()
        .forEach(
            (key, entry) -> {
              if (key.equals("ros__parameters")) {
                readParameters(entry, node, "", into);
              } else if (entry.isMap()) {
                readNodes(entry, node + (key.startsWith("/") ? "" : "/") + key, into);
              } else {
                throw entry
                    .where()
                    .error(
                        "expected a node's name with 'ros__parameters' below it, not a value for "
                            + Where.quote(key));
              }
            });
  }

  private static void readParameters(
      Entry section, String node, String prefix, List<Setting> into) {
    section
        .map()
        .forEach(
            (key, entry) -> {
              if (entry.isMap()) {
                readParameters(entry, node, prefix + key + ".", into);
              } else if (entry.isText()) {
                into.add(new Setting(node, prefix + key, entry.text()));
              }
            });
  }
}
