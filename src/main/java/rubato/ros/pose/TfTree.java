package rubato.ros.pose;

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
import java.util.stream.Stream;
import rubato.model.Micros;
import rubato.ros.client.port.Qos;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.client.runtime.RosClock;
import rubato.ros.msg.Geometry;
import rubato.ros.msg.Std;

/** The latest transforms on one tf topic and its static twin. */
final class TfTree {
  private static final int MAX_FRAMES = 20_000;
  private static final int MAX_DEPTH = 64;

  /** No link is good for longer, however seldom it is sent. */
  private static final long MAX_AGE = Micros.of(10);

  /** Between the stamps of a link whose rate is not known yet. */
  private static final long USUAL_GAP = Micros.of(0.5);

  /**
   * The latest transform to a frame.
   *
   * @param gap from the stamp before
   * @param period the lesser of the last two gaps, so that an outage does not count
   */
  record Link(
      String parent,
      String child,
      Geometry.Placement placement,
      long stamp,
      boolean fixed,
      long gap,
      long period) {
    /** A link that is sent seldom may miss its turn once. */
    boolean isCurrent(long now, long timeout) {
      return now - stamp <= Math.max(timeout, Math.min(MAX_AGE, 5 * period / 2));
    }
  }

  /**
   * Where a frame is.
   *
   * @param moving the links on the way that are not static, the nearest to the frame first
   */
  record Lookup(Geometry.Placement placement, List<Link> moving) {}

  private final Map<String, Link> links = new HashMap<>();
  private final List<Consumer<Set<String>>> listeners = new ArrayList<>();
  private final RosClock clock;
  private int jumpsSeen;

  TfTree(NodeRuntime node, String topic) {
    clock = node.clock();
    node.port()
        .subscribe(Geometry.TF, topic, new Qos(false, false, 100), message -> take(message, false));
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
      long stamp = transform.header().stamp().micros();
      Link known = links.get(child);
      boolean later = known != null && stamp > known.stamp;
      long gap = known == null ? USUAL_GAP : later ? stamp - known.stamp : known.gap;
      var link =
          new Link(
              transform.header().frame(),
              child,
              new Geometry.Placement(
                  transform.transform().translation(), transform.transform().rotation()),
              stamp,
              fixed,
              gap,
              known == null ? gap : later ? Math.min(gap, known.gap) : known.period);
      boolean outOfOrder =
          known != null && !fixed && stamp < known.stamp && known.stamp - stamp < MAX_AGE;
      if (!outOfOrder && (known != null || links.size() < MAX_FRAMES)) {
        links.put(child, link);
        updated.add(child);
      }
    }
    listeners.forEach(listener -> listener.accept(updated));
  }

  Set<String> frames() {
    return links.keySet();
  }

  /** The frame at the top of a frame's tree. */
  String root(String frame) {
    return ancestry(frame).keySet().stream().reduce(frame, (lower, upper) -> upper);
  }

  /** Where a frame lies in another, if a chain of links joins them. */
  Optional<Lookup> find(String frame, String within) {
    Map<String, Lookup> fromWithin = ancestry(within);
    return ancestry(frame).entrySet().stream()
        .filter(entry -> fromWithin.containsKey(entry.getKey()))
        .findFirst()
        .map(
            common -> {
              Lookup own = common.getValue();
              Lookup other = requireNonNull(fromWithin.get(common.getKey()));
              return new Lookup(
                  other.placement.inverse().then(own.placement),
                  Stream.concat(own.moving.stream(), other.moving.stream()).toList());
            });
  }

  /** Where a frame lies in itself and in each of its ancestors, nearest first. */
  private Map<String, Lookup> ancestry(String frame) {
    Map<String, Lookup> found = new LinkedHashMap<>();
    var lookup = new Lookup(Geometry.Placement.IDENTITY, List.of());
    for (String at = frame; found.putIfAbsent(at, lookup) == null && found.size() < MAX_DEPTH; ) {
      Link link = links.get(at);
      if (link == null) {
        break;
      }
      lookup =
          new Lookup(
              link.placement.then(lookup.placement),
              link.fixed
                  ? lookup.moving
                  : Stream.concat(lookup.moving.stream(), Stream.of(link)).toList());
      at = link.parent;
    }
    return found;
  }
}
