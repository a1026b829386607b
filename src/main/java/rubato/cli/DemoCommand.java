package rubato.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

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
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    int status =
        Bundled.use(
            FILES,
            file ->
                Main.run(
                    out,
                    spec.commandLine().getErr(),
                    "simulate",
                    file.toString(),
                    "--replay=" + replay));
    if (status == Exit.DONE) {
      out.println("watch it in a browser: " + replay.toAbsolutePath());
    }
    return status;
  }
}
