package rubato.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import rubato.format.text.OutputFile;

/** The example files that are in the jar. */
final class Bundled {
  private Bundled() {}

  /** Unpacks some for as long as an action takes, and gives that the first. */
  static <T> T use(List<String> names, Function<Path, T> action) {
    try {
      Path folder = Files.createTempDirectory("rubato-demo");
      try {
        for (String name : names) {
          try (InputStream in = requireNonNull(Bundled.class.getResourceAsStream(name))) {
            Files.copy(in, folder.resolve(name));
          }
        }
        return action.apply(folder.resolve(names.get(0)));
      } finally {
        OutputFile.deleteFolder(folder);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
