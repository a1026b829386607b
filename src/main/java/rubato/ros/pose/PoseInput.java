package rubato.ros.pose;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.driving.Sighting;
import rubato.format.fleet.FleetRobot;
import rubato.format.fleet.PoseSource;
import rubato.model.Micros;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Velocity;
import rubato.ros.client.port.Port;
import rubato.ros.client.port.Qos;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.client.runtime.RosArguments;
import rubato.ros.msg.Geometry;
import rubato.ros.msg.Nav;
import rubato.ros.msg.Std;

/** Turns one robot's pose messages into poses in the map frame, and says why when it cannot. */
public final class PoseInput {
  /** Takes what is known of where a robot is. */
  public interface Sink {
    /** The time is on the steady clock. */
    void seen(Sighting sighting);

    void roughlyAt(Point at, double metres);
  }

  private final PoseSources sources;
  private final NodeRuntime node;
  private final FleetRobot entry;
  private final PoseSource source;
  private final Sink sink;
  private final @Nullable TfTree tree;
  private final Continuity continuity;
  private final @Nullable Amcl amcl;
  private Geometry.@Nullable Placement origin;
  private Geometry.@Nullable Placement lastOdometry;
  private long lastStamp;
  private int jumpsSeen;
  private String complaint = "";
  private boolean unconnected;

  /** Subscribes. */
  public PoseInput(PoseSources sources, FleetRobot entry, Sink sink) {
    this.sources = sources;
    this.node = sources.node();
    this.entry = entry;
    this.source = entry.pose();
    this.sink = sink;
    tree = PoseSources.tfTopic(source).map(sources::tree).orElse(null);
    origin = source.origin().map(Geometry.Placement::of).orElse(null);
    continuity = new Continuity(entry.robot());
    amcl = source.type() == PoseSource.Type.AMCL ? new Amcl(sources, entry, this) : null;
    Port port = node.port();
    if (source.type() == PoseSource.Type.ODOMETRY) {
      port.subscribe(Nav.ODOMETRY, topic(), Qos.NEWEST, this::takeOdometry);
    } else if (source.type() == PoseSource.Type.POSE) {
      port.subscribe(
          Geometry.POSE_STAMPED,
          topic(),
          Qos.NEWEST,
          message -> take(message.header(), message.pose(), Optional.empty()));
    } else if (source.type() == PoseSource.Type.TF) {
      requireNonNull(tree).onUpdate(this::takeTransforms);
    }
    if (source.type() != PoseSource.Type.POSE && (origin != null || tree != null || amcl != null)) {
      port.subscribe(Geometry.ESTIMATE, setPoseTopic(), Qos.RELIABLE, this::takeWord);
    }
    if (tree != null || amcl != null) {
      // Whoever tells the localiser where the robot is has said so to Rubato too.
      String heard = node.resolve(PoseSources.tfTopic(source).orElse(source.topic()));
      Stream.of(
              RosArguments.beside(heard, "initialpose"),
              "/" + entry.robot().name() + "/initialpose")
          .distinct()
          .forEach(
              name ->
                  port.subscribe(
                      Geometry.ESTIMATE,
                      name,
                      Qos.NEWEST,
                      word -> continuity.confirm(word.pose().pose(), node.clock().now())));
    }
  }

  FleetRobot entry() {
    return entry;
  }

  String topic() {
    return node.resolve(source.topic());
  }

  private String setPoseTopic() {
    return node.resolve("~/" + entry.robot().name() + "/set_pose");
  }

  String type() {
    return switch (source.type()) {
      case ODOMETRY -> Nav.ODOMETRY.type();
      case POSE -> Geometry.POSE_STAMPED.type();
      case AMCL -> Geometry.ESTIMATE.type();
      case TF -> Geometry.TF.type();
    };
  }

  /** What was wrong with the latest message, and how to fix it; empty if nothing was. */
  String complaint() {
    return complaint;
  }

  /** Whether nothing has come that leads to the map, so that the file may name the wrong source. */
  boolean mayBeMisnamed() {
    return lastStamp == 0 && (complaint.isEmpty() || unconnected);
  }

  /** The topics that it listens to. */
  Stream<String> topics() {
    return amcl == null
        ? Stream.of(topic())
        : Stream.of(topic(), node.resolve(source.odometryTopic()));
  }

  /** Why this robot's poses may fail to show it arriving; empty if there is no known reason. */
  public String weakness() {
    return amcl == null ? "" : amcl.weakness();
  }

  public void motionCommanded() {
    if (amcl != null) {
      amcl.motionCommanded();
    }
  }

  private void takeWord(Geometry.Estimate message) {
    String frame = message.header().frame();
    if (!frame.isEmpty() && !sources.isMap(frame)) {
      node.log()
          .throttled(
              setPoseTopic(),
              "send the pose on " + setPoseTopic() + " in the frame '" + sources.mapFrame() + "'");
    } else if (isUsable(message.pose().pose())) {
      Geometry.Placement word = message.pose().pose();
      continuity.confirm(word, node.clock().now());
      if (origin != null && lastOdometry != null) {
        origin = word.then(lastOdometry.inverse());
        continuity.forget();
      }
      node.log().info("{} is said to be at {}", entry.robot().name(), word.onFloor().position());
    }
  }

  private void takeOdometry(Nav.Odometry message) {
    Geometry.Placement pose = message.pose().pose();
    if (isUsable(pose)) {
      if (!sources.isMap(message.header().frame())) {
        carry(pose, stampOf(message.header()));
      }
      take(message.header(), pose, Optional.of(message.twist().twist().onFloor()));
    }
  }

  /** Takes the robot's pose in its odometry's frame. */
  void carry(Geometry.Placement pose, long stamp) {
    lastOdometry = pose;
    continuity.carry(pose, stamp);
  }

  private void takeTransforms(Set<String> updated) {
    Optional<TfTree.Lookup> found = requireNonNull(tree).find(source.frame(), sources.mapFrame());
    unconnected = found.isEmpty();
    if (found.isEmpty()) {
      complaint =
          "no transforms on "
              + topic()
              + " lead from '"
              + sources.mapFrame()
              + "' to '"
              + source.frame()
              + "'; start localisation, or correct pose.frame or map_frame";
    } else if (found.get().moving().stream()
        .limit(1)
        .anyMatch(link -> updated.contains(link.child()))) {
      List<TfTree.Link> moving = found.get().moving();
      // The nearest link gives the time, since a localiser dates its own ahead.
      long stamp = stampOf(new Std.Header(Std.Time.ofMicros(moving.get(0).stamp()), ""));
      String under = moving.get(0).parent();
      if (moving.size() > 1 || under.endsWith("odom")) {
        tree.find(source.frame(), under)
            .map(TfTree.Lookup::placement)
            .filter(this::isUsable)
            .ifPresent(pose -> carry(pose, stamp));
      }
      if (isUsable(found.get().placement())
          && isTimely(stamp)
          && areCurrent(moving.subList(1, moving.size()))) {
        accept(found.get().placement(), stamp, Optional.empty());
      }
    }
  }

  /** A message without a stamp is taken as new. */
  long stampOf(Std.Header header) {
    return header.stamp().micros() == 0 ? node.clock().now() : header.stamp().micros();
  }

  void take(Std.Header header, Geometry.Placement placement, Optional<Velocity> velocity) {
    long stamp = stampOf(header);
    if (isUsable(placement) && isTimely(stamp)) {
      frameOnMap(header.frame())
          .map(frame -> frame.then(placement))
          .filter(this::isUsable)
          .ifPresent(onMap -> accept(onMap, stamp, velocity));
    }
  }

  private void accept(Geometry.Placement onMap, long stamp, Optional<Velocity> velocity) {
    Optional<String> doubt = continuity.doubt(onMap, stamp);
    if (doubt.isPresent()) {
      refuse(
          "leap",
          doubt.get()
              + ", so the robot keeps its last place; "
              + (origin == null
                  ? "give its localiser the true pose, or confirm this one on "
                  : "publish where it is on ")
              + setPoseTopic());
      return;
    }
    lastStamp = stamp;
    complaint = "";
    long age = Math.max(0, node.clock().now() - stamp);
    sink.seen(new Sighting(onMap.onFloor(), node.clock().steady() - age, velocity));
  }

  /** Takes a pose that may be wrong by so many metres. */
  void roughly(Geometry.PoseStamped pose, double metres) {
    if (sources.isMap(pose.header().frame())) {
      sink.roughlyAt(pose.pose().onFloor().position(), metres);
    }
  }

  boolean isUsable(Geometry.Placement placement) {
    if (!placement.isFinite()) {
      return refuse("nan", "its pose is not a number");
    }
    return placement.orientation().squaredLength() > 0
        || refuse("nan", "its orientation is all zeros; send a unit quaternion");
  }

  private boolean isTimely(long stamp) {
    if (jumpsSeen != node.clock().jumpsBack()) {
      jumpsSeen = node.clock().jumpsBack();
      lastStamp = 0;
      continuity.forget();
    }
    long age = node.clock().now() - stamp;
    if (!node.clock().trouble().isEmpty()) {
      return refuse("clock", node.clock().trouble());
    }
    if (Math.abs(age) > sources.timeout()) {
      return refuse(
          "clock",
          "its stamp is "
              + Numbers.rounded(Math.abs(Micros.toSeconds(age)), 1)
              + (age > 0 ? " s old; " : " s in the future; ")
              + clockAdvice(age));
    }
    // The clock itself may have been set back, so an old stamp is no bar for ever.
    return stamp >= lastStamp
        || lastStamp - stamp > 2 * sources.timeout()
        || refuse("order", "its stamp is out of order");
  }

  private String clockAdvice(long age) {
    if (Math.abs(age) > Micros.of(1e6)) {
      return "the clocks do not match, so set use_sim_time alike on all nodes";
    }
    return node.clock().isSimulated()
        ? "end any other simulator that is running; if there is none, the computer is too busy, so"
            + " raise pose_timeout"
        : "synchronise the clocks, for example with chrony, or raise pose_timeout";
  }

  private boolean areCurrent(List<TfTree.Link> links) {
    return links.stream()
        .allMatch(
            link ->
                link.isCurrent(node.clock().now(), sources.timeout())
                    || refuse(
                        "stale",
                        "the transform from '"
                            + link.parent()
                            + "' to '"
                            + link.child()
                            + "' ran out "
                            + Numbers.rounded(
                                Micros.toSeconds(node.clock().now() - link.stamp()), 1)
                            + " s ago, so localisation has stopped; restart it, or check the"
                            + " robot's sensor"));
  }

  private Optional<Geometry.Placement> frameOnMap(String frame) {
    unconnected = false;
    if (sources.isMap(frame)) {
      return Optional.of(Geometry.Placement.IDENTITY);
    }
    if (origin != null) {
      return Optional.of(origin);
    }
    Optional<TfTree.Lookup> found =
        tree == null ? Optional.empty() : tree.find(frame, sources.mapFrame());
    if (found.isEmpty()) {
      refuse(
          "frame",
          "it is in the frame '"
              + frame
              + "', not '"
              + sources.mapFrame()
              + "'; "
              + (tree == null
                  ? "give pose.tf or pose.origin in the fleet file, or set map_frame"
                  : "no transform on "
                      + node.resolve(source.tfTopic())
                      + " joins them, so start localisation"));
      unconnected = true;
    }
    return found.filter(lookup -> areCurrent(lookup.moving())).map(TfTree.Lookup::placement);
  }

  /** Gives the reason why no pose is let through for now. */
  void distrust(String why) {
    complaint = why;
  }

  private boolean refuse(String kind, String why) {
    unconnected = false;
    complaint = "dropped a pose on " + topic() + ": " + why;
    node.log()
        .throttled(kind + " " + entry.robot().name(), entry.robot().name() + ": " + complaint);
    return false;
  }
}
