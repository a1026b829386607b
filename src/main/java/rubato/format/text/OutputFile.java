package rubato.format.text;

import java.io.IOException;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.model.BadInputException;

/** Writes a file all at once or not at all, so that a failure leaves an older file as it was. */
public final class OutputFile implements AutoCloseable {
  private final Path path;
  private final Path target;
  private final @Nullable Path draft;
  private final Writer writer;

  /** Opens a draft at once, so that a path that cannot be written fails before any long work. */
  public OutputFile(Path path) {
    this(path, UUID.randomUUID().toString());
  }

  private OutputFile(Path path, String draftName) {
    this.path = path;
    if (Files.isDirectory(path)) {
      throw new BadInputException(path + ": this is a folder; name a file");
    }
    try {
      // A link is written through, and a pipe or a device cannot be replaced.
      boolean special = Files.exists(path) && !Files.isRegularFile(path);
      target = special ? path : Locations.target(path);
      draft = special ? null : target.resolveSibling(".rubato-" + draftName + ".tmp");
      writer = Files.newBufferedWriter(draft == null ? target : draft);
    } catch (IOException failure) {
      throw complaint(failure);
    }
  }

  public static void write(Path path, String text) {
    try (var file = new OutputFile(path)) {
      file.append(text);
      file.commit();
    }
  }

  /**
   * The same for a file with one writer, who may be killed at any time and then leaves one draft at
   * most.
   */
  public static void replace(Path path, String text) {
    try (var file = new OutputFile(path, String.valueOf(path.getFileName()))) {
      file.append(text);
      file.commit();
    }
  }

  /**
   * Gives a file or a folder another name in one step, and so that a power cut does not undo it.
   */
  public static void rename(Path from, Path to) throws IOException {
    Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    try (FileChannel folder = FileChannel.open(to.toAbsolutePath().resolveSibling(""))) {
      folder.force(true);
    }
  }

  /** Deletes a folder of this process's own, with all that is in it. */
  public static void deleteFolder(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }

  public static void makeFolder(Path folder) {
    try {
      Files.createDirectories(folder);
    } catch (IOException failure) {
      throw new BadInputException(
          folder + ": cannot make this folder: " + TextFile.describe(failure), failure);
    }
  }

  public void append(CharSequence text) {
    try {
      writer.append(text);
    } catch (IOException failure) {
      throw complaint(failure);
    }
  }

  public void commit() {
    try {
      writer.close();
      if (draft != null) {
        try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
          channel.force(true);
        }
        rename(draft, target);
      }
    } catch (IOException failure) {
      throw complaint(failure);
    }
  }

  /** Throws the draft away, unless it was committed. */
  @Override
  public void close() {
    try (writer) {
      if (draft != null) {
        Files.deleteIfExists(draft);
      }
    } catch (IOException failure) {
      throw complaint(failure);
    }
  }

  private BadInputException complaint(IOException failure) {
    return new BadInputException(
        path + ": cannot write it: " + TextFile.describe(failure), failure);
  }
}
