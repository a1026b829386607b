package rubato.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;

/** Shows how far a long command is: a bar on a terminal, and a line for each tenth elsewhere. */
final class ProgressBar implements AutoCloseable {
  private static final int WIDTH = 30;

  private final PrintWriter err;
  private final String label;
  private final boolean terminal = isTerminal();
  private final long start = System.nanoTime();
  private long shownAt = start;
  private int shownTenths;
  private boolean onScreen;

  ProgressBar(PrintWriter err, String label) {
    this.err = err;
    this.label = label;
  }

  private static boolean isTerminal() {
    try {
      return Path.of("/proc/self/fd/2").toRealPath().toString().matches("/dev/(pts/|tty).*");
    } catch (IOException noProcFileSystem) {
      return false;
    }
  }

  synchronized void show(double share) {
    long now = System.nanoTime();
    double done = Math.max(0, Math.min(1, share));
    if (now - shownAt < (terminal ? 200_000_000L : 10_000_000_000L)
        || (!terminal && (int) (done * 10) == shownTenths)) {
      return;
    }
    shownAt = now;
    shownTenths = (int) (done * 10);
    int filled = (int) (done * WIDTH);
    String line =
        label
            + " ["
            + "#".repeat(filled)
            + "-".repeat(WIDTH - filled)
            + "] "
            + (int) (done * 100)
            + "% "
            + (now - start) / 1_000_000_000
            + " s";
    err.print(terminal ? "\r" + line : line + "\n");
    err.flush();
    onScreen = terminal;
  }

  @Override
  public synchronized void close() {
    if (onScreen) {
      err.print("\r\u001b[K");
      err.flush();
    }
  }
}
