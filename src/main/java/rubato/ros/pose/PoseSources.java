package rubato.ros.pose;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import rubato.format.fleet.PoseSource;
import rubato.model.Micros;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.msg.Geometry;
import rubato.ros.msg.Std;

/** What all robots' poses are judged by, and the tf topics that they share. */
public final class PoseSources {
  private final NodeRuntime node;
  private final String mapFrame;
  private final DoubleSupplier timeout;
  private final boolean simulated;
  private final Map<String, TfTree> trees = new HashMap<>();

  /**
   * Subscribes to nothing yet.
   *
   * @param timeout seconds from which a pose is too old
   * @param simulated whether the robots are those of a simulator, which calls its world "map"
   */
  public PoseSources(NodeRuntime node, String mapFrame, DoubleSupplier timeout, boolean simulated) {
    this.node = node;
    this.mapFrame = mapFrame;
    this.timeout = timeout;
    this.simulated = simulated;
  }

  /** The ROS types that a robot's poses need, beyond the standard poses themselves. */
  public static Stream<String> typesFor(PoseSource source) {
    return Stream.concat(
        tfTopic(source).map(topic -> Geometry.TF.type()).stream(),
        source.type() == PoseSource.Type.AMCL ? Stream.of(Std.EMPTY.type()) : Stream.empty());
  }

  static Optional<String> tfTopic(PoseSource source) {
    return Optional.of(source.type() == PoseSource.Type.TF ? source.topic() : source.tfTopic())
        .filter(topic -> !topic.isEmpty());
  }

  NodeRuntime node() {
    return node;
  }

  String mapFrame() {
    return mapFrame;
  }

  boolean isMap(String frame) {
    return frame.equals(mapFrame) || (simulated && frame.equals("map"));
  }

  long timeout() {
    return Micros.of(timeout.getAsDouble());
  }

  TfTree tree(String topic) {
    return trees.computeIfAbsent(node.resolve(topic), name -> new TfTree(node, name));
  }
}
