package rubato.store;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Keeps other processes out of a database. The system frees it however its process ends. */
final class Lock implements AutoCloseable {
  private static final int LONGEST_NAME = 500;

  private final FileChannel channel;

  /** It throws if another has it, and names that. */
  Lock(Path file, String holder) throws IOException {
    channel =
        FileChannel.open(
            file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
    try {
      if (!tryToLock()) {
        String other =
            new String(
                    Channels.newInputStream(channel).readNBytes(LONGEST_NAME),
                    StandardCharsets.UTF_8)
                .strip();
        throw new IOException(
            "it is in use by "
                + (other.isEmpty() ? "another process" : other)
                + "; stop that first, or give this one a state of its own");
      }
      String name = holder + ", process " + ProcessHandle.current().pid() + "\n";
      channel.truncate(0).write(StandardCharsets.UTF_8.encode(name));
    } catch (IOException failure) {
      channel.close();
      throw failure;
    }
  }

  private boolean tryToLock() throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisProcess) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
