package rubato.ros.client.runtime;

import java.io.PrintWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;
import rubato.model.BadInputException;
import rubato.ros.msg.RclInterfaces;
import rubato.ros.msg.Std;

/** Logs as ROS nodes do: on standard error in their format, and on /rosout. */
public final class RosLog extends LegacyAbstractLogger {
  private static final long serialVersionUID = 1;
  private static final long THROTTLE_NANOS = 5_000_000_000L;
  private static final int MAX_THROTTLED = 4000;
  private static final int MAX_LENGTH = 2000;
  private static final List<String> LEVELS = List.of("debug", "info", "warn", "error", "fatal");

  private final int threshold;
  private final transient @Nullable PrintWriter console;
  private final transient Map<String, Long> lastSaid = new HashMap<>();
  private transient Consumer<RclInterfaces.Log> rosout = line -> {};

  RosLog(RosArguments arguments, PrintWriter err) {
    name = arguments.loggerName();
    console = arguments.logsTo("stdout") ? err : null;
    // SLF4J and ROS number their levels alike, from 10 for debug.
    threshold = 10 * (1 + LEVELS.indexOf(arguments.logLevel().toLowerCase(Locale.ROOT)));
    if (threshold == 0) {
      throw new BadInputException(
          "the log level must be one of "
              + String.join(", ", LEVELS)
              + ", not '"
              + arguments.logLevel()
              + "'");
    }
  }

  void publishTo(Consumer<RclInterfaces.Log> publisher) {
    rosout = publisher;
  }

  /** Warns, unless there has been a warning with this key in the last five seconds. */
  public void throttled(String key, String message) {
    long now = System.nanoTime();
    if (lastSaid.size() > MAX_THROTTLED) {
      lastSaid.values().removeIf(then -> now - then > THROTTLE_NANOS);
    }
    Long last = lastSaid.get(key);
    if (last == null || now - last > THROTTLE_NANOS) {
      lastSaid.put(key, now);
      warn(message);
    }
  }

  @Override
  protected void handleNormalizedLoggingCall(
      Level level,
      @Nullable Marker marker,
      String pattern,
      Object @Nullable [] arguments,
      @Nullable Throwable cause) {
    String whole =
        MessageFormatter.basicArrayFormat(pattern, arguments) + (cause == null ? "" : ": " + cause);
    // Names from messages end up here, and must not forge lines or steer a terminal.
    String text =
        whole.substring(0, Math.min(whole.length(), MAX_LENGTH)).replaceAll("\\p{Cc}", " ");
    Std.Time stamp = Std.Time.ofMicros(RosClock.systemMicros());
    if (console != null) {
      console.println(
          String.format(
              Locale.ROOT,
              "[%s] [%d.%09d] [%s]: %s",
              level,
              stamp.sec(),
              stamp.nanosec(),
              name,
              text));
    }
    rosout.accept(new RclInterfaces.Log(stamp, level.toInt(), name, text));
  }

  @Override
  protected @Nullable String getFullyQualifiedCallerName() {
    return null;
  }

  @Override
  public boolean isTraceEnabled() {
    return false;
  }

  @Override
  public boolean isDebugEnabled() {
    return threshold <= Level.DEBUG.toInt();
  }

  @Override
  public boolean isInfoEnabled() {
    return threshold <= Level.INFO.toInt();
  }

  @Override
  public boolean isWarnEnabled() {
    return threshold <= Level.WARN.toInt();
  }

  @Override
  public boolean isErrorEnabled() {
    return threshold <= Level.ERROR.toInt();
  }
}
