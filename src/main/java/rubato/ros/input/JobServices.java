package rubato.ros.input;

import java.util.List;
import rubato.execution.Coordinator;
import rubato.execution.JobReport;
import rubato.execution.Jobs;
import rubato.model.BadInputException;
import rubato.model.work.Job;
import rubato.model.work.Names;
import rubato.model.work.Stop;
import rubato.ros.client.port.Port;
import rubato.ros.client.port.Qos;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.msg.SiteTypes;

/** Takes jobs by services, and tells on topics how they get on. */
public final class JobServices {
  private static final int KEPT_EVENTS = 500;

  private final NodeRuntime node;
  private final Coordinator coordinator;
  private final String frame;
  private final Port.Publisher<SiteTypes.JobState> events;
  private final Port.Publisher<SiteTypes.JobList> list;

  public JobServices(NodeRuntime node, Coordinator coordinator, String frame) {
    this.node = node;
    this.coordinator = coordinator;
    this.frame = frame;
    events =
        node.port()
            .advertise(
                SiteTypes.JOB, node.resolve("~/job_events"), new Qos(true, true, KEPT_EVENTS));
    list = node.port().advertise(SiteTypes.JOBS, node.resolve("~/jobs"), Qos.LATCHED);
  }

  public void serve(Requests requests) {
    Jobs jobs = coordinator.jobs();
    node.port()
        .serve(
            SiteTypes.SUBMIT_JOB,
            node.resolve("~/submit_job"),
            (request, reply) -> {
              var id = new StringBuilder();
              requests.answer(
                  () -> "queued " + id.append(jobs.submit(job(request))),
                  answer ->
                      reply.accept(
                          new SiteTypes.Submitted(
                              answer.success(), answer.message(), id.toString())));
            });
    requests.serve(
        SiteTypes.BY_NAME,
        "~/cancel_job",
        request -> {
          jobs.cancel(request.name());
          return "cancelled";
        });
    requests.serve(
        SiteTypes.BY_NAME,
        "~/proceed",
        request -> {
          jobs.proceed(request.name());
          return "the stay is over";
        });
    node.every(
        0.5,
        () ->
            list.publish(
                new SiteTypes.JobList(
                    node.clock().header(frame),
                    jobs.open().stream().map(JobServices::state).toList())));
  }

  private Job job(SiteTypes.NewJob request) {
    return new Job(
        request.id(), request.robot(), request.stops().stream().map(this::stop).toList());
  }

  private Stop stop(SiteTypes.NewStop stop) {
    double stay = stop.untilTold() ? Stop.UNTIL_TOLD : stop.stay();
    if (!stop.station().isEmpty()) {
      return Stop.at(stop.station(), stay);
    }
    String given = stop.pose().header().frame();
    if (!given.isEmpty() && !given.equals(frame)) {
      throw new BadInputException(
          "a stop is in the frame '" + Names.clip(given) + "'; send it in '" + frame + "'");
    }
    return Stop.at(stop.pose().pose().toSpot(), stay);
  }

  /** A client hears of nothing that a restart could take back. */
  public void changed(JobReport job) {
    SiteTypes.JobState state = state(job);
    if (job.stage() == JobReport.Stage.FAILED) {
      node.log().warn("job {} failed: {}", state.id(), state.detail());
    } else if (job.stage().isOpen()) {
      node.log().debug("job {}: {} {}", state.id(), state.stage(), state.robot());
    } else {
      node.log().info("job {}: {}", state.id(), state.stage());
    }
    coordinator.whenKept(() -> events.publish(state));
  }

  private static SiteTypes.JobState state(JobReport job) {
    List<Stop> stops = job.job().stops();
    return new SiteTypes.JobState(
        job.job().id(),
        job.stage().label(),
        job.robot(),
        job.stop(),
        stops.size(),
        stops.get(job.stop()).station(),
        job.stayLeft(),
        job.detail());
  }
}
