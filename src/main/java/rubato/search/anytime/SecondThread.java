package rubato.search.anytime;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/** Runs one task at a time beside the calling thread. */
final class SecondThread implements AutoCloseable {
  private final ExecutorService executor =
      Executors.newSingleThreadExecutor(
          task -> {
            var thread = new Thread(task, "rubato-search");
            thread.setDaemon(true);
            return thread;
          });

  /** Runs both, and returns their results in order. If one throws, the other still ends first. */
  <T> List<T> both(Supplier<T> here, Supplier<T> there) {
    CompletableFuture<T> other = CompletableFuture.supplyAsync(there, executor);
    T mine;
    try {
      mine = here.get();
    } finally {
      other.handle((result, failure) -> true).join();
    }
    try {
      return List.of(mine, other.join());
    } catch (CompletionException wrapped) {
      if (wrapped.getCause() instanceof Error error) {
        throw error;
      }
      throw wrapped.getCause() instanceof RuntimeException failure ? failure : wrapped;
    }
  }

  @Override
  public void close() {
    executor.shutdown();
  }
}
