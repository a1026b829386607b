package rubato.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import rubato.format.text.OutputFile;

@Command(name = "demo", description = "Plan and drive a fleet across a workshop. Needs no ROS.")
final class DemoCommand implements Callable<Integer> {
  private static final List<String> FILES =
      List.of("workshop.yaml", "workshop-map.yaml", "workshop-map.png");

  @Spec private CommandSpec spec;

  @Option(
      names = "--replay",
      paramLabel = "replay.html",
      description = "Where to write the replay (default: replay.html).")
  private Path replay = Path.of("replay.html");

  @Override
  public Integer call() throws IOException {
    Path folder = Files.createTempDirectory("rubato-demo");
    try {
      for (String name : FILES) {
        try (InputStream in = requireNonNull(DemoCommand.class.getResourceAsStream(name))) {
          Files.copy(in, folder.resolve(name));
        }
      }
      int status =
          Main.run(
              spec.commandLine().getOut(),
              spec.commandLine().getErr(),
              "simulate",
              folder.resolve(FILES.get(0)).toString(),
              "--replay=" + replay);
      if (status == Exit.DONE) {
        spec.commandLine().getOut().println("watch it in a browser: " + replay.toAbsolutePath());
      }
      return status;
    } finally {
      OutputFile.deleteFolder(folder);
    }
  }
}
