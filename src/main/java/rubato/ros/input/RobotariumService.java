package rubato.ros.input;

import java.util.concurrent.Executor;
import rubato.export.Experiment;
import rubato.export.PresentExperiment;
import rubato.format.Fleet;
import rubato.model.BadInputException;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.msg.Own;
import rubato.search.PlannerOptions;
import rubato.site.Moment;
import rubato.site.RealTime;
import rubato.site.SiteService;

/** Serves ~/export_robotarium: a script for the robots' present poses and goals. */
public final class RobotariumService {
  private final NodeRuntime node;
  private final Fleet fleet;

  private final PlannerOptions options;
  private final SiteService service;
  private final Executor worker = RealTime.worker("rubato-export");
  private boolean busy;

  public RobotariumService(
      NodeRuntime node, Fleet fleet, PlannerOptions options, SiteService service) {
    this.node = node;
    this.fleet = fleet;
    this.options = options;
    this.service = service;
  }

  public void serve() {
    node.port()
        .serve(
            Own.EXPORT,
            node.resolve("~/export_robotarium"),
            (request, reply) -> {
              if (busy) {
                reply.accept(refusal("another export is under way; try again"));
                return;
              }
              busy = true;
              Moment moment = service.moment();
              worker.execute(
                  () -> {
                    Own.ExportResponse response = export(request, moment);
                    node.handIn(
                        () -> {
                          busy = false;
                          reply.accept(response);
                        });
                  });
            });
  }

  private Own.ExportResponse export(Own.ExportRequest request, Moment moment) {
    try {
      Experiment.Language language = PresentExperiment.language(request.language());
      Experiment experiment = PresentExperiment.of(fleet.roadmap(), moment, options, request.fit());
      return new Own.ExportResponse(
          true,
          String.join("; ", experiment.changes()),
          experiment.script(language),
          experiment.robotCount(),
          experiment.secondsToBook());
    } catch (RuntimeException failure) {
      return refusal(
          failure instanceof BadInputException
              ? String.valueOf(failure.getMessage())
              : "internal error: " + failure);
    }
  }

  private static Own.ExportResponse refusal(String why) {
    return new Own.ExportResponse(false, why, "", 0, 0);
  }
}
