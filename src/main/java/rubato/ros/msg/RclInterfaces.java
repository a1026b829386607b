package rubato.ros.msg;

import java.util.List;
import rubato.ros.client.port.Service;
import rubato.ros.client.port.Topic;

/** rcl_interfaces: parameters and the log. */
public final class RclInterfaces {
  public static final Topic<Log> LOG = new Topic<>("rcl_interfaces/msg/Log", Log.class);
  public static final Topic<Event> EVENT =
      new Topic<>("rcl_interfaces/msg/ParameterEvent", Event.class);
  public static final Service<Names, Values> GET =
      new Service<>("rcl_interfaces/srv/GetParameters", Names.class, Values.class);
  public static final Service<Names, Types> GET_TYPES =
      new Service<>("rcl_interfaces/srv/GetParameterTypes", Names.class, Types.class);
  public static final Service<Names, Descriptors> DESCRIBE =
      new Service<>("rcl_interfaces/srv/DescribeParameters", Names.class, Descriptors.class);
  public static final Service<Prefixes, Listing> LIST =
      new Service<>("rcl_interfaces/srv/ListParameters", Prefixes.class, Listing.class);
  public static final Service<Changes, Verdicts> SET =
      new Service<>("rcl_interfaces/srv/SetParameters", Changes.class, Verdicts.class);
  public static final Service<Changes, JointVerdict> SET_ATOMICALLY =
      new Service<>(
          "rcl_interfaces/srv/SetParametersAtomically", Changes.class, JointVerdict.class);

  private RclInterfaces() {}

  /** A line of the log. */
  public record Log(Std.Time stamp, int level, String name, String msg) {}

  /** A parameter's value. */
  public record Value(
      int type,
      boolean boolValue,
      long integerValue,
      double doubleValue,
      String stringValue,
      List<String> stringArrayValue) {
    public static final int BOOL = 1;
    public static final int INTEGER = 2;
    public static final int DOUBLE = 3;
    public static final int STRING = 4;
    public static final Value NOT_SET = new Value(0, false, 0, 0, "");

    private Value(int type, boolean flag, long whole, double number, String text) {
      this(type, flag, whole, number, text, List.of());
    }

    public static Value of(boolean value) {
      return new Value(BOOL, value, 0, 0, "");
    }

    public static Value of(long value) {
      return new Value(INTEGER, false, value, 0, "");
    }

    public static Value of(double value) {
      return new Value(DOUBLE, false, 0, value, "");
    }

    public static Value of(String value) {
      return new Value(STRING, false, 0, 0, value);
    }
  }

  /** A named value. */
  public record Parameter(String name, Value value) {}

  /** The values that a number may take. */
  public record Range(double fromValue, double toValue) {}

  /** What a parameter is. */
  public record Descriptor(
      String name,
      int type,
      String description,
      boolean readOnly,
      List<Range> floatingPointRange) {}

  /** Announces changes. */
  public record Event(Std.Time stamp, String node, List<Parameter> changedParameters) {}

  /** Some parameters' names. */
  public record Names(List<String> names) {}

  /** Their values. */
  public record Values(List<Value> values) {}

  /** Their types. */
  public record Types(byte[] types) {}

  /** Their descriptors. */
  public record Descriptors(List<Descriptor> descriptors) {}

  /** Asks for a listing. */
  public record Prefixes(List<String> prefixes) {}

  /** The listing. */
  public record Listing(Names result) {}

  /** Asks for changes. */
  public record Changes(List<Parameter> parameters) {}

  /** Whether a change was made. */
  public record Verdict(boolean successful, String reason) {}

  /** That, for each change. */
  public record Verdicts(List<Verdict> results) {}

  /** That, for all changes together. */
  public record JointVerdict(Verdict result) {}
}
