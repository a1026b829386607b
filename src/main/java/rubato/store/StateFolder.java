package rubato.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.function.Consumer;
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

  /** Bytes that must be free to go on after a failure. SQLite's log grows to about so many. */
  private static final long ROOM = 4 << 20;

  private final Path folder;
  private final String holder;
  private final double days;
  private @Nullable Lock lock;
  private @Nullable Database database;
  private Object lockKey = "";
  private List<Object> keys = List.of();
  private @Nullable StateFiles imported;
  private boolean failed;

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
      if (Files.exists(folder.resolve(Owner.FILE)) && Files.notExists(file(""))) {
        throw new IOException(
            file("") + " is missing; bring it back, or delete the folder to begin anew");
      }
      open();
    } catch (IOException failure) {
      close();
      throw unusable(TextFile.describe(failure), failure);
    }
  }

  /** Whether a folder has a database, or may have. */
  static boolean isUsed(Path folder) {
    return !Locations.isVacant(folder.resolve(DATABASE));
  }

  private BadInputException unusable(String cause, Exception failure) {
    return new BadInputException(folder + ": cannot use this state: " + cause, failure);
  }

  private Path file(String ending) {
    Path file = Locations.target(folder.resolve(DATABASE));
    return file.resolveSibling(file.getFileName() + ending);
  }

  public Path folder() {
    return folder;
  }

  /** Any thread may ask. */
  Path databaseFile() {
    return file("");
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

  /** Takes over what some files hold. They stay as they are until a site saves anything here. */
  void takeOver(StateFiles files, Consumer<String> warnings) {
    if (files.exist()) {
      files.copyInto(this, warnings);
      imported = files;
    }
  }

  /**
   * A folder or a link's target that has gone is not made again: it may be a volume that will be
   * back.
   */
  @Override
  public void save(Batch batch) throws IOException {
    try {
      if (Files.isSymbolicLink(folder.resolve(DATABASE)) && Files.notExists(file(""))) {
        throw new NoSuchFileException(where());
      }
      Database present = database == null ? open() : database;
      requireSameFiles();
      if (imported != null) {
        imported.retire();
        imported = null;
      }
      present.save(batch);
      requireSameFiles();
      if (failed) {
        requireRoom();
        failed = false;
      }
    } catch (IOException failure) {
      failed = true;
      disconnect();
      throw new IOException(TextFile.describe(failure), failure);
    }
  }

  private void requireSameFiles() throws IOException {
    if (!keys.equals(keys())) {
      throw new IOException("its files have been moved or deleted");
    }
  }

  /** Closing a database frees its log, so that a few saves fit on a disk that is still full. */
  private void requireRoom() throws IOException {
    FileStore disk = Files.getFileStore(file(""));
    if (disk.getUsableSpace() < Math.min(ROOM, disk.getTotalSpace() / 4)) {
      throw new IOException("the disk is full");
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
