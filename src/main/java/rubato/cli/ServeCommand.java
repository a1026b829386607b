package rubato.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import rubato.format.Fleet;
import rubato.format.FleetFile;
import rubato.http.WebDoor;
import rubato.http.WebOptions;
import rubato.model.BadInputException;
import rubato.model.Numbers;
import rubato.model.Robot;
import rubato.os.Signals;
import rubato.search.Limits;
import rubato.search.PlannerKind;
import rubato.search.PlannerOptions;
import rubato.search.Planners;
import rubato.sim.SimulatedSite;
import rubato.site.RealTime;
import rubato.site.SiteService;
import rubato.store.Archive;
import rubato.store.Database;
import rubato.store.Owner;
import rubato.store.Recording;
import rubato.store.StateFinder;
import rubato.store.StateFolder;

@Command(name = "serve", description = "Run a site with its page and its HTTP API. Needs no ROS.")
final class ServeCommand implements Callable<Integer> {
  private static final double SECONDS_TO_PLAN = 2;
  private static final double FASTEST = 100;

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "FLEET",
      description = "The fleet file (default: a demo site with a stream of jobs).")
  private @Nullable Path file;

  @Option(names = "--simulate", description = "Simulate the fleet file's robots.")
  private boolean simulate;

  @Option(
      names = "--speed",
      paramLabel = "X",
      description = "Simulate up to so many times as fast as real time.")
  private double speed = 1;

  @Option(
      names = "--state",
      paramLabel = "DIR",
      description = "Keep work, tokens and history in this folder (default: keep nothing).")
  private @Nullable Path stateDir;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "0 for any that is free (default: " + WebOptions.USUAL_PORT + ", or else any).")
  private @Nullable Integer port;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description =
          "To listen on (default: "
              + WebOptions.LOOPBACK
              + "). Any beyond loopback needs TLS or a proxy.")
  private String host = WebOptions.LOOPBACK;

  @Option(
      names = "--tls-cert",
      paramLabel = "PEM",
      description = "The server's certificate, with its chain.")
  private @Nullable Path certificate;

  @Option(names = "--tls-key", paramLabel = "PEM", description = "Its private key.")
  private @Nullable Path key;

  @Option(names = "--behind-proxy", description = "A proxy in front sees to TLS.")
  private boolean behindProxy;

  @Override
  public Integer call() {
    if (!(speed >= 0.01 && speed <= FASTEST)) {
      throw new BadInputException(
          "--speed must be from 0.01 to "
              + Numbers.brief(FASTEST)
              + ", not "
              + Numbers.brief(speed));
    }
    if (file != null && !simulate) {
      throw new BadInputException(
          "real robots are driven over ROS: 'ros2 launch rubato_fleet fleet.launch.py fleet_file:="
              + file
              + "' serves the same page. To simulate them, add --simulate");
    }
    var options =
        new WebOptions(
            host,
            port == null ? OptionalLong.empty() : OptionalLong.of(port),
            Optional.ofNullable(certificate),
            Optional.ofNullable(key),
            behindProxy,
            WebOptions.tokenOfEnvironment());
    Fleet fleet = file == null ? Bundled.use(List.of("plant.yaml"), FleetFile::read) : read(file);
    Optional<StateFolder> state = Optional.ofNullable(stateDir).map(folder -> open(folder, fleet));
    try {
      serve(fleet, state, options);
    } finally {
      state.ifPresent(StateFolder::close);
    }
    return Exit.DONE;
  }

  private void warn(String text) {
    spec.commandLine().getErr().println("warning: " + text);
  }

  private Fleet read(Path fleetFile) {
    FleetFile.Findings findings = FleetFile.inspect(fleetFile, null);
    findings.warnings().forEach(this::warn);
    return findings.orThrow();
  }

  private StateFolder open(Path folder, Fleet fleet) {
    var owner =
        new Owner(
            "serve" + Owner.SIMULATED,
            "none",
            fleet.file(),
            fleet.robots().stream().map(Robot::name).collect(Collectors.toSet()));
    return new StateFinder(owner, folder, Database.USUAL_DAYS, this::warn)
        .named(Optional.of(folder), Optional.empty());
  }

  private void serve(Fleet fleet, Optional<StateFolder> state, WebOptions options) {
    PrintWriter out = spec.commandLine().getOut();
    // A site that has run fast is ahead of the wall clock, and its time must not go back.
    long reached =
        state
            .map(
                kept ->
                    Math.max(Archive.of(kept).extent().lastTime(), Recording.end(kept.folder())))
            .orElse(0L);
    PlannerOptions planner = PlannerOptions.of(PlannerKind.AUTO);
    var site =
        new SimulatedSite(
            fleet,
            RealTime.planning(
                Planners.create(planner),
                () -> Limits.seconds(SECONDS_TO_PLAN, System::nanoTime),
                fleet),
            state.map(RealTime::storage),
            Math.max(reached + 1, 1000 * System.currentTimeMillis()),
            speed);
    SiteService service = site.service();
    var stopping = new AtomicBoolean();
    Signals.onStop(() -> stopping.set(true));
    try (var door =
        new WebDoor(
            service,
            new WebDoor.About(fleet, true, planner, state, Database.USUAL_DAYS),
            options,
            this::warn)) {
      service.start();
      if (service.isNew()) {
        service.sendFileWork();
      }
      site.step(door::turn);
      out.println(
          service.robotNames().size()
              + " simulated robots; "
              + service
                  .keptIn()
                  .map(folder -> "the state is kept in " + folder)
                  .orElse("nothing is kept without --state")
              + (service.isPaused() ? "; the fleet is paused until it is resumed" : ""));
      out.println("open " + door.link());
      Optional<DemoJobs> demo =
          Optional.of(new DemoJobs(service, fleet)).filter(unused -> file == null);
      while (!stopping.get()) {
        demo.ifPresent(DemoJobs::turn);
        site.step(door::turn);
      }
      service.shutDown();
    }
  }
}
