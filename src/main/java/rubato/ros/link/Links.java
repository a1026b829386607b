package rubato.ros.link;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import rubato.driving.Sighting;
import rubato.execution.Coordinator;
import rubato.format.fleet.FleetRobot;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.berth.Berth;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.nav2.ControllerServer;
import rubato.ros.pose.PoseInput;
import rubato.ros.pose.PoseSources;
import rubato.ros.settings.NodeSettings;

/** Each robot's topics, by its number in the coordinator. */
public final class Links {
  /** Seconds for which a pose shows that a removed robot is still there. */
  private static final double STILL_THERE = 3;

  private final NodeRuntime node;
  private final NodeSettings settings;
  private final Coordinator coordinator;
  private final PoseSources sources;
  private final List<FleetRobot> entries = new ArrayList<>();
  private final List<PoseInput> inputs = new ArrayList<>();
  private final List<RobotOutput> outputs = new ArrayList<>();
  private final List<Poses> sinks = new ArrayList<>();

  public Links(NodeRuntime node, NodeSettings settings, Coordinator coordinator) {
    this.node = node;
    this.settings = settings;
    this.coordinator = coordinator;
    sources =
        new PoseSources(
            node,
            settings.mapFrame(),
            () -> settings.execution().poseTimeout(),
            settings.simulatedRobots());
  }

  /**
   * The port cannot drop a topic, so a robot that returns as it was gets its old ones.
   *
   * @param admission gives the robot its number, once ROS has accepted its topics
   */
  public void connect(FleetRobot entry, Optional<ControllerServer> server, IntSupplier admission) {
    if (entries.contains(entry)) {
      put(entries, admission.getAsInt(), entry);
      return;
    }
    var sink = new Poses();
    var output = new RobotOutput(node, entry, settings.mapFrame(), server.orElse(null));
    var input = new PoseInput(sources, entry, sink);
    int robot = admission.getAsInt();
    sink.robot = robot;
    put(entries, robot, entry);
    put(sinks, robot, sink);
    put(outputs, robot, output);
    put(inputs, robot, input);
  }

  private static <T> void put(List<T> list, int index, T item) {
    if (index == list.size()) {
      list.add(item);
    } else {
      list.set(index, item);
    }
  }

  public PoseSources sources() {
    return sources;
  }

  /** These three follow all changes, and have the robots that were removed too. */
  public List<FleetRobot> entries() {
    return Collections.unmodifiableList(entries);
  }

  public List<PoseInput> inputs() {
    return Collections.unmodifiableList(inputs);
  }

  public List<RobotOutput> outputs() {
    return Collections.unmodifiableList(outputs);
  }

  public List<String> names() {
    return entries.stream().map(entry -> entry.robot().name()).toList();
  }

  /** Where a robot has just been seen, if that is on or near the roadmap. */
  public Optional<Point> seenOn(Roadmap roadmap, int robot) {
    return Optional.ofNullable(sinks.get(robot).last)
        .filter(seen -> node.clock().steady() - seen.time() < Micros.of(STILL_THERE))
        .map(seen -> seen.pose().position())
        .filter(
            at ->
                at.distanceTo(roadmap.position(roadmap.nearestPlace(at)))
                    <= Berth.usualReach(roadmap, entries.get(robot).robot()));
  }

  /** Carries one robot's poses to the coordinator, until another has taken its place. */
  private final class Poses implements PoseInput.Sink {
    private int robot = -1;
    private @Nullable Sighting last;

    private boolean isInUse() {
      return robot >= 0 && sinks.get(robot).equals(this);
    }

    @Override
    public void seen(Sighting seen) {
      last = seen;
      if (isInUse()) {
        coordinator.pose(robot, seen.pose(), seen.velocity(), seen.time(), node.clock().steady());
      }
    }

    @Override
    public void roughlyAt(Point at, double metres) {
      if (isInUse()) {
        coordinator.roughlyAt(robot, at, metres);
      }
    }
  }
}
