package rubato.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rubato.format.text.Locations;
import rubato.format.text.TextFile;
import rubato.model.BadInputException;
import rubato.site.Store;

/**
 * A site's database on disk. It notices when that is taken away, and opens it again after a
 * failure.
 */
public final class StateFolder implements Store, AutoCloseable {
  private static final String DATABASE = "site.db";

  private final Path folder;
  private final String holder;
  private final double days;
  private @Nullable Lock lock;
  private @Nullable Database database;
  private Object lockKey = "";
  private List<Object> keys = List.of();

  /**
   * Opens a folder, which is made if the one that it lies in is there.
   *
   * @param holder how another process is told of this one
   * @param days for which events and ended jobs are kept
   */
  public StateFolder(Path folder, String holder, double days) {
    this.folder = folder;
    this.holder = holder;
    this.days = days;
    try {
      if (Files.notExists(folder)) {
        Files.createDirectory(Locations.target(folder));
      }
      open();
    } catch (IOException failure) {
      close();
      throw unusable(TextFile.describe(failure), failure);
    }
  }

  private BadInputException unusable(String cause, Exception failure) {
    return new BadInputException(folder + ": cannot use this state: " + cause, failure);
  }

  private Path file(String ending) {
    Path file = Locations.target(folder.resolve(DATABASE));
    return file.resolveSibling(file.getFileName() + ending);
  }

  private Database open() throws IOException {
    if (lock == null || !lockKey.equals(key(".lock"))) {
      unlock();
      lock = new Lock(file(".lock"), holder);
      lockKey = key(".lock");
    }
    database = Database.open(file(""), days);
    keys = keys();
    return database;
  }

  /** SQLite would go on writing to files that have been deleted or replaced. */
  private List<Object> keys() throws IOException {
    return List.of(key(""), key("-wal"), key(".lock"));
  }

  private Object key(String ending) throws IOException {
    try {
      return Files.readAttributes(file(ending), BasicFileAttributes.class).fileKey();
    } catch (NoSuchFileException gone) {
      return "none";
    }
  }

  @Override
  public Found read() {
    try {
      return requireNonNull(database).read();
    } catch (BadInputException damage) {
      throw unusable(String.valueOf(damage.getMessage()), damage);
    }
  }

  /** A folder that has gone is not made again: it may be a volume that will be back. */
  @Override
  public void save(Batch batch) throws IOException {
    try {
      (database == null ? open() : database).save(batch);
      if (!keys.equals(keys())) {
        throw new IOException("its files have been moved or deleted");
      }
    } catch (IOException failure) {
      disconnect();
      throw new IOException(TextFile.describe(failure), failure);
    }
  }

  @Override
  public String where() {
    return folder.toString();
  }

  private void disconnect() {
    if (database != null) {
      database.close();
      database = null;
    }
  }

  private void unlock() throws IOException {
    Lock held = lock;
    lock = null;
    if (held != null) {
      held.close();
    }
  }

  @Override
  public void close() {
    disconnect();
    try {
      unlock();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
