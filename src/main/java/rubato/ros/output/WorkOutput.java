package rubato.ros.output;

import java.util.List;
import rubato.execution.JobReport;
import rubato.model.work.Stop;
import rubato.ros.client.port.Port;
import rubato.ros.client.port.Qos;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.msg.Geometry;
import rubato.ros.msg.SiteTypes;
import rubato.ros.msg.Std;
import rubato.site.Event;
import rubato.site.SiteService;

/** Publishes the jobs, and the changes that have been made to the site. */
public final class WorkOutput implements Event.Listener {
  private static final int KEPT_EVENTS = 500;

  private final NodeRuntime node;
  private final SiteService service;
  private final String frame;
  private final Port.Publisher<SiteTypes.JobState> events;
  private final Port.Publisher<SiteTypes.JobList> list;
  private final Port.Publisher<SiteTypes.SiteState> site;

  public WorkOutput(NodeRuntime node, SiteService service, String frame) {
    this.node = node;
    this.service = service;
    this.frame = frame;
    events =
        node.port()
            .advertise(
                SiteTypes.JOB, node.resolve("~/job_events"), new Qos(true, true, KEPT_EVENTS));
    list = node.port().advertise(SiteTypes.JOBS, node.resolve("~/jobs"), Qos.LATCHED);
    site = node.port().advertise(SiteTypes.SITE, node.resolve("~/site"), Qos.LATCHED);
  }

  @Override
  public void happened(Event event) {
    if (event.what() instanceof Event.RobotChanged || event.what() instanceof Event.AreaChanged) {
      publishSite();
    }
  }

  /** A client hears of nothing that a restart could take back. */
  @Override
  public void saved(Event event) {
    if (event.what() instanceof Event.JobChanged changed) {
      events.publish(state(changed.job(), event.number(), Std.Time.ofMicros(event.time())));
    }
  }

  public void publishJobs() {
    list.publish(
        new SiteTypes.JobList(
            node.clock().header(frame),
            service.openJobs().stream().map(job -> state(job, 0, Std.Time.ZERO)).toList()));
  }

  private static SiteTypes.JobState state(JobReport job, long event, Std.Time stamp) {
    List<Stop> stops = job.job().stops();
    return new SiteTypes.JobState(
        job.job().id(),
        job.stage().label(),
        job.robot(),
        job.stop(),
        stops.size(),
        stops.get(job.stop()).station(),
        job.stayLeft(),
        job.detail(),
        event,
        stamp,
        job.secondsToGo());
  }

  public void publishSite() {
    site.publish(
        new SiteTypes.SiteState(
            node.clock().header(frame),
            service.site().stations().entrySet().stream()
                .map(
                    one ->
                        new SiteTypes.Station(one.getKey(), Geometry.Placement.of(one.getValue())))
                .toList(),
            service.closedAreas().stream()
                .map(
                    area ->
                        new SiteTypes.Outline(
                            area.name(), area.corners().stream().map(Geometry.Vector::of).toList()))
                .toList(),
            service.removedRobots()));
  }
}
