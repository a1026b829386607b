package rubato.cli;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import rubato.model.BadInputException;
import rubato.ros.client.port.PortException;

/** The {@code rubato} command. */
@Command(
    name = "rubato",
    scope = CommandLine.ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    sortOptions = false,
    description = "Moves a fleet of robots with different speeds without collisions or deadlocks.",
    subcommands = {
      ServeCommand.class,
      DemoCommand.class,
      CheckCommand.class,
      PlanCommand.class,
      SimulateCommand.class,
      SweepCommand.class,
      ExportCommand.class,
      NodeCommand.class,
      NodeCommand.Robots.class,
      BenchCommand.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    // Libraries log through SLF4J, which would complain if rcljava brings a second provider.
    System.setProperty("slf4j.internal.verbosity", "ERROR");
    // rcljava logs why it cannot load, and exits. These others also throw, and are reported then.
    System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "error");
    for (String library : List.of("io.javalin", "org.eclipse.jetty", "org.sqlite")) {
      System.setProperty("org.slf4j.simpleLogger.log." + library, "off");
    }
    System.exit(
        run(
            new PrintWriter(System.out, true, StandardCharsets.UTF_8),
            new PrintWriter(System.err, true, StandardCharsets.UTF_8),
            args));
  }

  static int run(PrintWriter out, PrintWriter err, String... args) {
    var command =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler(
                (failure, unused) -> {
                  err.println("rubato: " + failure.getMessage());
                  CommandLine.UnmatchedArgumentException.printSuggestions(failure, err);
                  err.println(
                      "See '"
                          + failure.getCommandLine().getCommandSpec().qualifiedName()
                          + " --help'.");
                  return Exit.BAD_INPUT;
                })
            .setExecutionExceptionHandler((failure, unused, parsed) -> report(failure, err));
    try {
      return command.execute(args);
    } catch (OutOfMemoryError error) {
      err.println("rubato: out of memory; allow more with RUBATO_JAVA_OPTIONS=-Xmx8g");
      return Exit.LIMIT_REACHED;
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static int report(Exception failure, PrintWriter err) {
    if (failure instanceof PortException) {
      err.println("rubato: ROS reports: " + failure.getMessage());
      return Exit.INTERNAL_ERROR;
    }
    if (failure instanceof Exit || failure instanceof BadInputException) {
      err.println("rubato: " + failure.getMessage());
      return failure instanceof Exit exit ? exit.status() : Exit.BAD_INPUT;
    }
    err.println("rubato: internal error: " + failure + " (set RUBATO_DEBUG=1 to see where)");
    if (System.getenv("RUBATO_DEBUG") != null) {
      failure.printStackTrace(err);
    }
    return Exit.INTERNAL_ERROR;
  }

  /** Reads the version from the jar. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "rubato "
            + Objects.requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
      };
    }
  }
}
