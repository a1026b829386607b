package rubato.ros.msg;

import java.util.List;
import rubato.ros.client.port.Topic;

/** visualization_msgs and diagnostic_msgs. */
public final class Display {
  public static final Topic<MarkerArray> MARKERS =
      new Topic<>("visualization_msgs/msg/MarkerArray", MarkerArray.class);
  public static final Topic<Diagnoses> DIAGNOSTICS =
      new Topic<>("diagnostic_msgs/msg/DiagnosticArray", Diagnoses.class);

  private Display() {}

  /** Something for RViz to draw. */
  public record Marker(
      Std.Header header,
      String ns,
      int id,
      int type,
      int action,
      Geometry.Placement pose,
      Geometry.Vector scale,
      Std.Colour color,
      List<Geometry.Vector> points,
      String text) {
    public static final int ARROW = 0;
    public static final int CYLINDER = 3;
    public static final int LINE_STRIP = 4;
    public static final int LINE_LIST = 5;
    public static final int TEXT = 9;
    public static final int TRIANGLE_LIST = 11;
    public static final int ADD = 0;
    public static final int DELETE = 2;
  }

  /** Several of them. */
  public record MarkerArray(List<Marker> markers) {}

  /** A named value. */
  public record KeyValue(String key, String value) {}

  /** The health of one part. */
  public record Diagnosis(
      int level, String name, String message, String hardwareId, List<KeyValue> values) {
    public static final int OK = 0;
    public static final int WARN = 1;
    public static final int ERROR = 2;
  }

  /** The health of all parts. */
  public record Diagnoses(Std.Header header, List<Diagnosis> status) {}
}
