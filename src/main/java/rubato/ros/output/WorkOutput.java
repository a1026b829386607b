package rubato.ros.output;

import java.util.List;
import java.util.Optional;
import rubato.execution.ChargerReport;
import rubato.execution.JobReport;
import rubato.model.Micros;
import rubato.model.work.Action;
import rubato.model.work.Stations;
import rubato.model.work.Stop;
import rubato.model.work.Terms;
import rubato.model.work.When;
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
  private static final int QUEUE_LISTED = 1000;

  private final NodeRuntime node;
  private final SiteService service;
  private final String frame;
  private final Port.Publisher<SiteTypes.JobState> events;
  private final Port.Publisher<SiteTypes.ActionState> actions;
  private final Port.Publisher<SiteTypes.JobList> list;
  private final Port.Publisher<SiteTypes.SiteState> site;
  private List<ChargerReport> chargers = List.of();

  public WorkOutput(NodeRuntime node, SiteService service, String frame) {
    this.node = node;
    this.service = service;
    this.frame = frame;
    events =
        node.port()
            .advertise(
                SiteTypes.JOB, node.resolve("~/job_events"), new Qos(true, true, KEPT_EVENTS));
    // Not latched, so that whoever starts later runs no old action.
    actions =
        node.port()
            .advertise(
                SiteTypes.ACTION, node.resolve("~/actions"), new Qos(true, false, KEPT_EVENTS));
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
    } else if (event.what() instanceof Event.JobRevised revised) {
      JobReport job = revised.job();
      events.publish(state(job, event.number(), Std.Time.ofMicros(event.time())));
      revised.action().ifPresent(action -> actions.publish(state(job, action)));
    }
  }

  private static SiteTypes.ActionState state(JobReport job, Action action) {
    return new SiteTypes.ActionState(
        action.id(),
        action.state().label(),
        action.name(),
        job.robot(),
        job.job().id(),
        job.stop(),
        job.job().stops().get(job.stop()).station(),
        job.job().terms().load(),
        action.message());
  }

  public void publishJobs() {
    if (!chargers.equals(service.chargers())) {
      publishSite();
    }
    list.publish(
        new SiteTypes.JobList(
            node.clock().header(frame),
            service.foremostJobs(QUEUE_LISTED).stream()
                .map(job -> state(job, 0, Std.Time.ZERO))
                .toList(),
            service.openJobCount()));
  }

  private static SiteTypes.JobState state(JobReport job, long event, Std.Time stamp) {
    List<Stop> stops = job.job().stops();
    Terms terms = job.job().terms();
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
        job.secondsToGo(),
        terms.kinds(),
        terms.priority(),
        time(terms.notBefore()),
        time(terms.due()),
        job.late(),
        stops.get(job.stop()).action(),
        job.action().map(action -> action.state().label()).orElse(""));
  }

  /** A message's time ends in 2038. */
  private static Std.Time time(Optional<When> when) {
    return when.map(one -> Std.Time.ofMicros(Math.min(one.micros(), Micros.of(Integer.MAX_VALUE))))
        .orElse(Std.Time.ZERO);
  }

  public void publishSite() {
    Stations stations = service.site().stations();
    chargers = service.chargers();
    site.publish(
        new SiteTypes.SiteState(
            node.clock().header(frame),
            stations.spots().entrySet().stream()
                .map(
                    one ->
                        new SiteTypes.Station(
                            one.getKey(),
                            Geometry.Placement.of(one.getValue().get(0)),
                            one.getValue().stream().map(Geometry.Placement::of).toList(),
                            stations.parking().contains(one.getKey())))
                .toList(),
            service.closedAreas().stream()
                .map(
                    area ->
                        new SiteTypes.Outline(
                            area.name(), area.corners().stream().map(Geometry.Vector::of).toList()))
                .toList(),
            service.removedRobots(),
            chargers.stream()
                .map(
                    one ->
                        new SiteTypes.Charger(
                            one.name(),
                            Geometry.Placement.of(one.spot()),
                            one.robot(),
                            one.faulty()))
                .toList()));
  }
}
