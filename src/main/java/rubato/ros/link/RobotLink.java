package rubato.ros.link;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import rubato.driving.Sighting;
import rubato.execution.Site;
import rubato.format.fleet.FleetRobot;
import rubato.model.Point;
import rubato.ros.msg.Sensors;
import rubato.ros.pose.PoseInput;
import rubato.ros.pose.PoseSources;
import rubato.site.Drivers;
import rubato.trajectory.Trajectory;
import rubato.trajectory.Twist;

/** One robot's topics, in and out. */
public final class RobotLink implements Drivers.Link {
  private final Site.Entry entry;
  private final RobotOutput output;
  private final PoseInput input;
  private final BatteryInput battery = new BatteryInput();
  private final BiConsumer<Integer, RobotLink> onOpen;
  private Drivers.@Nullable Poses poses;
  private List<Point> route = List.of();
  private String complaint = "";

  RobotLink(
      Site.Entry entry,
      FleetRobot stated,
      RobotOutput output,
      PoseSources sources,
      BiConsumer<Integer, RobotLink> onOpen) {
    this.entry = entry;
    this.output = output;
    this.onOpen = onOpen;
    input =
        new PoseInput(
            sources,
            stated,
            new PoseInput.Sink() {
              @Override
              public void seen(Sighting seen) {
                if (poses != null) {
                  poses.seen(seen.pose(), seen.velocity(), seen.time());
                }
              }

              @Override
              public void roughlyAt(Point at, double metres) {
                if (poses != null) {
                  poses.roughlyAt(at, metres);
                }
              }
            });
  }

  @Override
  public Site.Entry entry() {
    return entry;
  }

  @Override
  public void open(int number, Drivers.Poses sink) {
    poses = sink;
    onOpen.accept(number, this);
  }

  @Override
  public void steer(Twist twist) {
    output.steer(twist);
    if (!twist.isStop()) {
      input.motionCommanded();
    }
  }

  @Override
  public void released(Trajectory trajectory) {
    output.released(trajectory);
    if (trajectory.waypoints().size() > 1) {
      input.motionCommanded();
    }
  }

  @Override
  public void forecast(Trajectory trajectory) {
    output.forecast(trajectory);
    route = trajectory.waypoints().stream().map(point -> point.pose().position()).toList();
  }

  void hear(Sensors.BatteryState state) {
    OptionalDouble share = battery.share(state);
    if (poses != null && share.isPresent()) {
      poses.charged(share.getAsDouble());
    }
  }

  @Override
  public String complaint() {
    return complaint;
  }

  /** Takes what the diagnostics have found. */
  public void diagnosed(String fault) {
    complaint = fault;
  }

  public PoseInput input() {
    return input;
  }

  public RobotOutput output() {
    return output;
  }

  /** As it was last published. */
  public List<Point> route() {
    return route;
  }
}
