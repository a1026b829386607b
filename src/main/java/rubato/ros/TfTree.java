package rubato.ros;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import rubato.model.Micros;
import rubato.ros.msg.Geometry;
import rubato.ros.msg.Std;
import rubato.ros.port.Qos;
import rubato.ros.runtime.NodeRuntime;
import rubato.ros.runtime.RosClock;

/** The latest transforms on one tf topic and its static twin. */
final class TfTree {
  private static final int MAX_FRAMES = 20_000;
  private static final int MAX_DEPTH = 64;

  /** A link that is not static and has not been renewed for this long has lost its publisher. */
  private static final long MAX_AGE = Micros.of(10);

  private record Link(String parent, Geometry.Placement placement, long stamp, boolean fixed) {}

  /**
   * Where a frame is.
   *
   * @param stamp of the moving link nearest to the frame; a localiser dates its own link ahead
   */
  record Lookup(Geometry.Placement placement, String movingFrame, long stamp) {}

  private final Map<String, Link> links = new HashMap<>();
  private final List<Consumer<Set<String>>> listeners = new ArrayList<>();
  private final RosClock clock;
  private int jumpsSeen;

  TfTree(NodeRuntime node, String topic) {
    clock = node.clock();
    node.port()
        .subscribe(
            Geometry.TF,
            node.resolve(topic),
            new Qos(false, false, 100),
            message -> take(message, false));
    node.port()
        .subscribe(
            Geometry.TF,
            node.resolve(topic + "_static"),
            new Qos(true, true, 100),
            message -> take(message, true));
  }

  /** The listener is told the frames that have just been updated. */
  void onUpdate(Consumer<Set<String>> listener) {
    listeners.add(listener);
  }

  private void take(Geometry.Transforms message, boolean fixed) {
    if (jumpsSeen != clock.jumpsBack()) {
      jumpsSeen = clock.jumpsBack();
      links.values().removeIf(link -> !link.fixed);
    }
    Set<String> updated = new HashSet<>();
    for (Geometry.TransformStamped transform : message.transforms()) {
      String child = new Std.Header(Std.Time.ZERO, transform.childFrameId()).frame();
      var link =
          new Link(
              transform.header().frame(),
              new Geometry.Placement(
                  transform.transform().translation(), transform.transform().rotation()),
              transform.header().stamp().micros(),
              fixed);
      Link known = links.get(child);
      boolean outOfOrder =
          known != null && !fixed && link.stamp < known.stamp && known.stamp - link.stamp < MAX_AGE;
      if (!outOfOrder && (known != null || links.size() < MAX_FRAMES)) {
        links.put(child, link);
        updated.add(child);
      }
    }
    listeners.forEach(listener -> listener.accept(updated));
  }

  boolean isCurrent(Lookup lookup) {
    return lookup.movingFrame.isEmpty() || clock.now() - lookup.stamp <= MAX_AGE;
  }

  /** Where a frame lies in another, if a chain of current links joins them. */
  Optional<Lookup> find(String frame, String within) {
    Map<String, Lookup> fromWithin = ancestry(within);
    return ancestry(frame).entrySet().stream()
        .filter(entry -> fromWithin.containsKey(entry.getKey()))
        .findFirst()
        .map(
            common -> {
              Lookup own = common.getValue();
              return new Lookup(
                  requireNonNull(fromWithin.get(common.getKey()))
                      .placement
                      .inverse()
                      .then(own.placement),
                  own.movingFrame,
                  own.stamp);
            });
  }

  /** Where a frame lies in itself and in each of its ancestors, nearest first. */
  private Map<String, Lookup> ancestry(String frame) {
    Map<String, Lookup> found = new LinkedHashMap<>();
    var lookup = new Lookup(Geometry.Placement.IDENTITY, "", 0);
    for (String at = frame; found.putIfAbsent(at, lookup) == null && found.size() < MAX_DEPTH; ) {
      Link link = links.get(at);
      boolean firstMoving = link != null && lookup.movingFrame.isEmpty() && !link.fixed;
      // The age of the first moving link is the pose's, which its reader judges and explains.
      if (link == null || (!link.fixed && !firstMoving && lookup.stamp - link.stamp > MAX_AGE)) {
        break;
      }
      lookup =
          new Lookup(
              link.placement.then(lookup.placement),
              firstMoving ? at : lookup.movingFrame,
              firstMoving ? link.stamp : lookup.stamp);
      at = link.parent;
    }
    return found;
  }
}
