package rubato.ros;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.regex.Matcher;
import rubato.format.FloorFile;
import rubato.format.GoalFile;
import rubato.format.text.OutputFile;
import rubato.model.BadInputException;
import rubato.model.work.Snapshot;
import rubato.model.work.Work;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.settings.NodeSettings;

/**
 * Keeps the coordinator's snapshots in the goal file and the floor file. It writes on a thread of
 * its own, so a slow disk delays no pose.
 */
public final class Store implements AutoCloseable {
  private final NodeRuntime node;
  private final Optional<Path> goalFile;
  private final Optional<Path> floorFile;
  private final ExecutorService writer = NodeRuntime.worker("rubato-store");
  private final Work foundWork;
  private final FloorFile foundFloor;
  // What the files hold; these belong to the writer's thread.
  private Work work;
  private FloorFile floor;
  private Runnable lastSave = () -> {};
  private volatile String trouble = "";

  /** Reads the files, and writes them back to learn at once if that is not possible. */
  Store(NodeRuntime node, NodeSettings settings) {
    this.node = node;
    goalFile = settings.goalFile();
    floorFile =
        goalFile
            .map(file -> file.resolveSibling(file.getFileName() + ".floor"))
            .or(
                () ->
                    settings.simulatedRobots()
                        ? Optional.empty()
                        : Optional.of(inRosHome(settings.fleetFile())));
    foundWork = goalFile.map(GoalFile::readWork).orElse(Work.NONE);
    foundFloor = floorFile.map(FloorFile::read).orElse(FloorFile.NONE);
    work = foundWork;
    floor = foundFloor;
    goalFile.ifPresent(
        file -> {
          GoalFile.write(file, work);
          floor.write(floorFile.orElseThrow());
        });
  }

  /** Each node has one for each fleet file. */
  private Path inRosHome(Path fleetFile) {
    String home = System.getenv().getOrDefault("ROS_HOME", "");
    String user = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    return Path.of(
            home.isEmpty()
                ? user + "/.ros"
                : home.replaceFirst("^~", Matcher.quoteReplacement(user)),
            "rubato")
        .resolve(
            node.fullName().substring(1).replace('/', '.')
                + "-"
                + Integer.toHexString(fleetFile.toAbsolutePath().normalize().toString().hashCode())
                + ".floor");
  }

  /** Nothing is kept of simulated robots without a goal file. */
  public Optional<Path> floorFile() {
    return floorFile;
  }

  Snapshot found() {
    return new Snapshot(foundWork, foundFloor.state());
  }

  /** By name, the entries of the robots that had been added. */
  Map<String, String> added() {
    return foundFloor.added();
  }

  boolean wasPaused() {
    return foundFloor.paused();
  }

  /** Why the last save failed; empty if it did not. */
  public String trouble() {
    return trouble;
  }

  /** A save that fails counts as done, so that a full disk does not stop the fleet. */
  void keep(Snapshot snapshot, Map<String, String> added, boolean paused, Runnable done) {
    var next = new FloorFile(snapshot.floor(), added, paused);
    writer.execute(
        () -> {
          lastSave = () -> save(snapshot.work(), next);
          lastSave.run();
          node.handIn(
              () -> {
                if (!trouble.isEmpty()) {
                  node.log().throttled("store", trouble);
                }
                done.run();
              });
        });
  }

  /** Repeats the last save, if that failed. */
  void retry() {
    if (!trouble.isEmpty()) {
      writer.execute(() -> lastSave.run());
    }
  }

  /**
   * The jobs come first: a robot must not have left a stop that a restart would have it stay at.
   */
  private void save(Work nextWork, FloorFile nextFloor) {
    List<String> failures = new ArrayList<>();
    if (goalFile.isPresent() && !nextWork.equals(work)) {
      attempt(
          () -> {
            GoalFile.write(goalFile.get(), nextWork);
            work = nextWork;
          },
          "goals are not being saved: ",
          failures);
    }
    if (!nextFloor.equals(floor)) {
      attempt(
          () -> {
            OutputFile.makeFolder(floorFile.orElseThrow().toAbsolutePath().resolveSibling(""));
            nextFloor.write(floorFile.orElseThrow());
            floor = nextFloor;
          },
          "where robots are is not being saved, so switch all of them on before a restart: ",
          failures);
    }
    trouble = String.join("; ", failures);
  }

  private static void attempt(Runnable write, String complaint, List<String> failures) {
    try {
      write.run();
    } catch (BadInputException failure) {
      failures.add(complaint + failure.getMessage());
    }
  }

  @Override
  public void close() {
    CompletableFuture.runAsync(writer::shutdown, writer).join();
  }
}
