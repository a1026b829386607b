package rubato.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "demo", description = "Plan and drive a fleet across a warehouse. Needs no ROS.")
final class DemoCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--replay",
      paramLabel = "replay.html",
      description = "Where to write the replay (default: replay.html).")
  private Path replay = Path.of("replay.html");

  @Override
  public Integer call() throws IOException {
    Path folder = Files.createTempDirectory("rubato-demo");
    Path fleet = folder.resolve("warehouse.yaml");
    try (InputStream in = requireNonNull(DemoCommand.class.getResourceAsStream("warehouse.yaml"))) {
      Files.copy(in, fleet);
      int status =
          Main.run(
              spec.commandLine().getOut(),
              spec.commandLine().getErr(),
              "simulate",
              fleet.toString(),
              "--replay=" + replay);
      if (status == Exit.DONE) {
        spec.commandLine().getOut().println("watch it in a browser: " + replay.toAbsolutePath());
      }
      return status;
    } finally {
      Files.deleteIfExists(fleet);
      Files.delete(folder);
    }
  }
}
