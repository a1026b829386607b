package rubato.ros.client.runtime;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.model.BadInputException;
import rubato.os.Signals;
import rubato.ros.client.port.Binding;
import rubato.ros.client.port.Port;
import rubato.ros.client.port.Qos;
import rubato.ros.client.rcl.RclBinding;
import rubato.ros.msg.RclInterfaces;
import rubato.ros.msg.Std;

/** A running ROS node: its port, names, parameters, clock and log, and the loop that turns it. */
public final class NodeRuntime implements AutoCloseable {
  private static final List<String> OWN_TYPES =
      List.of(
          RclInterfaces.LOG.type(),
          RclInterfaces.EVENT.type(),
          RclInterfaces.GET.type(),
          RclInterfaces.GET_TYPES.type(),
          RclInterfaces.DESCRIBE.type(),
          RclInterfaces.LIST.type(),
          RclInterfaces.SET.type(),
          RclInterfaces.SET_ATOMICALLY.type(),
          Std.CLOCK.type());

  private static final long LONGEST_WAIT = 50_000_000;

  private static final class Timer {
    final long period;
    final Runnable action;
    long due = System.nanoTime();

    Timer(long period, Runnable action) {
      this.period = period;
      this.action = action;
    }
  }

  private final RosArguments arguments;
  private final NodeParameters parameters;
  private final RosLog log;
  private final RosClock clock;
  private final String wantedBinding;
  private final List<Timer> timers = new ArrayList<>();
  private final Queue<Runnable> handedIn = new ConcurrentLinkedQueue<>();
  private Runnable afterTurn = () -> {};
  private LongSupplier longestWait = () -> LONGEST_WAIT;
  private volatile boolean stopping;
  private @Nullable Port port;
  private @Nullable Binding taken;

  public NodeRuntime(String defaultName, List<String> commandLine, PrintWriter err) {
    arguments = new RosArguments(defaultName, commandLine);
    parameters = new NodeParameters(arguments.parameters());
    log = new RosLog(arguments, err);
    clock =
        new RosClock(parameters.flag("use_sim_time", false, "Take the time from /clock.").flag());
    wantedBinding =
        parameters
            .text(
                "binding",
                "auto",
                false,
                "auto, rcljava or rcl. auto prefers rcljava if that has every type that is needed.")
            .text();
  }

  /**
   * Joins ROS through a binding that has these types, and stops on SIGINT or SIGTERM.
   *
   * @param dispensable types that a binding may lack if the user has asked for it by name
   */
  public void connect(List<String> types, List<String> dispensable) {
    List<String> needed =
        Stream.concat(OWN_TYPES.stream(), types.stream())
            .distinct()
            .filter(type -> wantedBinding.equals("auto") || !dispensable.contains(type))
            .toList();
    List<Binding> bindings = new ArrayList<>();
    ServiceLoader.load(Binding.class).forEach(bindings::add);
    bindings.add(new RclBinding());
    if (!List.of("auto", "rcljava", "rcl").contains(wantedBinding)) {
      throw new BadInputException(
          "the binding must be auto, rcljava or rcl, not '" + wantedBinding + "'");
    }
    String hindrance = "this build has no rcljava binding" + whyNotBuilt();
    for (Binding binding : bindings) {
      if (wantedBinding.equals("auto") || wantedBinding.equals(binding.name())) {
        String because =
            !wantedBinding.equals("auto")
                ? "as asked"
                : binding.name().equals("rcljava")
                    ? "which has every type that is needed"
                    : "because " + hindrance;
        hindrance = binding.hindrance(arguments.identity(), needed).orElse("");
        if (hindrance.isEmpty()) {
          Signals.onStop(this::stop);
          taken = binding;
          attach(binding.open(arguments.identity(), this::dropped));
          log.info("connected through {}, {}", binding.name(), because);
          return;
        }
      }
    }
    throw new BadInputException(hindrance);
  }

  /** The build leaves its reason beside the jar. */
  private static String whyNotBuilt() {
    try {
      String reason =
          Files.readString(Path.of(System.getProperty("rubato.home", ""), "without-rcljava"))
              .strip();
      return reason.isEmpty() ? "" : ": " + reason;
    } catch (IOException notInstalled) {
      return "";
    }
  }

  /** Whether the binding has a type that it was not asked for when it connected. */
  public boolean has(String type) {
    return taken == null || taken.hindrance(arguments.identity(), List.of(type)).isEmpty();
  }

  private void dropped(String name, String cause) {
    log.throttled("dropped " + name, "dropped a message on " + name + ": " + cause);
  }

  /** Runs on a port that is already open. */
  public void attach(Port opened) {
    port = opened;
    if (arguments.logsTo("rosout")) {
      log.publishTo(
          opened.advertise(RclInterfaces.LOG, resolve("/rosout"), new Qos(true, true, 1000))
              ::publish);
    }
    if (clock.isSimulated()) {
      opened.subscribe(Std.CLOCK, resolve("/clock"), Qos.NEWEST, clock::set);
    }
    parameters.serve(opened, arguments, clock);
  }

  public Port port() {
    return requireNonNull(port);
  }

  public String resolve(String name) {
    return arguments.resolve(name);
  }

  public String fullName() {
    return arguments.fullName();
  }

  public NodeParameters parameters() {
    return parameters;
  }

  public RosLog log() {
    return log;
  }

  public RosClock clock() {
    return clock;
  }

  /** Repeats an action by the wall clock, so that it goes on while simulated time is paused. */
  public void every(double seconds, Runnable action) {
    timers.add(new Timer((long) (seconds * 1e9), action));
  }

  /** Runs an action after each turn. A turn waits no more nanoseconds than the supplier says. */
  public void afterEachTurn(Runnable action, LongSupplier patience) {
    afterTurn = action;
    longestWait = patience;
  }

  /** Runs an action on the node's thread. Any thread may call this. */
  public void handIn(Runnable action) {
    handedIn.add(action);
  }

  public void stop() {
    stopping = true;
  }

  /** Turns until the condition holds, and returns true, or until told to stop. */
  public boolean runUntil(BooleanSupplier done) {
    while (!stopping && !done.getAsBoolean()) {
      long now = System.nanoTime();
      port()
          .spin(
              timers.stream()
                  .mapToLong(timer -> timer.due - now)
                  .reduce(longestWait.getAsLong(), Math::min));
      for (Runnable action = handedIn.poll(); action != null; action = handedIn.poll()) {
        action.run();
      }
      for (Timer timer : List.copyOf(timers)) {
        long late = System.nanoTime() - timer.due;
        if (late >= 0) {
          timer.due += timer.period * (1 + late / timer.period);
          timer.action.run();
        }
      }
      afterTurn.run();
    }
    return !stopping;
  }

  @Override
  public void close() {
    log.publishTo(line -> {});
    if (port != null) {
      port.close();
    }
  }
}
