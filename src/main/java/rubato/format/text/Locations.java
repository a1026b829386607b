package rubato.format.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import rubato.model.BadInputException;

/** Where a path really leads, also if nothing is there yet. */
public final class Locations {
  private static final int MOST_LINKS = 40;

  private Locations() {}

  /** The path itself, or if it is a link, the end of that. */
  public static Path target(Path path) {
    Path at = path;
    try {
      for (int links = 0; links < MOST_LINKS && Files.isSymbolicLink(at); links++) {
        at = at.resolveSibling(Files.readSymbolicLink(at));
      }
    } catch (IOException failure) {
      throw new BadInputException(
          at + ": cannot follow this link: " + TextFile.describe(failure), failure);
    }
    return at;
  }

  /**
   * Whether it is certain that nothing is there. It is not in a folder that may not be read, or at
   * the end of a link into a volume that is not mounted.
   */
  public static boolean isVacant(Path path) {
    return Files.notExists(path)
        && (!Files.isSymbolicLink(path)
            || Files.isDirectory(target(path).toAbsolutePath().resolveSibling("")));
  }
}
