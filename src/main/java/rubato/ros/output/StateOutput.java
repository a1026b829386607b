package rubato.ros.output;

import java.util.List;
import java.util.stream.IntStream;
import rubato.execution.BatteryReport;
import rubato.execution.RobotReport;
import rubato.model.Micros;
import rubato.ros.client.port.Port;
import rubato.ros.client.port.Qos;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.msg.Geometry;
import rubato.ros.msg.Own;
import rubato.ros.msg.SiteTypes;
import rubato.ros.msg.Std;
import rubato.site.SiteService;

/** Publishes what every robot is doing. */
public final class StateOutput {
  private final NodeRuntime node;
  private final String frame;
  private final SiteService service;

  private final Port.Publisher<Own.FleetState> state;
  private final Port.Publisher<SiteTypes.CourseList> courses;
  private List<SiteTypes.Course> published = List.of();

  public StateOutput(NodeRuntime node, String frame, SiteService service) {
    this.node = node;
    this.frame = frame;
    this.service = service;

    state = node.port().advertise(Own.STATE, node.resolve("~/state"), Qos.LATCHED);
    courses = node.port().advertise(SiteTypes.COURSES, node.resolve("~/courses"), Qos.LATCHED);
  }

  /** Returns what it has published. */
  public List<Own.RobotState> publish(List<RobotReport> reports) {
    Std.Header header = node.clock().header(frame);
    List<Own.RobotState> robots =
        IntStream.range(0, reports.size())
            .filter(robot -> reports.get(robot).status() != RobotReport.Status.REMOVED)
            .mapToObj(robot -> of(robot, reports.get(robot), header.stamp().micros()))
            .toList();
    state.publish(new Own.FleetState(header, service.isPaused(), robots));
    List<SiteTypes.Course> present =
        reports.stream()
            .filter(report -> report.status() != RobotReport.Status.REMOVED)
            .map(report -> new SiteTypes.Course(report.name(), report.planner()))
            .toList();
    if (!present.equals(published)) {
      published = present;
      courses.publish(new SiteTypes.CourseList(header, present));
    }
    return robots;
  }

  private Own.RobotState of(int robot, RobotReport report, long now) {
    String clock = now == 0 ? "" : node.clock().trouble();
    return new Own.RobotState(
        report.name(),
        (clock.isEmpty() ? report.status() : RobotReport.Status.SILENT).label(),
        clock.isEmpty() ? report.detail() : clock,
        report.pose().map(Geometry.Placement::of).orElse(Geometry.Placement.IDENTITY),
        report.goal().isPresent(),
        report
            .goal()
            .map(goal -> Geometry.Placement.of(goal.spot()))
            .orElse(Geometry.Placement.IDENTITY),
        report.goal().isEmpty() || Double.isNaN(report.secondsToGo())
            ? Std.Time.ZERO
            : Std.Time.ofMicros(now + Micros.of(report.secondsToGo())),
        report.lateness(),
        report.waitsFor(),
        report.offLane(),
        report.poseAge(),
        service
            .lastOutcome(robot)
            .map(
                outcome ->
                    new Own.GoalResult(report.name(), outcome.end().label(), outcome.reason()))
            .orElse(new Own.GoalResult(report.name(), "", "")),
        service.roleOf(robot).kind(),
        report.load().isCarried(),
        report.battery().map(one -> one.state().label()).orElse(""),
        report.battery().map(BatteryReport::charge).orElse(Double.NaN),
        report.battery().map(BatteryReport::charger).orElse(""));
  }
}
