package rubato.site;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.execution.Coordinator;
import rubato.model.Micros;
import rubato.model.work.Snapshot;

/**
 * Numbers the events, saves them with the state that they led to, and says when that is done.
 *
 * <p>The coordinator releases no lane before a save that has it is done. So while saving fails,
 * robots stop at the end of what is saved.
 */
final class Journal {
  /** A save after so long also tells whether the store is still there, and lets it prune. */
  private static final long PULSE = Micros.of(1);

  /** Nobody is kept waiting for a disk that has not answered for so long. */
  private static final long PATIENCE = Micros.of(5);

  /** While saving fails, notes beyond so many events are only logged. */
  private static final int MOST_UNSAVED = 10_000;

  private record Save(
      int events,
      List<Consumer<String>> waiting,
      Runnable done,
      CompletableFuture<String> trouble) {}

  private final @Nullable Storage storage;
  private final Clock clock;
  private final Coordinator coordinator;
  private final Function<Snapshot, SiteState> complete;
  private final List<Event.Listener> listeners = new ArrayList<>();
  private final List<Event> unsaved = new ArrayList<>();
  private List<Consumer<String>> waiting = new ArrayList<>();
  private @Nullable Save save;
  private long lastNumber;
  private long told;
  private long begunAt;

  private boolean answeredUnsaved;
  private String trouble = "";

  /** The function completes a snapshot of the present moment. */
  Journal(
      Optional<Storage> storage,
      Clock clock,
      Coordinator coordinator,
      Function<Snapshot, SiteState> complete) {
    this.storage = storage.orElse(null);
    this.clock = clock;
    this.coordinator = coordinator;
    this.complete = complete;
  }

  void listen(Event.Listener listener) {
    listeners.add(listener);
  }

  void begin(Store.Found found) {
    lastNumber = found.lastEvent();
    found.untold().forEach(this::tell);
    told = lastNumber;
    if (storage != null) {
      coordinator.keepWith((snapshot, done) -> keep(complete.apply(snapshot), done));
    }
  }

  /** Why nothing is being saved; empty if all is well. */
  String trouble() {
    return trouble;
  }

  boolean isSaving() {
    return save != null && trouble.isEmpty();
  }

  void record(String cause, Event.What what) {
    var event = new Event(++lastNumber, clock.epoch(), cause, what);
    boolean note = what instanceof Event.Noted;
    if (storage != null && (!note || unsaved.size() < MOST_UNSAVED)) {
      unsaved.add(event);
    }
    if (!note) {
      coordinator.keepSoon();
    }
    listeners.forEach(listener -> listener.happened(event));
    if (storage == null) {
      tell(event);
    }
  }

  private void tell(Event event) {
    told = event.number();
    listeners.forEach(listener -> listener.saved(event));
  }

  /** The action gets no trouble once all that has happened is saved, or else why it is not. */
  void whenSaved(Consumer<String> action) {
    if (storage == null || !trouble.isEmpty()) {
      answeredUnsaved = true;
      action.accept(trouble);
    } else {
      waiting.add(action);
    }
    coordinator.keepSoon();
  }

  private void keep(SiteState state, Runnable done) {
    Storage to = requireNonNull(storage);
    begunAt = clock.epoch();
    var batch = new Store.Batch(state, List.copyOf(unsaved), told, begunAt);
    save =
        new Save(
            unsaved.size(),
            waiting,
            done,
            CompletableFuture.supplyAsync(() -> write(to.store(), batch), to.disk()));
    waiting = new ArrayList<>();

    answeredUnsaved = false;
  }

  private static String write(Store store, Store.Batch batch) {
    try {
      store.save(batch);
      return "";
    } catch (IOException failure) {
      return notSaved(store, String.valueOf(failure.getMessage()));
    }
  }

  private static String notSaved(Store store, String cause) {
    return "nothing is being saved in " + store.where() + ": " + cause;
  }

  /** Takes up a save that has ended, and sees to the next. */
  void poll() {
    if (storage == null) {
      return;
    }
    // The time of day may be set back.
    long since = Math.abs(clock.epoch() - begunAt);
    Save present = save;
    if (present == null) {
      if (since >= PULSE) {
        coordinator.keepSoon();
      }
    } else if (!present.trouble.isDone()) {
      if (since >= PATIENCE) {
        fail(present, notSaved(storage.store(), "the disk does not answer"));
      }
    } else if (present.trouble.join().isEmpty()) {
      succeed(present);
    } else {
      fail(present, present.trouble.join());
      if (since >= PULSE) {
        save = null;
        coordinator.keepAgain();
      }
    }
  }

  private void succeed(Save ended) {
    save = null;
    ended.done.run();
    List<Event> saved = List.copyOf(unsaved.subList(0, ended.events));
    unsaved.subList(0, ended.events).clear();
    if (!trouble.isEmpty() && !answeredUnsaved) {
      trouble = "";
      record(Event.SITE, new Event.SavingChanged(""));
    }
    ended.waiting.forEach(action -> action.accept(""));
    saved.forEach(this::tell);
  }

  private void fail(Save failed, String cause) {
    boolean news = trouble.isEmpty();
    trouble = cause;
    if (news) {
      record(Event.SITE, new Event.SavingChanged(cause));
      List<Consumer<String>> all =
          Stream.concat(failed.waiting.stream(), waiting.stream()).toList();
      failed.waiting.clear();
      waiting.clear();
      all.forEach(action -> action.accept(cause));
    }
  }

  /** Saves all that is left, and waits for that, though not for ever. */
  void flush(Function<Snapshot, SiteState> last) {
    if (storage != null) {
      await();
      keep(last.apply(coordinator.snapshot()), () -> {});
      await();
    }
  }

  private void await() {
    Save present = save;
    if (present != null) {
      String cause =
          present
              .trouble
              .completeOnTimeout(
                  notSaved(requireNonNull(storage).store(), "the disk does not answer"),
                  PATIENCE,
                  TimeUnit.MICROSECONDS)
              .join();
      if (cause.isEmpty()) {
        succeed(present);
      } else {
        fail(present, cause);
      }
    }
  }
}
