package rubato.ros;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import rubato.format.GoalFile;
import rubato.model.BadInputException;
import rubato.model.Spot;
import rubato.ros.runtime.NodeRuntime;

/**
 * Keeps the open goals in a file. It writes on a thread of its own, so a slow disk delays no pose.
 */
final class GoalStore implements AutoCloseable {
  private final Path file;
  private final Consumer<String> complain;
  private final Map<String, Spot> goals;
  private final AtomicReference<Map<String, Spot>> unsaved = new AtomicReference<>();
  private final ExecutorService writer = NodeRuntime.worker("rubato-goal-file");

  /** Reads the file, and writes it back to learn at once if that is not possible. */
  GoalStore(Path file, Consumer<String> complain) {
    this.file = file;
    this.complain = complain;
    goals = GoalFile.read(file);
    GoalFile.write(file, goals);
  }

  Map<String, Spot> goals() {
    return new LinkedHashMap<>(goals);
  }

  void set(String robot, Optional<Spot> goal) {
    goals.remove(robot);
    goal.ifPresent(spot -> goals.put(robot, spot));
    if (unsaved.getAndSet(goals()) == null) {
      writer.execute(this::save);
    }
  }

  private void save() {
    try {
      GoalFile.write(file, requireNonNull(unsaved.getAndSet(null)));
    } catch (BadInputException failure) {
      complain.accept("goals are not being saved: " + failure.getMessage());
    }
  }

  @Override
  public void close() {
    CompletableFuture.runAsync(writer::shutdown, writer).join();
  }
}
